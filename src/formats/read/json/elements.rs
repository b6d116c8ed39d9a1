//! Vertices and edges, in each of the ways that JSON files write them.

use std::borrow::Cow;

use super::value::Value;
use crate::error::Error;
use crate::formats::read::draft::{Draft, Holder};
use crate::formats::read::number::natural;
use crate::formats::read::words::Tally;
use crate::graph::{Label, Spelling, Vertex};

/// The members of a vertex's or an edge's object that matter.
#[derive(Default)]
struct Fields<'t> {
    id: Option<Value<'t>>,
    name: Option<Value<'t>>,
    ends: [Option<Value<'t>>; 2],
    weight: Option<Cow<'t, str>>,
    is_undirected: bool,
    /// Cytoscape's desktop program makes its ids up.
    has_made_up_id: bool,
}

pub struct Elements<'a, 'd> {
    draft: &'a mut Draft<'d>,
    pub is_directed: bool,
    /// An integer end is a place in the list of vertices, as in d3, because no vertex has a number for its id.
    ends_are_places: bool,
    /// Labels that were written both as a number and as a string.
    retyped: Tally,
}

impl<'a, 'd> Elements<'a, 'd> {
    pub fn new(draft: &'a mut Draft<'d>) -> Self {
        draft.typed = true;
        Self { draft, is_directed: false, ends_are_places: false, retyped: Tally::default() }
    }

    pub fn finish(self) {
        self.draft
            .warn_of(self.retyped, "label", |labels| format!("took {labels} such as 7 and \"7\" as the same vertex"));
    }

    /// Reads a list of vertices, or an object with their ids as keys.
    pub fn vertices(&mut self, list: Value<'_>) -> Result<(), Error> {
        if list.is_object() {
            return list.members("", |id, fields| {
                let fields = if fields.is_object() { self.fields(fields, Holder::Vertex)? } else { Fields::default() };
                self.vertex(Fields { id: Some(id), ..fields }, id)
            });
        }
        let mut has_objects = false;
        list.items("a list of vertices", |item| {
            has_objects |= item.is_object();
            if item.is_object() {
                let fields = self.fields(item, Holder::Vertex)?;
                return self.vertex(fields, item);
            }
            item.label()?;
            self.vertex(Fields { id: Some(item), ..Fields::default() }, item)
        })?;
        let is_text = |label: &Label| matches!(label.spelling(), Spelling::Text(_));
        self.ends_are_places = has_objects && self.draft.labels().iter().all(is_text);
        Ok(())
    }

    fn vertex(&mut self, fields: Fields<'_>, whole: Value<'_>) -> Result<(), Error> {
        let label = match fields.id {
            Some(id) => loose_label(id)?,
            None => Label::from(self.draft.labels().len()),
        };
        let v = self.draft.declare(label.spelling(), whole.at())?;
        self.draft.retype(v, label);
        if let Some(name) = fields.name.filter(|_| fields.id.is_none() || fields.has_made_up_id) {
            let name = loose_label(name)?;
            if fields.id.is_none() && matches!(name.spelling(), Spelling::Text(_)) {
                self.draft.alias(v, name.spelling());
            }
            self.draft.name(v, name);
        }
        fields.weight.map_or(Ok(()), |weight| self.draft.weigh(v, v, &weight, whole.at()))
    }

    /// Reads a bare list: of edges, or of Cytoscape's vertices and edges together.
    pub fn list(&mut self, list: Value<'_>) -> Result<(), Error> {
        if list.first_item_start() == Some('[') && self.matrix(list)? {
            return Ok(());
        }
        list.items("a list of edges", |item| {
            let mut is_vertex = false;
            if item.is_object() && item.raw.contains("\"data\"") {
                let mut quiet = Fields::default();
                collect(item, &mut quiet, &mut |_| false, 0)?;
                is_vertex = quiet.id.is_some() && quiet.ends.iter().all(Option::is_none);
            }
            if is_vertex {
                self.fields(item, Holder::Vertex).and_then(|fields| self.vertex(fields, item))
            } else {
                self.edge(item)
            }
        })
    }

    /// Reads a list of lists as an adjacency matrix, if it is a square of numbers that cannot well be edges.
    fn matrix(&mut self, list: Value<'_>) -> Result<bool, Error> {
        let first = &list.raw[..list.raw.find(']').unwrap_or(0)];
        let size = first.split(',').count();
        let is_plain = |byte: u8| byte.is_ascii_digit() || byte.is_ascii_whitespace() || b"[],.".contains(&byte);
        if size < 3 || list.raw.matches('[').count() != size + 1 || !list.raw.bytes().all(is_plain) {
            return Ok(false);
        }
        let is_matrix = size > 3 || !list.raw.contains(['2', '3', '4', '5', '6', '7', '8', '9']);
        if size == 3 {
            let (taken, other) =
                if is_matrix { ("an adjacency matrix", "edges") } else { ("weighted edges", "adjacency") };
            self.draft
                .warn(format!("read the 3 × 3 table as {taken}; for the other reading, write {{\"{other}\": …}}"));
        }
        if is_matrix {
            self.adjacency(list)?;
        }
        Ok(is_matrix)
    }

    /// Reads one list for each vertex: of its neighbours as objects, as networkx writes them, or a matrix's row.
    pub fn adjacency(&mut self, lists: Value<'_>) -> Result<(), Error> {
        let mut size = 0;
        lists.items("a list for each vertex", |_| {
            size += 1;
            Ok(())
        })?;
        if self.draft.labels().is_empty() {
            (0..size).try_for_each(|number| self.draft.declare(Spelling::Integer(number), lists.at()).map(drop))?;
        } else if self.draft.labels().len() as i64 != size {
            return Err(lists.expected("one list for each vertex"));
        }
        (self.draft.mirrored, self.ends_are_places) = (true, false);
        let mut u = 0;
        lists.items("", |list| {
            let mut entries = 0;
            list.items("a list", |item| {
                if item.is_object() {
                    let fields = self.fields(item, Holder::Edge)?;
                    let v = self.end(fields.id.ok_or_else(|| item.expected(r#"a neighbour with an "id""#))?, true)?;
                    return self.join(u, v, &fields, item);
                }
                let value: f64 = item.raw.parse().map_err(|_| item.expected("a number"))?;
                entries += 1;
                if value == 0.0 || entries > size {
                    return Ok(());
                }
                let is_weighted =
                    (value != 1.0 || self.draft.wanted().is_some()) && self.draft.is_unnamed_weight(Holder::Edge);
                self.draft.weighted_edge(u, entries as Vertex - 1, is_weighted.then_some(item.raw), item.at())
            })?;
            u += 1;
            if entries == 0 || entries == size {
                Ok(())
            } else {
                Err(list.expected(&format!("a matrix row of {size} numbers")))
            }
        })
    }

    /// Reads `[u, v]`, `[u, v, weight]`, `[u, v, {…}]` or an object with a source and a target.
    pub fn edge(&mut self, edge: Value<'_>) -> Result<(), Error> {
        const EDGE: &str = r#"an edge, such as ["a", "b"] or {"source": "a", "target": "b"}"#;
        let mut fields = Fields::default();
        if edge.is_object() {
            fields = self.fields(edge, Holder::Edge)?;
        } else {
            let mut count = 0;
            edge.items(EDGE, |item| {
                match count {
                    0 | 1 => fields.ends[count] = Some(item),
                    2 if item.is_object() => fields.weight = self.fields(item, Holder::Edge)?.weight,
                    2 if item.raw.parse::<f64>().is_ok() => {
                        fields.weight = self.draft.is_unnamed_weight(Holder::Edge).then_some(item.raw.into());
                    }
                    _ => return Err(edge.expected("an edge with two ends")),
                }
                count += 1;
                Ok(())
            })?;
        }
        let [Some(u), Some(v)] = fields.ends else { return Err(edge.expected(EDGE)) };
        let (u, v) = (self.end(u, edge.is_object())?, self.end(v, edge.is_object())?);
        self.join(u, v, &fields, edge)
    }

    fn join(&mut self, u: Vertex, v: Vertex, fields: &Fields<'_>, whole: Value<'_>) -> Result<(), Error> {
        self.draft.directed += usize::from(self.is_directed && !fields.is_undirected);
        self.draft.weighted_edge(u, v, fields.weight.as_deref(), whole.at())
    }

    /// An edge's end. In other tools' files, which are `loose`, it may be more than a string or an integer.
    #[inline]
    fn end(&mut self, end: Value<'_>, loose: bool) -> Result<Vertex, Error> {
        let text = end.text()?;
        let (spelling, known) = (Spelling::of(&text), self.draft.labels().len());
        match spelling {
            Spelling::Text(_) if end.is_string() => self.draft.end(spelling, end.at()),
            Spelling::Text(_) if loose && end.is_object() => {
                // d3 replaces each end by its vertex.
                let id = self.fields(end, Holder::Vertex)?.id.filter(|id| !id.is_object());
                self.end(id.ok_or_else(|| end.expected(r#"a vertex with an "id""#))?, loose)
            }
            Spelling::Text(_) => {
                let label = if loose { loose_label(end) } else { end.label() }?;
                self.draft.end(label.spelling(), end.at())
            }
            Spelling::Integer(_) if self.ends_are_places && !end.is_string() => {
                let place = natural(&text).filter(|&place| place < known as u64);
                place
                    .map(|place| place as Vertex)
                    .ok_or_else(|| end.expected("a vertex's id, or its place in the list from 0"))
            }
            Spelling::Integer(_) => {
                let v = self.draft.end(spelling, end.at())?;
                if end.is_string() && v as usize == known {
                    self.draft.retype(v, Label::Text(text.into_owned()));
                } else if !loose && self.draft.is_text(v) != end.is_string() {
                    self.retyped.add(end.at());
                }
                Ok(v)
            }
        }
    }

    /// Reads `{"a": ["b", "c"]}` or `{"a": {"b": {"weight": 2}}}`.
    pub fn neighbour_map(&mut self, map: Value<'_>) -> Result<(), Error> {
        const NEIGHBOURS: &str = r#"a vertex's list of neighbours (a request has its graph in "graph")"#;
        self.draft.mirrored = true;
        let mut has_numbers = false;
        map.members("", |key, _| self.draft.vertex(Spelling::of(&key.text()?)).map(drop))?;
        map.members("", |key, neighbours| {
            let u = self.draft.vertex(Spelling::of(&key.text()?))?;
            let mut join = |this: &mut Self, end: Value<'_>, weight: Option<&str>| {
                has_numbers |= !end.is_string();
                let v = this.draft.vertex(end.label()?.spelling())?;
                this.draft.weighted_edge(u, v, weight, end.at())
            };
            if !neighbours.is_object() {
                return neighbours.items(NEIGHBOURS, |end| join(self, end, None));
            }
            neighbours.members("", |end, data| {
                let weight = if data.is_object() {
                    self.fields(data, Holder::Edge)?.weight
                } else {
                    data.raw.parse::<f64>().map_err(|_| data.expected("an edge's weight or attributes"))?;
                    self.draft.is_unnamed_weight(Holder::Edge).then_some(data.raw.into())
                };
                join(self, end, weight.as_deref())
            })
        })?;
        // Keys have to be strings, so the neighbours show which type was meant.
        for v in 0..if has_numbers { 0 } else { self.draft.labels().len() as Vertex } {
            if !self.draft.is_text(v) {
                self.draft.retype(v, Label::Text(self.draft.labels()[v as usize].to_string()));
            }
        }
        Ok(())
    }

    fn fields<'t>(&mut self, object: Value<'t>, holder: Holder) -> Result<Fields<'t>, Error> {
        let mut fields = Fields::default();
        collect(object, &mut fields, &mut |name| self.draft.is_weight(holder, name), 0)?;
        Ok(fields)
    }
}

/// Gathers an object's fields, with those that Cytoscape and graphology keep one level down.
fn collect<'t>(
    object: Value<'t>,
    fields: &mut Fields<'t>,
    is_weight: &mut dyn FnMut(&str) -> bool,
    depth: u8,
) -> Result<(), Error> {
    object.members("an object", |key, value| {
        match &*key.text()? {
            _ if value.is_null() => {}
            "data" if depth == 0 && value.is_object() => collect(value, fields, is_weight, 1)?,
            "attributes" | "metadata" if depth == 0 && value.is_object() => collect(value, fields, is_weight, 2)?,
            "source" | "Source" if depth < 2 => fields.ends[0] = Some(value),
            "target" | "Target" if depth < 2 => fields.ends[1] = Some(value),
            "from" | "From" if depth < 2 && fields.ends[0].is_none() => fields.ends[0] = Some(value),
            "to" | "To" if depth < 2 && fields.ends[1].is_none() => fields.ends[1] = Some(value),
            "id" | "Id" | "ID" if depth < 2 && (depth == 0 || fields.id.is_none()) => fields.id = Some(value),
            "key" if depth == 0 => fields.id = fields.id.or(Some(value)),
            "undirected" if depth == 0 => fields.is_undirected = value.raw == "true",
            "SUID" => fields.has_made_up_id = true,
            name => {
                if name == "name" || (name == "label" && fields.name.is_none()) {
                    fields.name = Some(value);
                }
                if is_weight(name) {
                    fields.weight = Some(value.text()?);
                }
            }
        }
        Ok(())
    })
}

/// A label, where a fraction or a tuple, which networkx allows, becomes its text.
fn loose_label(value: Value<'_>) -> Result<Label, Error> {
    if value.is_array() && !value.raw.contains('"') {
        Ok(Label::Text(value.raw.split_ascii_whitespace().collect()))
    } else if value.is_array()
        || (value.raw.parse::<f64>().is_ok() && matches!(Spelling::of(value.raw), Spelling::Text(_)))
    {
        Ok(value.raw.lines().map(str::trim_ascii).collect::<String>().into())
    } else {
        value.label()
    }
}

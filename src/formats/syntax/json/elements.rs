//! Lists of vertices and of edges, in each of the ways that JSON files write them.

use super::fields::{Fields, loose_label};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::json_value::Value;
use crate::formats::layout::Columns;
use crate::formats::number::natural;
use crate::formats::syntax::matrix;
use crate::formats::words::{Tally, quoted};
use crate::graph::{Label, Spelling, Vertex};

/// What the members beside the lists tell of the program that wrote them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writer {
    Unknown,
    /// It has the member `multigraph`.
    Networkx,
    /// Its `graph` is a list too, which only networkx 1 wrote.
    Networkx1,
}

pub struct Elements<'a, 'd> {
    pub(super) builder: &'a mut Builder<'d>,
    pub is_directed: bool,
    pub writer: Writer,
    /// The members that hold the ends of an edge's object, where they are not the usual ones.
    pub columns: Option<Columns>,
    /// Whether an object's `[1]` is a tuple, as networkx allows for a label. In our request it is a boxed 1.
    pub has_tuples: bool,
    /// An integer end is a place in the list of vertices, as in d3 and networkx 1.
    pub(super) ends_are_places: bool,
    /// Labels that were written both as a number and as a string.
    retyped: Tally,
    /// Whether some integer label was written as a number, and some as a string. Until both, none can be retyped.
    integer_types: [bool; 2],
}

impl<'a, 'd> Elements<'a, 'd> {
    pub fn new(builder: &'a mut Builder<'d>) -> Self {
        builder.typed = true;
        Self {
            builder,
            is_directed: false,
            writer: Writer::Unknown,
            columns: None,
            has_tuples: true,
            ends_are_places: false,
            retyped: Tally::default(),
            integer_types: [false; 2],
        }
    }

    pub fn finish(self) {
        self.builder
            .warn_of(self.retyped, "label", |labels| format!("took {labels} such as 7 and \"7\" as the same vertex"));
    }

    /// Reads a list of vertices, or an object with their ids as keys.
    pub fn vertices(&mut self, list: Value<'_>) -> Result<(), Error> {
        if list.is_object() {
            for (id, data) in list.members("")? {
                let fields = if data.is_object() { self.fields(data, Holder::Vertex)? } else { Fields::default() };
                self.vertex(Fields { id: Some(id), ..fields }, id)?;
            }
            return Ok(());
        }
        for item in list.items_or_label("a list of vertices")? {
            let fields = if item.is_object() {
                self.fields(item, Holder::Vertex)?
            } else {
                item.unboxed().label().map(|_| Fields { id: Some(item.unboxed()), ..Fields::default() })?
            };
            self.vertex(fields, item)?;
        }
        let is_text = |label: &Label| matches!(label.spelling(), Spelling::Text(_));
        self.ends_are_places = list.first_item_start() == Some('{') && self.builder.labels().iter().all(is_text);
        Ok(())
    }

    fn vertex(&mut self, fields: Fields<'_>, whole: Value<'_>) -> Result<(), Error> {
        let label = match fields.id {
            Some(id) => loose_label(id)?,
            None => Label::from(self.builder.labels().len()),
        };
        let v = self.builder.declare(label.spelling(), whole.at())?;
        self.integer_types[usize::from(matches!(label, Label::Text(_)))] |=
            matches!(label.spelling(), Spelling::Integer(_));
        self.builder.retype(v, label);
        if let Some(name) = fields.name.filter(|_| fields.id.is_none() || fields.has_made_up_id) {
            let name = loose_label(name)?;
            if fields.id.is_none() && matches!(name.spelling(), Spelling::Text(_)) {
                self.builder.alias(v, name.spelling());
            }
            self.builder.name_exactly(v, name);
        }
        fields.weight.map_or(Ok(()), |weight| self.builder.weigh(v, v, &weight, whole.at()))
    }

    /// Reads a bare list: of edges, of a matrix's rows, or of Cytoscape's vertices and edges together.
    pub fn list(&mut self, list: Value<'_>) -> Result<(), Error> {
        let items = list.items("a list of edges")?;
        if matrix::try_rows(self.builder, items.clone().map(Value::raw_items), list.at())? {
            return Ok(());
        }
        let mut first_length = None;
        for item in items {
            // Pairs and triples of numbers together are rather cliques, paths or lists of neighbours.
            if item.is_array() && !item.raw[1..].contains(['"', '[', '{']) {
                let length = item.raw.matches(',').count();
                if *first_length.get_or_insert(length) != length && length > 0 {
                    return Err(item.fault("this list is not as long as those before it, so they may not be edges"));
                }
            }
            let is_vertex = item.is_object()
                && item.raw.contains("\"data\"")
                && matches!(Fields::of(item, |_| false)?, Fields { id: Some(_), ends: [None, None], .. });
            if is_vertex {
                let fields = self.fields(item, Holder::Vertex)?;
                self.vertex(fields, item)?;
            } else {
                self.edge(item)?;
            }
        }
        Ok(())
    }

    /// Reads `[u, v]`, `[u, v, weight]`, `[u, v, {…}]` or an object with a source and a target.
    pub fn edge(&mut self, edge: Value<'_>) -> Result<(), Error> {
        const EDGE: &str = r#"an edge, such as ["a", "b"] or {"source": "a", "target": "b"}"#;
        let fields = if edge.is_object() {
            let fields = self.fields(edge, Holder::Edge)?;
            Fields { ends: self.columns.as_ref().map_or(Ok(fields.ends), |both| named_ends(edge, both))?, ..fields }
        } else {
            let mut items = edge.items(EDGE)?;
            let ends = [items.next(), items.next()];
            match (items.next(), items.next()) {
                (None, _) => Fields { ends, ..Fields::default() },
                (Some(data), None) if !data.unboxed().is_string() => Fields { ends, ..self.data(data.unboxed())? },
                _ => return Err(edge.expected("an edge with two ends")),
            }
        };
        let [Some(u), Some(v)] = fields.ends else {
            if !edge.is_object() || self.has_tuples {
                return Err(edge.expected(EDGE));
            }
            let cause = Diagnostic::from(format!("expected {EDGE}"));
            return Err(edge.fault(cause.choose("to name the members that hold its ends", "columns")));
        };
        let (u, v) = (self.end(u, edge.is_object())?, self.end(v, edge.is_object())?);
        self.join(u, v, &fields, edge)
    }

    /// An edge's attributes, or its weight alone.
    pub(super) fn data<'t>(&mut self, data: Value<'t>) -> Result<Fields<'t>, Error> {
        if data.is_object() {
            return self.fields(data, Holder::Edge);
        }
        data.raw.parse::<f64>().map_err(|_| data.expected("an edge's weight or attributes"))?;
        Ok(Fields {
            weight: self.builder.is_unnamed_weight(Holder::Edge).then_some(data.raw.into()),
            ..Fields::default()
        })
    }

    pub(super) fn join(&mut self, u: Vertex, v: Vertex, fields: &Fields<'_>, whole: Value<'_>) -> Result<(), Error> {
        self.builder.directed += usize::from(self.is_directed && !fields.is_undirected);
        self.builder.weighted_edge(u, v, fields.weight.as_deref(), whole.at())
    }

    /// An edge's end. In other tools' files, which are `loose`, it may be more than a string or an integer.
    #[inline]
    pub(super) fn end(&mut self, end: Value<'_>, loose: bool) -> Result<Vertex, Error> {
        let text = end.text()?;
        let (spelling, known) = (Spelling::of(&text), self.builder.labels().len());
        match spelling {
            Spelling::Text(_) if end.is_string() => self.builder.end(spelling, end.at()),
            Spelling::Text(_) if loose && end.is_object() => {
                // d3 replaces each end by its vertex.
                let id = self.fields(end, Holder::Vertex)?.id.filter(|id| !id.is_object());
                self.end(id.ok_or_else(|| end.expected(r#"a vertex with an "id""#))?, loose)
            }
            Spelling::Text(_) if !loose && end.boxed_scalar().is_some() => self.end(end.unboxed(), loose),
            Spelling::Text(_) => {
                let label = if loose { loose_label(end) } else { end.label() }?;
                self.builder.end(label.spelling(), end.at())
            }
            Spelling::Integer(_) if self.ends_are_places && !end.is_string() => {
                let place = natural(&text).filter(|&place| place < known as u64);
                place
                    .map(|place| place as Vertex)
                    .ok_or_else(|| end.expected("a vertex's id, or its place in the list from 0"))
            }
            Spelling::Integer(_) => {
                let v = self.builder.end(spelling, end.at())?;
                self.integer_types[usize::from(end.is_string())] = true;
                if end.is_string() && v as usize == known {
                    self.builder.retype(v, Label::Text(text.into_owned()));
                } else if !loose && self.integer_types == [true; 2] && self.builder.is_text(v) != end.is_string() {
                    self.retyped.add(end.at());
                }
                Ok(v)
            }
        }
    }

    pub(super) fn fields<'t>(&mut self, object: Value<'t>, holder: Holder) -> Result<Fields<'t>, Error> {
        let fields = Fields::of(object, |name| self.builder.is_weight(holder, name))?;
        Ok(if self.has_tuples { fields } else { fields.unboxed() })
    }
}

/// The two members of an edge that `columns` names. A number is no use, as a row leaves out its missing values.
fn named_ends<'t>(edge: Value<'t>, columns: &Columns) -> Result<[Option<Value<'t>>; 2], Error> {
    let end = |name: &str| {
        let found = edge.members("")?.find(|(key, _)| key.text().is_ok_and(|key| key == name));
        let missing = || edge.fault(format!("the edge has no member {} to be its end", quoted(name)));
        found.map(|(_, end)| Some(end.unboxed())).ok_or_else(missing)
    };
    match columns.names() {
        [first, second] if first == second => {
            Err(Error::input(Diagnostic::from(format!("both ends are {}", quoted(first))).at(Place::option("columns"))))
        }
        [first, second] => Ok([end(first)?, end(second)?]),
    }
}

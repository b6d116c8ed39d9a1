//! JSON: our request, node-link (networkx, d3), Cytoscape, graphology, neighbour maps and bare pairs.

mod boxed;
mod elements;
mod fields;
mod neighbours;
mod positions;

use std::borrow::Cow;

use elements::{Elements, Writer};

use crate::error::Error;
use crate::formats::builder::Builder;
pub use crate::formats::json_value::Value;
use crate::formats::layout::Columns;
use crate::formats::number::natural;
use crate::formats::words::{listed, quoted};

/// The members that hold a graph's parts.
const PARTS: [&str; 6] = ["vertices", "nodes", "edges", "links", "elements", "adjacency"];

/// An object's members, in order.
type Members<'t> = Vec<(Cow<'t, str>, Value<'t>)>;

/// A JSON file, split into its graph and whatever stands beside it.
#[derive(Debug, Default)]
pub struct Document<'t> {
    graph: Value<'t>,
    /// The graph's members, if it is an object with any of [`PARTS`].
    parts: Members<'t>,
    /// The members beside a request's "graph", which are its options. No other JSON has any.
    pub others: Members<'t>,
    /// The members beside the parts of a graph that is in no request. They may be anything.
    left_out: Members<'t>,
    /// Whether the graph is in our request, or is written as that would have it.
    pub is_request: bool,
    /// The members that could be options in a request that lacks its "graph".
    pub doubtful: Members<'t>,
}

impl<'t> Document<'t> {
    pub fn parse(text: &'t str) -> Result<Self, Error> {
        let root = Value::parse(text)?;
        let members = members(root)?;
        if has_parts(&members) {
            let is_request = is_ours(&members);
            let (parts, left_out): (_, Members<'_>) = members
                .into_iter()
                .partition(|(name, _)| PARTS.contains(&&**name) || name == "directed" || name == "options");
            let doubtful = if is_request { left_out.clone() } else { Vec::new() };
            return Ok(Self { graph: root, parts, left_out, is_request, doubtful, ..Self::default() });
        }
        let is_file = |text: &Value<'_>| text.text().is_ok_and(|text| text.contains('\n'));
        let graph = find(&members, "graph").map(|graph| graph.boxed_scalar().filter(is_file).unwrap_or(graph));
        let others = || members.iter().filter(|(name, _)| name != "graph").cloned().collect();
        match graph {
            Some(graph) if matches!(graph.first_item_start(), None | Some('[' | '{' | ']')) => {
                let parts = Some(self::members(graph)?).filter(has_parts).unwrap_or_default();
                Ok(Self { graph, parts, others: others(), is_request: true, ..Self::default() })
            }
            _ if root.is_object()
                && !members.first().is_some_and(|(_, value)| value.is_array() || value.is_object()) =>
            {
                Err(root.fault(r#"the JSON has no "graph"; a request is {"graph": {"edges": [["a", "b"], …]}, …}"#))
            }
            // In a neighbour map, "graph" would be a vertex with a list of labels.
            _ => {
                let has_box = members.iter().any(|(_, value)| value.boxed_scalar().is_some());
                let doubtful = if has_box || graph.is_some() { others() } else { Vec::new() };
                Ok(Self { graph: root, doubtful, ..Self::default() })
            }
        }
    }

    /// The graph as it is written.
    pub fn graph(&self) -> Value<'t> {
        self.graph
    }

    /// One of the graph's [`PARTS`].
    pub fn part(&self, name: &str) -> Option<Value<'t>> {
        find(&self.parts, name).filter(|value| !value.is_absent())
    }

    /// The text of the graph file, if the request holds it as a string.
    pub fn embedded_file(&self) -> Result<Option<Cow<'t, str>>, Error> {
        (self.is_request && self.graph.is_string()).then(|| self.graph.text()).transpose()
    }

    /// Whether its edges are objects, as the rows of a data frame become, so that `columns` can name their ends.
    pub fn has_rows(&self) -> bool {
        is_ours(&self.parts) && self.part("edges").unwrap_or(self.graph).first_item_start() == Some('{')
    }

    pub fn read(&self, builder: &mut Builder<'_>, columns: Option<Columns>) -> Result<(), Error> {
        let lists_vertices = ["vertices", "nodes", "elements"].iter().any(|name| self.part(name).is_some());
        let may_tell_vertices = |value: &Value<'_>| value.is_array() || natural(value.raw).is_some();
        if let Some((name, value)) = self.left_out.iter().find(|(_, value)| !lists_vertices && may_tell_vertices(value))
        {
            let cause =
                format!(r#"{} may count or name the vertices; list them in "vertices", or remove it"#, quoted(name));
            return Err(value.fault(cause));
        }
        let mut elements = Elements::new(builder);
        elements.columns = columns;
        elements.has_tuples = !(self.is_request && is_ours(&self.parts));
        elements.writer = match (find(&self.left_out, "multigraph"), find(&self.left_out, "graph")) {
            (None, _) => Writer::Unknown,
            (_, Some(attributes)) if attributes.is_array() => Writer::Networkx1,
            _ => Writer::Networkx,
        };
        if !self.parts.is_empty() {
            read_parts(&mut elements, &self.parts)?;
        } else if self.graph.is_object() {
            elements.neighbour_map(self.graph)?;
        } else if self.graph.is_array() {
            elements.list(self.graph)?;
        } else {
            return Err(self.graph.expected(r#"a graph, such as {"edges": [["a", "b"]]}"#));
        }
        elements.finish();
        let names =
            self.left_out.iter().map(|(name, _)| &**name).filter(|name| !["multigraph", "graph"].contains(name));
        let names = listed(names.map(quoted));
        if !names.is_empty() {
            builder.note(format!("left out the members beside the graph: {names}"));
        }
        Ok(())
    }
}

/// An object's members; none for another value. Very many can only be a neighbour map, of which the first will do.
fn members(value: Value<'_>) -> Result<Members<'_>, Error> {
    let mut members = Members::new();
    if !value.is_object() {
        return Ok(members);
    }
    for (key, value) in value.members("")? {
        let name = key.text()?;
        if find(&members, &name).is_some() {
            return Err(key.fault(format!("{} is given twice", quoted(&name))));
        } else if members.len() == 256 {
            // Without its name: a first "graph" or "edges" would make this a request that has lost its other members.
            return Ok(vec![("".into(), members[0].1)]);
        }
        members.push((name, value));
    }
    Ok(members)
}

fn find<'t>(members: &Members<'t>, wanted: &str) -> Option<Value<'t>> {
    members.iter().find(|(name, _)| name == wanted).map(|&(_, value)| value)
}

fn has_parts(members: &Members<'_>) -> bool {
    PARTS.iter().any(|part| find(members, part).is_some())
}

fn is_ours(members: &Members<'_>) -> bool {
    ["nodes", "links", "elements", "adjacency"].iter().all(|part| find(members, part).is_none())
}

fn read_parts(elements: &mut Elements<'_, '_>, parts: &Members<'_>) -> Result<(), Error> {
    let part = |name: &str| find(parts, name).filter(|value| !value.is_null());
    let stranger = parts.iter().find(|(name, _)| !["vertices", "edges", "directed"].contains(&&**name));
    if let Some((name, value)) = stranger.filter(|_| is_ours(parts)) {
        return Err(value.fault(format!(r#"unknown field {}; a graph has "vertices" and "edges""#, quoted(name))));
    }
    if let Some(cytoscape) = part("elements") {
        elements.is_directed = part("directed").is_some_and(|flag| flag.raw == "true");
        return if cytoscape.is_array() {
            elements.list(cytoscape)
        } else {
            read_lists(elements, &members(cytoscape)?, cytoscape, true)
        };
    }
    // graphology's graphs are mixed unless they say otherwise.
    let kind = part("options").map(members).transpose()?.and_then(|options| find(&options, "type"));
    elements.is_directed = part("directed").is_some_and(|flag| flag.unboxed().raw == "true")
        || kind.is_some_and(|kind| kind.raw != r#""undirected""#);
    read_lists(elements, parts, parts[0].1, is_ours(parts))
}

/// Reads the vertices, and then the edges, in whatever order the file has them.
fn read_lists(
    elements: &mut Elements<'_, '_>,
    parts: &Members<'_>,
    whole: Value<'_>,
    may_lack_edges: bool,
) -> Result<(), Error> {
    let one_of = |names: &[&str]| {
        let mut found = names.iter().filter_map(|name| find(parts, name)).filter(|value| !value.is_null());
        match (found.next(), found.next()) {
            (_, Some(second)) => Err(second.fault(format!("the graph may have only one of {}", names.join(", ")))),
            (first, None) => Ok(first),
        }
    };
    let vertices = one_of(&["vertices", "nodes"])?;
    if let Some(vertices) = vertices {
        elements.vertices(vertices)?;
        find(parts, "links").filter(|links| links.is_array()).map_or(Ok(()), |links| elements.choose_ends(links))?;
    }
    match one_of(&["edges", "links", "adjacency"])? {
        Some(lists) if find(parts, "adjacency").is_some() => elements.adjacency(lists),
        Some(edges) if edges.is_absent() && may_lack_edges => Ok(()),
        Some(edges) => edges.items("a list of edges")?.try_for_each(|edge| elements.edge(edge)),
        None if may_lack_edges && vertices.is_some() => Ok(()),
        None => Err(whole.fault(r#"the graph has no list of "edges" or "links""#)),
    }
}

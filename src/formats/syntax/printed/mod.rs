//! Graphs as Python and the Wolfram Language print them: `[(1, 2), (2, 3)]`, `{1: [2, 3]}`, `{1 <-> 2, 2 <-> 3}`.
//!
//! The text is only taken apart, and never evaluated.

mod detect;
mod edges;
mod term;
mod tokens;

pub use detect::recognises;
use edges::{Edge, atom, end, label, member, weight};
use term::{Group, items, split, unwrapped, without_prompt};
use tokens::Kind;

use super::lists::refuse_table_as_map;
use super::matrix;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::real;
use crate::formats::words::quoted;
use crate::graph::Spelling;

/// Wolfram's names for an edge, and whether each has a direction.
const EDGE_HEADS: &[(&str, bool)] =
    &[("UndirectedEdge", false), ("TwoWayRule", false), ("DirectedEdge", true), ("Rule", true)];

/// Keys that make a dictionary a document about a graph, and no map of neighbours.
const JSON_MEMBERS: &[&str] = &["graph", "vertices", "nodes", "edges", "links", "elements", "adjacency"];

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    term::check(builder)?;
    let text = without_prompt(builder.text);
    let is_flat = |list: &str| items(list).all(|item| atom(item).is_some());
    let terms: Vec<&str> = items(text).take(3).collect();
    match (&terms[..], &terms.iter().map(|term| list(term)).collect::<Vec<_>>()[..]) {
        ([], _) => Err(Error::input("the file is empty, but for comments")),
        ([whole], [Some(inside)]) if inside.trim_ascii().is_empty() || !is_flat(inside) => {
            let has_keys = Group::of(whole).is_some_and(|group| group.head.ends_with("MultiEdgeView"));
            read_list(builder, inside, has_keys)
        }
        ([whole], _) if whole.starts_with("Graph[") => read_graph(builder, whole),
        // The vertices were printed, and then the edges.
        ([_, _], [Some(vertices), Some(edges)])
            if is_flat(vertices) && !is_flat(edges) && !terms[1].starts_with('(') =>
        {
            declare(builder, vertices)?;
            read_edges(builder, edges, false)
        }
        _ => read_list(builder, text, false),
    }
}

/// What is inside a term that is a list, a tuple, a set or a dictionary.
fn list(term: &str) -> Option<&str> {
    Group::of(unwrapped(term)).filter(|group| matches!(group.head, "" | "List")).map(|group| group.inside)
}

fn declare(builder: &mut Builder<'_>, vertices: &str) -> Result<(), Error> {
    items(vertices)
        .try_for_each(|term| builder.declare(Spelling::of(&label(builder, term)?), builder.at(term)).map(drop))
}

fn read_list(builder: &mut Builder<'_>, inside: &str, has_keys: bool) -> Result<(), Error> {
    let first = items(inside).next().unwrap_or(inside);
    let rows = items(inside).map(|row| items(list(row).unwrap_or_default()));
    if member(first).is_some() {
        read_dictionary(builder, inside)
    } else if !first.starts_with('(') && matrix::try_rows(builder, rows, builder.at(first))? {
        Ok(())
    } else {
        read_edges(builder, inside, has_keys)
    }
}

fn read_edges(builder: &mut Builder<'_>, edges: &str, has_keys: bool) -> Result<(), Error> {
    let mut are_triples = None;
    for term in items(edges) {
        let edge = Edge::of(builder, term, has_keys)?;
        // Pairs and triples of numbers together are rather cliques, paths or lists of neighbours.
        let is_triple = edge.data.map_or(Some(false), |data| real(unwrapped(data)).map(|_| true));
        if is_triple.is_some_and(|is_triple| *are_triples.get_or_insert(is_triple) != is_triple) {
            let doubt = format!("{} is not as long as the items before it, so they may not be edges", quoted(term));
            return Err(builder.fault_in(term, doubt));
        }
        edge.add(builder)?;
    }
    Ok(())
}

/// Reads `{1: [2, 3]}`, `{1: {2: {'weight': 5}}}` or `{(1, 2): 5}`.
fn read_dictionary(builder: &mut Builder<'_>, members: &str) -> Result<(), Error> {
    let pair = |builder: &Builder<'_>, term| member(term).ok_or_else(|| builder.expected("`KEY: VALUE`", term));
    let is_data = |value: &str| {
        let is_attribute = |term: &str| member(term).is_some_and(|(key, _)| key.starts_with(['\'', '"']));
        list(value).is_none_or(|inside| items(inside).next().is_none_or(is_attribute))
    };
    let is_keyed_by_edges = |term: &str| member(term).is_some_and(|(key, value)| list(key).is_some() && is_data(value));
    if items(members).all(is_keyed_by_edges) {
        return items(members).try_for_each(|term| {
            let (key, value) = pair(builder, term)?;
            Edge { data: Some(value), ..Edge::of(builder, key, true)? }.add(builder)
        });
    }
    builder.mirrored = true;
    for term in items(members) {
        let name = label(builder, pair(builder, term)?.0)?;
        if JSON_MEMBERS.contains(&&*name) {
            let doubt = format!(
                "{} could be a vertex or a part of a graph; write the dictionary with json.dump",
                quoted(&name)
            );
            return Err(builder.fault_in(term, doubt));
        }
        builder.vertex(Spelling::of(&name))?;
    }
    let keys = builder.labels().len();
    for term in items(members) {
        let (key, value) = pair(builder, term)?;
        let u = end(builder, key)?;
        for item in items(list(value).ok_or_else(|| builder.expected("a list of neighbours", value))?) {
            let (neighbour, data) = member(item).map_or((item, None), |(neighbour, data)| (neighbour, Some(data)));
            if list(neighbour).is_some() && list(key).is_none() {
                let doubt = format!(
                    "{} could be a vertex, or a vertex and a weight; write {{VERTEX: WEIGHT}}",
                    quoted(neighbour)
                );
                return Err(builder.fault_in(item, doubt));
            }
            let v = end(builder, neighbour)?;
            let weight = data.map(|data| weight(builder, data)).transpose()?.flatten();
            builder.weighted_edge(u, v, weight, builder.at(item))?;
        }
    }
    refuse_table_as_map(builder, keys, builder.at(members))
}

/// Reads Wolfram's `Graph[{VERTICES}, {EDGES}, OPTIONS]`, in which only the edges are needed.
fn read_graph(builder: &mut Builder<'_>, whole: &str) -> Result<(), Error> {
    let fault = |builder: &Builder<'_>| {
        builder.expected("Graph[{VERTICES}, {EDGES}]; print EdgeList of the graph instead", whole)
    };
    let arguments = Group::of(whole).ok_or_else(|| fault(builder))?.inside;
    let mut lists = items(arguments).map_while(list);
    let (first, second) = (lists.next().ok_or_else(|| fault(builder))?, lists.next());
    // Options may stand in a list of their own.
    let is_option = |term: &str| {
        split(term, |kind| matches!(kind, Kind::Arrow { .. })).is_some_and(|(name, ..)| {
            ["Edge", "Vertex", "Graph", "Image", "Plot"].iter().any(|start| name.starts_with(start))
        })
    };
    let second = second.filter(|list| !items(list).next().is_some_and(is_option));
    if second.is_some() {
        declare(builder, first)?;
    }
    let options =
        items(arguments).skip(1 + usize::from(second.is_some())).flat_map(|term| items(list(term).unwrap_or(term)));
    let option = |wanted: &str| {
        let mut rules = options.clone().filter_map(|term| split(term, |kind| matches!(kind, Kind::Arrow { .. })));
        rules.find(|(name, ..)| *name == wanted).and_then(|(.., values)| list(values))
    };
    let mut weights = option("EdgeWeight").filter(|_| builder.is_unnamed_weight(Holder::Edge)).map(items);
    for term in items(second.unwrap_or(first)) {
        let mut edge = Edge::of(builder, term, false)?;
        // Beside a list of vertices, a bare pair may hold places in that list.
        if edge.arrow.is_none() && second.is_some() {
            return Err(fault(builder));
        } else if let Some(weights) = &mut weights {
            edge.data =
                Some(weights.next().ok_or_else(|| builder.fault_in(term, "EdgeWeight has no weight for this edge"))?);
        }
        edge.add(builder)?;
    }
    Ok(())
}

//! The formats that describe themselves. Each reader takes a text, and fills a builder.

pub mod dimacs;
pub mod dl;
pub mod dot;
pub mod gdf;
pub mod gml;
pub mod graph6;
pub mod json;
pub mod leda;
pub mod lists;
mod matrix;
pub mod matrix_market;
pub mod metis;
pub mod pajek;
pub mod printed;
pub mod python;
pub mod tgf;
pub mod xml;

use std::borrow::Cow;

/// How well a text fits a format that nothing marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    No,
    /// It fits an edge list too.
    Possible,
    Certain,
}

/// Whether a list or an element that a reader does not expect has a name that vertices or edges go by.
fn may_hold_graph(name: &str) -> bool {
    const NAMES: &[&str] =
        &["graph", "node", "nodes", "vertex", "vertices", "edge", "edges", "link", "links", "arc", "arcs"];
    NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// A label without the `&amp;` and `&#252;` that GML and Pajek borrow from XML. One with any other `&` is not escaped.
fn unescaped(label: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(label).unwrap_or(label.into())
}

/// A line's first word, and the rest.
fn first_word(line: &str) -> (&str, &str) {
    line.split_once([' ', '\t']).map_or((line, ""), |(word, rest)| (word, rest.trim_ascii_start()))
}

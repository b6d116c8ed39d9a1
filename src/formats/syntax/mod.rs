//! The formats that describe themselves. Each reader takes a text, and fills a builder.

pub mod dimacs;
pub mod dl;
pub mod dot;
pub mod entities;
pub mod gdf;
pub mod gml;
pub mod graph6;
pub mod json;
pub mod json_value;
pub mod leda;
pub mod lists;
pub mod matrix_market;
pub mod metis;
pub mod pajek;
pub mod printed;
pub mod python;
pub mod tgf;
pub mod xml;

/// Whether a list or an element that a reader does not expect has a name that vertices or edges go by.
fn may_hold_graph(name: &str) -> bool {
    const NAMES: &[&str] =
        &["graph", "node", "nodes", "vertex", "vertices", "edge", "edges", "link", "links", "arc", "arcs"];
    NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a square of numbers, given row by row, is an adjacency matrix and not a list of edges.
///
/// It is if it holds only 0 and 1. A square that is symmetric, or has zeros on its diagonal, is one from four rows on, and
/// is in doubt with three. Any other is three weighted edges, or else in doubt. The error is the cause of the doubt.
fn is_matrix(entries: &[f64], size: usize) -> Result<bool, String> {
    let entry = |row: usize, column: usize| entries[row * size + column];
    let is_like_matrix = (0..size).all(|row| entry(row, row) == 0.0)
        || (0..size).all(|row| (0..row).all(|column| entry(row, column) == entry(column, row)));
    if entries.iter().all(|&entry| entry == 0.0 || entry == 1.0) {
        return Ok(true);
    } else if is_like_matrix == (size > 3) {
        return Ok(is_like_matrix);
    }
    let other = if size == 3 { "three weighted edges" } else { "lists of vertices" };
    Err(format!(
        r#"the {size} × {size} numbers could be a matrix or {other}; write the JSON {{"adjacency": …}} or {{"edges": …}}"#
    ))
}

//! A matrix of p-values, set in columns.

use super::line::Line;
use super::value::{is_datum, is_missing};

/// A matrix, or as many of its columns as fit the console.
#[derive(Debug)]
pub struct Block<'t> {
    /// Where its header is.
    pub at: usize,
    pub columns: Vec<String>,
    /// Each has its name, and then a cell for each column.
    pub rows: Vec<Line<'t>>,
    /// Whether the header has a cell above the names of the rows, and so might be any other row.
    pub has_corner: bool,
}

/// Whether a cell could stand in a matrix of p-values, or of means and differences too.
pub fn is_entry(cell: &str) -> bool {
    is_missing(cell) || is_datum(cell.trim_matches(['[', ']', ' ']))
}

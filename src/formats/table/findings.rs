//! What the reader of an edge table notes for its audit, and the refusal that the audit's parts share.

use crate::diagnostic::Diagnostic;
use crate::formats::grid::Row;
use crate::graph::Vertex;

/// So many comments that have the shape of a row are looked at again.
const MAX_COMMENTS: usize = 1000;

/// The rows that were not plain edges.
#[derive(Default)]
pub struct Findings<'t> {
    /// The rows that name one vertex, with their places.
    pub lone: Vec<(Vertex, usize)>,
    /// How many of those stand above the first edge.
    pub listed: usize,
    /// The edges that follow an empty row.
    pub after_gaps: Vec<[Vertex; 2]>,
    /// Some column holds cells that are neither ends nor weights.
    pub has_unused_columns: bool,
    pub totals: Vec<Row<'t>>,
    pub comments: Vec<Row<'t>>,
}

impl<'t> Findings<'t> {
    pub fn add_comment(&mut self, row: &Row<'t>) {
        if row.cells.len() > 1 && self.comments.len() < MAX_COMMENTS {
            self.comments.push(row.clone());
        }
    }
}

/// A refusal that `format=edgelist` lifts.
pub fn doubt(code: &'static str, cause: String) -> Diagnostic {
    Diagnostic::new(code, cause).give("to take every row as it is written", "format", "edgelist")
}

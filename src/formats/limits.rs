//! How large an input may be. A small file may describe only so large a graph, whatever it claims or expands to.

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;

/// How deeply JSON, XML, GML, DOT and printed lists may nest.
pub const MAX_DEPTH: usize = 100;

/// The most cells in one row of a table.
pub const MAX_COLUMNS: usize = 1 << 20;

/// The limits for one file. The default allows nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The most bytes that compressed data may expand to.
    pub expanded_bytes: u64,
    pub vertices: usize,
    /// The most edges as listed, repeats included.
    pub edges: usize,
    /// The most cells in all sheets of a workbook, with the empty ones that lie between the others.
    pub cells: usize,
}

impl Limits {
    /// The limits for a file that arrived as so many bytes.
    pub fn new(file_bytes: usize, expanded_bytes: Option<u64>) -> Self {
        Self {
            expanded_bytes: expanded_bytes.unwrap_or(1 << 30),
            vertices: file_bytes.clamp(2_000_000, 100_000_000),
            edges: file_bytes.saturating_mul(8).clamp(20_000_000, 500_000_000),
            cells: file_bytes.clamp(2_000_000, 100_000_000),
        }
    }

    pub fn too_many_vertices(self, place: Place, count: impl std::fmt::Display) -> Error {
        let limit = self.vertices;
        let cause = format!("{count} vertices are past the limit of {limit} for a file of this size");
        Error::too_large(Diagnostic::from(cause).at(place))
    }

    pub fn too_many_edges(&self) -> Error {
        Error::too_large(format!("the graph has more than {} edges, the limit for a file of this size", self.edges))
    }
}

pub fn too_deep(place: Place) -> Error {
    let cause = format!("the file is nested more than {MAX_DEPTH} deep, which is the limit");
    Error::too_large(Diagnostic::from(cause).at(place))
}

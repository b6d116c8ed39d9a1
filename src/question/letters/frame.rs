//! A table with a row for each pair, set in columns.

use std::borrow::Cow;

use super::headings::{Heading, named};
use super::line::Line;
use super::value::PValue;

/// A header and the lines below it, set in columns.
#[derive(Clone, Debug)]
pub struct Frame<'l, 't> {
    /// Its cells are empty if the table has no header.
    pub header: Line<'t>,
    pub rows: Cow<'l, [Line<'t>]>,
    /// The column of the p-values, if no heading tells it.
    pub p_column: Option<usize>,
    pub is_printed: bool,
}

impl<'t> Frame<'_, 't> {
    pub fn new<'l>(header: Line<'t>, rows: impl Into<Cow<'l, [Line<'t>]>>) -> Frame<'l, 't> {
        Frame { header, rows: rows.into(), p_column: None, is_printed: false }
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// The columns that have both a heading of p-values and some p-value.
    pub fn p_columns(&self, wanted: Option<&str>) -> Vec<usize> {
        let mut columns = p_headings(&self.header, wanted);
        columns.retain(|&column| self.column(column).any(|cell| PValue::parse(cell).is_some()));
        columns
    }
}

/// The cells of a line that are headings of p-values.
pub fn p_headings(line: &Line<'_>, wanted: Option<&str>) -> Vec<usize> {
    match wanted {
        Some(name) => named(line, name).into_iter().collect(),
        None => (0..line.cells.len()).filter(|&column| Heading::of_whole(line.cell(column)).is_p()).collect(),
    }
}

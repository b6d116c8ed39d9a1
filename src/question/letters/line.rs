//! A line of a file, as cells.

use std::borrow::Cow;
use std::ops::Range;

use super::value::is_datum;

#[derive(Clone, Debug, Default)]
pub struct Line<'t> {
    /// Its place in the file.
    pub at: usize,
    pub cells: Vec<Cow<'t, str>>,
    /// If the line was printed, its cells are words, and these are the characters that each takes up.
    pub spans: Vec<Range<usize>>,
}

impl<'t> Line<'t> {
    /// A cell's text, which is empty past the line's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn texts(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    pub fn is_printed(&self) -> bool {
        !self.spans.is_empty()
    }

    /// How many of its cells are numbers or stand for one. A dash may be part of a heading.
    pub fn data(&self) -> usize {
        self.texts().filter(|&cell| cell != "-" && is_datum(cell)).count()
    }

    /// Some of its cells as one.
    pub fn join(&self, cells: Range<usize>) -> Cow<'t, str> {
        match &self.cells[cells] {
            [cell] => cell.clone(),
            cells => cells.join(" ").into(),
        }
    }

    /// The same line, set in columns.
    pub fn with(&self, cells: Vec<Cow<'t, str>>) -> Self {
        Self { at: self.at, cells, spans: Vec::new() }
    }
}

pub fn is_rule(cell: &str) -> bool {
    cell.chars().all(|c| "-=_+|:─━═┼│".contains(c))
}

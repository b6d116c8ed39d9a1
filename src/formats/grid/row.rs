//! Rows and cells.

use std::borrow::Cow;
use std::ops::Deref;

use crate::formats::words::prefix;

/// How far a closing quote is looked for, so that a line full of apostrophes is still split in linear time.
const MAX_QUOTED_BYTES: usize = 1 << 12;

/// How a cell was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bare,
    /// In quotes, so it is text whatever it looks like.
    Quoted,
    /// A sheet's cell that has no value. Its text says what it holds instead, as in "the error #N/A".
    Broken,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell<'t> {
    pub text: Cow<'t, str>,
    pub kind: Kind,
}

impl<'t> Cell<'t> {
    pub fn bare(text: impl Into<Cow<'t, str>>) -> Self {
        Self { text: text.into(), kind: Kind::Bare }
    }

    /// What stands in the single or double quotes that start a text, and what follows them. Writers of graph files often
    /// leave a quote within a label as it is, so only one before a rest that `ends_cell` accepts closes it.
    pub fn in_quotes(text: &'t str, ends_cell: impl Fn(&str) -> bool) -> Option<(&'t str, &'t str)> {
        let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
        let inside = prefix(&text[1..], MAX_QUOTED_BYTES);
        let mut marks = inside.match_indices([quote, '\n']).take_while(|(_, mark)| *mark != "\n");
        let (length, _) = marks.find(|&(length, _)| ends_cell(&text[length + 2..]))?;
        Some((&inside[..length], &text[length + 2..]))
    }
}

impl Deref for Cell<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// One line of a table.
#[derive(Clone, Debug, Default)]
pub struct Row<'t> {
    /// Its place.
    pub at: usize,
    /// Its cells, up to the last that holds something.
    pub cells: Vec<Cell<'t>>,
    /// How many cells it has, empty ones at the end included.
    pub width: usize,
    /// The `{'weight': 2}` that networkx writes after an edge.
    pub attributes: Option<&'t str>,
}

impl Row<'_> {
    /// A cell's text, which is empty past the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.cells.get(column).map_or(Kind::Bare, |cell| cell.kind)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    /// How many cells hold something.
    pub fn filled(&self) -> usize {
        self.texts().filter(|cell| !cell.is_empty()).count()
    }

    /// Whether it starts with `#` or `%`, as a comment does.
    #[inline]
    pub fn is_marked(&self) -> bool {
        self.cell(0).starts_with(['#', '%']) && self.kind(0) == Kind::Bare
    }
}

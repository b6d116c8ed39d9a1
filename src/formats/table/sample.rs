//! A table's first rows, from which its layout is told.

use super::rows::{Row, Rows};
use crate::error::Error;
use crate::formats::number::real;

pub struct Sample<'t> {
    pub rows: Vec<Row<'t>>,
    /// Whether these are all the rows.
    pub is_whole: bool,
    /// Whether blanks separate the cells.
    pub by_blanks: bool,
    /// Where the row after these starts.
    end: usize,
}

impl<'t> Sample<'t> {
    pub fn take(mut table: Rows<'t>) -> Result<Self, Error> {
        let (mut rows, mut cells, mut is_whole) = (Vec::new(), 0, false);
        while !is_whole && rows.len() < 64 && (cells < 100_000 || rows.len() < 4) {
            let mut row = Row::default();
            is_whole = !table.next(&mut row)?;
            cells += row.width;
            rows.extend((!is_whole).then_some(row));
        }
        Ok(Self { rows, is_whole, by_blanks: table.mark.is_none(), end: table.at })
    }

    /// Where a row starts, be it the one after the sample.
    pub fn start_of(&self, row: usize) -> usize {
        self.rows.get(row).map_or(self.end, |row| row.at)
    }

    /// Whether some row has this cell.
    pub fn has(&self, cell: &str) -> bool {
        self.rows.iter().any(|row| row.cells.iter().any(|other| other == cell))
    }

    /// The first row with two cells, before which there can only be titles and lone vertices.
    pub fn first_wide(&self) -> usize {
        self.rows.iter().position(|row| row.filled() > 1).unwrap_or(0)
    }
}

/// Whether a column holds numbers and nothing else.
pub fn is_numeric(rows: &[Row<'_>], column: usize) -> bool {
    let mut cells = rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
    cells.peek().is_some() && cells.all(|cell| real(cell).is_some())
}

/// Whether a cell is empty, or says that it has no value.
pub fn is_missing(cell: &str) -> bool {
    let word = cell.trim_matches(|letter: char| letter.is_ascii_punctuation());
    word.is_empty() || ["na", "n/a", "nan", "null", "none", "inf"].iter().any(|none| word.eq_ignore_ascii_case(none))
}

/// A column's name without its case, blanks and punctuation.
pub fn plain(name: &str) -> String {
    name.chars().take(100).filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

//! A table's rows without its comments, and the few of them from which its layout is told.

use super::cells::says_total;
use crate::error::Error;
use crate::formats::grid::{Grid, Row};

/// The first rows are read up to this many, or up to so many cells.
const FIRST_ROWS: usize = 64;
const FIRST_CELLS: usize = 100_000;

/// To tell its columns apart, a table is read for this many rows from its start, and as many again from the rest.
const SPREAD_ROWS: usize = 1024;

/// How many places in the rest are looked at. The start of a sorted file shows only a few vertices' edges.
const WINDOWS: usize = 32;

/// What a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// Also a rule, such as `---+---`.
    Empty,
    Comment,
    Row,
}

/// A place in a table, and the table's rule for comments.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'t> {
    pub grid: Grid<'t>,
    /// From this place on, `#rust` and `%fat` are labels, so a comment needs a blank after its mark.
    pub labels_from: usize,
}

impl<'t> Rows<'t> {
    pub fn new(grid: Grid<'t>) -> Self {
        Self { grid, labels_from: usize::MAX }
    }

    pub fn from(self, at: usize) -> Self {
        Self { grid: self.grid.from(at), ..self }
    }

    #[inline]
    pub fn line(&self, row: &Row<'_>) -> Line {
        // Nobody comments out a row of a sheet.
        let is_label = || row.at >= self.labels_from && (is_tag(row.cell(0)) || self.grid.text().is_none());
        if row.cell(0).bytes().next().is_some_and(|first| first.is_ascii_alphanumeric()) {
            Line::Row
        } else if row.texts().all(|cell| cell.is_empty() || is_rule(cell)) {
            Line::Empty
        } else if row.is_marked() && !is_label() {
            Line::Comment
        } else {
            Line::Row
        }
    }

    /// Reads the next row that is neither empty nor a comment. False at the end.
    pub fn next(&mut self, row: &mut Row<'t>) -> Result<bool, Error> {
        while self.grid.next_line(row)? {
            if self.line(row) == Line::Row {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Rows of two cells or more from all over the table. A fault only ends a run of them: the reader will name it.
    pub fn spread(mut self) -> Vec<Row<'t>> {
        let mut rows = Vec::new();
        self.read_into(&mut rows, SPREAD_ROWS);
        let (start, end) = (self.grid.at, self.grid.end());
        for window in 0..WINDOWS {
            let place = start + end.saturating_sub(start) / WINDOWS * window;
            if self.grid.at < place {
                self.grid.skip_past(place);
            }
            self.read_into(&mut rows, SPREAD_ROWS / WINDOWS);
        }
        rows
    }

    fn read_into(&mut self, rows: &mut Vec<Row<'t>>, count: usize) {
        let (mut row, mut cells) = (Row::default(), 0);
        for _ in 0..count {
            if cells > FIRST_CELLS || !self.next(&mut row).unwrap_or(false) {
                break;
            }
            cells += row.width;
            if is_wide(&row) {
                rows.push(row.clone());
            }
        }
    }
}

/// Whether a cell goes on after its mark as a label does: `#rust`, `%fat`, or `% fat`, which is no way to comment a table.
pub fn is_tag(cell: &str) -> bool {
    let rest = cell.trim_start_matches(['#', '%']);
    rest.len() < cell.len() && !rest.is_empty() && (cell.starts_with('%') || !rest.starts_with(' '))
}

/// Whether a cell is a piece of a drawn line.
#[inline]
fn is_rule(cell: &str) -> bool {
    cell.chars().all(|mark| "-=+:_─".contains(mark))
        && ["--", "==", "__", "──", ":-", "-:"].iter().any(|it| cell.contains(it))
}

/// Whether a row has two cells or more, and does not add the others up.
pub fn is_wide(row: &Row<'_>) -> bool {
    row.filled() > 1 && !row.texts().find(|cell| !cell.is_empty()).is_some_and(says_total)
}

/// A table's first rows.
pub struct Sample<'t> {
    pub rows: Vec<Row<'t>>,
    /// The comments among them.
    pub comments: Vec<Row<'t>>,
    /// Whether these are all the rows.
    pub is_whole: bool,
    /// Where the row after these starts.
    end: usize,
}

impl<'t> Sample<'t> {
    pub fn take(mut table: Rows<'t>) -> Result<Self, Error> {
        let (mut rows, mut comments, mut cells) = (Vec::new(), Vec::new(), 0);
        let mut row = Row::default();
        while rows.len() < FIRST_ROWS && (cells < FIRST_CELLS || rows.len() < 4) && table.grid.next_line(&mut row)? {
            match table.line(&row) {
                Line::Empty => {}
                Line::Comment => {
                    // The first comment and the last tell most.
                    comments.truncate(FIRST_ROWS);
                    comments.push(row.clone());
                }
                Line::Row => {
                    cells += row.width;
                    rows.push(row.clone());
                }
            }
        }
        let end = table.grid.at;
        Ok(Self { rows, comments, is_whole: !table.next(&mut row)?, end })
    }

    /// Where a row starts, be it the one after the sample.
    pub fn start_of(&self, row: usize) -> usize {
        self.rows.get(row).map_or(self.end, |row| row.at)
    }

    /// The first row with two cells, before which there can only be titles and lone vertices.
    pub fn first_wide(&self) -> usize {
        self.rows.iter().position(|row| row.filled() > 1).unwrap_or(0)
    }
}

//! Text or a sheet as rows of cells, each with its place. This is the only code that splits a table.

mod row;
pub mod separator;
mod split;
pub mod workbook;

use std::borrow::Cow;

pub use row::{Cell, Kind, Row};
pub use separator::Separator;
use split::Splitter;

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{line_at, offset_in};

/// One sheet of a workbook.
#[derive(Debug, Default)]
pub struct Sheet {
    /// The rows that hold something, in order, each with its number from 1.
    pub rows: Vec<(usize, Vec<Cell<'static>>)>,
}

/// A table, and a place in it. A place is a byte's offset in a text, and a row's number in a sheet.
#[derive(Clone, Copy, Debug)]
pub struct Grid<'t> {
    content: Content<'t>,
    /// The place of the next line.
    pub at: usize,
}

#[derive(Clone, Copy, Debug)]
enum Content<'t> {
    Text(Splitter<'t>),
    Sheet(&'t Sheet),
}

impl<'t> Grid<'t> {
    pub fn of_text(text: &'t str, separator: Separator) -> Self {
        Self { content: Content::Text(Splitter { text, separator, is_record: false }), at: 0 }
    }

    /// Splits a record of a graph file, such as a row of GDF. It is a part of one line of `text`.
    pub fn split_record(text: &'t str, record: &'t str, separator: Separator, row: &mut Row<'t>) -> Result<(), Error> {
        row.at = offset_in(text, record);
        row.cells.clear();
        Splitter { text: &text[..row.at + record.len()], separator, is_record: true }.split(row).map(drop)
    }

    /// A text with the separator that its first lines show.
    pub fn of_table(text: &'t str) -> Self {
        let (separator, start) = separator::find(text);
        Self::of_text(text, separator).from(start)
    }

    pub fn of_sheet(sheet: &'t Sheet) -> Self {
        Self { content: Content::Sheet(sheet), at: 0 }
    }

    /// The same table, from the line at this place.
    pub fn from(self, at: usize) -> Self {
        Self { at, ..self }
    }

    /// The text and what separates its cells. A sheet has neither.
    pub fn text(&self) -> Option<(&'t str, Separator)> {
        match self.content {
            Content::Text(Splitter { text, separator, .. }) => Some((text, separator)),
            Content::Sheet(_) => None,
        }
    }

    pub fn separator(&self) -> Option<Separator> {
        self.text().map(|(_, separator)| separator)
    }

    /// The place past the last line.
    pub fn end(&self) -> usize {
        match self.content {
            Content::Text(splitter) => splitter.text.len(),
            Content::Sheet(sheet) => sheet.rows.last().map_or(0, |(number, _)| number + 1),
        }
    }

    /// Moves on to the first line that starts after this place.
    pub fn skip_past(&mut self, place: usize) {
        self.at = match self.content {
            Content::Text(splitter) => splitter.line_end(place) + 1,
            Content::Sheet(_) => place + 1,
        };
    }

    pub fn place(&self, at: usize) -> Place {
        match self.content {
            Content::Text(splitter) => Place::line(line_at(splitter.text.as_bytes(), at)),
            Content::Sheet(_) => Place::row(at),
        }
    }

    #[cold]
    pub fn fault(&self, at: usize, diagnostic: impl Into<Diagnostic>) -> Error {
        Error::input(diagnostic.into().at(self.place(at)))
    }

    /// Reads the next line, whatever it holds. An empty one has no cells. False at the end.
    #[inline]
    pub fn next_line(&mut self, row: &mut Row<'t>) -> Result<bool, Error> {
        if self.at >= self.end() {
            return Ok(false);
        }
        row.at = self.at;
        row.cells.clear();
        row.attributes = None;
        match self.content {
            Content::Text(splitter) => self.at = splitter.split(row)?,
            Content::Sheet(sheet) => {
                let (number, cells) = &sheet.rows[sheet.rows.partition_point(|(number, _)| *number < self.at)];
                // The empty rows before it count as one.
                if *number == self.at {
                    row.cells.extend(cells.iter().map(|cell| Cell { text: Cow::Borrowed(&**cell), kind: cell.kind }));
                }
                self.at = (self.at + 1).max(*number);
            }
        }
        row.width = row.cells.len();
        while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Ok(true)
    }

    /// Reads the next line that is neither empty nor starts as a comment does. False at the end.
    pub fn next_row(&mut self, row: &mut Row<'t>) -> Result<bool, Error> {
        while self.next_line(row)? {
            if !row.cells.is_empty() && !row.is_marked() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

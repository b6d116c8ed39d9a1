//! Splits text into rows of cells.
//!
//! The csv crate would read an unclosed quote to the end of the file in silence, and knows no runs of blanks.

use std::borrow::Cow;

use super::separator;
use crate::error::Error;
use crate::formats::builder::{Builder, Places};
use crate::formats::format::Format;
use crate::formats::limits::MAX_COLUMNS;
use crate::formats::number::may_group_thousands;
use crate::formats::words::{Tally, after, line_at, prefix};

/// One row that is not empty.
#[derive(Clone, Debug, Default)]
pub struct Row<'t> {
    /// Where it starts.
    pub at: usize,
    /// Its cells, up to the last that holds something.
    pub cells: Vec<Cow<'t, str>>,
    /// How many cells it has, empty ones at the end included.
    pub width: usize,
    /// The `{'weight': 2}` that networkx writes after an edge.
    pub attributes: Option<&'t str>,
}

impl Row<'_> {
    /// A cell's text, which is empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// How many cells hold something.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// A place in a table.
#[derive(Clone, Debug)]
pub struct Rows<'t> {
    text: &'t str,
    /// Where the next line starts.
    pub at: usize,
    /// What separates cells, where not runs of blanks.
    pub mark: Option<u8>,
    /// From here on, labels such as `#rust` are about, so a comment needs a blank after its `#`.
    hash_labels_from: usize,
    /// Comments that might have been meant as rows.
    doubtful_comments: Tally,
}

impl<'t> Rows<'t> {
    pub fn new(text: &'t str, format: Format, places: Places) -> Self {
        let start = prefix(text, 16 << 10).as_bytes();
        let hash_labels = start.windows(3).any(|w| b",;\t".contains(&w[0]) && w[1] == b'#' && w[2] > b'#');
        let (at, mark) = match after(text, "sep=").map(str::as_bytes) {
            _ if places == Places::Rows => (0, Some(b',')),
            // Excel's way to name the separator.
            Some(&[mark @ (b',' | b';' | b'\t' | b'|'), b'\r' | b'\n', ..]) => (5, Some(mark)),
            _ => (0, separator::find(text, format, if hash_labels { &['%'] } else { &['#', '%'] })),
        };
        let hash_labels_from = if hash_labels { 0 } else { usize::MAX };
        Self { text, at, mark, hash_labels_from, doubtful_comments: Tally::default() }
    }

    /// The same table, from the row that starts at `at`.
    pub(super) fn from(&self, at: usize) -> Self {
        Self { at, ..self.clone() }
    }

    /// How many bytes are left.
    pub(super) fn remaining(&self) -> usize {
        self.text.len().saturating_sub(self.at)
    }

    /// Moves on to the line after the one with this byte, unless that is behind. True if it moved.
    pub(super) fn skip_to(&mut self, byte: usize) -> bool {
        let moves = self.at < byte && byte < self.text.len();
        if moves {
            self.at = self.line_end(byte) + 1;
        }
        moves
    }

    /// Takes rows such as `#rust,maths` for data, below the header that starts at `header`.
    pub(super) fn allow_hash_labels(&mut self, header: usize) {
        self.hash_labels_from = self.hash_labels_from.min(header + 1);
    }

    /// The cells of the comment on the last line before `at` that is not blank.
    pub(super) fn comment_above(&self, at: usize) -> Option<Row<'t>> {
        let above = self.text[..at].trim_ascii_end();
        let line = above.rsplit('\n').next()?.trim_ascii_start();
        let names = line.strip_prefix(['#', '%'])?.trim_start_matches(['#', '%']);
        let (mut table, mut row) = (Self { text: above, ..self.from(above.len() - names.len()) }, Row::default());
        table.next(&mut row).ok()?.then_some(row)
    }

    pub(super) fn warn_of_comments(&self, builder: &mut Builder<'_>) {
        builder.warn_of(self.doubtful_comments, "comment line", |lines| {
            format!("a label that starts with # or % needs quotes: skipped {lines}")
        });
    }

    /// Reads the next row that is neither empty nor a comment. False at the end.
    pub fn next(&mut self, row: &mut Row<'t>) -> Result<bool, Error> {
        while self.at < self.text.len() {
            row.at = self.at;
            row.cells.clear();
            row.attributes = None;
            let mut end = self.line_end(self.at);
            if !self.is_comment(end) {
                self.split(row, &mut end)?;
            }
            self.at = end + 1;
            row.width = row.cells.len();
            while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
            if !row.cells.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Refuses a weight such as `1.000` between semicolons, where the point is likely to group thousands.
    pub fn check_point(&self, weight: &str) -> Result<(), String> {
        if self.mark == Some(b';') && may_group_thousands(weight, '.') {
            return Err(format!("the weight {weight} is ambiguous: its point may group thousands; write it without"));
        }
        Ok(())
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[from..]).map_or(self.text.len(), |length| from + length)
    }

    fn is_comment(&mut self, end: usize) -> bool {
        // Files that were joined end to end have byte-order marks inside.
        if self.text[self.at..end].starts_with('\u{feff}') {
            self.at += 3;
        }
        let [first @ (b'#' | b'%'), rest @ ..] = self.text.as_bytes()[self.at..end].trim_ascii_start() else {
            return false;
        };
        let could_be_row =
            rest.first().is_some_and(|&next| next > b'%') && self.mark.is_some_and(|mark| rest.contains(&mark));
        if could_be_row && *first == b'#' && self.at >= self.hash_labels_from {
            return false;
        } else if could_be_row {
            self.doubtful_comments.add(self.at);
        }
        true
    }

    /// Splits the line that ends at `end`, which moves on if a quoted cell spans lines.
    fn split(&self, row: &mut Row<'t>, end: &mut usize) -> Result<(), Error> {
        let (text, bytes, mut at) = (self.text, self.text.as_bytes(), self.at);
        let has_attributes = text[at..*end].trim_ascii_end().ends_with('}');
        loop {
            at = self.skip_blanks(at, *end);
            match bytes[at..*end].first() {
                None | Some(b'#') if self.mark.is_none() => return Ok(()),
                Some(b'{') if has_attributes && row.cells.len() >= 2 => {
                    row.attributes = Some(text[at..*end].trim_ascii_end());
                    return Ok(());
                }
                _ if row.cells.len() == MAX_COLUMNS => {
                    return Err(Error::too_large(format!(
                        "{}: past the limit of {MAX_COLUMNS} columns",
                        self.line(at)
                    )));
                }
                _ => {}
            }
            let quoted = if bytes[at..*end].starts_with(b"\"") { self.quoted(at, end)? } else { None };
            let (cell, next) = quoted.unwrap_or_else(|| self.bare(at, *end));
            row.cells.push(cell);
            if next >= *end {
                return Ok(());
            }
            at = next + usize::from(self.mark.is_some());
        }
    }

    fn skip_blanks(&self, at: usize, end: usize) -> usize {
        let blanks =
            self.text.as_bytes()[at..end].iter().take_while(|&&b| b.is_ascii_whitespace() && Some(b) != self.mark);
        at + blanks.count()
    }

    /// A cell without quotes, and where it ends.
    fn bare(&self, at: usize, end: usize) -> (Cow<'t, str>, usize) {
        let rest = &self.text.as_bytes()[at..end];
        let length = match self.mark {
            Some(mark) => rest.iter().position(|&byte| byte == mark),
            None => tuple_length(rest).or_else(|| rest.iter().position(u8::is_ascii_whitespace)),
        };
        let next = length.map_or(end, |length| at + length);
        (self.text[at..next].trim().into(), next)
    }

    /// A cell in quotes, and where it ends. None if the quotes are only part of it, as in `"Big" Joe`.
    fn quoted(&self, open: usize, end: &mut usize) -> Result<Option<(Cow<'t, str>, usize)>, Error> {
        let bytes = self.text.as_bytes();
        let unclosed = || Error::input(format!("{}: a quote is opened and never closed", self.line(open)));
        let limit = if self.mark.is_some() { bytes.len() } else { *end };
        let (mut close, mut escaped) = (open + 1, false);
        loop {
            close += memchr::memchr(b'"', &bytes[close..limit]).ok_or_else(unclosed)?;
            let next = bytes[close + 1..limit].first();
            if next == Some(&b'"') && (self.mark.is_some() || bytes[close - 1] != b'\\') {
                close += 2;
            } else if self.mark.is_none() && bytes[close - 1] == b'\\' && bytes[close + 1..limit].contains(&b'"') {
                close += 1;
            } else {
                break;
            }
            escaped = true;
        }
        let spans_lines = close > *end;
        if spans_lines {
            *end = self.line_end(close);
        }
        let next = self.skip_blanks(close + 1, *end);
        if next < *end && self.mark.map_or(next == close + 1, |mark| bytes[next] != mark) {
            return if spans_lines || escaped { Err(unclosed()) } else { Ok(None) };
        }
        let cell = &self.text[open + 1..close];
        let cell = match (escaped, self.mark) {
            (false, _) => cell.into(),
            (true, None) if cell.contains("\\\"") => cell.replace("\\\"", "\"").into(),
            (true, _) => cell.replace("\"\"", "\"").into(),
        };
        Ok(Some((cell, next)))
    }

    fn line(&self, at: usize) -> String {
        format!("line {}", line_at(self.text.as_bytes(), at))
    }
}

/// The length of a label such as `(0, 1)`, which networkx writes for the vertices of a grid.
fn tuple_length(rest: &[u8]) -> Option<usize> {
    let inside = rest.strip_prefix(b"(")?;
    let close = inside.iter().take(200).position(|&byte| byte == b')')?;
    let stands_alone = inside.get(close + 1).is_none_or(u8::is_ascii_whitespace);
    (stands_alone && inside[..close].contains(&b',')).then_some(close + 2)
}

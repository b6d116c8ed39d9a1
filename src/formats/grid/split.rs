//! Splits a line of text into cells.
//!
//! The csv crate would read an unclosed quote to the end of the file in silence, and knows no runs of blanks.

use std::borrow::Cow;

use super::row::{Cell, Kind, Row};
use super::separator::Separator;
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::limits::MAX_COLUMNS;
use crate::formats::words::line_at;

/// The longest label such as `(0, 1)` whose blanks do not split it.
const MAX_TUPLE_BYTES: usize = 200;

#[derive(Clone, Copy, Debug)]
pub struct Splitter<'t> {
    pub text: &'t str,
    pub separator: Separator,
    /// The text is a graph file's record, which has no comments, and may have single quotes.
    pub is_record: bool,
}

impl<'t> Splitter<'t> {
    pub fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[from..]).map_or(self.text.len(), |length| from + length)
    }

    /// Fills the row that starts at `row.at`, and returns where the next starts.
    pub fn split(&self, row: &mut Row<'t>) -> Result<usize, Error> {
        let (mut at, mut end) = (row.at, self.line_end(row.at));
        // Files that were joined end to end have byte-order marks inside.
        if self.text[at..end].starts_with('\u{feff}') {
            at += '\u{feff}'.len_utf8();
        }
        let line = self.text[at..end].trim_ascii();
        // A comment's quotes need not pair up, and neither need those of a printed report.
        let is_strict = !line.starts_with(['#', '%']) && self.separator != Separator::Words && !self.is_record;
        let has_attributes = is_strict && line.ends_with('}');
        loop {
            at = self.skip_blanks(at, end);
            match (self.separator, &self.text.as_bytes()[at..end]) {
                (Separator::Blanks | Separator::Words, []) => break,
                (Separator::Blanks, [b'#', rest @ ..]) if is_strict && starts_comment(row, rest) => break,
                (_, [b'{', ..]) if has_attributes && row.cells.len() >= 2 => {
                    row.attributes = Some(self.text[at..end].trim_ascii_end());
                    break;
                }
                _ if row.cells.len() == MAX_COLUMNS => {
                    let cause = Diagnostic::from(format!("past the limit of {MAX_COLUMNS} columns"));
                    return Err(Error::too_large(cause.at(self.place(at))));
                }
                _ => {}
            }
            let cells = &mut row.cells;
            let after_quotes = match self.text.as_bytes()[at..end] {
                [b'"' | b'\'', ..] if self.is_record => self.quoted_in_record(at, end, cells)?,
                [b'"', ..] if is_strict => self.quoted(at, &mut end, cells)?,
                [b'"', ..] => Self { text: &self.text[..end], ..*self }.quoted(at, &mut end, cells).unwrap_or(None),
                _ => None,
            };
            let next = after_quotes.unwrap_or_else(|| self.bare(at, end, cells));
            if next >= end {
                break;
            }
            at = next + self.separator.mark().map_or(0, str::len);
        }
        Ok(end + 1)
    }

    #[inline]
    fn skip_blanks(&self, at: usize, end: usize) -> usize {
        let is_blank = |byte: u8| byte.is_ascii_whitespace() && (byte != b'\t' || self.separator != Separator::TAB);
        at + self.text.as_bytes()[at..end].iter().take_while(|&&byte| is_blank(byte)).count()
    }

    /// Adds a cell without quotes, and returns where it ends.
    #[inline]
    fn bare(&self, at: usize, end: usize, cells: &mut Vec<Cell<'t>>) -> usize {
        let rest = &self.text[at..end];
        let word = || rest.bytes().position(|byte| byte.is_ascii_whitespace());
        let length = match self.separator {
            Separator::Mark(mark) => match *mark.as_bytes() {
                [mark] => rest.bytes().position(|byte| byte == mark),
                _ => rest.find(mark),
            },
            Separator::Blanks => tuple_length(rest.as_bytes()).or_else(word),
            Separator::Words => word(),
        };
        let length = length.unwrap_or(rest.len());
        cells.push(Cell::bare(trimmed(&rest[..length])));
        at + length
    }

    /// Adds a cell in quotes, and returns where it ends. None if the quotes are only part of it, as in `"Big" Joe`. The
    /// line's `end` moves on if the cell spans lines.
    #[inline(always)]
    fn quoted(&self, open: usize, end: &mut usize, cells: &mut Vec<Cell<'t>>) -> Result<Option<usize>, Error> {
        let (bytes, mark) = (self.text.as_bytes(), self.separator.mark());
        let unclosed = || self.unclosed(open);
        let limit = if mark.is_some() { bytes.len() } else { *end };
        let (mut close, mut has_escapes) = (open + 1, false);
        loop {
            close += bytes[close..limit].iter().position(|&byte| byte == b'"').ok_or_else(unclosed)?;
            // R escapes a quote with a backslash where blanks separate the cells.
            let has_backslash = mark.is_none() && bytes[close - 1] == b'\\';
            if !has_backslash && bytes[close + 1..limit].starts_with(b"\"") {
                close += 2;
            } else if has_backslash && bytes[close + 1..limit].contains(&b'"') {
                close += 1;
            } else {
                break;
            }
            has_escapes = true;
        }
        let spans_lines = close > *end;
        if spans_lines {
            *end = self.line_end(close);
        }
        let next = self.skip_blanks(close + 1, *end);
        let is_separated = match mark.map(str::as_bytes) {
            Some([mark]) => bytes.get(next) == Some(mark),
            // A mark such as ` - ` has a blank of its own.
            Some(mark) => bytes[next..*end].starts_with(mark.trim_ascii_start()),
            None => next > close + 1,
        };
        if next < *end && !is_separated {
            return if spans_lines || has_escapes { Err(unclosed()) } else { Ok(None) };
        }
        let inside = &self.text[open + 1..close];
        let text = match (has_escapes, mark) {
            (false, _) => inside.into(),
            (true, None) if inside.contains("\\\"") => inside.replace("\\\"", "\"").into(),
            (true, _) => inside.replace("\"\"", "\"").into(),
        };
        let own_blank = usize::from(next < *end && mark.is_some_and(|mark| mark.starts_with(' ')));
        cells.push(Cell { text, kind: Kind::Quoted });
        Ok(Some(next - own_blank))
    }

    /// As [`Self::quoted`], in a record. A quote within the cell is doubled, has a backslash before it, or stands as it is.
    fn quoted_in_record(&self, open: usize, end: usize, cells: &mut Vec<Cell<'t>>) -> Result<Option<usize>, Error> {
        let (text, quote) = (&self.text[open..end], &self.text[open..=open]);
        let ends_cell = |rest: &str| {
            let inside = &text[1..text.len() - rest.len() - 1];
            let is_escaped = |mark: &str| (inside.len() - inside.trim_end_matches(mark).len()) % 2 == 1;
            match (self.separator.mark(), rest.trim_ascii_start()) {
                (_, "") => true,
                (Some(mark), next) => next.starts_with(mark) && !is_escaped(quote) && !is_escaped("\\"),
                (None, next) => next.len() < rest.len(),
            }
        };
        let Some((inside, rest)) = Cell::in_quotes(text, ends_cell) else {
            return if quote == "'" { Ok(None) } else { Err(self.unclosed(open)) };
        };
        let mut text = Cow::Borrowed(inside);
        for escape in [quote.repeat(2), format!("\\{quote}"), "\\\\".into()] {
            if text.contains(&escape) {
                text = text.replace(&escape, &escape[1..]).into();
            }
        }
        cells.push(Cell { text, kind: Kind::Quoted });
        Ok(Some(self.skip_blanks(end - rest.len(), end)))
    }

    #[cold]
    fn unclosed(&self, open: usize) -> Error {
        Error::input(Diagnostic::from("a quote is opened and never closed").at(self.place(open)))
    }

    fn place(&self, at: usize) -> Place {
        Place::line(line_at(self.text.as_bytes(), at))
    }
}

/// A cell without the spaces of any kind around it. Most have none, which two bytes show.
#[inline]
fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim(),
    }
}

/// Whether a word that starts with `#` and goes on with `rest` begins a comment. As a second word, `#rust` is a label.
fn starts_comment(row: &Row<'_>, rest: &[u8]) -> bool {
    row.cells.len() >= 2 || rest.first().is_none_or(|next| next.is_ascii_whitespace() || *next == b'#')
}

/// The length of a label such as `(0, 1)`, which networkx writes for the vertices of a grid.
fn tuple_length(rest: &[u8]) -> Option<usize> {
    let inside = rest.strip_prefix(b"(")?;
    let close = inside.iter().take(MAX_TUPLE_BYTES).position(|&byte| byte == b')')?;
    let stands_alone = inside.get(close + 1).is_none_or(u8::is_ascii_whitespace);
    (stands_alone && inside[..close].contains(&b',')).then_some(close + 2)
}

//! The ways to split a text into rows of cells. No line is a comment, because a group's name may start with anything.

use crate::formats::number::natural;
use crate::formats::words::offset_in;

/// The marks that may separate cells. Each is less likely to be part of a cell than the next.
pub const MARKS: [char; 4] = ['\t', ';', ',', '|'];

/// One line of a table. A blank line, a rule or a note of R's that ends in a number has no cells.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Where it starts.
    pub at: usize,
    /// How many blanks it starts with.
    pub indent: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// A cell's text, which is empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.is_empty()
    }

    /// The number that a data frame gives the row, if it starts with one.
    pub fn number(&self) -> Option<u64> {
        natural(self.cell(0).trim_end_matches(':'))
    }

    /// The same line, split in another way.
    pub fn with(&self, cells: Vec<String>) -> Self {
        Self { at: self.at, indent: self.indent, cells }
    }
}

/// The lines, without what knitr or reprex put before R's output.
fn lines(text: &str) -> impl Iterator<Item = (Row, &str)> {
    text.lines().map(move |whole| {
        let line = ["##", "#>"].iter().find_map(|mark| whole.strip_prefix(mark)).unwrap_or(whole);
        let row = Row {
            at: offset_in(text, whole),
            indent: line.chars().take_while(|c| c.is_whitespace()).count(),
            cells: Vec::new(),
        };
        (row, if is_decoration(line) { "" } else { line.trim() })
    })
}

fn is_decoration(line: &str) -> bool {
    let is_rule = line.chars().all(|c| "-=_+|:─━═┼ \t\r".contains(c));
    is_rule || ["Signif. codes", "Confidence level used"].iter().any(|note| line.trim_start().starts_with(note))
}

/// Rows of words. A word in quotes may hold blanks.
pub fn words(text: &str) -> Vec<Row> {
    let split = |mut rest: &str| {
        let mut words = Vec::new();
        while !rest.is_empty() {
            let (word, more) = quoted(rest, char::is_whitespace).unwrap_or_else(|| {
                let (word, more) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                (word.to_owned(), more)
            });
            words.push(word);
            rest = more.trim_start();
        }
        words
    };
    lines(text).map(|(row, line)| row.with(split(line))).collect()
}

/// Rows whose cells are two or more blanks apart. A line that starts beyond the first cell of the one above lacks its first.
pub fn spaced(text: &str) -> Vec<Row> {
    let mut first_cell_end = usize::MAX;
    let split = |(row, line): (Row, &str)| {
        let mut cells: Vec<&str> = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
        if row.indent > first_cell_end && !cells.is_empty() {
            cells.insert(0, "");
        } else if let [first, _, ..] = cells[..] {
            first_cell_end = row.indent + first.chars().count();
        }
        row.with(cells.into_iter().map(str::to_owned).collect())
    };
    lines(text).map(split).collect()
}

/// Rows whose cells `mark` separates. Columns that are empty throughout are dropped from the left.
pub fn delimited(text: &str, mark: char) -> Vec<Row> {
    let (mut rows, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let (at, mut cells) = (offset_in(text, rest), Vec::new());
        let is_decoration = is_decoration(rest.lines().next().unwrap_or_default());
        loop {
            let ends_cell = |c: char| c == mark || c == '\n';
            let (cell, more) = quoted(rest.trim_start_matches(' '), |c| ends_cell(c) || c == '\r' || c == ' ')
                .unwrap_or((String::new(), rest));
            let (bare, more) = more.split_at(cell_length(more, mark));
            cells.push((cell + bare).trim().to_owned());
            rest = more.get(1..).unwrap_or_default();
            if !more.starts_with(mark) {
                break;
            }
        }
        if is_decoration || cells.iter().all(String::is_empty) {
            cells.clear();
        }
        rows.push(Row { at, indent: 0, cells });
    }
    let margin = rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
    rows.iter_mut().filter(|row| !row.is_blank()).for_each(|row| drop(row.cells.drain(..margin)));
    rows
}

/// Where a cell without quotes ends. The bars of `Pr > |t|` are part of it.
fn cell_length(text: &str, mark: char) -> usize {
    let mut from = 0;
    loop {
        let Some(end) = text[from..].find([mark, '\n']).map(|length| from + length) else { return text.len() };
        if !(text[..end].trim_end_matches(' ').ends_with('>')
            && ["|t|", "|z|"].iter().any(|bars| text[end..].starts_with(bars)))
        {
            return end;
        }
        from = end + 3;
    }
}

/// The cell in quotes that `text` starts with, and what follows it.
fn quoted(text: &str, may_follow: impl Fn(char) -> bool) -> Option<(String, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut close = inside.find('"')?;
    while inside[close + 1..].starts_with('"') {
        close += 2 + inside[close + 2..].find('"')?;
    }
    let rest = &inside[close + 1..];
    rest.chars().next().is_none_or(may_follow).then(|| (inside[..close].replace("\"\"", "\""), rest))
}

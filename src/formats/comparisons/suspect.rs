//! Whether a file that is read as a graph may be a table of p-values, whose letters would then be false.
//!
//! It asks much less than the readers do, so that a table which they would refuse is noticed too.

use super::cells::{self, MARKS, Row};
use super::headings::{Heading, key};
use super::names::JOINERS;
use super::value::{PValue, is_datum, number};
use super::{matrix, printed};
use crate::formats::words::{content_lines, prefix, quoted};

/// How much of a file is looked at.
pub const START_LINES: usize = 200;
const START_BYTES: usize = 32 << 10;

/// What R prints below a table of comparisons.
const REMARK: &str = "P value adjustment";

/// A sign of p-values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    /// A heading such as `p adj`.
    Heading(String),
    /// A cell such as `0.03` or `ns` beyond the names.
    Value(String),
}

impl Sign {
    /// A clause for a message.
    pub fn describe(&self) -> String {
        match self {
            Self::Heading(heading) => {
                format!("the file looks like a table of p-values, with its column {}", quoted(heading))
            }
            Self::Value(cell) => format!("the file may be a table of p-values, with its {}", quoted(cell)),
        }
    }
}

pub fn in_text(text: &str) -> Option<Sign> {
    let start = prefix(text, START_BYTES);
    let start = start.match_indices('\n').nth(START_LINES).map_or(start, |(end, _)| &start[..end]);
    let lines = || content_lines(start, &['%']).filter(|line| !line.starts_with("# "));
    if lines().all(|line| line.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())) {
        return None;
    }
    let has_decimal_comma =
        |line: &str| line.rsplit_once(' ').is_some_and(|(_, last)| last.contains(',') && PValue::parse(last).is_some());
    let separates = |&mark: &char| {
        2 * lines()
            .filter(|line| {
                line.contains(mark)
                    && !(mark == '|' && line.contains(">|"))
                    && !(mark == ',' && has_decimal_comma(line))
            })
            .count()
            >= lines().count()
    };
    let mut words = cells::words(start);
    words.retain(|line| !matches!(line.cell(0), "#" | "%"));
    let last_data = words.iter().rposition(|line| line.cells.iter().any(|word| is_datum(word))).unwrap_or(0);
    for line in words[..last_data].iter_mut().filter(|line| !line.cells.iter().any(|word| is_datum(word))) {
        *line = printed::headings(line);
    }
    // Names with blanks may give a word such as "P", but hardly a longer heading.
    if let Some(Sign::Heading(heading)) = heading(&words)
        && key(&heading).len() > 3
    {
        return Some(Sign::Heading(heading));
    }
    let mut rows = MARKS.iter().find(|mark| separates(mark)).map_or(words, |&mark| cells::delimited(start, mark));
    rows.retain(|row| !row.cell(0).starts_with("# "));
    // A few rows of a saved table may stand below many of titles.
    let among_titles =
        || MARKS.iter().filter(|&&mark| start.contains(mark)).find_map(|&mark| heading(&cells::delimited(start, mark)));
    let remark = || start.contains(REMARK).then(|| Sign::Value(REMARK.into()));
    heading(&rows).or_else(among_titles).or_else(|| value(&rows)).or_else(remark)
}

pub fn in_rows(rows: &[Row]) -> Option<Sign> {
    heading(rows).or_else(|| value(rows))
}

fn heading(rows: &[Row]) -> Option<Sign> {
    let is_verdict = |cell: &String| ["true", "false", "yes", "no"].contains(&key(cell).as_str());
    let last_value = rows
        .iter()
        .rposition(|row| row.cells.iter().skip(1).any(|cell| PValue::parse(cell).is_some() || is_verdict(cell)));
    let last_telling =
        rows.iter().rposition(|row| row.cells.iter().any(|cell| PValue::parse(cell).is_some_and(PValue::is_telling)));
    rows.iter().enumerate().find_map(|(index, row)| {
        let is_wide = row.cells.len() > 2 && Some(index) < last_value;
        let is_sign = |cell: &&String| match Heading::of_whole(cell) {
            // In a list of pairs, "P" and "Sig" may be groups.
            Heading::P { .. } => is_wide || (key(cell).len() > 3 && Some(index) < last_telling),
            heading => heading == Heading::Verdict && is_wide,
        };
        let is_header =
            Some(index) < last_value.max(last_telling) && !row.cells.iter().any(|cell| is_datum(cell) && cell != "-");
        is_header.then(|| row.cells.iter().rev().find(is_sign))?.map(|cell| Sign::Heading(cell.clone()))
    })
}

fn value(rows: &[Row]) -> Option<Sign> {
    let rows: Vec<&Row> = rows.iter().filter(|row| !row.is_blank()).collect();
    let first = rows.first()?;
    let is_weight = |row: &&&Row| number(row.cell(2)).is_some_and(|number| number > 1.0);
    let has_weights =
        first.cells.iter().any(|cell| key(cell) == "weight") || 2 * rows.iter().filter(is_weight).count() > rows.len();
    if has_weights && rows.iter().all(|row| row.cells.len() <= 3) {
        return None;
    }
    let is_pair = |cell: &str| JOINERS[..5].iter().copied().flatten().any(|joiner| cell.contains(joiner));
    let is_matrix = first.cell(0).is_empty() || (first.cells.len() == 1 && rows.len() == 2);
    let names = if is_matrix
        || rows.iter().skip(1).all(|row| is_pair(row.cell(0))) && (rows.len() > 1 || is_pair(first.cell(0)))
    {
        1
    } else {
        2
    };
    let names = if matrix::without_row_names(&rows).is_some() { 0 } else { names };
    let mut cells = rows.iter().flat_map(|row| row.cells.iter().skip(names));
    cells.find(|cell| PValue::parse(cell).is_some_and(PValue::is_telling)).map(|cell| Sign::Value(cell.clone()))
}

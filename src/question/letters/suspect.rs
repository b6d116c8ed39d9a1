//! Whether a file that is read as a graph may be a table of p-values. Only its first lines are looked at.

use super::headings::key;
use super::joined::pair_marks;
use super::line::Line;
use super::lines::{self, START_BYTES, START_LINES};
use super::value::{is_telling, may_tell, number};
use super::{frames, matrix, records};
use crate::formats::Source;
use crate::formats::syntax::json::Document;
use crate::formats::words::{prefix, quoted};

/// Headings that a graph's own column of fractions may have as well.
const WEIGHTS: [&str; 3] = ["prob", "probability", "pr"];

/// A sign of p-values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    /// A heading such as `p adj`, or a note on p-values. No graph is read from such a file unless the user says so.
    Words(String),
    /// A cell such as `0.03` beyond the names, which may as well be a weight.
    Value(String),
}

impl Sign {
    /// A clause for a message.
    pub fn describe(&self) -> String {
        match self {
            Self::Words(words) => format!("the file looks like a table of p-values, with its {}", quoted(words)),
            Self::Value(cell) => format!("the file may be a table of p-values, with its {}", quoted(cell)),
        }
    }
}

/// The strongest sign that a file has. `document` is its JSON, if it has that form.
pub fn suspect(source: &Source<'_>, document: Option<&Document<'_>>) -> Option<Sign> {
    if source.sheet().is_none() && !may_tell(prefix(source.text(), START_BYTES)) {
        return None;
    }
    let Some(document) = document else { return in_lines(&lines::read(source, START_LINES).ok()?) };
    if let Some(file) = document.embedded_file().ok()? {
        let inner = Source::open(file.as_bytes(), None, None).ok()?;
        return suspect(&inner, inner.json(None).ok()?.as_ref());
    }
    let is_table = document.is_request || document.graph().is_array();
    in_lines(&records::read(document, START_LINES).ok()?.0).filter(|_| is_table)
}

fn in_lines(lines: &[Line<'_>]) -> Option<Sign> {
    let value = lines.iter().flat_map(|line| line.texts().skip(1)).find(|cell| is_telling(cell))?;
    for frame in frames::headed(lines, None) {
        for column in frame.p_columns(None) {
            let (heading, key) = (frame.header.cell(column), key(frame.header.cell(column)));
            // In a list of pairs, "P" and "Sig" may be vertices.
            let is_clear = frame.header.cells.len() > 2 || key.len() > 3 || frame.column(0).any(is_pair);
            if is_clear && !WEIGHTS.contains(&&*key) && frame.column(column).any(is_telling) {
                return Some(Sign::Words(heading.into()));
            }
        }
    }
    let is_matrix = !matrix::find(lines).0.is_empty();
    let speaks_of_p = |line: &Line<'_>| key(&line.join(0..line.cells.len())).contains("pvalue");
    if is_matrix && lines.iter().any(speaks_of_p) {
        return Some(Sign::Words("p-values".into()));
    }
    let has_p = |line: &&Line<'_>| line.texts().skip(if is_pair(line.cell(0)) { 1 } else { 2 }).any(is_telling);
    let has_weight = |line: &Line<'_>| line.cells.len() == 3 && number(line.cell(2)).is_some_and(|weight| weight > 1.0);
    let is_weighted = lines[0].texts().any(|cell| key(cell) == "weight") || lines.iter().any(has_weight);
    let is_list = !is_weighted && 2 * lines.iter().filter(has_p).count() >= lines.len();
    (is_list || is_matrix).then(|| Sign::Value(value.into()))
}

fn is_pair(cell: &str) -> bool {
    pair_marks().any(|mark| cell.contains(mark))
}

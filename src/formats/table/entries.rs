//! A matrix's entries: numbers, truth values, and the marks that people make by hand.

use super::rows::Row;
use crate::formats::number::real;
use crate::formats::words::quoted;

const YES: [&str; 9] = ["yes", "y", "t", "true", "ja", "oui", "sí", "si", "wahr"];
const TICKS: [&str; 7] = ["✓", "✔", "✔️", "√", "☑", "✅", "+"];
const DOTS: [&str; 3] = ["•", "●", "■"];
const CROSSES: [&str; 5] = ["x", "×", "✗", "✘", "❌"];
const NO: [&str; 13] = ["no", "n", "f", "false", "nein", "non", "falsch", "o", "n/a", "–", "—", "·", "☐"];

/// The value of a number or a truth value. A missing one is 0.
#[inline]
pub fn entry(cell: &str) -> Option<f64> {
    match cell {
        "0" | "" | "-" | "." | "NA" | "NaN" | "nan" | "FALSE" | "False" | "false" => Some(0.0),
        "1" | "TRUE" | "True" | "true" => Some(1.0),
        _ => real(cell),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Number,
    Yes,
    Cross,
    No,
}

fn mark(cell: &str) -> Option<Mark> {
    let word = (cell.len() <= 8).then(|| cell.to_lowercase())?;
    let lists: [(&[&str], Mark); 5] =
        [(&YES, Mark::Yes), (&TICKS, Mark::Yes), (&DOTS, Mark::Yes), (&CROSSES, Mark::Cross), (&NO, Mark::No)];
    lists.into_iter().find(|(words, _)| words.contains(&word.as_str())).map(|(_, mark)| mark)
}

/// Whether a cell can be an entry of a matrix that has labels. Without labels, `x` and `y` are likelier to be vertices.
pub fn is_entry(cell: &str) -> bool {
    entry(cell).is_some() || mark(cell).is_some()
}

/// Whether a cell says yes or no, and nothing more.
pub fn is_binary(cell: &str) -> bool {
    entry(cell).map_or_else(|| mark(cell).is_some(), |value| value == 0.0 || value == 1.0)
}

/// Reads the entries of one matrix, which must mark all its edges in one way.
pub struct Entries {
    /// Beside ticks, a cross says no.
    has_ticks: bool,
    marked_by: Option<Mark>,
    /// Whether an entry was a number other than 0 and 1.
    pub has_values: bool,
}

impl Entries {
    pub fn new(body: &[Row<'_>]) -> Self {
        let has_ticks = body.iter().any(|row| row.cells.iter().skip(1).any(|cell| TICKS.contains(&&**cell)));
        Self { has_ticks, marked_by: None, has_values: false }
    }

    /// The weight of the edge that an entry stands for, if it stands for one. A mark on the diagonal only fills it.
    #[inline]
    pub fn weight<'c>(&mut self, cell: &'c str, is_diagonal: bool) -> Result<Option<&'c str>, String> {
        let (found, weight) = match entry(cell) {
            Some(0.0) => return Ok(None),
            Some(value) => {
                self.has_values |= value != 1.0;
                (Mark::Number, if real(cell).is_some() { cell } else { "1" })
            }
            None => match mark(cell) {
                None => return Err(format!("the matrix entry {} is not a number, x, yes or no", quoted(cell))),
                Some(mark) if is_diagonal || mark == Mark::No || (mark == Mark::Cross && self.has_ticks) => {
                    return Ok(None);
                }
                Some(mark) => (mark, "1"),
            },
        };
        if !is_diagonal && *self.marked_by.get_or_insert(found) != found {
            return Err(format!(
                "the matrix entry {} is unlike those before it; an adjacency matrix marks all its edges in one way",
                quoted(cell)
            ));
        }
        Ok(Some(weight))
    }

    /// What to tell a user whose numbers were only told from 0.
    pub const UNUSED: &str =
        "took every matrix entry but 0 as an edge; to use the entries as weights, give weight=value";
}

//! What a cell's text says by itself.

use crate::formats::number::{natural, real};

/// How R, Python, SQL and spreadsheets write that there is no value.
const MISSING: [&str; 11] = ["NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "None", "\\N"];

/// What people type for the same.
const PLACEHOLDERS: [&str; 5] = ["-", "–", "?", "none", "n.a."];

const TOTALS: [&str; 8] = ["total", "totals", "sum", "grandtotal", "rowtotal", "summe", "gesamt", "gesamtergebnis"];

const YES: [&str; 12] = ["yes", "y", "t", "true", "ja", "oui", "sí", "si", "wahr", "•", "●", "■"];
const TICKS: [&str; 7] = ["✓", "✔", "✔️", "√", "☑", "✅", "+"];
const CROSSES: [&str; 5] = ["x", "×", "✗", "✘", "❌"];
const NO: [&str; 13] = ["no", "n", "f", "false", "nein", "non", "falsch", "o", "n/a", "–", "—", "·", "☐"];

/// The most letters of a heading that are looked at.
const NAME_LETTERS: usize = 100;

/// A name without its case, blanks and punctuation.
pub fn plain(name: &str) -> String {
    name.chars().take(NAME_LETTERS).filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

#[inline]
pub fn says_missing(cell: &str) -> bool {
    cell.len() <= 4 && MISSING.contains(&cell)
}

/// Whether a cell is empty, or says that it has no value.
#[inline]
pub fn is_missing(cell: &str) -> bool {
    cell.is_empty() || says_missing(cell) || (cell.len() <= 4 && PLACEHOLDERS.contains(&cell))
}

pub fn is_number(cell: &str) -> bool {
    real(cell).is_some()
}

#[inline]
pub fn says_total(cell: &str) -> bool {
    cell.len() <= 16 && cell.starts_with(['T', 't', 'S', 's', 'G', 'g', 'R', 'r']) && {
        let letters = || cell.bytes().filter(|byte| !b" :".contains(byte)).map(|byte| byte.to_ascii_lowercase());
        TOTALS.iter().any(|word| letters().eq(word.bytes()))
    }
}

/// Whether a cell starts as `2024-01-31`, `31.1.2024`, `1/31/24` or `12:30` do.
pub fn is_time(cell: &str) -> bool {
    let start = cell.split([' ', 'T']).next().unwrap_or_default();
    let lengths = |mark: char| -> Option<Vec<usize>> {
        start.split(mark).take(4).map(|part| natural(part).map(|_| part.len())).collect()
    };
    let is_date = |mark: char| match lengths(mark).as_deref() {
        Some([4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4]) => true,
        Some([1 | 2, 1 | 2, 2]) => mark == '/',
        _ => false,
    };
    ['-', '/', '.'].into_iter().any(is_date) || matches!(lengths(':').as_deref(), Some([1 | 2, 2] | [1 | 2, 2, 2]))
}

/// What the labels of one series have in common: `n1` and `n25`, `Team A` and `Team B`, or `x` and `y`.
pub fn series(label: &str) -> Option<String> {
    let stem = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if is_number(label) {
        return Some("0".into());
    } else if stem.len() < label.len() {
        return Some(format!("{stem}0"));
    }
    let stem = label.strip_suffix(char::is_alphabetic)?;
    let letter = if label.ends_with(char::is_uppercase) { 'A' } else { 'a' };
    (!stem.ends_with(char::is_alphanumeric)).then(|| format!("{stem}{letter}"))
}

/// A matrix's entry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry {
    /// Also a truth value. A missing one is 0. Infinity is one too, so that a matrix that has it is known, and refused.
    Number(f64),
    Yes,
    Tick,
    /// It says yes, unless the matrix has ticks.
    Cross,
    No,
}

impl Entry {
    #[inline]
    pub fn of(cell: &str) -> Option<Self> {
        match cell {
            "0" | "" | "-" | "." | "NA" | "NaN" | "nan" | "FALSE" | "False" | "false" => Some(Self::Number(0.0)),
            "1" | "TRUE" | "True" | "true" => Some(Self::Number(1.0)),
            "inf" | "Inf" => Some(Self::Number(f64::INFINITY)),
            _ => real(cell).map(Self::Number).or_else(|| Self::of_mark(cell)),
        }
    }

    fn of_mark(cell: &str) -> Option<Self> {
        let word = (cell.len() <= 8).then(|| cell.to_lowercase())?;
        let lists: [(&[&str], Self); 4] =
            [(&YES, Self::Yes), (&TICKS, Self::Tick), (&CROSSES, Self::Cross), (&NO, Self::No)];
        lists.into_iter().find(|(words, _)| words.contains(&word.as_str())).map(|(_, mark)| mark)
    }

    /// The value of a cell that is a number or a truth value.
    pub fn value(cell: &str) -> Option<f64> {
        if let Some(Self::Number(value)) = Self::of(cell) { Some(value) } else { None }
    }

    /// Whether a cell says yes or no, and nothing more.
    pub fn is_binary(cell: &str) -> bool {
        Self::of(cell).is_some_and(|entry| !matches!(entry, Self::Number(value) if value != 0.0 && value != 1.0))
    }

    /// Whether a cell says 0, false or no in so many words.
    pub fn denies(cell: &str) -> bool {
        !is_missing(cell) && matches!(Self::of(cell), Some(Self::No | Self::Number(0.0)))
    }
}

/// The labels on either side of the brackets in Cytoscape's `A (interacts with) B`. Where labels have brackets too,
/// another cell of the row must tell the kind of edge.
pub fn ends_around_kind<'c>(name: &'c str, row: impl Iterator<Item = &'c str> + Clone) -> Option<[&'c str; 2]> {
    const MAX_BRACKETS: usize = 16;
    let splits = name.match_indices(" (").take(MAX_BRACKETS).filter_map(|(open, _)| {
        let (kind, second) = name[open + 2..].split_once(") ")?;
        Some((kind, [&name[..open], second])).filter(|(_, ends)| !ends.contains(&""))
    });
    let mut splits: Vec<(&str, [&str; 2])> = splits.collect();
    if splits.len() > 1 {
        splits.retain(|(kind, _)| row.clone().any(|cell| cell == *kind));
    }
    if let [(_, ends)] = splits[..] { Some(ends) } else { None }
}

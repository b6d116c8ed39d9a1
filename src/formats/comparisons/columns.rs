//! Which of a long table's columns hold the p-values, the table's own verdicts and the differences of means.

use super::Context;
use super::frames::Frame;
use super::headings::{Heading, key};
use super::lines::Line;
use super::value::{PValue, is_mark, number, verdict};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{listed, quoted};

/// The column of the p-values, and a note on it. Adjusted p-values go before raw ones, and then numbers before stars.
pub fn p_values(frame: &Frame<'_, '_>, context: Context<'_>) -> Result<(usize, String), Error> {
    let heading = |column: usize| match frame.header.cell(column) {
        "" => (column + 1).to_string(),
        heading => quoted(heading),
    };
    let note = |column| format!("took the p-values from the column {}", heading(column));
    let wanted = context.question.p_column;
    let candidates = frame.p_column.map_or_else(|| frame.p_columns(wanted), |column| vec![column]);
    if wanted.is_some() || frame.p_column.is_some() {
        return Ok((candidates[0], note(candidates[0])));
    }
    let is_adjusted = |column| Heading::of_whole(frame.header.cell(column)) == Heading::P { is_adjusted: true };
    let has_numbers = |column| frame.column(column).filter_map(PValue::parse).any(|value| !value.is_mark());
    let ranks: Vec<_> = candidates.iter().map(|&column| (column, (is_adjusted(column), has_numbers(column)))).collect();
    let top = ranks.iter().map(|&(_, rank)| rank).max();
    let mut rivals: Vec<usize> =
        ranks.iter().filter(|&&(_, rank)| Some(rank) == top).map(|&(column, _)| column).collect();
    let chosen = rivals[0];
    if !is_adjusted(chosen) {
        rivals.extend((chosen + 1..frame.header.cells.len()).filter(|&other| may_be_adjusted(frame, chosen, other)));
    }
    if rivals.len() > 1 {
        let cause = format!("the p-values could be those of {}", listed(rivals.into_iter().map(heading)));
        let diagnostic = Diagnostic::new("ambiguous_p_column", cause).at(Place::option("p_column"));
        return Err(Error::input(diagnostic.choose("to name one", "p_column")));
    }
    let others = ranks.iter().filter(|&&(column, (_, has_numbers))| column != chosen && has_numbers);
    let others: Vec<String> = others.map(|&(column, _)| heading(column)).collect();
    Ok((
        chosen,
        if others.is_empty() { note(chosen) } else { format!("{}, not from {}", note(chosen), others.join(" or ")) },
    ))
}

/// Whether a column of unknown meaning has p-values that are never below the raw ones, as adjusted ones are.
fn may_be_adjusted(frame: &Frame<'_, '_>, raw: usize, other: usize) -> bool {
    let pairs = frame.column(raw).zip(frame.column(other));
    let mut pairs =
        pairs.filter_map(|(raw, other)| Some((number(raw)?, number(other).filter(|&p| p <= 1.0)))).peekable();
    Heading::of_whole(frame.header.cell(other)) == Heading::Unknown
        && pairs.peek().is_some()
        && pairs.all(|(raw, other)| other.is_some_and(|other| other >= raw))
}

/// Whether the table says that its tests are one-sided, or has a z whose p-value is that of one tail.
pub fn is_one_sided(frame: &Frame<'_, '_>) -> bool {
    let find = |names: &[&str]| frame.header.texts().position(|cell| names.contains(&&*key(cell)));
    let is_side = |cell: &str| matches!(&*key(cell), "greater" | "less" | "larger" | "smaller" | "onesided");
    if find(&["alternative", "tail", "tails"]).is_some_and(|column| frame.column(column).any(is_side)) {
        return true;
    }
    let Some(z) = find(&["z"]) else { return false };
    // Börjesson and Sundberg's approximation to the normal tail, which is right to a few parts in a thousand.
    let tail =
        |z: f64| (-z * z / 2.0).exp() / std::f64::consts::TAU.sqrt() / (0.661 * z + 0.339 * (z * z + 5.51).sqrt());
    frame.p_columns(None).into_iter().any(|p| {
        let pairs = frame.column(z).zip(frame.column(p)).filter_map(|(z, p)| number(z).zip(number(p)));
        let mut ratios = pairs.filter(|&(_, p)| p > 0.0).map(|(z, p)| p / tail(z.abs())).peekable();
        ratios.peek().is_some() && ratios.all(|ratio| ratio < MAX_ONE_TAIL_RATIO)
    })
}

/// A two-sided p-value is twice the tail, or more if it is adjusted. The rest of the way is left to rounding.
const MAX_ONE_TAIL_RATIO: f64 = 1.25;

/// The column in which the table marks the pairs that differ.
#[derive(Clone, Copy, Debug)]
pub enum Verdicts {
    Words(usize),
    Stars(usize),
}

impl Verdicts {
    /// A column such as `reject`, or stars on the p-values, beside them, or on the differences.
    pub fn find(frame: &Frame<'_, '_>, p: usize) -> Option<Self> {
        let headed = |kind| frame.header.texts().position(|cell| Heading::of_whole(cell) == kind);
        let has_stars = |&column: &usize| frame.column(column).any(|cell| cell.contains('*'));
        let beside = Some(p + 1).filter(|&next| frame.column(next).all(|cell| cell.is_empty() || is_mark(cell)));
        let stars = || [Some(p), beside, headed(Heading::Difference)].into_iter().flatten().find(has_stars);
        headed(Heading::Verdict).map(Self::Words).or_else(|| stars().map(Self::Stars))
    }

    pub fn in_row(self, row: &Line<'_>) -> Option<bool> {
        match self {
            Self::Words(column) => verdict(row.cell(column)),
            Self::Stars(column) => Some(row.cell(column).contains('*')),
        }
    }
}

/// The columns that give a difference of means.
#[derive(Clone, Copy, Debug)]
pub enum Differences {
    FirstLessSecond(usize),
    SecondLessFirst(usize),
    Ratio(usize),
    Means(usize, usize),
}

impl Differences {
    pub fn find(header: &Line<'_>) -> Option<Self> {
        let find = |wanted: Heading| header.texts().position(|cell| Heading::of(cell) == wanted);
        if let Some((first, second)) = find(Heading::Mean(0)).zip(find(Heading::Mean(1))) {
            return Some(Self::Means(first, second));
        }
        let is_scipy = header.texts().map(key).eq(["comparison", "statistic", "pvalue", "lowerci", "upperci"]);
        let Some(column) = find(Heading::Difference).or(is_scipy.then_some(1)) else {
            return find(Heading::Ratio).map(Self::Ratio);
        };
        // statsmodels takes the first mean from the second. So do rstatix's Tukey and Games-Howell tests, which unlike its
        // other tests give no raw p.
        let (heading, has_raw_p) = (header.cell(column), header.texts().any(|cell| cell == "p"));
        let is_reversed = header.texts().any(|cell| cell.starts_with("group1"))
            && (heading == "meandiff" || (heading == "estimate" && !has_raw_p));
        Some(if is_reversed { Self::SecondLessFirst(column) } else { Self::FirstLessSecond(column) })
    }

    /// The first group's mean less the second's; for a ratio, on a scale of logarithms.
    pub fn in_row(self, row: &Line<'_>) -> Option<f64> {
        let at = |column| number(row.cell(column));
        match self {
            Self::FirstLessSecond(column) => at(column),
            Self::SecondLessFirst(column) => at(column).map(|difference| -difference),
            Self::Ratio(column) => at(column).filter(|&ratio| ratio > 0.0).map(f64::ln),
            Self::Means(first, second) => Some(at(first)? - at(second)?),
        }
    }

    pub fn heading(self, header: &Line<'_>) -> String {
        match self {
            Self::FirstLessSecond(column) | Self::SecondLessFirst(column) | Self::Ratio(column) => {
                header.cell(column).to_owned()
            }
            Self::Means(first, second) => format!("{}, {}", header.cell(first), header.cell(second)),
        }
    }
}

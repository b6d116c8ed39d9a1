//! Which of a long table's columns hold the p-values, the table's own verdicts and the differences of means.

use super::Context;
use super::frame::Frame;
use super::headings::{Heading, are_twins, key};
use super::line::Line;
use super::value::{PValue, is_mark, number, verdict};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{listed, quoted};

/// The column of the p-values. Adjusted p-values go before raw ones, and then numbers before stars.
pub fn p_values(frame: &Frame<'_, '_>, context: Context<'_>, notes: &mut Vec<String>) -> Result<usize, Error> {
    let heading = |column: usize| match frame.header.cell(column) {
        "" => (column + 1).to_string(),
        heading => quoted(heading),
    };
    let wanted = context.question.p_column;
    let candidates = frame.p_column.map_or_else(|| frame.p_columns(wanted), |column| vec![column]);
    let is_adjusted = |column| Heading::of_whole(frame.header.cell(column)) == Heading::P { is_adjusted: true };
    let has_numbers = |column| frame.column(column).filter_map(PValue::parse).any(|value| !value.is_mark());
    let rank = |column| (is_adjusted(column), has_numbers(column));
    let top = candidates.iter().map(|&column| rank(column)).max();
    let (mut rivals, others): (Vec<usize>, Vec<usize>) = candidates.iter().partition(|&&it| Some(rank(it)) == top);
    let chosen = rivals[0];
    if wanted.is_none() && frame.p_column.is_none() && !is_adjusted(chosen) {
        rivals.extend(
            (1..frame.header.cells.len()).filter(|&other| other != chosen && may_be_adjusted(frame, chosen, other)),
        );
    }
    if rivals.len() > 1 {
        let cause = format!("the p-values could be those of {}", listed(rivals.into_iter().map(heading)));
        let diagnostic = Diagnostic::new("ambiguous_p_column", cause).at(Place::option("p_column"));
        return Err(Error::input(diagnostic.choose("to name one", "p_column")));
    }
    let others = listed(others.into_iter().filter(|&column| has_numbers(column)).map(heading));
    let but = if others.is_empty() { "" } else { ", not from " };
    notes.push(format!("took the p-values from the column {}{but}{others}", heading(chosen)));
    Ok(chosen)
}

/// Whether a column of unknown meaning has p-values that are never below the raw ones, as adjusted ones are.
fn may_be_adjusted(frame: &Frame<'_, '_>, raw: usize, other: usize) -> bool {
    // Before the p-values, such numbers may be names, unless words stand in the column to their left.
    let follows_names = other > raw || frame.column(other - 1).all(|cell| number(cell).is_none());
    let heading = frame.header.cell(other);
    // Both the studentized range and a p-value that is adjusted for false discoveries are called q.
    let is_unclear = Heading::of_whole(heading) == Heading::Unknown || key(heading) == "q";
    let is_open = is_unclear && !are_twins(heading, frame.header.cell(other + 1));
    let pairs = frame.column(raw).zip(frame.column(other)).filter_map(|(raw, other)| Some((number(raw)?, other)));
    let mut are_above = pairs.map(|(raw, other)| number(other).is_some_and(|p| (raw..=1.0).contains(&p))).peekable();
    follows_names && is_open && are_above.peek().is_some() && are_above.all(|is_above| is_above)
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

/// The column that marks the pairs that differ: one such as `reject`, or stars on or beside `p`, or on the differences.
pub fn verdicts(frame: &Frame<'_, '_>, p: usize) -> Option<usize> {
    let headed = |kind| frame.header.texts().position(|cell| Heading::of_whole(cell) == kind);
    let has_words = |&column: &usize| frame.column(column).any(|cell| verdict(cell).is_some());
    let has_stars = |&column: &usize| frame.column(column).any(|cell| cell.contains('*'));
    let beside = Some(p + 1).filter(|&next| frame.column(next).all(|cell| cell.is_empty() || is_mark(cell)));
    let stars = || [Some(p), beside, headed(Heading::Difference)].into_iter().flatten().find(has_stars);
    headed(Heading::Verdict).filter(has_words).or_else(stars)
}

/// The columns that give the first group's mean less the second's.
#[derive(Clone, Debug)]
pub struct Differences {
    pub heading: String,
    columns: [usize; 2],
    formula: fn(f64, f64) -> f64,
}

impl Differences {
    pub fn find(header: &Line<'_>) -> Option<Self> {
        let find = |wanted: Heading| header.texts().position(|cell| Heading::of(cell) == wanted);
        let of = |column: usize, formula: fn(f64, f64) -> f64| Self {
            heading: header.cell(column).into(),
            columns: [column; 2],
            formula,
        };
        if let Some((first, second)) = find(Heading::Mean(0)).zip(find(Heading::Mean(1))) {
            let heading = format!("{}, {}", header.cell(first), header.cell(second));
            return Some(Self { heading, columns: [first, second], formula: |first, second| first - second });
        }
        let is_scipy = header.texts().map(key).eq(["comparison", "statistic", "pvalue", "lowerci", "upperci"]);
        let Some(column) = find(Heading::Difference).or(is_scipy.then_some(1)) else {
            return Some(of(find(Heading::Ratio)?, |ratio, _| ratio.ln()));
        };
        // statsmodels takes the first mean from the second. So do rstatix's Tukey and Games-Howell tests, which unlike its
        // other tests give no raw p.
        let (heading, has_raw_p) = (key(header.cell(column)), header.texts().any(|cell| key(cell) == "p"));
        let is_reversed = header.texts().any(|cell| key(cell).starts_with("group1"))
            && (heading == "meandiff" || (heading == "estimate" && !has_raw_p));
        Some(of(column, if is_reversed { |difference, _| -difference } else { |difference, _| difference }))
    }

    pub fn in_row(&self, row: &Line<'_>) -> Option<f64> {
        let [first, second] = self.columns.map(|column| number(row.cell(column)));
        Some((self.formula)(first?, second?)).filter(|difference| difference.is_finite())
    }
}

//! What a column holds, and what two columns have in common, in the rows of a sample.

use std::collections::{HashMap, HashSet};

use super::cells::{is_missing, is_time};
use crate::formats::grid::separator::ARROWS;
use crate::formats::grid::{Kind, Row};
use crate::formats::number::{natural, real};

/// Seconds and milliseconds since 1970, for the years from 1989 to 2039.
const EPOCHS: [[f64; 2]; 2] = [[6e8, 2.2e9], [6e11, 2.2e12]];

/// So few rows show no order.
const FEW_ROWS: usize = 3;

/// What all of a column's cells are, but for the missing ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Nothing,
    /// The `--` or `->` between two ends.
    Arrows,
    Integers,
    Fractions,
    /// Dates or times of day.
    Times,
    Truths,
    Words,
}

impl Content {
    pub fn of(rows: &[Row<'_>], column: usize) -> Self {
        let sound = rows.iter().filter(|row| row.kind(column) != Kind::Broken).map(|row| row.cell(column));
        let present = || sound.clone().filter(|cell| !is_missing(cell));
        let is_truth = |cell: &str| ["true", "false", "yes", "no"].iter().any(|word| cell.eq_ignore_ascii_case(word));
        if !rows.is_empty() && rows.iter().all(|row| ARROWS.contains(&row.cell(column))) {
            Self::Arrows
        } else if present().next().is_none() {
            Self::Nothing
        } else if present().all(|cell| real(cell).is_some_and(|value| value.fract() == 0.0)) {
            Self::Integers
        } else if present().all(|cell| real(cell).is_some()) {
            Self::Fractions
        } else if present().all(is_time) {
            Self::Times
        } else if present().all(is_truth) {
            Self::Truths
        } else {
            Self::Words
        }
    }
}

#[derive(Debug)]
pub struct Column<'r> {
    /// Its number, from 0.
    pub index: usize,
    pub content: Content,
    /// Its cell in each row, unless that is missing.
    pub cells: Vec<Option<&'r str>>,
    pub labels: HashSet<&'r str>,
}

impl<'r> Column<'r> {
    pub fn of(rows: &'r [Row<'_>], index: usize) -> Self {
        let cells: Vec<_> = rows.iter().map(|row| Some(row.cell(index)).filter(|cell| !is_missing(cell))).collect();
        Self { index, content: Content::of(rows, index), labels: cells.iter().flatten().copied().collect(), cells }
    }

    pub fn is_words(&self) -> bool {
        self.content == Content::Words
    }

    pub fn has_no_repeats(&self) -> bool {
        self.labels.len() == self.cells.len()
    }

    fn numbers(&self) -> impl Iterator<Item = f64> {
        self.cells.iter().flatten().filter_map(|cell| real(cell))
    }

    fn range(&self) -> [f64; 2] {
        self.numbers().fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
    }

    /// Whether it numbers the rows: it rises from each to the next, or has a different code such as `e17` in each.
    pub fn numbers_rows(&self) -> bool {
        let has_digit = |cell: &&str| cell.contains(|letter: char| letter.is_ascii_digit());
        let is_ordered = if self.is_words() { self.labels.iter().all(has_digit) } else { self.numbers().is_sorted() };
        self.cells.len() > FEW_ROWS && self.has_no_repeats() && is_ordered
    }

    /// Whether its numbers are written as `007`, as ids are and values are not.
    pub fn has_leading_zeros(&self) -> bool {
        self.labels.iter().any(|cell| cell.len() > 1 && cell.starts_with('0') && natural(cell).is_some())
    }

    pub fn starts_a_count(&self) -> bool {
        self.range()[0] <= 1.0
    }

    /// Whether its number is the smaller in each row, as in a list of triangles. A few rows may be so by chance.
    pub fn is_always_below(&self, other: &Self) -> bool {
        self.cells.len() > FEW_ROWS && self.numbers().zip(other.numbers()).all(|(own, other)| own < other)
    }

    pub fn may_be_clock(&self) -> bool {
        let [least, most] = self.range();
        EPOCHS.iter().any(|&[start, end]| start <= least && most <= end)
    }

    /// Whether some label is in both.
    pub fn shares_with(&self, other: &Self) -> bool {
        self.content == other.content && !self.labels.is_disjoint(&other.labels)
    }

    /// Whether two columns of numbers run over much the same range: they overlap in half of what they span.
    pub fn is_like(&self, other: &Self) -> bool {
        let ([a, b], [c, d]) = (self.range(), other.range());
        let (overlap, span) = (b.min(d) - a.max(c) + 1.0, b.max(d) - a.min(c) + 1.0);
        !self.is_words() && !other.is_words() && 2.0 * overlap >= span
    }

    fn rows_with(&self, other: &Self) -> impl Iterator<Item = (&'r str, &'r str)> {
        self.cells.iter().zip(&other.cells).filter_map(|(&u, &v)| u.zip(v))
    }

    /// Whether some row has the same cell in both.
    pub fn makes_loop_with(&self, other: &Self) -> bool {
        self.rows_with(other).any(|(u, v)| u == v)
    }

    /// Whether two rows agree in both.
    pub fn repeats_with(&self, other: &Self) -> bool {
        let mut seen = HashSet::new();
        !self.rows_with(other).all(|pair| seen.insert(pair))
    }

    /// Whether most of its cells name a vertex other than their own row's ends.
    pub fn names_others(&self, ends: [&Self; 2]) -> bool {
        let is_other = |(row, cell): &(usize, &str)| {
            ends.iter().any(|end| end.labels.contains(cell)) && ends.iter().all(|end| end.cells[*row] != Some(cell))
        };
        let cells = || self.cells.iter().enumerate().filter_map(|(row, cell)| Some((row, (*cell)?)));
        2 * cells().filter(is_other).count() >= cells().count().max(1)
    }
}

/// Whether the labels in `ends` tell those in `other`, as a gene's id tells its symbol and its species.
pub fn tells(ends: [&Column<'_>; 2], other: [&Column<'_>; 2]) -> bool {
    let mut told = HashMap::new();
    let cells = (0..2).flat_map(|side| ends[side].cells.iter().zip(&other[side].cells));
    for (label, value) in cells.filter(|(_, value)| value.is_some()) {
        if label.is_none() || *told.entry(label).or_insert(value) != value {
            return false;
        }
    }
    true
}

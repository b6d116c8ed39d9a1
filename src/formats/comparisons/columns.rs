//! Which of a long table's columns hold the p-values and the differences of means.

use super::cells::Row;
use super::headings::{Heading, key};
use super::value::{PValue, number};
use crate::formats::number::natural;

/// A long table: a header, and a row for each pair among notes and blank rows.
#[derive(Clone, Debug)]
pub struct Table {
    pub header: Row,
    pub rows: Vec<Row>,
}

/// The column that the user named by its heading, or by its number from 1.
pub fn named(header: &Row, name: &str) -> Option<usize> {
    let position = |is_it: &dyn Fn(&str) -> bool| header.cells.iter().position(|cell| is_it(cell));
    let by_number = || (natural(name)? as usize).checked_sub(1).filter(|&column| column < header.cells.len());
    position(&|cell| cell == name).or_else(|| position(&|cell| cell.eq_ignore_ascii_case(name))).or_else(by_number)
}

/// A table's columns of p-values.
#[derive(Clone, Debug)]
pub struct PColumns {
    pub chosen: usize,
    /// Those with as good a claim.
    pub rivals: Vec<usize>,
    /// The other columns of numbers.
    pub passed_over: Vec<usize>,
}

impl Table {
    /// Adjusted p-values go before raw ones, and then numbers before stars.
    pub fn p_columns(&self, wanted: Option<&str>) -> Option<PColumns> {
        if let Some(name) = wanted {
            return named(&self.header, name).map(|chosen| PColumns {
                chosen,
                rivals: Vec::new(),
                passed_over: Vec::new(),
            });
        }
        let rank = |(column, heading): (usize, &String)| {
            let Heading::P { is_adjusted } = Heading::of_whole(heading) else { return None };
            let values = || self.rows.iter().filter_map(|row| PValue::parse(row.cell(column)));
            values().next().map(|_| ((is_adjusted, values().any(|value| !value.is_mark())), column))
        };
        let ranked: Vec<_> = self.header.cells.iter().enumerate().filter_map(rank).take(MAX_P_COLUMNS).collect();
        let top = ranked.iter().map(|&(rank, _)| rank).max()?;
        let mut best = ranked.iter().filter(|&&(rank, _)| rank == top).map(|&(_, column)| column);
        let passed_over =
            ranked.iter().filter(|&&(rank, _)| rank != top && rank.1).map(|&(_, column)| column).collect();
        Some(PColumns { chosen: best.next()?, rivals: best.collect(), passed_over })
    }

    /// Where the table tells how far apart the means are.
    pub fn differences(&self) -> Option<Differences> {
        let cells = &self.header.cells;
        let find = |wanted: Heading| cells.iter().position(|cell| Heading::of(cell) == wanted);
        if let Some((first, second)) = find(Heading::Mean(0)).zip(find(Heading::Mean(1))) {
            return Some(Differences::Means(first, second));
        }
        let is_scipy =
            || cells.iter().map(|cell| key(cell)).eq(["comparison", "statistic", "pvalue", "lowerci", "upperci"]);
        let Some(column) = find(Heading::Difference).or_else(|| is_scipy().then_some(1)) else {
            return find(Heading::Ratio).map(Differences::Ratio);
        };
        // statsmodels takes the first mean from the second. So do rstatix's Tukey and Games-Howell tests, which unlike its
        // other tests give no raw p.
        let is_reversed = cells.iter().any(|cell| cell.starts_with("group1"))
            && (cells[column] == "meandiff" || (cells[column] == "estimate" && !cells.iter().any(|cell| cell == "p")));
        Some(if is_reversed { Differences::SecondLessFirst(column) } else { Differences::FirstLessSecond(column) })
    }
}

/// No program writes more columns of p-values than this.
const MAX_P_COLUMNS: usize = 16;

/// The columns that give a difference of means.
#[derive(Clone, Copy, Debug)]
pub enum Differences {
    FirstLessSecond(usize),
    SecondLessFirst(usize),
    Ratio(usize),
    Means(usize, usize),
}

impl Differences {
    /// The first group's mean less the second's; for a ratio, on a scale of logarithms.
    pub fn in_row(self, row: &Row) -> Option<f64> {
        let at = |column| number(row.cell(column));
        match self {
            Self::FirstLessSecond(column) => at(column),
            Self::SecondLessFirst(column) => at(column).map(|difference| -difference),
            Self::Ratio(column) => at(column).filter(|&ratio| ratio > 0.0).map(f64::ln),
            Self::Means(first, second) => Some(at(first)? - at(second)?),
        }
    }

    pub fn heading(self, header: &Row) -> String {
        match self {
            Self::FirstLessSecond(column) | Self::SecondLessFirst(column) | Self::Ratio(column) => {
                header.cell(column).to_owned()
            }
            Self::Means(first, second) => format!("{}, {}", header.cell(first), header.cell(second)),
        }
    }
}

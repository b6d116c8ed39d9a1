//! Where a long table has the names of its groups.

use std::borrow::Cow;

use super::frames::Frame;
use super::headings::{Heading, are_twins, factor_columns, key};
use super::joined::{self, Cut, JOINERS};
use super::lines::Line;
use super::value::{PValue, number};

/// Names are looked for in this many columns that have no heading of a statistic.
const MAX_NAME_COLUMNS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Names {
    /// Both in one cell, with one of these between them.
    Joined(usize, &'static [&'static str]),
    Apart(usize, usize),
    /// From this column on, each name takes so many columns.
    Factors(usize, usize),
}

impl Names {
    /// The columns that headings such as `group1` and `group2` give, or else all that may have names, from the left.
    pub fn candidates(frame: &Frame<'_, '_>, p: usize) -> Vec<Self> {
        let header = &frame.header;
        if let Some((first, factors)) = factor_columns(header) {
            return vec![Self::Factors(first, factors)];
        }
        let cells = |column| {
            frame.rows.iter().filter(|row| PValue::parse(row.cell(p)).is_some()).map(move |row| row.cell(column))
        };
        // jamovi has a column of dashes between the names.
        let is_filler = |column| cells(column).all(|cell| matches!(cell, "" | "-" | "vs" | "vs."));
        let may_name = |&column: &usize| {
            column != p && Heading::of_whole(header.cell(column)).may_name_groups() && !is_filler(column)
        };
        let columns: Vec<usize> = (0..header.cells.len()).filter(may_name).take(MAX_NAME_COLUMNS).collect();
        let is_text = |column| cells(column).any(|cell| !cell.is_empty() && number(cell).is_none());
        let mut places = Vec::new();
        for (index, &first) in columns.iter().enumerate() {
            let (heading, next) = (header.cell(first), columns.get(index + 1).filter(|&&next| next <= first + 2));
            if let Some((one, other)) = heading.split_once(' ').filter(|_| frame.is_printed)
                && are_twins(one, other)
            {
                return vec![Self::Joined(first, &[" "])];
            }
            let joined = JOINERS.into_iter().map(|joiners| Self::Joined(first, joiners));
            let joined: Vec<Self> = if is_text(first) { joined.collect() } else { Vec::new() };
            let Some(&second) = next else {
                places.extend(joined);
                continue;
            };
            let are_text = is_text(first) && is_text(second);
            let heads_groups = ["group", "level"].iter().any(|word| key(heading).starts_with(word));
            if (are_text || heads_groups) && are_twins(heading, header.cell(second)) {
                return vec![Self::Apart(first, second)];
            }
            // A single row has no other rows to show that numbers are names.
            let may_pair = are_text || cells(first).nth(1).is_some() || (columns.len() == 2 && joined.is_empty());
            let apart = may_pair.then_some(Self::Apart(first, second));
            if Heading::of(heading) == Heading::Pair {
                places.extend(joined.into_iter().chain(apart));
            } else {
                places.extend(apart.into_iter().chain(joined));
            }
        }
        places
    }

    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Joined(column, _) => vec![column],
            Self::Apart(first, second) => vec![first, second],
            Self::Factors(first, factors) => (first..first + 2 * factors).collect(),
        }
    }

    /// The names in each row, of which `comparisons` have a p-value.
    pub fn in_rows<'l>(self, rows: &[&'l Line<'_>], comparisons: usize) -> Vec<Option<Cut<'l>>> {
        let cut =
            |names: [Cow<'l, str>; 2]| names.iter().all(|name| !name.is_empty()).then_some(Cut { names, rival: None });
        match self {
            Self::Joined(column, joiners) => joined::cut(rows.iter().map(|row| row.cell(column)), joiners, comparisons),
            Self::Apart(first, second) => {
                // SPSS, JASP and jamovi write the first name only where it changes.
                let (mut cuts, mut above) = (Vec::new(), "");
                for row in rows {
                    if !row.cell(first).is_empty() {
                        above = row.cell(first);
                    }
                    cuts.push(cut([above.into(), row.cell(second).into()]));
                }
                cuts
            }
            Self::Factors(first, factors) => {
                let name = |row: &Line<'_>, from: usize| {
                    let levels = (from..from + factors).map(|column| row.cell(column));
                    levels.filter(|level| !matches!(*level, "" | "_" | ".")).collect::<Vec<_>>().join(" ").into()
                };
                rows.iter().map(|row| cut([name(row, first), name(row, first + factors)])).collect()
            }
        }
    }
}

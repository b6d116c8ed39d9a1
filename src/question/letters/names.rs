//! Where a long table has the names of its groups.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::frame::Frame;
use super::headings::{Heading, are_twins, key};
use super::joined::{self, Cut, JOINERS};
use super::line::Line;
use super::value::number;

/// Names are looked for in this many columns that have no heading of a statistic.
const MAX_NAME_COLUMNS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Names {
    /// Both in one cell, with one of these between them.
    Joined(usize, &'static [&'static str]),
    Apart(usize, usize),
}

impl Names {
    /// The first place where the names in `rows` make every pair. Failing that, the one with the fewest groups.
    pub fn find(frame: &Frame<'_, '_>, rows: &[&Line<'_>], p: usize) -> Option<Self> {
        let (candidates, mut best) = (Self::candidates(frame, rows, p), None);
        if let [only @ Self::Apart(..)] = candidates[..] {
            return Some(only);
        }
        for names in candidates {
            let cuts: Vec<[&str; 2]> = names.in_rows(rows).into_iter().flatten().map(|cut| cut.names).collect();
            let groups = cuts.iter().flatten().collect::<HashSet<_, RandomState>>().len();
            let pairs = cuts.iter().filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]);
            let pairs = pairs.collect::<HashSet<_, RandomState>>().len();
            let shares_names = cuts.len() == 1 || groups < 2 * cuts.len();
            if pairs == 0 || 2 * cuts.len() < rows.len() || !shares_names {
                continue;
            } else if 2 * pairs == groups * (groups - 1) {
                return Some(names);
            } else if best.is_none_or(|(fewest, _)| groups < fewest) {
                best = Some((groups, names));
            }
        }
        best.map(|(_, names)| names)
    }

    /// The columns that headings such as `group1` and `group2` give, or else all that may have names, from the left.
    fn candidates(frame: &Frame<'_, '_>, rows: &[&Line<'_>], p: usize) -> Vec<Self> {
        let heading = |column| frame.header.cell(column);
        // jamovi has a column of dashes between the names.
        let is_filler = |column| rows.iter().all(|row| matches!(row.cell(column), "" | "-" | "vs" | "vs."));
        let is_text =
            |column| rows.iter().any(|row| !row.cell(column).is_empty() && number(row.cell(column)).is_none());
        let may_name = |&it: &usize| it != p && Heading::of_whole(heading(it)).may_name_groups() && !is_filler(it);
        let columns: Vec<usize> = (0..frame.header.cells.len()).filter(may_name).take(MAX_NAME_COLUMNS).collect();
        let mut places = Vec::new();
        for (index, &first) in columns.iter().enumerate() {
            if frame.is_printed && heading(first).split_once(' ').is_some_and(|(one, other)| are_twins(one, other)) {
                return vec![Self::Joined(first, &[" "])];
            }
            let (start, has_text) = (places.len(), is_text(first));
            places.extend(JOINERS.iter().filter(|_| has_text).map(|joiners| Self::Joined(first, joiners)));
            let Some(&second) = columns.get(index + 1).filter(|&&second| second <= first + 2) else { continue };
            let are_text = has_text && is_text(second);
            let heads_groups = ["group", "level"].iter().any(|word| key(heading(first)).starts_with(word));
            if (are_text || heads_groups) && are_twins(heading(first), heading(second)) {
                return vec![Self::Apart(first, second)];
            } else if are_text || rows.len() > 1 || (columns.len() == 2 && !has_text) {
                let turn = if Heading::of(heading(first)) == Heading::Pair { places.len() } else { start };
                places.insert(turn, Self::Apart(first, second));
            }
        }
        places
    }

    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Joined(column, _) => vec![column],
            Self::Apart(first, second) => vec![first, second],
        }
    }

    /// The names in each row. SPSS, JASP and jamovi write the first name only where it changes.
    pub fn in_rows<'l>(self, rows: &[&'l Line<'_>]) -> Vec<Option<Cut<'l>>> {
        let (first, second) = match self {
            Self::Joined(column, joiners) => return joined::cut(rows.iter().map(|row| row.cell(column)), joiners),
            Self::Apart(first, second) => (first, second),
        };
        let (mut cuts, mut names) = (Vec::with_capacity(rows.len()), [""; 2]);
        for row in rows {
            names = [if row.cell(first).is_empty() { names[0] } else { row.cell(first) }, row.cell(second)];
            cuts.push((!names.contains(&"")).then_some(Cut { names, rival: None }));
        }
        cuts
    }
}

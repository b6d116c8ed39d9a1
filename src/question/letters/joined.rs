//! Parts two names that stand in one cell, as in `N-50-N-100`, where a name may hold what joins them.
//!
//! In a table of all pairs, each true name comes up in many rows, and a name that a wrong cut makes comes up in few.

use std::collections::HashMap;

use foldhash::fast::RandomState;

/// What may join two names, the least ambiguous first. The spellings in one list may be mixed in a table.
pub const JOINERS: [&[&str]; 8] = [
    &[" vs. ", " vs ", " Vs. ", " Vs ", " VS ", " v. ", " v ", " versus ", "_vs_", "\u{a0}vs.\u{a0}", "\u{a0}vs\u{a0}"],
    &[" - ", " – ", " — ", " − "],
    &[" / "],
    &[" & ", " and ", " x ", " × ", " <-> "],
    &["-", "–", "—", "−"],
    &[" "],
    &[",", ";", "|", "/", ":"],
    &["_"],
];

/// The joiners that seldom stand anywhere but between two names.
pub fn pair_marks() -> impl Iterator<Item = &'static str> {
    JOINERS[..5].iter().copied().flatten().copied()
}

/// A longer cell is prose, and has too many ways to be cut.
const MAX_CELL_BYTES: usize = 400;
const MAX_CUTS: usize = 24;
/// A wrong cut outlasts a round only by the support of other wrong cuts, and such chains are short.
const ROUNDS: usize = 8;

/// The names in one row.
#[derive(Clone, Debug)]
pub struct Cut<'c> {
    pub names: [&'c str; 2],
    /// Another way to cut the cell that is as good.
    pub rival: Option<[&'c str; 2]>,
}

/// Cuts each cell at one of `joiners`, if it has one. Each round drops the cuts that make a name too rare for a group.
pub fn cut<'c>(cells: impl Iterator<Item = &'c str>, joiners: &[&str]) -> Vec<Option<Cut<'c>>> {
    let mut rows: Vec<Vec<[&str; 2]>> = cells.map(|cell| ways_to_cut(cell, joiners)).collect();
    // Each group has so many rows if the table is complete.
    let rows_of_group = ((8 * rows.iter().filter(|ways| !ways.is_empty()).count() + 1).isqrt() - 1) / 2;
    for _ in 0..ROUNDS {
        if rows.iter().all(|ways| ways.len() < 2) {
            break;
        }
        let mut counts = HashMap::<&str, usize, RandomState>::default();
        rows.iter().flatten().flatten().for_each(|name| *counts.entry(name).or_default() += 1);
        let support = |[a, b]: &[&str; 2]| counts[a].min(counts[b]).min(rows_of_group);
        for ways in &mut rows {
            let best = ways.iter().map(support).max();
            ways.retain(|way| Some(support(way)) == best);
        }
    }
    rows.iter().map(|ways| Some(Cut { names: *ways.first()?, rival: ways.get(1).copied() })).collect()
}

fn ways_to_cut<'c>(cell: &'c str, joiners: &[&str]) -> Vec<[&'c str; 2]> {
    // multcomp writes `B - A == 0`, and scipy `(0 - 1)`.
    let cell = [" == 0", " = 0"].iter().find_map(|null| cell.strip_suffix(null)).unwrap_or(cell);
    let cell = within_brackets(cell).unwrap_or(cell);
    if cell.len() > MAX_CELL_BYTES {
        return Vec::new();
    }
    let ways = joiners.iter().flat_map(|joiner| cell.match_indices(joiner)).map(|(at, joiner)| {
        // emmeans puts a name in brackets if it holds an operator, and marginaleffects does so always.
        let names = [&cell[..at], &cell[at + joiner.len()..]].map(str::trim);
        names.map(|name| within_brackets(name).filter(|_| matches!(joiner, " - " | " / ")).unwrap_or(name))
    });
    let ways: Vec<_> = ways.filter(|way| !way.contains(&"")).collect();
    if ways.len() > MAX_CUTS { Vec::new() } else { ways }
}

/// What is inside the brackets, if one pair of them holds all of `text`.
fn within_brackets(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let step = |depth: usize, c| if c == ')' { depth.checked_sub(1) } else { Some(depth + usize::from(c == '(')) };
    (inside.chars().try_fold(0, step) == Some(0)).then_some(inside)
}

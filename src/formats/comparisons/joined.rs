//! Parts two names that stand in one cell, as in `N-50-N-100`, where a name may hold what joins them.
//!
//! Each way to cut a cell is an edge between two would-be names. In a table of all pairs of n groups, the right cuts form a
//! clique, and so lie in the (n − 1)-core of that graph. The wrong ones give names that few other cells have.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// What may join two names, the least ambiguous first. The spellings in one list may be mixed in a table.
pub const JOINERS: [&[&str]; 8] = [
    &[" vs. ", " vs ", " Vs. ", " Vs ", " VS ", " v. ", " v ", " versus ", "_vs_"],
    &[" - ", " – ", " — ", " − "],
    &[" / "],
    &[" & ", " and ", " x ", " × ", " <-> "],
    &["-", "–", "—", "−"],
    &[" "],
    &[",", ";", "|", "/", ":"],
    &["_"],
];

/// A longer cell is prose, and has too many ways to be cut.
const MAX_CELL_BYTES: usize = 400;
const MAX_CUTS: usize = 24;

/// The names in one row.
#[derive(Clone, Debug)]
pub struct Cut<'c> {
    pub names: [Cow<'c, str>; 2],
    /// Another way to cut the cell that is as good.
    pub rival: Option<[&'c str; 2]>,
}

/// Cuts each cell at one of `joiners`, if it has one. `comparisons` of the cells are sure to name a pair.
pub fn cut<'c>(cells: impl Iterator<Item = &'c str>, joiners: &[&str], comparisons: usize) -> Vec<Option<Cut<'c>>> {
    let ways: Vec<Vec<[&str; 2]>> = cells.map(|cell| ways_to_cut(cell, joiners)).collect();
    let has_choice = ways.iter().any(|ways| ways.len() > 1);
    let cores = if has_choice { core_numbers(ways.iter().flatten()) } else { HashMap::new() };
    // A cut in a core this deep may belong to a second complete reading.
    let clique_core = ((8 * comparisons + 1).isqrt() - 1) / 2;
    let depth = |[a, b]: &[&str; 2]| cores[a].min(cores[b]);
    let choose = |mut ways: Vec<[&'c str; 2]>| {
        ways.sort_by_key(|way| Reverse(depth(way)));
        let best = ways.first()?;
        let rival = ways.get(1).filter(|next| depth(next) >= depth(best).min(clique_core));
        Some(Cut { names: best.map(Cow::Borrowed), rival: rival.copied() })
    };
    ways.into_iter().map(choose).collect()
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

/// For each name, the largest k such that it is among names that each have k edges to the others.
fn core_numbers<'w, 'c: 'w>(edges: impl Iterator<Item = &'w [&'c str; 2]>) -> HashMap<&'c str, usize> {
    let mut neighbours: HashMap<&str, Vec<&str>> = HashMap::new();
    for &[a, b] in edges {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let mut degrees: HashMap<&str, usize> = neighbours.iter().map(|(&name, list)| (name, list.len())).collect();
    let mut queue: BinaryHeap<_> = degrees.iter().map(|(&name, &degree)| Reverse((degree, name))).collect();
    let (mut cores, mut level) = (HashMap::new(), 0);
    while let Some(Reverse((degree, name))) = queue.pop() {
        if degrees.remove(name).is_none() {
            continue;
        }
        level = degree.max(level);
        cores.insert(name, level);
        for &other in &neighbours[name] {
            if let Some(degree) = degrees.get_mut(other) {
                *degree -= 1;
                queue.push(Reverse((*degree, other)));
            }
        }
    }
    cores
}

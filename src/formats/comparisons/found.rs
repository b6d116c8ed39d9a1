//! One way to read a file as comparisons, and how well it works out.

use std::collections::HashSet;

/// The names of two groups.
pub type Pair = [String; 2];

/// What a table says of one pair.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// Where in the file.
    pub at: usize,
    pub pair: Pair,
    /// The cell that holds the p-value.
    pub p: String,
    /// The first group's mean less the second's.
    pub difference: Option<f64>,
}

/// The comparisons of a table.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// Groups that the table names apart from its comparisons.
    pub groups: Vec<String>,
    pub comparisons: Vec<Comparison>,
    /// The heading of the p-values.
    pub column: Option<String>,
    /// The headings of other p-values.
    pub passed_over: Vec<String>,
    /// The heading of the differences.
    pub ordered_by: Option<String>,
    /// The first thing that is wrong if this is the way to read the file, and where.
    pub fault: Option<(usize, String)>,
}

/// How like a table of all pairs a reading is. One that takes a wrong cell for a name, or cuts a name in the wrong place,
/// does not come out complete, so this is what tells the right reading from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// No name is first in one pair and second in another.
    Unrelated,
    Partial,
    /// Every pair is there, and some more than once.
    Repeated,
    Complete,
}

impl Found {
    pub fn fail(&mut self, at: usize, message: impl FnOnce() -> String) {
        self.fault.get_or_insert_with(|| (at, message()));
    }

    pub fn fit(&self) -> Fit {
        self.merit().0
    }

    /// The fit, and the number of distinct pairs.
    fn merit(&self) -> (Fit, usize) {
        let pairs = || self.comparisons.iter().map(|Comparison { pair: [a, b], .. }| (a, b)).filter(|(a, b)| a != b);
        let (firsts, seconds): (HashSet<_>, HashSet<_>) = pairs().unzip();
        let groups = firsts.union(&seconds).count();
        let distinct = pairs().map(|(a, b)| (a.min(b), a.max(b))).collect::<HashSet<_>>().len();
        let fit = if distinct == 0 || distinct < groups * (groups - 1) / 2 {
            if firsts.is_disjoint(&seconds) { Fit::Unrelated } else { Fit::Partial }
        } else if pairs().collect::<HashSet<_>>().len() < pairs().count() {
            Fit::Repeated
        } else {
            Fit::Complete
        };
        (fit, distinct)
    }

    /// The first complete reading, or else the one whose errors will say most.
    pub fn best(readings: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut best: Option<((Fit, usize), Self)> = None;
        for found in readings {
            // Any two words and a number make a complete table of one pair.
            let merit = match found.merit() {
                (Fit::Complete | Fit::Repeated, 1) => (Fit::Partial, 1),
                merit => merit,
            };
            if best.as_ref().is_some_and(|(most, _)| merit <= *most) {
                continue;
            } else if merit.0 == Fit::Complete && found.fault.is_none() {
                return Some(found);
            }
            best = Some((merit, found));
        }
        best.map(|(_, found)| found)
    }

    /// Joins the tables of one file, each with its place. They must be parts of one, as the pages of a long table are.
    pub fn joined(tables: Vec<(usize, Self)>) -> Option<Self> {
        let (count, second) = (tables.len(), tables.get(1).map(|&(at, _)| at));
        let mut whole = tables.into_iter().map(|(_, found)| found).reduce(|mut whole, part| {
            whole.groups.extend(part.groups);
            whole.comparisons.extend(part.comparisons);
            whole.fault = whole.fault.or(part.fault);
            whole
        })?;
        if let Some(at) = second.filter(|_| whole.fit() != Fit::Complete) {
            let message =
                format!("the file has {count} tables of p-values, and the second starts here; give one at a time");
            whole.fault = Some((at, message));
        }
        Some(whole)
    }
}

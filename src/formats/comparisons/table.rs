//! The comparisons that a table holds, whatever its layout.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use foldhash::fast::RandomState;

use super::Context;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::graph::Label;

/// What a table says of one pair.
#[derive(Clone, Debug)]
pub struct Comparison<'t> {
    /// Where in the file.
    pub at: usize,
    /// The groups' places among the table's names.
    pub pair: [usize; 2],
    /// The cell that holds the p-value.
    pub p: Cow<'t, str>,
    /// The first group's mean less the second's.
    pub difference: Option<f64>,
    /// Whether the table itself marks the pair as differing.
    pub verdict: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct Table<'t> {
    /// The groups, in the order of the file.
    pub names: Vec<String>,
    numbers: HashMap<String, usize, RandomState>,
    /// Groups that the file lists apart from the table. They come first.
    pub listed: Vec<String>,
    pub comparisons: Vec<Comparison<'t>>,
    /// Its layout, as the option `format` names it.
    pub format: &'static str,
    pub has_header: bool,
    /// The columns of the names: their headings, or else their numbers from 1.
    pub name_columns: Vec<Label>,
    /// The heading of the p-values.
    pub column: Option<String>,
    /// The heading of the differences.
    pub ordered_by: Option<String>,
    /// Whether a program laid it out for reading, and so may have rounded its p-values.
    pub is_report: bool,
    pub notes: Vec<String>,
}

impl<'t> Table<'t> {
    /// A group's place among the names. It is added if it is new.
    pub fn group(&mut self, name: &str) -> usize {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        self.numbers.insert(name.into(), self.names.len());
        self.names.push(name.into());
        self.names.len() - 1
    }

    pub fn has_group(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    pub fn add(&mut self, at: usize, names: [&str; 2], p: Cow<'t, str>) -> &mut Comparison<'t> {
        let (pair, index) = (names.map(|name| self.group(name)), self.comparisons.len());
        self.comparisons.push(Comparison { at, pair, p, difference: None, verdict: None });
        &mut self.comparisons[index]
    }

    /// Whether it has a comparison for every pair of its groups.
    pub fn is_complete(&self) -> bool {
        let pairs = self.comparisons.iter().map(|it| it.pair).filter(|[a, b]| a != b);
        let distinct: HashSet<_, RandomState> = pairs.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        2 * distinct.len() == self.names.len() * self.names.len().saturating_sub(1)
    }

    /// Joins the tables of one file, each with its place. They must be parts of one, with each pair in one part.
    pub fn joined(mut parts: Vec<(usize, Self)>, context: Context<'_>) -> Result<Option<Self>, Error> {
        parts.sort_by_key(|&(at, _)| at);
        let (count, second) = (parts.len(), parts.get(1).map(|&(at, _)| at));
        let mut parts = parts.into_iter().map(|(_, part)| part);
        let Some(mut whole) = parts.next() else { return Ok(None) };
        let Some(second) = second else { return Ok(Some(whole)) };
        let mut are_alike = true;
        for part in parts {
            are_alike &= part.column == whole.column;
            for comparison in part.comparisons {
                let pair = comparison.pair.map(|group| whole.group(&part.names[group]));
                whole.comparisons.push(Comparison { pair, ..comparison });
            }
        }
        let pairs: HashSet<_> = whole.comparisons.iter().map(|comparison| comparison.pair).collect();
        if are_alike && pairs.len() == whole.comparisons.len() && whole.is_complete() {
            return Ok(Some(whole));
        }
        let cause = format!("the file has {count} tables of p-values, and the second starts here; give one at a time");
        Err(context.fault(second, Diagnostic::new("several_tables", cause)))
    }
}

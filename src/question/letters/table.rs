//! The comparisons that a table holds, whatever its layout.

use std::borrow::Cow;
use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::{Context, Origin};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::InputReport;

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
    pub origin: Origin,
    /// Its header, its columns of names, and the notes on it.
    pub input: InputReport,
    pub is_matrix: bool,
    /// Whether a program laid it out for reading, and so may have rounded its p-values.
    pub is_report: bool,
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

    pub fn add(&mut self, at: usize, names: [&str; 2], p: Cow<'t, str>) -> &mut Comparison<'t> {
        let (pair, index) = (names.map(|name| self.group(name)), self.comparisons.len());
        self.comparisons.push(Comparison { at, pair, p, difference: None, verdict: None });
        &mut self.comparisons[index]
    }

    pub fn leave_out_totals(&mut self, at: usize, context: Context<'_>) {
        // Each note costs a search for its line.
        if self.input.notes.len() < 2 {
            self.input.notes.push(format!("left out the totals in {}", (context.place)(at)));
        }
    }

    /// Unless a heading says that they are p-values, 0 and 1 may as well be verdicts. Adjusted p-values can all be 1.
    pub fn refuse_zeros_and_ones(&self, has_heading: bool, context: Context<'_>) -> Result<(), Error> {
        let cells = || self.comparisons.iter().map(|comparison| comparison.p.trim_end_matches(".0"));
        let are_flags =
            cells().all(|cell| matches!(cell, "0" | "1")) && (has_heading || cells().any(|cell| cell == "0"));
        let first = self.comparisons.first().filter(|_| are_flags);
        first.map_or(Ok(()), |first| Err(context.fault(first.at, verdicts("only 0 and 1"))))
    }
}

pub fn verdicts(what: &str) -> Diagnostic {
    let cause = format!("the table holds {what}, which look like verdicts; letters need the p-values");
    let purpose = "for a list of only the pairs that differ, read with no level";
    Diagnostic::new("verdicts_for_p_values", cause).give(purpose, "complement", true)
}

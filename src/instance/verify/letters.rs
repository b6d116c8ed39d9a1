//! Checks what a result says of a table of p-values, with none of the code that assigned its letters.

use std::collections::{BTreeSet, HashMap};

use super::require;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::words::{quoted, shown};
use crate::instance::{Instance, PValues};
use crate::report::{ComparisonsReport, GroupLetters};

impl Instance {
    pub(in crate::instance) fn verify_comparisons(&self, claimed: &ComparisonsReport) -> Result<(), Error> {
        let PValues::Read(origin) = &self.p_values else {
            let fault = Diagnostic::from("the result is for a table of p-values");
            return Err(Error::false_claim(fault.give("to read the file as one", "alpha", claimed.alpha)));
        };
        let spelled = |heading: &Option<String>| heading.as_deref().map_or("null".to_owned(), quoted);
        for (field, claimed, own) in
            [("column", &claimed.column, &origin.column), ("ordered_by", &claimed.ordered_by, &origin.ordered_by)]
        {
            require(claimed == own, || {
                format!("comparisons.{field} is {}, but for this table it is {}", spelled(claimed), spelled(own))
            })?;
        }
        claimed.letters.as_deref().map_or(Ok(()), |display| self.verify_letters(display))
    }

    fn verify_letters(&self, display: &[GroupLetters]) -> Result<(), Error> {
        let groups = self.problem.graph.vertex_count();
        require(display.len() == groups, || {
            format!("comparisons.letters has {} groups, but the table has {groups}", display.len())
        })?;
        // The groups so far that have each letter.
        let mut holders = HashMap::<&str, Vec<usize>>::new();
        for (row, v) in display.iter().zip(0..) {
            let name = || shown(&row.group);
            require(self.labels.find(&row.group) == Some(v), || {
                format!(
                    "comparisons.letters[{v}] is for {}, but that is the place of {}",
                    name(),
                    shown(self.labels.get(v))
                )
            })?;
            require(!row.letters.is_empty(), || format!("comparisons.letters gives {} no letter", name()))?;
            let mut shares_with = vec![false; groups];
            for letter in row.letters.iter().collect::<BTreeSet<_>>() {
                let earlier = holders.entry(letter).or_default();
                for &u in earlier.iter() {
                    shares_with[u] = true;
                }
                earlier.push(v as usize);
            }
            for (other, u) in display.iter().zip(0..v) {
                let shares = shares_with[u as usize];
                require(shares == self.problem.adjacent(u, v), || {
                    let fault =
                        if shares { "share a letter, but differ" } else { "share no letter, but do not differ" };
                    format!("in comparisons.letters, {} and {} {fault}", shown(&other.group), name())
                })?;
            }
        }
        Ok(())
    }
}

//! Reads the option `start`, and has the checker check it.

use std::sync::Arc;
use std::time::Duration;

use super::Instance;
use super::verify::{Claim, Document};
use crate::certificate::{Certificates, Checker, Fault, Proved};
use crate::error::Error;
use crate::formats::words::quoted;
use crate::options::{Given, Start};
use crate::problem::{Goal, MAX_TOTAL_WEIGHT};
use crate::report::Report;
use crate::solve::{Checked, Control, Stop};

/// A start's check may take this long even if the time limit is shorter, so that any limit can give the start back.
const LEAST_CHECKING_TIME: Duration = Duration::from_secs(60);

impl From<&Report> for Start {
    /// An earlier result, whose cover, packing and certified bound are checked and kept.
    fn from(report: &Report) -> Self {
        Self::from_json(report)
    }
}

impl Instance {
    /// The start, if there is one. Whatever is wrong with it is a fault of the input.
    pub(crate) fn checked_start(&self, goal: Goal, control: &Control) -> Result<Option<Arc<Checked>>, Error> {
        let named = |error| match error {
            Error::Internal(_) => error,
            Error::FalseClaim(fault) => Error::Input(fault).in_option("start"),
            _ => error.in_option("start"),
        };
        let Some(start) = &self.options.start else { return Ok(None) };
        let stop = Stop::new(control, Duration::from_secs_f64(self.options.time_limit).max(LEAST_CHECKING_TIME));
        let interrupt = |_| stop.is_check_due();
        let checked = self.check_start(Checker::new(&self.problem, &interrupt), goal, start).map_err(named)?;
        Ok(Some(Arc::new(checked)))
    }

    fn check_start(&self, checker: Checker<'_>, goal: Goal, Start(given): &Start) -> Result<Checked, Error> {
        let document = match given {
            Given::Job(id) => {
                let id = quoted(id);
                return Err(Error::input(format!(
                    "{id} is no result or list of cliques, and only a server knows jobs"
                )));
            }
            // A shell leaves such a file after `--start result.json > result.json`.
            Given::File(file, _) if file.trim_ascii().is_empty() => return Err(Error::input("it is empty")),
            Given::File(file, max_expanded_bytes) => Document::read(file, *max_expanded_bytes)?,
        };
        let (mut certificates, proved) = match self.claim_of(checker, goal, &document)? {
            Claim::Result(report) => self.verify_report(checker, report)?,
            Claim::Cover { cover, cost } => {
                let total = checker.partial_cover_cost(&cover).map_err(|fault| self.false_claim(&fault))?;
                let certificates = Certificates { cover, ..Certificates::default() };
                if let Some(cost) = cost.filter(|&cost| cost != total) {
                    return Err(Error::input(format!("cost is {cost}, but the cover's cliques add up to {total}")));
                }
                let proved = match checker.check(goal, &certificates) {
                    Err(Fault::Uncovered { .. }) => Proved::new(goal, Checked::NO_COVER, 0, 0, None),
                    outcome => outcome.map_err(|fault| self.false_claim(&fault))?,
                };
                (certificates, proved)
            }
            Claim::Packing(packing) => {
                let value = self.verify_packing(checker, &packing)?;
                let certificates = Certificates { packing, ..Certificates::default() };
                (certificates, Proved::new(goal, Checked::NO_COVER, value, 0, None))
            }
        };
        if certificates.cover.cost() > MAX_TOTAL_WEIGHT {
            return Err(Error::input(format!("its multiplicities add up to more than {MAX_TOTAL_WEIGHT}")));
        }
        certificates.cover.cliques.sort_and_dedup();
        certificates.packing.sort_and_dedup();
        Ok(Checked { certificates, proved })
    }
}

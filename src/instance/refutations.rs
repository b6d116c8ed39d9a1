//! From a result's proof to the formulas that it refutes.

use super::Instance;
use crate::certificate::{Argument, Checker, Fault, Proof};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::model::{Refutations, RefutedPart};
use crate::problem::Goal;
use crate::report::Report;

impl Instance {
    /// The proof of a result, if it has a refutation.
    pub(crate) fn proof_with_refutation(&self, report: &Report) -> Result<Proof, Error> {
        match &report.proof {
            Some(proof) if proof.has_refutation() => self.proof_named(proof),
            _ => Err(Error::input(
                Diagnostic::new("no_refutation", "the result has no refutation to write as cnf or lrat").give(
                    "for a solve that makes one where packings and reductions do not prove the bound",
                    "method",
                    "sat",
                ),
            )),
        }
    }

    /// Checks a proof, and gives its refuted parts with their formulas.
    pub(crate) fn refutations<'a>(&'a self, goal: Goal, proof: &'a Proof) -> Result<Refutations<'a>, Error> {
        let formulas = match Checker::new(&self.problem, &|_| false).refuted_formulas(goal, proof) {
            Ok(formulas) => formulas,
            Err(Fault::FormulaTooLarge { limit }) => {
                let why = format!("the proof's formulas have over {limit} literals and variables, too many to write");
                return Err(Error::too_large(why));
            }
            Err(fault) => return Err(self.false_claim(&fault)),
        };
        let mut parts = Vec::new();
        for (index, formula) in formulas {
            let part = &proof.parts[index];
            let Argument::Refutation(refutation) = &part.argument else { unreachable!("a tree has no formula") };
            parts.push(RefutedPart { index, part, refutation, formula });
        }
        Ok(Refutations { goal, labels: &self.labels, parts })
    }
}

//! What a whole set of certificates proves.

use rayon::join;

use super::view::is_large;
use super::{Certificates, Checker, Fault};
use crate::problem::Goal;

/// What valid certificates prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proved {
    /// The cover's cost.
    pub cost: u64,
    /// The packing's value.
    pub packing_value: u64,
    /// The lower bound on covers that the fractional packing proves, or 0 if there is none.
    pub fractional_bound: u64,
    /// The proof's bound: below every cover or, when the goal is a packing, above every packing.
    pub proof_bound: Option<u64>,
    /// The goal's own side: `cost` or `packing_value`.
    pub value: u64,
    /// The best bound on `value` that any of the certificates proves.
    pub certified_bound: u64,
}

impl Proved {
    /// What certificates prove together, from what each proves by itself.
    pub fn new(goal: Goal, cost: u64, packing_value: u64, fractional_bound: u64, proof_bound: Option<u64>) -> Self {
        let (value, certified_bound) = match goal {
            Goal::Cover => (cost, packing_value.max(fractional_bound).max(proof_bound.unwrap_or(0))),
            Goal::Packing => (packing_value, cost.min(proof_bound.unwrap_or(cost))),
        };
        Self { cost, packing_value, fractional_bound, proof_bound, value, certified_bound }
    }
}

impl Checker<'_> {
    /// Checks all the certificates.
    pub fn check(self, goal: Goal, certificates: &Certificates) -> Result<Proved, Fault> {
        let Certificates { cover, packing, fractional_packing, proof } = certificates;
        let (packing_value, cost) = self.both(|| self.packing_value(packing), || self.cover_cost(cover));
        let cost = cost?;
        let packing_value = packing_value?;
        let (fractional_bound, proof_bound) = self.both(
            || fractional_packing.as_ref().map_or(Ok(0), |shares| self.fractional_bound(shares)),
            || proof.as_ref().map(|proof| self.proof_bound(goal, proof)).transpose(),
        );
        Ok(Proved::new(goal, cost, packing_value, fractional_bound?, proof_bound?))
    }

    /// Runs two checks, side by side if the graph is large.
    pub fn both<A: Send, B: Send>(self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        if is_large(self.problem) { join(a, b) } else { (a(), b()) }
    }
}

//! Certificates that the checker has accepted: a start, or the best of a solve so far. An answer holds no others.

use crate::certificate::{Certificates, Proved};
use crate::problem::Goal;

/// Checked certificates for the whole graph. The cliques of the cover and the packing are sorted.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The sets of its cover are cliques, but they may leave t-cliques uncovered.
    pub certificates: Certificates,
    /// The cost of such a partial cover is [`Self::NO_COVER`].
    pub proved: Proved,
}

/// What the checker found each kind of certificate to prove. `None` if there was none, or its check was stopped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    pub cost: Option<u64>,
    pub packing_value: Option<u64>,
    pub fractional_bound: Option<u64>,
    pub proof_bound: Option<u64>,
}

impl Checked {
    pub const NO_COVER: u64 = u64::MAX;

    /// No certificates yet.
    pub fn nothing(goal: Goal) -> Self {
        Self { certificates: Certificates::default(), proved: Proved::new(goal, Self::NO_COVER, 0, 0, None) }
    }

    /// Whether its cover is whole, so that it is an answer by itself.
    pub fn is_answer(&self) -> bool {
        self.proved.cost != Self::NO_COVER
    }

    /// Whether it has a whole cover and a packing, as the result of an earlier solve does.
    pub fn has_both_sides(&self) -> bool {
        self.is_answer() && (self.proved.packing_value > 0 || self.proved.cost == 0)
    }

    /// The better of its own value and `value`, and likewise for its certified bound.
    pub fn improve(&self, goal: Goal, [value, bound]: [Option<u64>; 2]) -> [Option<u64>; 2] {
        let with = |own: u64, other: Option<u64>| (own != Self::NO_COVER).then_some(own).into_iter().chain(other);
        let (values, bounds) = (with(self.proved.value, value), with(self.proved.certified_bound, bound));
        match goal {
            Goal::Cover => [values.min(), bounds.max()],
            Goal::Packing => [values.max(), bounds.min()],
        }
    }

    /// What is known of `other` without a check, because it has the same certificates.
    pub fn recognise(&self, other: &Certificates) -> Findings {
        let Self { certificates: own, proved } = self;
        let has_same_shares = other.fractional_packing.is_some() && own.fractional_packing == other.fractional_packing;
        Findings {
            cost: (self.is_answer() && own.cover == other.cover).then_some(proved.cost),
            packing_value: (own.packing == other.packing).then_some(proved.packing_value),
            fractional_bound: has_same_shares.then_some(proved.fractional_bound),
            proof_bound: proved.proof_bound.filter(|_| own.proof == other.proof),
        }
    }

    /// Takes each of the `other` certificates that is found to prove as much as its own. Each kind holds by itself, so
    /// they mix freely. Says whether its cover and its two packings are now all the others'.
    pub fn keep_better(&mut self, goal: Goal, other: Certificates, findings: Findings) -> bool {
        let Proved { mut cost, mut packing_value, mut fractional_bound, mut proof_bound, .. } = self.proved;
        let own = &mut self.certificates;
        let new_cost = findings.cost.filter(|&found| found <= cost);
        let new_value = findings.packing_value.filter(|&found| found >= packing_value);
        let new_shares = findings.fractional_bound.filter(|&found| found >= fractional_bound);
        let have_no_shares = own.fractional_packing.is_none() && other.fractional_packing.is_none();
        if let Some(found) = new_cost {
            (own.cover, cost) = (other.cover, found);
        }
        if let Some(found) = new_value {
            (own.packing, packing_value) = (other.packing, found);
        }
        if let Some(found) = new_shares {
            (own.fractional_packing, fractional_bound) = (other.fractional_packing, found);
        }
        let is_as_strong = |&found: &u64| proof_bound.is_none_or(|own| !goal.is_tighter(own, found));
        if let Some(found) = findings.proof_bound.filter(is_as_strong) {
            (own.proof, proof_bound) = (other.proof, Some(found));
        }
        self.proved = Proved::new(goal, cost, packing_value, fractional_bound, proof_bound);
        new_cost.is_some() && new_value.is_some() && (new_shares.is_some() || have_no_shares)
    }
}

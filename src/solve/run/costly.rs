//! Certificates for the whole remainder, whose check may be a long search. Each is checked when it is offered, and its
//! bound counts only once it has passed. So no search ends, and no answer waits, for the sake of one that might not.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::checked::Findings;
use super::context::Context;
use super::technique::Technique;
use crate::certificate::{Certificates, Checker, Cover, Fault, FractionalPacking, Proof, ProofPart};
use crate::parallel::lock;
use crate::problem::Goal;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::forced::{Forced, Lifter};

pub const CHECKING: Technique = Technique::unlisted("checking");

impl Context {
    /// Offers a fractional packing that proves `bound`, if the checker's search takes at most `work`. Says whether that
    /// bound is now known.
    pub fn offer_fractional_packing(&self, packing: FractionalPacking, bound: u64, work: u64) -> bool {
        if bound <= self.bounds().cover_bound {
            return true;
        }
        self.offer_checked(Goal::Cover, bound, work, |forced| {
            let lifted = Lifter::new(forced, &self.problem).lift_shares(packing);
            Certificates { fractional_packing: Some(lifted), ..Certificates::default() }
        })
    }

    /// Offers a cover whose multiplicities are over `denominator`, which bounds packings.
    pub fn offer_fractional_cover(&self, mut taken: Cover, denominator: u64) {
        let bound = taken.cost() / denominator;
        if bound >= self.bounds().packing_bound {
            return;
        }
        self.offer_checked(Goal::Packing, bound, u64::MAX, |forced| {
            forced.cliques.iter().for_each(|(clique, times)| taken.push(clique, times * denominator));
            let proof = Proof { taken, denominator: Some(denominator), ..Proof::default() };
            Certificates { proof: Some(proof), ..Certificates::default() }
        });
    }

    /// Offers the bound on the goal that a SAT solver has found, with the part of a proof that shows it, if there is one.
    pub fn offer_refutation(&self, bound: u64, part: Option<ProofPart>) {
        let Some(part) = part else { return self.offer_bound(bound) };
        self.offer_checked(self.settings.goal, bound, u64::MAX, |forced| {
            let proof = Proof { parts: vec![part], ..forced.proof(self.settings.goal) };
            Certificates { proof: Some(proof), ..Certificates::default() }
        });
    }

    /// Checks what `lift` makes for the whole graph, which is to prove `bound` on `goal` for the remainder. Says whether
    /// it passed.
    fn offer_checked(&self, goal: Goal, bound: u64, work: u64, lift: impl FnOnce(&Forced) -> Certificates) -> bool {
        let Some((forced, forced_cost)) = self.forced.get() else { return false };
        let timer = self.log.time(CHECKING);
        let certificates = lift(forced);
        let outcome = self.check_bounds(&certificates, work);
        drop(timer);
        let findings = match outcome {
            Ok(findings) => findings,
            Err(Fault::Stopped) => {
                if goal == self.settings.goal && !self.stop.is_settled() {
                    self.note_dropped(bound + forced_cost);
                }
                return false;
            }
            Err(fault) => {
                self.fail(fault);
                return false;
            }
        };
        lock(&self.checked).keep_better(self.settings.goal, certificates, findings);
        let proved = findings.fractional_bound.or(findings.proof_bound).unwrap_or(bound + forced_cost);
        self.offer_bounds(Bounds::limit(goal, proved.saturating_sub(*forced_cost)));
        true
    }

    fn check_bounds(&self, certificates: &Certificates, work: u64) -> Result<Findings, Fault> {
        let spent = AtomicU64::new(0);
        let interrupt = |more: u64| spent.fetch_add(more, Relaxed) + more > work || self.stop.is_due();
        let checker = Checker::new(&self.problem, &interrupt);
        let mut findings = Findings::default();
        if let Some(shares) = &certificates.fractional_packing {
            findings.fractional_bound = Some(checker.fractional_bound(shares)?);
        }
        if let Some(proof) = &certificates.proof {
            findings.proof_bound = Some(checker.proof_bound(self.settings.goal, proof)?);
        }
        Ok(findings)
    }
}

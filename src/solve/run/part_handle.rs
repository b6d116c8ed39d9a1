//! How a technique reads one part of a kernel, and offers what it finds there.

use std::sync::{Arc, MutexGuard};

use super::context::Context;
use crate::problem::Goal;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::dual::{FeasibleDual, FeasiblePrimal};
use crate::solve::model::kernel::{Extent, Kernel, PartArgument, PartIncumbent, PartProof};
use crate::solve::model::matrix::{self, Matrix, Pick};
use crate::solve::model::merge;

/// One part of a kernel.
#[derive(Clone)]
pub struct PartHandle {
    pub kernel: Arc<Kernel>,
    pub index: usize,
}

impl PartHandle {
    pub fn matrix(&self) -> &Matrix {
        &self.kernel.parts[self.index].matrix
    }

    pub fn best(&self) -> MutexGuard<'_, PartIncumbent> {
        self.kernel.parts[self.index].best()
    }

    pub fn bounds(&self) -> Bounds {
        self.best().bounds
    }

    /// The claim on the threads of a search for `goal`: its gap, which weights must not inflate without limit.
    pub fn share(&self, goal: Goal) -> f64 {
        self.bounds().gap(goal).clamp(1, self.matrix().rows.len() as u64) as f64
    }

    fn learn(&self, context: &Context, mut best: MutexGuard<'_, PartIncumbent>, news: Bounds) {
        let is_news = self.kernel.learn(&mut best, news);
        drop(best);
        // What is no news may still be a certificate for what was only a solver's word.
        if self.kernel.extent == Extent::Piece && (is_news || news.cover_bound > 0) {
            context.hear_from_piece(&self.kernel);
        } else if is_news {
            context.publish();
        } else {
            context.stop_if_good_enough();
        }
    }

    /// Takes a solver's word for a bound.
    pub fn offer_bounds(&self, context: &Context, news: Bounds) {
        self.learn(context, self.best(), news);
    }

    /// Keeps whatever regions of `picks` are no worse than the best cover's. Ignores what is not a cover.
    pub fn offer_cover(&self, context: &Context, picks: Vec<Pick>) {
        if self.matrix().left_by(&picks).iter().all(|&left| left == 0) {
            let picks = matrix::normalised(picks);
            let mut best = self.best();
            best.cover = merge::merge(self.matrix(), &best.cover, &picks);
            let cover = matrix::cost(&best.cover);
            self.learn(context, best, Bounds { cover, ..Bounds::NONE });
        }
    }

    /// Keeps `rows` if they are a packing, and no worse than the best.
    pub fn offer_packing(&self, context: &Context, rows: Vec<u32>) {
        let packing = self.matrix().value(&rows);
        if self.matrix().is_packing(&rows) {
            let mut best = self.best();
            if packing >= best.bounds.packing {
                best.packing = rows;
                self.learn(context, best, Bounds { packing, ..Bounds::NONE });
            }
        }
    }

    /// Offers a solution of the goal's integer program, given as the value of each column or, for a packing, each row.
    pub fn offer(&self, context: &Context, goal: Goal, values: &[u64]) {
        let picks = (0..).zip(values.iter().copied()).filter(|pick| pick.1 > 0);
        match goal {
            Goal::Cover => self.offer_cover(context, matrix::pruned(self.matrix(), picks.collect())),
            Goal::Packing => self.offer_packing(context, picks.map(|pick| pick.0).collect()),
        }
    }

    /// Takes the bound of a fractional cover, and keeps it as a proof if the goal is a packing.
    pub fn offer_primal(&self, context: &Context, primal: FeasiblePrimal) {
        let (mut best, bound) = (self.best(), primal.bound());
        let is_best =
            context.settings.goal == Goal::Packing && best.primal.as_ref().is_none_or(|kept| bound < kept.bound());
        if is_best && primal.fits_a_proof(self.matrix()) {
            best.primal = Some(primal);
        }
        self.learn(context, best, Bounds::limit(Goal::Packing, bound));
    }

    /// Keeps a fractional packing if it is the best.
    pub fn offer_dual(&self, context: &Context, dual: FeasibleDual) {
        let mut best = self.best();
        if best.dual.as_ref().is_none_or(|kept| dual.value > kept.value) {
            let cover_bound = dual.bound();
            best.dual = Some(Arc::new(dual));
            self.learn(context, best, Bounds { cover_bound, ..Bounds::NONE });
        }
    }

    /// Keeps what proves `bound` on the goal, if that is the best.
    pub fn offer_proof(&self, context: &Context, bound: u64, argument: PartArgument) {
        let goal = context.settings.goal;
        let mut best = self.best();
        if best.proof.as_ref().is_none_or(|kept| goal.is_tighter(bound, kept.bound)) {
            best.proof = Some(Arc::new(PartProof { bound, argument }));
            self.learn(context, best, Bounds::limit(goal, bound));
        }
    }
}

//! What the reductions leave: independent parts, each with the best that has been found for it.

use std::sync::{Arc, Mutex, MutexGuard};

use super::bounds::Bounds;
use super::dual::{FeasibleDual, FeasiblePrimal};
use super::forced::Forced;
use super::matrix::{self, Matrix, Pick};
use crate::certificate::{Cover, ProofPart, Tree};
use crate::graph::Lists;
use crate::parallel::lock;
use crate::problem::Goal;

/// How much of the remainder a kernel has. Its packings and lower bounds hold for all of it in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// One piece of a colouring.
    Piece,
    /// Some of the rows.
    Sample,
}

/// A reduced listing of the remainder.
pub struct Kernel {
    pub forced: Forced,
    /// The smallest first.
    pub parts: Vec<Part>,
    pub extent: Extent,
    total: Mutex<Bounds>,
}

/// Rows and columns that share nothing with the others. Its cliques are in the whole graph's numbering.
pub struct Part {
    pub matrix: Matrix,
    pub row_cliques: Lists,
    pub column_cliques: Lists,
    best: Mutex<PartIncumbent>,
}

/// The best that has been found for a part.
pub struct PartIncumbent {
    pub bounds: Bounds,
    /// Normalised.
    pub cover: Vec<Pick>,
    pub packing: Vec<u32>,
    pub dual: Option<Arc<FeasibleDual>>,
    /// Kept only when the goal is a packing.
    pub primal: Option<FeasiblePrimal>,
    pub proof: Option<Arc<PartProof>>,
}

/// What proves a bound on the goal for one part.
pub struct PartProof {
    pub bound: u64,
    pub argument: PartArgument,
}

pub enum PartArgument {
    /// Branch and cut on the part's matrix.
    Tree(Tree),
    /// A refutation, which names its own rows.
    Refuted(ProofPart),
}

impl PartIncumbent {
    /// The bound on the goal that its packings or covers show, whole or fractional.
    fn unaided_bound(&self, goal: Goal) -> u64 {
        match goal {
            Goal::Cover => self.bounds.packing.max(self.dual.as_ref().map_or(0, |dual| dual.bound())),
            Goal::Packing => self.useful_primal().map_or(self.bounds.cover, FeasiblePrimal::bound),
        }
    }

    /// Its proof, if that shows more than those.
    pub fn useful_proof(&self, goal: Goal) -> Option<&Arc<PartProof>> {
        self.proof.as_ref().filter(|proof| goal.is_tighter(proof.bound, self.unaided_bound(goal)))
    }

    /// The bound on the goal that its certificates prove.
    pub fn certified_bound(&self, goal: Goal) -> u64 {
        self.useful_proof(goal).map_or(self.unaided_bound(goal), |proof| proof.bound)
    }

    /// Its fractional cover, if that bounds packings better than its cover.
    pub fn useful_primal(&self) -> Option<&FeasiblePrimal> {
        self.primal.as_ref().filter(|primal| primal.bound() < self.bounds.cover)
    }
}

impl Part {
    /// A part with a first cover and packing.
    pub fn new(matrix: Matrix, row_cliques: Lists, column_cliques: Lists, cover: Vec<Pick>, packing: Vec<u32>) -> Self {
        let bounds =
            Bounds::NONE.best(Bounds { cover: matrix::cost(&cover), packing: matrix.value(&packing), ..Bounds::NONE });
        let best = Mutex::new(PartIncumbent { bounds, cover, packing, dual: None, primal: None, proof: None });
        Self { matrix, row_cliques, column_cliques, best }
    }

    pub fn best(&self) -> MutexGuard<'_, PartIncumbent> {
        lock(&self.best)
    }
}

impl Kernel {
    pub fn new(forced: Forced, parts: Vec<Part>, extent: Extent) -> Self {
        let total = parts
            .iter()
            .fold(Bounds::exact(forced.cliques.cost()), |sum, part| sum.zip(part.best().bounds, u64::saturating_add));
        Self { forced, parts, extent, total: Mutex::new(total) }
    }

    pub fn is_whole(&self) -> bool {
        self.extent == Extent::Whole
    }

    /// Adds `news` to what is known of a part, and says whether that changed anything.
    pub fn learn(&self, best: &mut PartIncumbent, news: Bounds) -> bool {
        let (before, after) = (best.bounds, best.bounds.best(news));
        best.bounds = after;
        let mut total = lock(&self.total);
        *total = total.zip(before, u64::wrapping_sub).zip(after, u64::wrapping_add);
        before != after
    }

    /// What it tells of the remainder.
    pub fn bounds(&self) -> Bounds {
        let total = *lock(&self.total);
        if self.is_whole() { total } else { Bounds { cover: u64::MAX, packing_bound: u64::MAX, ..total } }
    }

    /// The bound on the goal that its parts' certificates add up to.
    pub fn certified_bound(&self, goal: Goal) -> u64 {
        self.forced.cliques.cost() + self.parts.iter().map(|part| part.best().certified_bound(goal)).sum::<u64>()
    }

    /// The best cover of its rows.
    pub fn cover(&self) -> Cover {
        let mut cover = self.forced.cliques.clone();
        self.cover_parts(&mut cover);
        cover
    }

    /// Adds each part's best cover to `cover`.
    pub fn cover_parts(&self, cover: &mut Cover) {
        for part in &self.parts {
            part.best()
                .cover
                .iter()
                .for_each(|&(column, times)| cover.push(&part.column_cliques[column as usize], times));
        }
    }
}

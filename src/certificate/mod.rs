//! Covers, packings and proofs, and their checker. Nothing here knows how they were found.

mod bits;
mod check;
mod checker;
mod cover;
mod fault;
pub mod formula;
mod fractional;
mod groups;
mod ordering;
mod proof;
mod refutation;
mod rows;
mod search;
mod sets;
mod step;
#[cfg(test)]
pub mod tests;
mod tree;
mod uncovered;
mod view;

pub use check::Proved;
pub use checker::Checker;
pub use fault::Fault;
pub use proof::{Argument, Proof, ProofPart};
pub use refutation::{Lemmas, Refutation, Symmetry};
pub use step::{Combination, Step};
pub use tree::{Constraint, Program, Tree};

use crate::graph::Lists;

/// A multiset of cliques.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cover {
    /// The cliques, with their vertices in any order.
    pub cliques: Lists,
    /// How often each is taken, at least once.
    pub multiplicities: Vec<u64>,
}

impl Cover {
    /// Takes a clique `times` times.
    pub fn push(&mut self, clique: &[u32], times: u64) {
        self.cliques.push(clique);
        self.multiplicities.push(times);
    }

    /// Each clique with its multiplicity.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[u32], u64)> + DoubleEndedIterator + Clone {
        self.cliques.iter().zip(self.multiplicities.iter().copied())
    }

    /// The number of cliques, repeats included.
    pub fn cost(&self) -> u64 {
        self.multiplicities.iter().sum()
    }
}

/// Shares of t-cliques such that no clique of the graph carries more than the denominator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FractionalPacking {
    /// The share that stands for 1.
    pub denominator: u64,
    /// The t-cliques, with their vertices in any order.
    pub cliques: Lists,
    /// The share of each, at least 1.
    pub numerators: Vec<u64>,
}

/// All the evidence for an answer.
#[derive(Clone, Debug, Default)]
pub struct Certificates {
    /// A cover.
    pub cover: Cover,
    /// A packing: t-cliques, with their vertices in any order.
    pub packing: Lists,
    /// A fractional packing.
    pub fractional_packing: Option<FractionalPacking>,
    /// A proof of a bound on the goal.
    pub proof: Option<Proof>,
}

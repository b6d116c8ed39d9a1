//! Step 7: makes the proofs that `certificate` checks: branch and cut on each part, keeping only what holds in exact integers.
//!
//! HiGHS solves the linear programs, and only ever suggests multipliers. Each cut and leaf is worked out from them with
//! the checker's own arithmetic, so a rounding error can cost a proof but cannot make a wrong one.

mod assemble;
mod branch;
mod cuts;
mod leaf;
mod parts;
mod search;
mod simplex;
#[cfg(test)]
mod tests;

pub use assemble::proof;
pub use parts::prove_bound;
pub use search::ProofSearch;

use self::simplex::Simplex;
use super::model::dual;
use super::model::matrix::Matrix;
use super::run::stop::Stop;
use crate::certificate::{Combination, Program, Step, Tree};
use crate::problem::Goal;

/// The most entries in the matrix of a part that is tried at all.
const MAX_PART_ENTRIES: usize = 1_000_000;

/// The most numbers in the tree of one part. Each takes about 4 bytes of JSON.
const MAX_TREE_NUMBERS: usize = 2_000_000;

/// The most work on one part, counted as simplex iterations times the size of the program.
pub const MAX_WORK: u64 = 60_000_000;

/// Why a part has no proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unproved {
    /// The solve was stopped, or its time ran out.
    TimeLimit,
    /// The proof would take more work, space or precision than is allowed.
    SizeLimit,
    /// The target is not the optimum: this solution beats it. It says how often each column is taken or, for a
    /// packing, whether each row is.
    Better(Vec<u64>),
}

/// A tree that proves that no cover of `matrix` costs less than `target`, or that no packing is worth more. Unless
/// `stop` ends it, the outcome depends on the matrix alone.
pub fn prove_part(goal: Goal, matrix: &Matrix, target: u64, stop: &Stop) -> Result<Tree, Unproved> {
    if matrix.rows.items().len() > MAX_PART_ENTRIES {
        return Err(Unproved::SizeLimit);
    }
    let program = Program::new(goal, &matrix.rows, matrix.columns.len(), &matrix.demands);
    // The ceiling is more than any variable needs. With finite bounds, every basis suits the dual simplex method.
    let (target, ceiling) = match goal {
        Goal::Cover => (i128::from(target), 2.0 * target as f64 + 2.0),
        Goal::Packing => (-i128::from(target), 2.0),
    };
    let (originals, lp) = (program.constraints.len(), Simplex::new(&program, ceiling, MAX_WORK, stop)?);
    let rows = (0..originals as u32).collect();
    let mut prover = Prover { goal, matrix, target, program, lp, rows, steps: Vec::new(), numbers: 0 };
    prover.add_cuts()?;
    prover.branch()?;
    Ok(Tree { steps: without_unused_cuts(prover.steps, originals) })
}

/// A proof in the making.
pub struct Prover<'a> {
    goal: Goal,
    matrix: &'a Matrix,
    /// The lower bound to prove on the objective of `program`.
    target: i128,
    /// The constraints in force, numbered as the checker will.
    program: Program,
    lp: Simplex<'a>,
    /// The constraint that each row of the linear program stands for.
    rows: Vec<u32>,
    steps: Vec<Step>,
    /// The size of `steps`.
    numbers: usize,
}

impl Prover<'_> {
    /// How far the objective of a relaxation is from proving the target, which it does once this is negative.
    fn shortfall(&self, objective: f64) -> f64 {
        (self.target - 1) as f64 + 1e-5 - objective
    }

    fn record(&mut self, step: Step) -> Result<(), Unproved> {
        self.numbers += match &step {
            Step::Cut(combination) | Step::Leaf(combination) => 1 + 2 * combination.terms.len(),
            Step::Branch { variables, .. } => 1 + variables.len(),
        };
        self.steps.push(step);
        if self.numbers > MAX_TREE_NUMBERS { Err(Unproved::SizeLimit) } else { Ok(()) }
    }
}

/// The same combination with its numbers as small as can be.
fn in_lowest_terms(mut combination: Combination) -> Combination {
    combination.terms.retain(|&(_, numerator)| numerator > 0);
    let divisor = combination.terms.iter().map(|&(_, numerator)| numerator).fold(combination.denominator, dual::gcd);
    combination.denominator /= divisor;
    combination.terms.iter_mut().for_each(|(_, numerator)| *numerator /= divisor);
    combination
}

/// Drops the cuts that no leaf rests on, and renumbers the constraints. All cuts come before the first branch.
fn without_unused_cuts(steps: Vec<Step>, originals: usize) -> Vec<Step> {
    let cuts = steps.iter().take_while(|step| matches!(step, Step::Cut(_))).count();
    let is_kept = |used: &[bool], step: usize| step >= cuts || used[originals + step];
    let mut used: Vec<bool> = (0..originals + steps.len()).map(|number| number < originals).collect();
    used[originals + cuts..].fill(true);
    for (index, step) in steps.iter().enumerate().rev() {
        if let (true, Step::Cut(combination) | Step::Leaf(combination)) = (is_kept(&used, index), step) {
            combination.terms.iter().for_each(|&(number, _)| used[number as usize] = true);
        }
    }
    let count_before = |count: &mut u32, &is_used: &bool| Some(std::mem::replace(count, *count + u32::from(is_used)));
    let numbers: Vec<u32> = used.iter().scan(0, count_before).collect();
    let renumbered = |(_, mut step): (usize, Step)| {
        if let Step::Cut(combination) | Step::Leaf(combination) = &mut step {
            combination.terms.iter_mut().for_each(|(number, _)| *number = numbers[*number as usize]);
        }
        step
    };
    steps.into_iter().enumerate().filter(|&(index, _)| is_kept(&used, index)).map(renumbered).collect()
}

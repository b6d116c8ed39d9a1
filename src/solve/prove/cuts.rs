//! Rounds of Chvátal–Gomory cuts before any branching.
//!
//! A large sparse part owes its gap to many small odd structures. Branching multiplies their cases, where cuts add up.

use rustc_hash::FxHashSet;

use super::simplex::SimplexSolution;
use super::{MAX_WORK, Prover, Unproved, branch};
use crate::certificate::{Combination, Constraint, Step};
use crate::problem::Goal;

/// Cutting ends after this many rounds in a row that each close less than `LEAST_PROGRESS` of what is left to prove.
const STALLED_ROUNDS: u32 = 5;
const LEAST_PROGRESS: f64 = 0.03;

/// The most rows of the tableau that one round tries.
const TRIES: usize = 300;

/// Multipliers are taken as multiples of one over this, which every number up to 16 divides.
const SCALE: u64 = 720_720;

/// Larger coefficients make the relaxation numerically unreliable.
const MAX_COEFFICIENT: i64 = 200;

/// A cut that the current solution violates.
struct Candidate {
    /// The distance from the solution to the cut.
    depth: f64,
    combination: Combination,
    constraint: Constraint,
}

impl Prover<'_> {
    /// Adds cuts while they pay, using at most half of the budget.
    pub(super) fn add_cuts(&mut self) -> Result<(), Unproved> {
        let (originals, room) = (self.rows.len(), self.lp.entries() / 2 + 200);
        let (mut before, mut stalled) = (f64::INFINITY, 0);
        loop {
            let objective = self.lp.solve()?;
            let shortfall = self.shortfall(objective);
            if shortfall < 0.0 {
                return Ok(());
            }
            // Reaching one less than the target is no proof, so progress counts towards a little more.
            stalled = if before - shortfall > LEAST_PROGRESS * (shortfall + 0.1) { 0 } else { stalled + 1 };
            before = shortfall;
            let solution = self.lp.solution();
            let is_done = stalled == STALLED_ROUNDS || self.lp.work_left() < MAX_WORK / 2;
            let candidates = if is_done { Vec::new() } else { self.separate(&solution)? };
            self.drop_slack_cuts(&solution, originals)?;
            if candidates.is_empty() {
                return Ok(());
            }
            self.add_deepest(candidates, room)?;
        }
    }

    fn drop_slack_cuts(&mut self, solution: &SimplexSolution, originals: usize) -> Result<(), Unproved> {
        let slack =
            |row: usize| solution.activities[row] - self.program.constraints[self.rows[row] as usize].at_least as f64;
        let keep: Vec<bool> = (0..self.rows.len()).map(|row| row < originals || slack(row) < 1e-4).collect();
        self.rows = self.rows.iter().zip(&keep).filter(|&(_, &keep)| keep).map(|(&row, _)| row).collect();
        self.lp.retain_rows(&keep)
    }

    /// Adds the deepest distinct cuts, until they have `room` entries.
    fn add_deepest(&mut self, mut candidates: Vec<Candidate>, room: usize) -> Result<(), Unproved> {
        candidates.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        let (first, mut entries, mut seen) = (self.program.constraints.len(), 0, FxHashSet::default());
        for Candidate { combination, constraint, .. } in candidates {
            if entries < room && seen.insert(constraint.terms.clone()) {
                entries += constraint.terms.len();
                self.rows.push(self.program.constraints.len() as u32);
                self.program.constraints.push(constraint);
                self.record(Step::Cut(combination))?;
            }
        }
        self.lp.add_rows(&self.program.constraints[first..])
    }

    /// Gomory's cuts: the fractional parts of a row of the basis inverse, or of its negative.
    fn separate(&mut self, solution: &SimplexSolution) -> Result<Vec<Candidate>, Unproved> {
        let values = &solution.values;
        let mut basis = self.lp.basic_columns()?;
        basis.retain(|&(_, column)| branch::is_fractional(values[column]));
        let distance = |&(_, column): &(usize, usize)| (values[column].fract() - 0.5).abs();
        basis.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let mut candidates = Vec::new();
        for &(place, _) in basis.iter().take(TRIES) {
            let inverse = self.lp.inverse_row(place)?;
            let cuts = [1.0, -1.0].map(|sign| self.candidate(self.fractional_parts(&inverse, sign), values));
            candidates.extend(cuts.into_iter().flatten().max_by(|a, b| a.depth.total_cmp(&b.depth)));
            self.lp.spend((inverse.len() + values.len()) as u64)?;
        }
        Ok(candidates)
    }

    fn fractional_parts(&self, multipliers: &[f64], sign: f64) -> Combination {
        let numerator = |multiplier: f64| {
            let scaled = (sign * multiplier).rem_euclid(1.0) * SCALE as f64;
            // Where it is not exact, err so that coefficients that should be whole are not rounded up past that.
            let whole = if self.goal == Goal::Cover { (scaled + 1e-3).floor() } else { (scaled - 1e-3).ceil() };
            whole as u64 % SCALE
        };
        let terms = self.rows.iter().zip(multipliers).filter(|&(_, &multiplier)| multiplier != 0.0);
        let terms = terms.map(|(&row, &multiplier)| (row, numerator(multiplier))).collect();
        super::in_lowest_terms(Combination { denominator: SCALE, terms })
    }

    fn candidate(&self, combination: Combination, values: &[f64]) -> Option<Candidate> {
        let constraint = self.program.cut(&combination).ok()?;
        let terms = || constraint.terms.iter().map(|&(variable, factor)| (values[variable as usize], factor as f64));
        let violation = constraint.at_least as f64 - terms().map(|(value, factor)| value * factor).sum::<f64>();
        let depth = violation / terms().map(|(_, factor)| factor * factor).sum::<f64>().sqrt();
        let is_tame = constraint.terms.iter().all(|&(_, factor)| factor.abs() <= MAX_COEFFICIENT);
        (violation > 0.01 && is_tame).then_some(Candidate { depth, combination, constraint })
    }
}

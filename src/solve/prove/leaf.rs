//! Turns the dual of a relaxation into a leaf that holds exactly, with numbers as short as it allows.

use super::branch::Limits;
use super::{Prover, Unproved};
use crate::certificate::Combination;
use crate::problem::Goal;

/// Duals are usually fractions with small denominators, so these are rich in divisors.
const SCALES: [u64; 6] = [2, 12, 360, 27_720, 720_720 << 4, 720_720 << 20];

impl Prover<'_> {
    /// A leaf that proves the target from the relaxation just solved, which has this objective.
    pub(super) fn leaf(&mut self, objective: f64, limits: &[Limits]) -> Result<Option<Combination>, Unproved> {
        let mut duals = self.lp.solution().duals;
        if objective.is_infinite() {
            // Any multiple of a ray is allowed, and a large one outweighs every cost.
            let costs: f64 = self.program.costs.iter().map(|&cost| cost.abs() as f64).sum();
            let factor = 1000.0 * (costs + self.target.abs() as f64);
            duals = self.lp.ray()?.iter().map(|entry| entry * factor).collect();
        }
        let proves = |leaf: &Combination| self.program.leaf(leaf).is_ok_and(|bound| bound >= self.target);
        Ok(SCALES
            .iter()
            .filter_map(|&scale| self.rounded(&duals, scale, limits))
            .find(proves)
            .map(super::in_lowest_terms))
    }

    /// The duals as multiples of 1/`scale`, repaired so that no variable is charged more than its cost.
    fn rounded(&self, duals: &[f64], scale: u64, limits: &[Limits]) -> Option<Combination> {
        let terms = self.rows.iter().zip(duals).map(|(&row, dual)| (row, (dual * scale as f64).round() as u64));
        let mut leaf = Combination { denominator: scale, terms: terms.collect() };
        let mut charges = self.program.combine(&leaf).ok()?.0;
        let unlimited = (0..limits.len()).filter(|&variable| limits[variable].upper.is_none());
        match self.goal {
            // Every cost is 1, so a larger denominator makes room.
            Goal::Cover => {
                let heaviest = unlimited.map(|column| charges[column]).max().unwrap_or(0);
                leaf.denominator = u64::try_from(heaviest).ok()?.max(scale);
            }
            // A row that is short of its weight takes more of one of its columns.
            Goal::Packing => {
                for row in unlimited {
                    let short = (charges[row] - self.program.costs[row] * i128::from(scale)).max(0);
                    if short > 0 {
                        let column = self.matrix.rows[row][0] as usize;
                        leaf.terms[column].1 = leaf.terms[column].1.checked_add(short.try_into().ok()?)?;
                        self.matrix.columns[column].iter().for_each(|&row| charges[row as usize] -= short);
                    }
                }
            }
        }
        // The branches take up the rest: an upper limit what a variable is overcharged, a lower one what it has spare.
        for ((limits, charge), cost) in limits.iter().zip(charges).zip(&self.program.costs) {
            let excess = charge - cost * i128::from(leaf.denominator);
            if let Some(limit) = if excess > 0 { limits.upper } else { limits.lower } {
                leaf.terms.push((limit.constraint, excess.abs().try_into().ok()?));
            }
        }
        Some(leaf)
    }
}

//! Searching a large part one region at a time, while the rest of its cover stays as it is.

use std::sync::Arc;

use fastrand::Rng;

use super::row_weighting::RowWeighting;
use crate::graph::Places;
use crate::solve::kernel::core_problem::CoreProblem;
use crate::solve::model::dual::{DENOMINATOR, FeasibleDual};
use crate::solve::model::matrix::{Matrix, Pick};
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::stop::Stop;

/// The columns in a region.
const SIZE: usize = 3000;
/// A region does not spread through a row with more columns than this, which would scatter it.
const WIDEST_ROW: usize = 64;
/// The work on a region, for each row of its core.
const EFFORT: u64 = 30_000;
/// The same in a thorough search.
const THOROUGH_EFFORT: u64 = 100_000;
/// A region starts at the most wasteful of this many columns: enough to favour waste, and few enough to vary.
const DRAWN: usize = 10;
/// The slack that a region allows is drawn from this range, from nearly tight columns to all of them.
const SLACK: (f32, f32) = (0.07, 1.05);

/// Chooses regions by a fractional packing.
pub struct Regions {
    dual: Arc<FeasibleDual>,
    slacks: Vec<f32>,
    /// Whether it stays longer in each region, and starts afresh in half of them.
    is_thorough: bool,
}

impl Regions {
    pub fn new(matrix: &Matrix, dual: Arc<FeasibleDual>, is_thorough: bool) -> Self {
        Self { slacks: dual.slacks(matrix), dual, is_thorough }
    }

    /// Searches regions for about `work` in all, and offers what it finds.
    pub fn search(
        &self,
        context: &Context,
        part: &PartHandle,
        work: u64,
        rng: &mut Rng,
        interrupted: &dyn Fn() -> bool,
    ) {
        let (matrix, mut done) = (part.matrix(), 0);
        while done < work && !interrupted() {
            let cover = part.best().cover.clone();
            let core = self.region(matrix, &cover, rng, &context.stop);
            let start = if self.is_thorough && rng.bool() { core.random_cover(rng) } else { core.project(cover) };
            let mut weighting = RowWeighting::new(&core.matrix, &start, rng.u64(..));
            let effort =
                if self.is_thorough { THOROUGH_EFFORT } else { EFFORT } * core.matrix.rows.len().min(SIZE) as u64;
            weighting.run(&core.matrix, effort, 0, interrupted);
            part.offer_cover(context, core.lift(weighting.best()));
            done += effort + 200 * (matrix.rows.len() + SIZE) as u64 + 5 * matrix.columns.len() as u64;
        }
    }

    /// Of a few columns of the cover, the one that adds most to its distance from the bound.
    fn wasteful(&self, matrix: &Matrix, cover: &[Pick], rng: &mut Rng) -> u32 {
        let covered = matrix.coverage(cover);
        let waste = |&column: &u32| {
            let spare = matrix.columns[column as usize]
                .iter()
                .map(|&row| row as usize)
                .filter(|&row| covered[row] > matrix.demands[row]);
            (self.slacks[column as usize].max(0.0)
                + spare.map(|row| self.dual.numerators[row] as f32 / DENOMINATOR as f32).sum::<f32>() / 2.0)
                .to_bits()
        };
        std::iter::repeat_with(|| cover[rng.usize(..cover.len())].0).take(DRAWN).max_by_key(waste).unwrap_or_default()
    }

    fn region(&self, matrix: &Matrix, cover: &[Pick], rng: &mut Rng, stop: &Stop) -> CoreProblem {
        let (seed, most) = (self.wasteful(matrix, cover, rng), SLACK.0 * (SLACK.1 / SLACK.0).powf(rng.f32()));
        let mut allowed: Vec<bool> = self.slacks.iter().map(|&slack| slack <= most).collect();
        cover.iter().for_each(|pick| allowed[pick.0 as usize] = true);
        let (mut inside, mut seen) = (Places::of(allowed.len(), &[seed]), vec![false; matrix.rows.len()]);
        let mut frontier = vec![seed];
        while inside.members().len() < SIZE && !frontier.is_empty() {
            // The older half of the frontier goes first, in a random order, which keeps the region compact but varied.
            let column = frontier.swap_remove(rng.usize(..frontier.len().div_ceil(2)));
            for &row in &matrix.columns[column as usize] {
                let columns = &matrix.rows[row as usize];
                if !std::mem::replace(&mut seen[row as usize], true) && columns.len() <= WIDEST_ROW {
                    frontier.extend(columns.iter().filter(|&&other| allowed[other as usize] && inside.insert(other)));
                }
            }
        }
        let fixed: Vec<Pick> = cover.iter().copied().filter(|pick| !inside.contains(pick.0)).collect();
        for (columns, _) in matrix.rows.iter().zip(matrix.left_by(&fixed)).filter(|&(_, left)| left > 0) {
            columns.iter().filter(|&&column| allowed[column as usize]).for_each(|&column| _ = inside.insert(column));
        }
        let mut columns = inside.members().to_vec();
        columns.sort_unstable();
        CoreProblem::new(matrix, columns, fixed, stop)
    }
}

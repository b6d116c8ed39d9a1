//! The search for better covers of a part: row weighting on the columns that the dual prices as nearly tight.
//!
//! It goes in rounds, each on a newly chosen core. On a large part, rounds on the whole alternate with rounds that visit
//! one region after another, where a small matrix lets the search try columns with more slack. Once rounds on the whole
//! gain nothing, the regions get most of the work.

use fastrand::Rng;

use super::regions::Regions;
use super::row_weighting::RowWeighting;
use crate::problem::Goal;
use crate::solve::kernel::core_problem::CoreProblem;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const ROW_WEIGHTING: Technique = Technique::new("row weighting", "local_search");
/// The slack up to which columns are in the first core. Later cores draw theirs from a range around it.
const SLACK: f32 = 0.08;
/// A part with more rows than this is also searched by regions.
const REGIONAL: usize = 2000;
/// The work of the first round, for each row.
const FIRST_ROUND: u64 = 60_000;
/// Regions get this many times a round's work once the whole has stalled, and one part in this many before.
const REGIONS_STALLED: u64 = 5;
const REGIONS_EARLY: u64 = 3;
/// Later cores allow up to this many times the first slack, on a large part and on a small one, which can afford any
/// column.
const WIDEST: (f32, f32) = (2.0, 32.0);
/// In a dense part so many columns are nearly tight that the first core keeps only this many for each row.
const COLUMNS_PER_ROW: f32 = 1.5;
/// A turn's work for each row, so that a small part gets short turns.
const WORK_PER_ROW: u64 = 10_000;

enum Round {
    Whole(Box<(CoreProblem, RowWeighting)>),
    Regions(Regions),
}

/// One search. Several may share a part, each merging its finds into the part's best cover.
pub struct MatrixSearch {
    part: PartHandle,
    rng: Rng,
    round: Option<Round>,
    rounds: u64,
    /// The work left in this round.
    left: u64,
    /// Work since the part's cover last improved.
    idle: u64,
}

impl MatrixSearch {
    pub fn new(part: PartHandle, seed: u64) -> Self {
        Self { part, rng: Rng::with_seed(seed), round: None, rounds: 0, left: 0, idle: 0 }
    }

    fn next_round(&mut self, context: &Context) -> Round {
        let matrix = self.part.matrix();
        let (cover, dual) = {
            let best = self.part.best();
            (best.cover.clone(), best.dual.clone())
        };
        let length = |round: u64| FIRST_ROUND * matrix.rows.len() as u64 * (1 + round / 2);
        let is_stalled = self.idle >= length(self.rounds);
        self.rounds += 1;
        self.left = length(self.rounds);
        if let Some(dual) = dual.clone().filter(|_| matrix.rows.len() > REGIONAL && self.rounds.is_multiple_of(2)) {
            self.left = if is_stalled { REGIONS_STALLED * self.left } else { self.left / REGIONS_EARLY };
            return Round::Regions(Regions::new(matrix, dual, is_stalled));
        }
        let mut slacks = dual.map_or_else(|| vec![0.0; matrix.columns.len()], |dual| dual.slacks(matrix));
        let widest = if matrix.rows.len() > REGIONAL { WIDEST.0 } else { WIDEST.1 };
        let width = if self.rounds == 1 { 1.0 } else { 0.5 * (2.0 * widest).powf(self.rng.f32()) };
        let count = ((COLUMNS_PER_ROW * width.max(1.0) * matrix.rows.len() as f32) as usize).min(slacks.len() - 1);
        let most = slacks.clone().select_nth_unstable_by(count, f32::total_cmp).1.min(SLACK * width);
        cover.iter().for_each(|&(column, _)| slacks[column as usize] = 0.0);
        let columns = (0..).zip(slacks).filter(|&(_, slack)| slack <= most).map(|(column, _)| column).collect();
        let core = CoreProblem::new(matrix, columns, Vec::new(), &context.stop);
        // Half the later rounds start afresh, so that their covers differ enough from the best to be worth merging.
        let start =
            if self.rounds > 1 && self.rng.bool() { core.random_cover(&mut self.rng) } else { core.project(cover) };
        let weighting = RowWeighting::new(&core.matrix, &start, self.rng.u64(..));
        self.part.offer_cover(context, core.lift(weighting.best()));
        Round::Whole(Box::new((core, weighting)))
    }

    /// Searches for about `work`.
    pub fn improve(&mut self, context: &Context, work: u64) {
        let _timer = context.start(ROW_WEIGHTING);
        let before = self.part.bounds();
        let mut round = self.round.take().filter(|_| self.left > 0).unwrap_or_else(|| self.next_round(context));
        let part = &self.part;
        let interrupted = || context.is_over() || part.bounds().gap(context.settings.goal) == 0;
        match &mut round {
            Round::Regions(regions) => regions.search(context, part, work, &mut self.rng, &interrupted),
            Round::Whole(whole) => {
                let (core, weighting) = &mut **whole;
                let best = weighting.best_size;
                weighting.run(&core.matrix, work, before.cover_bound.saturating_sub(core.fixed_cost()), &interrupted);
                if weighting.best_size < best {
                    part.offer_cover(context, core.lift(weighting.best()));
                }
                part.offer_cover(context, core.lift(weighting.current(&core.matrix)));
            }
        }
        self.idle = if part.bounds().cover < before.cover { 0 } else { self.idle + work };
        (self.round, self.left) = (Some(round), self.left.saturating_sub(work));
    }
}

impl Task for MatrixSearch {
    fn turn(&mut self, context: &Context) -> Turn {
        let (bounds, rows) = (self.part.bounds(), self.part.matrix().rows.len() as u64);
        let patience = PATIENCE_PER_ROW * rows;
        if bounds.gap(context.settings.goal) == 0 || bounds.gap(Goal::Cover) == 0 {
            return Turn::Done;
        } else if context.settings.gives_up() && self.idle > patience {
            return Turn::stalled(context, ROW_WEIGHTING);
        }
        let work = (WORK_PER_ROW * rows).min(TURN);
        self.improve(context, work);

        Turn::Worked { work, share: self.part.share(Goal::Cover) / (1.0 + self.idle as f64 / patience as f64) }
    }
}

//! Covers from column generation, by diving: take the cliques that the linear program favours, and solve it again.
//!
//! Each dive's cover is polished until that stalls. The next dive goes slower, and so ends lower.

use fastrand::Rng;

use super::graph_search::GraphSearch;
use crate::certificate::Cover;
use crate::solve::bound::column_generation::{ColumnGeneration, MAX_POOL_SIZE};
use crate::solve::model::matrix::Pick;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, Task, Turn};
use crate::solve::run::technique::Technique;

pub const DIVING: Technique = Technique::new("diving", "pricing");
/// An amount this close to a whole number counts as that number.
const NEARLY: f64 = 0.02;
/// Slower dives than this gain next to nothing.
const SLOWEST: f64 = 0.002;
/// The range of the first dive's pace. A hasty dive ends above what swaps reach, so it is slow unless the pool is huge.
const FIRST_PACE: (f64, f64) = (0.025, 0.2);
/// The size of pool at which that pace would be 1.
const SIZE_PER_PACE: f64 = 7e7;
/// Each dive is this many times as slow as the last.
const SLOWING: f64 = 3.0;
/// The rounds before a dive at pace 1. A slower dive can use a sharper dual, so it gets more.
const WARMING_ROUNDS: f64 = 3.0;
/// A pool grows to about this many times its first size.
const POOL_GROWTH: usize = 8;
/// Polishing ends once it has been idle for one part in this many of the dive's work.
const IDLE_POLISHING: u64 = 8;
/// Unless it is lasting, it also ends once a turn gains less than one clique in this many: a slower dive then gains more.
const SLOW_POLISHING: u64 = 1000;
/// Dives are promising while their best is within one part in this many of the best cover.
const PROMISING: u64 = 32;
/// Repeats of columns may add this many times as much as rounding up: they lose nothing unless the solution is rough.
const REPEATS_PER_PACE: f64 = 2.0;
/// For that ration, one part in this many of what is taken counts as still left, so that the last repeats go faster.
const TAKEN_PER_REPEAT: f64 = 20.0;
/// No pick is smaller than one part in this many of the mean pick so far, or heavy weights would leave crumbs for ever.
const PORTIONS: u64 = 50;
/// The factor on the share of dives that are not.
const TRAILING: f64 = 0.125;

/// Dives again and again.
pub struct Diving<'a> {
    remainder: &'a Remainder,
    /// The whole program, which gets more rounds before each dive.
    root: ColumnGeneration<'a>,

    stage: Stage<'a>,
    /// How far one round of the dive may round up, as a share of all that is left.
    pace: f64,
    /// The work of the present dive, and of all since its last gain.
    spent: u64,
    idle: u64,
    /// The cost of its best cover.
    best: Option<u64>,
    rng: Rng,
}

enum Stage<'a> {
    /// So many rounds on the root have been run.
    Warming(u32),
    Diving(Box<ColumnGeneration<'a>>),
    Polishing(Box<GraphSearch<'a>>),
}

impl<'a> Diving<'a> {
    /// Up to `most` copies, each of another pace, as memory allows. `start` has sorted cliques.
    pub fn copies(context: &Context, remainder: &'a Remainder, start: &Cover, most: usize) -> Vec<Self> {
        let _timer = context.log.time(DIVING);
        let Some(mut root) = ColumnGeneration::new(remainder, start, MAX_POOL_SIZE, &context.stop) else {
            context.log.skipped(DIVING, "its pool of cliques would not fit in memory or in time");
            return Vec::new();
        };
        let count = (MAX_POOL_SIZE / (POOL_GROWTH * root.size())).clamp(1, most);
        root.max_size /= count;
        let pace = (root.size() as f64 / SIZE_PER_PACE).clamp(FIRST_PACE.0, FIRST_PACE.1);
        let copy = |(root, index): (ColumnGeneration<'a>, usize)| Self {
            remainder,
            root,

            stage: Stage::Warming(0),
            pace: (pace / (1 + index) as f64).max(SLOWEST),
            spent: 0,
            idle: 0,
            best: None,
            rng: Rng::with_seed(context.settings.seed.wrapping_add(index as u64)),
        };
        std::iter::repeat_n(root, count).zip(0..).map(copy).collect()
    }

    /// One round, or one turn of polishing. Gives the work done.
    fn step(&mut self, context: &Context) -> u64 {
        match &mut self.stage {
            Stage::Warming(rounds) if f64::from(*rounds) < WARMING_ROUNDS / self.pace.sqrt() => {
                *rounds += 1;
                return self.root.round(|_| Vec::new(), &mut self.rng, &context.stop);
            }
            Stage::Warming(_) => {
                self.stage = Stage::Diving(Box::new(self.root.clone()));
            }
            Stage::Diving(program) if !program.is_done() => {
                let taken = (program.taken.cost(), program.taken.cliques.len());
                return program.round(|primal| rounded(primal, self.pace, taken), &mut self.rng, &context.stop);
            }
            Stage::Diving(program) => {
                let cover = std::mem::take(&mut program.taken);
                let search = GraphSearch::new(self.remainder, cover, self.rng.u64(..)).for_polishing();
                self.stage = Stage::Polishing(Box::new(search));
            }
            Stage::Polishing(search) => {
                let (before, work) = (search.cost(), search.improve(context));
                if self.best.is_none_or(|best| search.cost() < best) {
                    (self.best, self.idle) = (Some(search.cost()), 0);
                }
                let is_slow = !search.is_lasting() && before - search.cost() < before / SLOW_POLISHING;
                if is_slow || search.idle > self.spent / IDLE_POLISHING {
                    (self.stage, self.spent) = (Stage::Warming(0), 0);
                    self.pace = (self.pace / SLOWING).max(SLOWEST);
                }
                return work;
            }
        }
        0
    }
}

/// The largest amounts, made whole, after a dive has taken `cost` in `count` picks.
///
/// Rounding up may add `pace` of the total. Repeats of columns are rationed too, or a rough solution would settle heavy
/// weights at one go. Their last crumbs go faster, and in larger portions than they need.
fn rounded(mut primal: Vec<(u32, f64)>, pace: f64, (cost, count): (u64, usize)) -> Vec<Pick> {
    let total: f64 = primal.iter().map(|&(_, amount)| amount).sum();
    let (mut room, mut repeats) = (pace * total, REPEATS_PER_PACE * pace * (total + cost as f64 / TAKEN_PER_REPEAT));
    let least = 1 + cost / (PORTIONS * count as u64 + 1);
    primal.sort_by(|a, b| b.1.total_cmp(&a.1));
    let round = |(column, amount): (u32, f64)| {
        let times = ((amount + NEARLY) as u64).max(least);
        let pick = (room > 0.0 && repeats > 0.0).then_some((column, times));
        room -= if amount + NEARLY < 1.0 { 1.0 - amount } else { 0.0 };
        repeats -= (times - 1) as f64;
        pick
    };
    primal.into_iter().map_while(round).collect()
}

impl Task for Diving<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        let _timer = context.start(DIVING);
        let work = self.step(context);
        (self.spent, self.idle) = (self.spent + work, self.idle + work);
        if context.settings.gives_up() && self.idle > PATIENCE_PER_ROW * self.remainder.rows.len() as u64 {
            return Turn::stalled(context, DIVING);
        }
        let cover = context.bounds().cover;
        let promising = self.best.is_none_or(|best| best <= cover + cover / PROMISING);
        Turn::Worked { work, share: context.share() * if promising { 1.0 } else { TRAILING } }
    }
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn whole_amounts_are_free_and_fractions_are_rationed() {
        let primal = vec![(0, 0.5), (1, 1.0), (2, 0.7), (3, 0.99), (4, 0.6), (5, 0.21)];
        assert_eq!(rounded(primal, 0.1, (500, 500)), [(1, 1), (3, 1), (2, 1), (4, 1)]);
    }

    #[test]
    fn heavy_amounts_are_taken_a_few_at_a_time_and_their_crumbs_at_once() {
        let primal = |amount: f64| (0..100).map(|column| (column, amount)).collect();
        assert_eq!(rounded(primal(1e12), 0.0375, (0, 0)).len(), 8);
        let crumbs = rounded(primal(1e3), 0.04, (1_000_000_000_000_000, 1000));
        assert!(crumbs.len() == 100 && crumbs.iter().all(|&(_, times)| times > 1_000_000_000));
    }
}

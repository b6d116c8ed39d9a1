//! Covers from column generation, by diving: take the cliques that the linear program favours, and solve it again.
//!
//! Each dive's cover is polished until that stalls. The next dive goes slower, and so ends lower.

use fastrand::Rng;

use super::GraphSearch;
use super::master::Master;
use super::packing::DearRows;
use crate::certificate::Cover;
use crate::parallel::lock;
use crate::solve::Method;
use crate::solve::board::Board;
use crate::solve::matrix::Pick;
use crate::solve::remainder::Remainder;
use crate::solve::schedule::{Task, Turn};

/// The most that the sizes of all the divers' pools may add up to. A unit takes about 30 bytes.
const MAX_SIZE: usize = 40_000_000;
/// An amount this close to a whole number counts as that number.
const NEARLY: f64 = 0.02;
/// Slower dives than this gain next to nothing.
const SLOWEST: f64 = 0.002;

/// Dives again and again.
pub struct Diver<'a> {
    remainder: &'a Remainder,
    /// The whole program, which gets more rounds before each dive.
    root: Master<'a>,
    dear_rows: DearRows,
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
    Diving(Box<Master<'a>>),
    Polishing(Box<GraphSearch<'a>>),
}

impl<'a> Diver<'a> {
    /// A diver for each thread, each of another pace, or as many as memory allows. `start` has sorted cliques.
    pub fn team(board: &Board<'_>, remainder: &'a Remainder, start: &Cover, dear_rows: &DearRows) -> Vec<Self> {
        let Some(mut root) = Master::new(remainder, start, MAX_SIZE, board.stop) else { return Vec::new() };
        let count = (MAX_SIZE / (8 * root.size())).clamp(1, board.settings.threads.min(8));
        root.max_size /= count;
        // On a large matrix the first dive is hasty, so that it ends within seconds.
        let pace = (root.size() as f64 / 1e7).clamp(0.04, 0.2);
        let diver = |(root, index): (Master<'a>, usize)| Self {
            remainder,
            root,
            dear_rows: dear_rows.clone(),
            stage: Stage::Warming(0),
            pace: (pace / (1 + index) as f64).max(SLOWEST),
            spent: 0,
            idle: 0,
            best: None,
            rng: Rng::with_seed(board.settings.seed.wrapping_add(index as u64)),
        };
        std::iter::repeat_n(root, count).zip(0..).map(diver).collect()
    }

    /// One round, or one turn of polishing. Gives the work done.
    fn step(&mut self, board: &Board<'_>) -> u64 {
        match &mut self.stage {
            Stage::Warming(rounds) if f64::from(*rounds) < 3.0 / self.pace.sqrt() => {
                *rounds += 1;
                return self.root.round(|_| Vec::new(), &mut self.rng, board.stop);
            }
            Stage::Warming(_) => {
                *lock(&self.dear_rows) = self.root.dear_rows();
                self.stage = Stage::Diving(Box::new(self.root.clone()));
            }
            Stage::Diving(master) if !master.is_done() => {
                let taken = (master.taken.cost(), master.taken.cliques.len());
                return master.round(|primal| rounded(primal, self.pace, taken), &mut self.rng, board.stop);
            }
            Stage::Diving(master) => {
                let cover = std::mem::take(&mut master.taken);
                let search = GraphSearch::new(self.remainder, board.problem.t, cover, self.rng.u64(..));
                self.stage = Stage::Polishing(Box::new(search));
            }
            Stage::Polishing(search) => {
                let (before, work) = (search.cost(), search.improve(board));
                if self.best.is_none_or(|best| search.cost() < best) {
                    (self.best, self.idle) = (Some(search.cost()), 0);
                }
                // Under heavy weights, regrowing wins a few units for ever.
                let is_slow = search.swap.is_none() && before - search.cost() < before / 1000;
                if is_slow || search.idle > self.spent / 8 {
                    (self.stage, self.spent) = (Stage::Warming(0), 0);
                    self.pace = (self.pace / 3.0).max(SLOWEST);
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
    let (mut room, mut repeats) = (pace * total, 2.0 * pace * (total + cost as f64 / 20.0));
    let least = 1 + cost / (50 * count as u64 + 1);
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

impl Task for Diver<'_> {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        board.note("pricing");
        let work = self.step(board);
        (self.spent, self.idle) = (self.spent + work, self.idle + work);
        if board.settings.method == Method::Heuristic && self.idle > 1_000_000 * self.remainder.rows.len() as u64 {
            return Turn::Done;
        }
        let cover = board.bounds().cover;
        let promising = self.best.is_none_or(|best| best <= cover + cover / 32);
        Turn::Worked { work, share: super::share(board) * if promising { 4.0 } else { 0.5 } }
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

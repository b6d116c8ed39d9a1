//! Searches that work on the graph itself, with no list of its maximal cliques.

mod dive;
mod growers;
pub mod implicit;
mod master;
mod packing;
mod pricing;
mod regrow;
mod sample;
mod swap;

pub use dive::Diver;
pub use packing::{DearRows, GraphPacker};
#[cfg(test)]
pub use pricing::{ONE, Pricer};
pub use regrow::Regrow;
pub use sample::sampled_kernel;
use swap::Swap;

use super::board::Board;
use super::remainder::Remainder;
use super::schedule::{TURN, Task, Turn};
use crate::certificate::Cover;
use crate::problem::Goal;

/// The claim on the threads of a search that works on the whole remainder: its gap, which weights must not inflate
/// until every turn, long or short, counts as nothing.
pub fn share(board: &Board<'_>) -> f64 {
    let graph = &board.problem.graph;
    board.bounds().gap(board.settings.goal).min((graph.vertex_count() + graph.edge_count()) as u64).max(1) as f64
}

/// Improves a cover by regrowing it and, where that applies, by swaps once regrowing has slowed down.
pub struct GraphSearch<'a> {
    remainder: &'a Remainder,
    regrow: Regrow<'a>,
    swap: Option<Swap<'a>>,
    seed: u64,
    /// Work since its cover last improved.
    idle: u64,
}

impl<'a> GraphSearch<'a> {
    pub fn new(remainder: &'a Remainder, t: usize, start: Cover, seed: u64) -> Self {
        let mut regrow = Regrow::new(remainder, t, seed);
        regrow.cover = start;
        Self { remainder, regrow, swap: None, seed, idle: 0 }
    }

    fn cost(&self) -> u64 {
        self.regrow.cover.cost()
    }

    /// Searches for one turn, and gives the work done.
    fn improve(&mut self, board: &Board<'_>) -> u64 {
        let (before, rows) = (self.cost(), &self.remainder.rows);
        let mut work = (20_000 * rows.len() as u64).min(TURN);
        if let Some(swap) = &mut self.swap {
            board.note("local_search");
            swap.run(work, &|| board.is_over());
            if (swap.best_size as u64) < before {
                self.regrow.cover = swap.best();
                self.regrow.offer(board);
            }
        } else {
            work = self.regrow.improve(board, work);
            let slow = before - self.cost() <= before / 100;
            if slow && board.problem.t == 2 && rows.len() < 2_000_000 && rows.demands.iter().all(|&demand| demand == 1)
            {
                self.swap = Some(Swap::new(self.remainder, &self.regrow.cover.cliques, self.seed));
            }
        }
        self.idle = if self.cost() < before { 0 } else { self.idle + work };
        work
    }
}

impl Task for GraphSearch<'_> {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        let (work, rows) = (self.improve(board), &self.remainder.rows);
        if board.settings.method == super::Method::Heuristic && self.idle > 1_000_000 * rows.len() as u64 {
            return Turn::Done;
        }
        let leading = board.settings.goal == Goal::Cover && self.cost() <= board.bounds().cover;
        Turn::Worked { work, share: share(board) * if leading { 4.0 } else { 0.25 } }
    }
}

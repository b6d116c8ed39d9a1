//! The search for smaller covers on the graph itself, with no list of its maximal cliques.

use super::regrow::{REGROW, Regrow};
use super::swap::SwapSearch;
use crate::certificate::Cover;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const SWAPS: Technique = Technique::new("swap search", "local_search");
/// A turn's work for each row, so that a small graph gets short turns.
const WORK_PER_ROW: u64 = 20_000;
/// Regrowing has slowed down once a turn gains at most one clique in this many.
const SLOW: u64 = 100;
/// With more rows than this, the swap search takes longer to set up than it has to gain in.
const MAX_SWAP_ROWS: usize = 2_000_000;
/// The factor on its share while another search has a smaller cover.
const TRAILING: f64 = 1.0 / 16.0;

/// Improves a cover by regrowing it and, where that applies, by swaps once regrowing has slowed down.
pub struct GraphSearch<'a> {
    remainder: &'a Remainder,
    regrow: Regrow<'a>,
    swap: Option<SwapSearch<'a>>,
    seed: u64,
    /// Work since its cover last improved.
    pub idle: u64,
}

impl<'a> GraphSearch<'a> {
    pub fn new(remainder: &'a Remainder, t: usize, start: Cover, seed: u64) -> Self {
        let regrow = Regrow::new(remainder, t, start, seed);
        Self { remainder, regrow, swap: None, seed, idle: 0 }
    }

    pub fn cost(&self) -> u64 {
        self.regrow.cover.cost()
    }

    pub fn is_regrowing(&self) -> bool {
        self.swap.is_none()
    }

    /// Searches for one turn, and gives the work done.
    pub fn improve(&mut self, context: &Context) -> u64 {
        let (before, rows) = (self.cost(), &self.remainder.rows);
        let mut work = (WORK_PER_ROW * rows.len() as u64).min(TURN);
        if let Some(swap) = &mut self.swap {
            let _timer = context.start(SWAPS);
            swap.run(work, &|| context.is_over());
            if (swap.best_size as u64) < before {
                self.regrow.cover = swap.best();
                self.regrow.offer(context);
            }
        } else {
            work = self.regrow.improve(context, work);
            let slow = before - self.cost() <= before / SLOW;
            if slow
                && context.problem.t == 2
                && rows.len() < MAX_SWAP_ROWS
                && rows.demands.iter().all(|&demand| demand == 1)
            {
                self.swap = Some(SwapSearch::new(self.remainder, &self.regrow.cover.cliques, self.seed));
            }
        }
        self.idle = if self.cost() < before { 0 } else { self.idle + work };
        work
    }
}

impl Task for GraphSearch<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        let (work, rows) = (self.improve(context), &self.remainder.rows);
        if context.settings.gives_up() && self.idle > PATIENCE_PER_ROW * rows.len() as u64 {
            return Turn::stalled(context, if self.is_regrowing() { REGROW } else { SWAPS });
        }
        let leading = self.cost() <= context.bounds().cover;
        Turn::Worked { work, share: context.share() * if leading { 1.0 } else { TRAILING } }
    }
}

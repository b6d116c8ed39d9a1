//! The search for smaller covers on the graph itself, with no list of its maximal cliques.
//!
//! Regrowing gains fastest on a large, rough cover, and swaps on a small or polished one. So the search goes in stretches,
//! each given to whichever of the two last gained more for its work.

use super::edge_swap::EdgeSwapSearch;
use super::regrow::{REGROW, Regrow};
use super::swap::SwapSearch;
use crate::certificate::Cover;
use crate::graph::{Lists, Places};
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::Rows;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const SWAPS: Technique = Technique::new("swap search", "local_search");
/// A turn's work for each row, so that a small graph gets short turns.
const WORK_PER_ROW: u64 = 20_000;
/// A stretch lasts for at least this much work for each row, several times what it takes to set up the swaps.
const STRETCH_PER_ROW: u64 = 1000;
/// Swaps are first tried after a stretch of regrowing that gains at most one clique in this many.
const SLOW: u64 = 100;
/// With more rows than this, swaps take longer to set up than they have to gain in.
const MAX_SWAP_ROWS: usize = 6_000_000;
/// Swaps keep each repeat of a clique apart, and drop one at a time. With heavier rows than this, that is too slow.
const MAX_SWAP_DEMAND: u64 = 32;
/// A search is far behind once the incumbent is smaller by one clique in this many. Short of that, its own way may yet win.
const FAR_BEHIND: u64 = 500;
/// The factor on its share while another search has a smaller cover.
const TRAILING: f64 = 1.0 / 16.0;

/// The swap search in one of its two forms.
enum Swaps<'a> {
    Edges(EdgeSwapSearch<'a>),
    Rows(SwapSearch<'a>),
}

/// Improves a cover by regrowing it and by swaps.
pub struct GraphSearch<'a> {
    remainder: &'a Remainder,
    /// It holds the best cover.
    regrow: Regrow<'a>,
    /// Swaps from that cover, if they have been set up.
    swaps: Option<Swaps<'a>>,
    can_swap: bool,
    is_swapping: bool,
    /// The cost at the start of this stretch, and its work so far.
    stretch: (u64, u64),
    /// The gain for each unit of work in the last stretch of regrowing, and in that of swaps if there has been one.
    rates: (f64, Option<f64>),
    seed: u64,
    /// Work since its cover last improved.
    pub idle: u64,
}

impl<'a> GraphSearch<'a> {
    /// Starts from a cover with sorted cliques.
    pub fn new(remainder: &'a Remainder, start: Cover, seed: u64) -> Self {
        let rows = &remainder.rows;
        let can_swap =
            rows.len() <= MAX_SWAP_ROWS && (0..rows.len() as u32).all(|row| rows.demand(row) <= MAX_SWAP_DEMAND);
        let (stretch, regrow) = ((start.cost(), 0), Regrow::new(remainder, start, seed));
        Self {
            remainder,
            regrow,
            swaps: None,
            can_swap,
            is_swapping: false,
            stretch,
            rates: (0.0, None),
            seed,
            idle: 0,
        }
    }

    pub fn cost(&self) -> u64 {
        self.regrow.cover.cost()
    }

    /// Whether it swaps edges, which goes on gaining for long.
    pub fn is_lasting(&self) -> bool {
        self.can_swap && suits_edge_swaps(&self.remainder.rows)
    }

    /// Keeps it to regrowing, unless it is lasting.
    pub fn for_polishing(mut self) -> Self {
        self.can_swap = self.is_lasting();
        self
    }

    /// Searches for one turn, and gives the work done.
    pub fn improve(&mut self, context: &Context) -> u64 {
        let (before, rows) = (self.cost(), self.remainder.rows.len() as u64);
        let turn = (WORK_PER_ROW * rows).min(TURN);
        let work = if self.is_swapping { self.swap(context, turn) } else { self.regrow.improve(context, turn) };
        if !self.is_swapping && self.cost() < before {
            self.swaps = None;
        }
        self.idle = if self.cost() < before { 0 } else { self.idle + work };
        self.stretch.1 += work;
        if self.stretch.1 >= STRETCH_PER_ROW * rows {
            self.next_stretch();
        }
        work
    }

    /// Starts again from the incumbent, if another search on the graph has left this one far behind.
    fn catch_up(&mut self, context: &Context) {
        let incumbent = context.incumbent();
        if incumbent.bounds.cover < self.cost() - self.cost() / FAR_BEHIND {
            let places = Places::of(context.problem.graph.vertex_count(), &self.remainder.ordered.original);
            let mut cover = Cover { cliques: Lists::default(), multiplicities: incumbent.cover.multiplicities.clone() };
            incumbent.cover.cliques.iter().for_each(|clique| cover.cliques.push_iter(places.among(clique)));
            cover.cliques.sort_and_dedup();
            (self.stretch, self.regrow.cover, self.swaps) = ((cover.cost(), 0), cover, None);
        }
    }

    fn next_stretch(&mut self) {
        let (cost, (before, work)) = (self.cost(), self.stretch);
        let rate = (before - cost) as f64 / work as f64;
        self.stretch = (cost, 0);
        self.rates = if self.is_swapping { (self.rates.0, Some(rate)) } else { (rate, self.rates.1) };
        // The swaps for edges do their own regrowing, and would lose their weights in a pause.
        self.is_swapping = suits_edge_swaps(&self.remainder.rows)
            || self.rates.1.map_or(before - cost <= before / SLOW, |swapping| swapping >= self.rates.0);
        self.is_swapping &= self.can_swap;
    }

    fn swap(&mut self, context: &Context, mut work: u64) -> u64 {
        let (_timer, cost, rows) = (context.start(SWAPS), self.cost(), &self.remainder.rows);
        let (start, interrupted) = (&self.regrow.cover, || context.is_over());
        self.swaps = self.swaps.take().or_else(|| match suits_edge_swaps(rows) {
            true => Some(Swaps::Edges(EdgeSwapSearch::new(self.remainder, &start.cliques, self.seed))),
            false => SwapSearch::new(self.remainder, start, self.seed, &context.stop).map(Swaps::Rows),
        });
        let better = match &mut self.swaps {
            Some(Swaps::Edges(search)) => {
                search.run(work, &interrupted);
                ((search.best_size as u64) < cost).then(|| search.best())
            }
            Some(Swaps::Rows(search)) => {
                work = search.run(work, &interrupted);
                ((search.best_size as u64) < cost).then(|| search.best())
            }
            None => None,
        };
        if let Some(cover) = better {
            self.regrow.cover = cover;
            self.regrow.offer(context);
        }
        work.max(1)
    }
}

fn suits_edge_swaps(rows: &Rows) -> bool {
    rows.t() == 2 && rows.equal_demand() == Some(1)
}

impl Task for GraphSearch<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        self.catch_up(context);
        if !self.can_swap {
            context.log.skipped(SWAPS, "the rows are too many or too heavy");
        }
        let work = self.improve(context);
        if context.settings.gives_up() && self.idle > PATIENCE_PER_ROW * self.remainder.rows.len() as u64 {
            return Turn::stalled(context, if self.is_swapping { SWAPS } else { REGROW });
        }
        let is_leading = self.cost() <= context.bounds().cover;
        Turn::Worked { work, share: context.share() * if is_leading { 1.0 } else { TRAILING } }
    }
}

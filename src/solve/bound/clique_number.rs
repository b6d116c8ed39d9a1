//! The counting bound: no clique holds more rows than a largest one has t-cliques, so each row can have that share.

use crate::certificate::{Cover, FractionalPacking};
use crate::graph::max_clique::CliqueProblem;
use crate::graph::{CompactGraph, Vertex};
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const CLIQUE_NUMBER: Technique = Technique::new("counting bound", "clique_search");
/// The certificate lists every row, so with more than this it is too long to be of use.
const MAX_ROWS: usize = 2_000_000;
/// Each run starts afresh with this many times the work of the last, so that little of it is repeated.
const GROWTH: u64 = 4;
/// The checker repeats the search in another order, which takes a few times as long on a random graph, and on some graphs
/// far longer. It is allowed this many times the work, since a check that is cut short must begin again.
const CHECKING_PER_SEARCH: u64 = 8;
/// After a run of this much work, the checker could not repeat the search in any usual time limit.
const MAX_WORK: u64 = 64 * TURN;

/// Looks for a largest clique, for longer each time.
pub struct CountingBound<'a> {
    remainder: &'a Remainder,
    largest: Vec<Vertex>,
    /// Whether no clique is larger.
    is_largest: bool,
    weight: u64,
    work: u64,
}

impl<'a> CountingBound<'a> {
    /// The task, unless a clique of `cover` is already too large for the bound to be the best.
    pub fn new(context: &Context, remainder: &'a Remainder, cover: &Cover) -> Option<Self> {
        let rows = &remainder.rows;
        if rows.len() > MAX_ROWS {
            context.log.skipped(CLIQUE_NUMBER, format_args!("its certificate would list more than {MAX_ROWS} rows"));
            return None;
        }
        let largest = cover.cliques.iter().max_by_key(|clique| clique.len())?.to_vec();
        let weight = (0..rows.len() as u32).map(|row| rows.demand(row)).sum();
        let task = Self { remainder, largest, is_largest: false, weight, work: TURN / 64 };
        if task.share(context).is_none() {
            context.log.skipped(CLIQUE_NUMBER, "the cliques are too large for it to beat the packing");
            return None;
        }
        Some(task)
    }

    /// The number of t-cliques in the largest clique so far, if the bound from that is the best.
    fn share(&self, context: &Context) -> Option<u64> {
        let size = self.largest.len() as u64;
        let held = (0..self.remainder.rows.t() as u64)
            .try_fold(1u64, |held, index| Some(held.checked_mul(size - index)? / (index + 1)))?;
        (self.weight.div_ceil(held) > context.bounds().cover_bound).then_some(held)
    }

    fn search(&mut self, context: &Context) {
        let graph = CompactGraph::Lists(self.remainder.ordered.graph.clone()).compacted();
        let order: Vec<Vertex> = graph.vertices().collect();
        let problem = CliqueProblem { graph: &graph, weights: &vec![1; order.len()], order: &order };
        self.is_largest = problem.improve(&mut self.largest, self.work, &|| context.is_over());
    }

    /// Offers each row the same share, and says whether the checker accepted that in time.
    fn offer(&self, context: &Context, denominator: u64) -> bool {
        let rows = &self.remainder.rows;
        let cliques = self.remainder.originals(rows.cliques().iter());
        let packing = FractionalPacking { denominator, cliques, numerators: vec![1; rows.len()] };
        context.offer_fractional_packing(packing, self.weight.div_ceil(denominator), CHECKING_PER_SEARCH * self.work)
    }
}

impl Task for CountingBound<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        let _timer = context.start(CLIQUE_NUMBER);
        let mut work = 0;
        if !self.is_largest {
            self.search(context);
            work += self.work;
        }
        let Some(denominator) = self.share(context) else {
            return Turn::give_up(context, CLIQUE_NUMBER, "it cannot beat the best bound");
        };
        if self.is_largest {
            if self.offer(context, denominator) {
                return Turn::Done;
            }
            work += CHECKING_PER_SEARCH * self.work;
        }
        if self.work >= MAX_WORK {
            return Turn::give_up(context, CLIQUE_NUMBER, "the clique number is too hard to prove");
        }
        self.work *= GROWTH;
        Turn::Worked { work, share: context.share() }
    }
}

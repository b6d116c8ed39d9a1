//! The counting bound: no clique holds more rows than a largest one has t-cliques, so each row can have that share.

use super::max_clique;
use crate::certificate::{Cover, FractionalPacking};
use crate::graph::Vertex;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const CLIQUE_NUMBER: Technique = Technique::new("counting bound", "clique_search");
/// The certificate lists every row, so with more than this it is too long to be of use.
const MAX_ROWS: usize = 2_000_000;
/// Each run starts afresh with this many times the work of the last, so that little of it is repeated.
const GROWTH: u64 = 4;
/// The checker repeats the search, and takes about this many times as long, with this much more for each row.
const CHECKING: (u64, u64) = (10, 1000);
/// After a run of this much work, the checker could not repeat the search in any usual time limit.
const MAX_WORK: u64 = 64 * TURN;

/// Looks for a largest clique, for longer each time.
pub struct CountingBound<'a> {
    remainder: &'a Remainder,
    largest: Vec<Vertex>,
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
        let task = Self { remainder, largest, weight, work: TURN / 64 };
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
}

impl Task for CountingBound<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        let (_timer, Remainder { ordered, rows, .. }) = (context.start(CLIQUE_NUMBER), self.remainder);
        let is_largest = max_clique::improve(ordered, &mut self.largest, self.work, &|| context.stop.is_due());
        let Some(denominator) = self.share(context) else {
            return Turn::give_up(context, CLIQUE_NUMBER, "it cannot beat the best bound");
        };
        if is_largest {
            let cliques = self.remainder.originals(rows.cliques().iter());
            let packing = FractionalPacking { denominator, cliques, numerators: vec![1; rows.len()] };
            let checking = CHECKING.0 * self.work / GROWTH + CHECKING.1 * rows.len() as u64;
            context.offer_fractional_packing(packing, self.weight.div_ceil(denominator), checking);
            return Turn::Done;
        } else if self.work >= MAX_WORK {
            return Turn::give_up(context, CLIQUE_NUMBER, "the clique number is too hard to prove");
        }
        self.work *= GROWTH;
        Turn::Worked { work: self.work / GROWTH, share: context.share() }
    }
}

//! Fractional packings on the graph, with no list of its maximal cliques.
//!
//! The linear program is solved for some candidate rows. Its dual, once repaired, is a fractional packing of the whole
//! graph. The rows that its primal leaves short are the next candidates.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;

use super::candidates::Pool;
use super::fractional_cover;
use super::graph_packing::SharedPacking;
use super::restricted_program::RestrictedProgram;
use super::row_graph::RowGraph;
use crate::certificate::FractionalPacking;
use crate::parallel::lock;
use crate::problem::Goal;
use crate::solve::model::dual::DENOMINATOR;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const FRACTIONAL_PACKING: Technique = Technique::new("fractional packing", "lp");
/// The new candidates for each packed row. Fewer take more choices to reach the optimum, and more take longer each.
const BREADTH: f32 = 3.0;
/// The first candidates have at most this pressure from the packing.
const FIRST_PRESSURE: f32 = 6.0;
/// A row without a share stays a candidate while it is covered less than this many times its demand, lest it come back.
const KEPT_COVERAGE: f64 = 1.1;
/// The rounds of pricing for one choice of candidates. After the most, new rows gain more than new columns.
const ROUNDS: std::ops::RangeInclusive<u32> = 4..=10;
/// Pricing ends sooner once it finds a column for fewer than one row in this many.
const FEW_COLUMNS: usize = 100;
/// The checker's search mostly takes less work than the repair. It is allowed this many times as much, and a turn more.
const CHECKING_PER_REPAIR: u64 = 20;
/// Rows with more than this share become candidates for the packing search.
const LARGE_SHARE: u32 = DENOMINATOR / 20;
/// A choice of candidates that closes this share of the gap earns the full claim on the threads. Without such gains the
/// claim halves each time, down to the least.
const GOOD_GAIN: f64 = 0.02;
const LEAST_PROSPECTS: f64 = 0.03;
/// What any turn costs, however small the program.
const LEAST_WORK: u64 = 20_000;

/// Raises the bound, one choice of candidates after another.
pub struct FractionalPackingSearch<'a> {
    remainder: &'a Remainder,
    shared: Arc<SharedPacking>,
    program: Option<RestrictedProgram>,
    /// Whether the next turn chooses new candidates.
    is_solved: bool,
    breadth: f32,
    /// Its claim on the threads, as a share of the gap.
    prospects: f64,
    /// The value of its best fractional packing, and the work since that last raised its bound.
    best: f64,
    idle: u64,
    rng: Rng,
}

impl<'a> FractionalPackingSearch<'a> {
    pub fn new(remainder: &'a Remainder, shared: &Arc<SharedPacking>, seed: u64) -> Self {
        let (shared, rng) = (Arc::clone(shared), Rng::with_seed(seed));
        Self {
            remainder,
            shared,
            program: None,
            is_solved: true,
            breadth: BREADTH,
            prospects: 1.0,
            best: 0.0,
            idle: 0,
            rng,
        }
    }

    /// Sets up the program of new candidates, adding to `work`. `None` if stopped.
    fn choose_rows(&mut self, context: &Context, work: &mut u64) -> Option<()> {
        let (remainder, packing, rng, stop) = (self.remainder, self.shared.get(), &mut self.rng, &context.stop);
        let (mut pool, mut kept);
        if let Some(program) = &self.program {
            (pool, kept) = (Pool::new(remainder, 1.0), program.tight_rows(KEPT_COVERAGE));
            let cliques = program.used_cliques();
            if context.settings.goal == Goal::Packing {
                fractional_cover::offer(context, remainder, &cliques, work, rng);
            }
            for (clique, amount) in cliques {
                (!stop.is_due()).then(|| pool.press_within(clique, amount as f32, rng))?;
            }
        } else {
            (pool, kept) = (Pool::new(remainder, FIRST_PRESSURE), Vec::new());
            pool.press_with(&packing, rng, stop)?;
        }
        kept.extend(&packing.rows);
        let candidates = pool.choose((&packing, &self.shared.keys), kept, self.breadth, work, rng, stop)?;
        match RowGraph::new(remainder, candidates, work, stop) {
            Some(graph) => {
                self.program = Some(RestrictedProgram::new(graph, self.program.as_ref(), work, rng, stop)?);
                self.is_solved = false;
            }
            None => (self.breadth, self.prospects) = (self.breadth / 2.0, self.prospects / 2.0),
        }
        Some(())
    }

    /// Offers the repaired dual, and gives its value. It adds to `work`. `None` if stopped.
    fn offer(&self, context: &Context, program: &RestrictedProgram, work: &mut u64) -> Option<f64> {
        let (mut support, RowGraph { candidates, worth, .. }) = (program.support(), &program.graph);
        support.repair(&context.stop)?;
        *work += support.work();
        let shared = || {
            support
                .rows
                .iter()
                .zip(&support.shares)
                .filter(|&(_, &share)| share > 0)
                .map(|(&own, &share)| (own as usize, share))
        };
        let value: u128 = shared().map(|(own, share)| u128::from(worth[own]) * u128::from(share)).sum();
        let cliques = self.remainder.originals(shared().map(|(own, _)| &candidates.cliques[own]));
        let checking = CHECKING_PER_REPAIR * support.work() + TURN;
        let packing = FractionalPacking {
            denominator: DENOMINATOR.into(),
            cliques,
            numerators: shared().map(|(_, share)| share.into()).collect(),
        };
        context.offer_fractional_packing(packing, value.div_ceil(DENOMINATOR.into()) as u64, checking);
        *lock(&self.shared.support) =
            shared().filter(|&(_, share)| share > LARGE_SHARE).map(|(own, _)| candidates.rows[own]).collect();
        Some(value as f64 / f64::from(DENOMINATOR))
    }

    fn step(&mut self, context: &Context, work: &mut u64) -> Option<()> {
        let Some(program) = self.program.as_mut().filter(|_| !self.is_solved) else {
            return self.choose_rows(context, work);
        };
        let added;
        (*work, added) = program.round(&mut self.rng, &context.stop);
        if program.rounds >= *ROUNDS.end()
            || (program.rounds >= *ROUNDS.start() && added < program.graph.worth.len() / FEW_COLUMNS)
        {
            let value = self.offer(context, self.program.as_ref()?, work)?;
            let gain = (value - self.best) / context.bounds().gap(Goal::Cover).max(1) as f64;
            self.prospects = (self.prospects / 2.0).max(gain / GOOD_GAIN).clamp(LEAST_PROSPECTS, 1.0);
            self.idle = if value.ceil() > self.best.ceil() { 0 } else { self.idle };
            (self.best, self.is_solved) = (self.best.max(value), true);
        }
        Some(())
    }
}

impl Task for FractionalPackingSearch<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        if context.settings.gives_up() && self.idle > PATIENCE_PER_ROW * self.remainder.rows.len() as u64 {
            return Turn::stalled(context, FRACTIONAL_PACKING);
        }
        if self.shared.is_rough.load(Relaxed) {
            return Turn::Waiting;
        }
        let (_timer, mut work) = (context.start(FRACTIONAL_PACKING), 0);
        if self.step(context, &mut work).is_none() {
            return Turn::Done;
        }
        work += LEAST_WORK;
        self.idle += work;
        Turn::Worked { work, share: self.prospects * context.share() }
    }
}

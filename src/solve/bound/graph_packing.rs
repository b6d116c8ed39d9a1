//! The search for better packings on the graph. Each round chooses candidate rows around the best packing, and anneals
//! an independent set of the graph in which they conflict.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use fastrand::Rng;

use super::annealing::{Conflicts, PackingAnnealer};
use super::candidates::Pool;
use super::row_graph::RowGraph;
use crate::graph::{Places, UnionFind};
use crate::parallel::lock;
use crate::problem::Goal;
use crate::solve::greedy::packing::Packing;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, Task, Turn};
use crate::solve::run::technique::Technique;

const GRAPH_PACKING: Technique = Technique::new("graph packing search", "local_search");
/// The candidates for each packed row in the first round, which must be quick on a huge graph, and at most. Each round has
/// that first number more. More than the most hardly improve the packing, and slow every move.
const BREADTH: (f32, f32) = (1.5, 6.0);
/// The most pressure on a candidate in the first round, while there is much to gain nearby, and at most. Each round allows
/// 1 more.
const PRESSURE: (f32, f32) = (1.5, 5.5);
/// How many times as long the first round anneals as it took to prepare, and the most for any round.
const ANNEALING: (f64, f64) = (0.3, 16.0);
/// That figure grows by this factor in each round.
const GROWTH: f64 = 1.6;
/// The rounds for which the linear program waits.
const ROUGH_ROUNDS: u32 = 2;
/// At the start of a round, a move that loses a row is taken about once in 800 tries.
const HEAT: f64 = 0.15;
/// A round that closes this share of the gap earns the full claim on the threads. Without such
/// gains the claim falls to a quarter each time, down to the least for the goal of a cover or of a packing.
const GOOD_GAIN: f64 = 0.05;
const LEAST_PROSPECTS: (f64, f64) = (0.01, 0.25);

/// The best packing of the remainder and the rows' keys, for all the searches that start from them.
pub struct SharedPacking {
    best: Mutex<Arc<Packing>>,
    pub keys: Vec<u8>,
    /// Whether the packing search is still in its first rounds, which gain far more for their work than any other bound.
    pub is_rough: AtomicBool,
    /// The rows that have a large share in the best fractional packing. The best packings are mostly among them.
    pub support: Mutex<Vec<u32>>,
}

impl SharedPacking {
    pub fn new(packing: Packing, keys: Vec<u8>) -> Self {
        Self { best: Arc::new(packing).into(), keys, is_rough: AtomicBool::new(false), support: Mutex::default() }
    }

    pub fn get(&self) -> Arc<Packing> {
        Arc::clone(&lock(&self.best))
    }

    /// Keeps `packing` unless it is worse.
    pub fn offer(&self, context: &Context, remainder: &Remainder, packing: Packing) {
        packing.offer(context, remainder);
        let best = &mut *lock(&self.best);
        if packing.value(&remainder.rows) >= best.value(&remainder.rows) {
            *best = Arc::new(packing);
        }
    }
}

/// For each vertex of a row graph, whether it is packed and what its packed neighbours are worth.
struct Blocked<'a> {
    graph: &'a RowGraph,
    is_packed: Vec<bool>,
    loads: Vec<u64>,
    work: u64,
}

impl Conflicts for Blocked<'_> {
    #[inline]
    fn least_loss(&self, row: u32) -> u64 {
        self.loads[row as usize]
    }

    fn blockers(&mut self, row: u32, mut visit: impl FnMut(u32) -> bool) -> u64 {
        let mut left = self.loads[row as usize];
        let read = self.graph.neighbours[row as usize].iter().take_while(|&&other| {
            if self.is_packed[other as usize] {
                left -= self.graph.worth[other as usize];
                return visit(other) && left > 0;
            }
            left > 0
        });
        read.count() as u64 + std::mem::take(&mut self.work)
    }

    fn set_packed(&mut self, row: u32, packed: bool) {
        let (others, worth) = (&self.graph.neighbours[row as usize], self.graph.worth[row as usize]);
        let change = if packed { worth } else { worth.wrapping_neg() };
        others.iter().for_each(|&other| self.loads[other as usize] = self.loads[other as usize].wrapping_add(change));
        self.is_packed[row as usize] = packed;
        self.work += 30 + others.len() as u64;
    }
}

/// Improves the shared packing.
pub struct GraphPackingSearch<'a> {
    remainder: &'a Remainder,
    shared: Arc<SharedPacking>,
    /// It falls when a graph of the candidates proves too large.
    most_breadth: f32,
    /// Its claim on the threads, as a share of the gap.
    prospects: f64,
    rounds: u32,
    /// Work since the packing last improved.
    idle: u64,
    rng: Rng,
}

impl<'a> GraphPackingSearch<'a> {
    pub fn new(remainder: &'a Remainder, shared: &Arc<SharedPacking>, seed: u64) -> Self {
        shared.is_rough.store(true, Relaxed);
        Self {
            remainder,
            shared: Arc::clone(shared),
            most_breadth: BREADTH.1,
            prospects: 1.0,
            rounds: 0,
            idle: 0,
            rng: Rng::with_seed(seed),
        }
    }

    /// Gives the work done, and the gain.
    fn round(&mut self, context: &Context) -> Option<(u64, u64)> {
        let (remainder, start, stop) = (self.remainder, self.shared.get(), &context.stop);
        let pressure = (PRESSURE.0 + self.rounds as f32).min(PRESSURE.1);
        let (mut pool, mut work) = (Pool::new(remainder, pressure), 0);
        pool.press_with(&start, &mut self.rng, stop)?;
        let breadth = (BREADTH.0 * (1 + self.rounds) as f32).min(self.most_breadth);
        let kept = [&start.rows[..], &lock(&self.shared.support)].concat();
        let candidates = pool.choose((&start, &self.shared.keys), kept, breadth, &mut work, &mut self.rng, stop)?;
        let Some(graph) = RowGraph::new(remainder, candidates, &mut work, stop) else {
            self.most_breadth = breadth / 2.0;
            return Some((work, 0));
        };
        let (count, before) = (graph.worth.len(), graph.numbers(&start.rows));
        let blocked = Blocked { graph: &graph, is_packed: vec![false; count], loads: vec![0; count], work: 0 };
        let mut annealer = PackingAnnealer::new(blocked, &graph.worth, &before);
        let movable: Vec<u32> = (0..count as u32)
            .filter(|&row| !graph.neighbours[row as usize].is_empty() || !annealer.holds(row))
            .collect();
        self.rounds += 1;
        let annealing = (work as f64 * (ANNEALING.0 * GROWTH.powi(self.rounds as i32 - 1)).min(ANNEALING.1)) as u64;
        if !movable.is_empty() {
            annealer.anneal(&movable, HEAT, annealing, &mut self.rng, &|| context.is_over());
        }
        let mut packing = Packing::default();
        for own in merge(&graph, &before, annealer.packing()) {
            packing.push(graph.candidates.rows[own as usize], &graph.candidates.cliques[own as usize]);
        }
        let gain = packing.value(&remainder.rows) - start.value(&remainder.rows);
        self.shared.offer(context, remainder, packing);
        Some((work + annealing, gain))
    }
}

/// The better of two independent sets in each connected region of their difference, in increasing order. Ties go to `new`.
fn merge(graph: &RowGraph, old: &[u32], new: &[u32]) -> Vec<u32> {
    let count = graph.worth.len();
    let (old, new, mut regions) = (Places::of(count, old), Places::of(count, new), UnionFind::new(count));
    for &row in new.members().iter().filter(|&&row| !old.contains(row)) {
        graph.neighbours[row as usize]
            .iter()
            .filter(|&&other| old.contains(other))
            .for_each(|&other| _ = regions.join(row, other));
    }
    let mut gains = vec![0i128; count];
    for (set, sign) in [(&old, -1), (&new, 1)] {
        set.members()
            .iter()
            .for_each(|&row| gains[regions.find(row) as usize] += sign * i128::from(graph.worth[row as usize]));
    }
    (0..count as u32)
        .filter(|&row| if gains[regions.find(row) as usize] >= 0 { &new } else { &old }.contains(row))
        .collect()
}

impl Task for GraphPackingSearch<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        if context.settings.gives_up() && self.idle > PATIENCE_PER_ROW * self.remainder.rows.len() as u64 {
            return Turn::stalled(context, GRAPH_PACKING);
        }
        let _timer = context.start(GRAPH_PACKING);
        let outcome = self.round(context);
        self.shared.is_rough.store(outcome.is_some_and(|(_, gain)| gain > 0) && self.rounds < ROUGH_ROUNDS, Relaxed);
        let Some((work, gain)) = outcome else { return Turn::Done };
        self.idle = if gain > 0 { 0 } else { self.idle + work };
        let (goal, gain) =
            (context.settings.goal, gain as f64 / context.bounds().gap(context.settings.goal).max(1) as f64);
        let least = if goal == Goal::Cover { LEAST_PROSPECTS.0 } else { LEAST_PROSPECTS.1 };
        self.prospects = (self.prospects / 4.0).max(gain / GOOD_GAIN).clamp(least, 1.0);
        Turn::Worked { work, share: self.prospects * context.share() }
    }
}

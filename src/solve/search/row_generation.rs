//! Solving when even the open t-cliques are too many to list.
//!
//! A cover is completed by finding an open t-clique and growing it, until there is none. The t-cliques found on the way
//! make a small relaxation. Its bound holds for the whole problem, and its cover is the next one to complete; when
//! that cover needs no completion, it is optimal.

use std::sync::Arc;

use fastrand::Rng;

use crate::certificate::Cover;
use crate::graph::bits::{self, Sets};
use crate::graph::{Lists, Places, Vertex};
use crate::solve::greedy::cover::GREEDY_COVER;
use crate::solve::greedy::packing;
use crate::solve::kernel;
use crate::solve::model::kernel::{Extent, Kernel};
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::Rows;
use crate::solve::reduce::indexed_cover::IndexedCover;
use crate::solve::reduce::open_rows::{OpenRowFinder, Subproblem};
use crate::solve::reduce::uncovered::Next;
use crate::solve::run::context::Context;
use crate::solve::run::error::SolveError;
use crate::solve::run::schedule::{TURN, Tasks};
use crate::solve::run::stop::Stop;
use crate::solve::run::technique::Technique;

const ROW_GENERATION: Technique = Technique::new("row generation", "row_generation");
/// The most vertices that a cover's cliques may hold in all. Each takes 40 bytes, with its index and its copies.
const MAX_COVER_ENTRIES: usize = 100_000_000;
/// Without a relaxation to guide them, this many greedy covers are tried.
const RESTARTS: usize = 20;
/// A relaxation that brought no new row is solved again with this many times the work.
const GROWTH: u64 = 4;
/// The most entries in a relaxation's columns. It is solved again in each round, so it must stay small.
const MAX_COLUMN_ENTRIES: usize = 30_000_000;

/// Bounds the parts of a kernel, and gives the tasks that carry on.
pub type OpenKernel = fn(&Context, &Arc<Kernel>) -> Tasks<'static>;

struct RowGeneration<'a> {
    subproblem: &'a Subproblem<'a>,
    /// The forced steps.
    base: &'a IndexedCover,
    /// The t-cliques from which cliques were grown, and what the forced steps leave of their weights.
    seeds: (Lists, Vec<u64>),
    rng: Rng,
}

/// Searches until the solve is over, or nothing is left to try. `open` gives the tasks that work on a kernel.
pub fn solve(
    context: &Context,
    subproblem: &Subproblem<'_>,
    base: &IndexedCover,
    open: OpenKernel,
) -> Result<(), SolveError> {
    let mut search =
        RowGeneration { subproblem, base, seeds: Default::default(), rng: Rng::with_seed(context.settings.seed) };
    let timer = context.start(GREEDY_COVER);
    search.complete(context, &context.start_cover().unwrap_or_default(), &context.stop.with_grace())?;
    drop(timer);
    context.set_phase("searching");
    let (mut restarts, mut effort) = (0, TURN);
    while !context.is_over() && restarts < RESTARTS {
        let _timer = context.start(ROW_GENERATION);
        let (seeds, demands) = std::mem::take(&mut search.seeds);
        search.seeds = sort_rows(seeds, &demands);
        let rows = Rows::new(
            subproblem.ordered.original.len(),
            context.problem.t,
            search.seeds.0.clone(),
            search.seeds.1.clone(),
        );
        let start = relaxed_cover(context, Remainder::around(&subproblem.ordered, rows), effort, open);
        restarts += usize::from(start.is_none());
        let known = search.seeds.1.len();
        if search.complete(context, &start.unwrap_or_default(), &context.stop).is_err() {
            break;
        }
        if search.seeds.1.len() == known {
            effort = effort.saturating_mul(GROWTH);
            restarts += 1;
        }
    }
    Ok(())
}

/// Solves the relaxation for about `effort`, and gives its cover.
fn relaxed_cover(context: &Context, relaxation: Remainder, effort: u64, open: OpenKernel) -> Option<Cover> {
    let threads = context.settings.threads;
    if relaxation.rows.len() == 0 {
        return None;
    }
    packing::first(context, &relaxation);
    let kernel =
        kernel::build(context, &relaxation, MAX_COLUMN_ENTRIES.min(context.limits.column_entries), Extent::Sample)?;
    open(context, &kernel).run(context, threads, effort);
    context.adopt(&kernel);
    Some(kernel.cover())
}

impl RowGeneration<'_> {
    /// Completes `start`, which is in the whole graph's numbering, and offers the cover.
    fn complete(&mut self, context: &Context, start: &Cover, stop: &Stop) -> Result<(), SolveError> {
        let (subproblem, ordered) = (self.subproblem, &self.subproblem.ordered);
        let places = Places::of(subproblem.problem.graph.vertex_count(), &ordered.original);
        let (mut taken, mut common) = (self.base.clone(), Vec::new());
        for (clique, times) in start.iter().filter(|(clique, _)| places.among(clique).count() >= subproblem.problem.t) {
            let mut clique: Vec<Vertex> = places.among(clique).collect();
            ordered.graph.common_neighbours(&clique, &mut common);
            while let Some(v) = common.pop() {
                clique.push(v);
                common.retain(|&u| ordered.graph.has_edge(u, v));
            }
            taken.push(&clique, times);
        }
        let mut finder = OpenRowFinder::new(subproblem);
        for root in ordered.graph.vertices() {
            let (later, mut new) = (ordered.later(root), Cover::default());
            let vertices =
                |places: &[u32]| places.iter().map(|&place| later[place as usize]).chain([root]).collect::<Vec<_>>();
            let room = MAX_COVER_ENTRIES.saturating_sub(taken.cover.cliques.items().len());
            let mut held = vec![0; later.len()];
            let flow = finder.visit(root, &taken, stop, &mut |found, need| {
                self.add_seed(&vertices(found.members));
                let members = grown(found.members, found.adjacency, &mut held, &mut self.rng);
                new.push(&vertices(&members), need);
                if new.cliques.items().len() > room || stop.is_due() { Next::Stop } else { Next::Take(members, need) }
            });
            if let Some(reason) = stop.reason() {
                return Err(SolveError::NoCover(reason));
            } else if flow.is_break() {
                let why = format!("even a first cover's cliques would hold more than {MAX_COVER_ENTRIES} vertices");
                return Err(SolveError::TooLarge(Box::new(why.into())));
            }
            new.iter().for_each(|(clique, times)| taken.push(clique, times));
        }
        let mut cover = Cover::default();
        for (clique, times) in taken.cover.iter().skip(self.base.cover.cliques.len()) {
            cover.push(&ordered.originals(clique).collect::<Vec<_>>(), times);
        }
        context.offer_cover(cover);
        Ok(())
    }

    fn add_seed(&mut self, row: &[Vertex]) {
        let holding = self.base.holding(row[0]).filter(|(clique, _)| row.iter().all(|v| clique.contains(v)));
        self.seeds.1.push(self.subproblem.weight(row.iter().copied()) - holding.map(|(_, times)| times).sum::<u64>());
        self.seeds.0.push(row);
    }
}

/// Extends `members` to a maximal clique, by the vertices that keep most candidates and have been `held` least.
fn grown(members: &[u32], adjacency: &Sets, held: &mut [u32], rng: &mut Rng) -> Vec<u32> {
    let (mut clique, mut candidates, mut degrees) = (members.to_vec(), Vec::new(), Vec::new());
    bits::fill(&mut candidates, adjacency.len());
    let mut joined = 0;
    loop {
        clique[joined..].iter().for_each(|&member| bits::intersect(&mut candidates, adjacency.get(member as usize)));
        joined = clique.len();
        let choices: Vec<u32> = bits::members(&candidates).map(|place| place as u32).collect();
        adjacency.overlaps(&choices, &candidates, &mut degrees);
        clique.extend(
            choices
                .iter()
                .zip(&degrees)
                .filter(|&(_, &degree)| degree as usize + 1 == choices.len())
                .map(|(&choice, _)| choice),
        );
        if clique.len() == joined {
            let best = choices
                .iter()
                .zip(&degrees)
                .max_by_key(|&(&choice, &degree)| (degree, !held[choice as usize], rng.u32(..)));
            let Some((&choice, _)) = best else { break };
            clique.push(choice);
        }
    }
    clique.iter().for_each(|&member| held[member as usize] += 1);
    clique
}

/// Sorts each t-clique, and then all of them, with their demands. Repeats are dropped.
fn sort_rows(mut cliques: Lists, demands: &[u64]) -> (Lists, Vec<u64>) {
    cliques.sort_and_dedup();
    let mut order: Vec<(&[Vertex], u64)> = cliques.iter().zip(demands.iter().copied()).collect();
    order.sort();
    order.dedup_by_key(|&mut (clique, _)| clique);
    (order.iter().map(|&(clique, _)| clique).collect(), order.iter().map(|&(_, demand)| demand).collect())
}

//! Solving when even the open t-cliques are too many to list.
//!
//! A cover is completed by finding an open t-clique and growing it, until there is none. The t-cliques found on the way
//! make a small relaxation. Its bound holds for the whole problem, and its cover is the next one to complete; when
//! that cover needs no completion, it is optimal.

use std::sync::Arc;

use fastrand::Rng;

use super::packing::GraphPacker;
use crate::certificate::Cover;
use crate::graph::bits::{self, Sets};
use crate::graph::{Lists, Places, Vertex};
use crate::solve::board::Board;
use crate::solve::kernel::Kernel;
use crate::solve::remainder::open::{Finder, Subproblem};
use crate::solve::remainder::{Remainder, sort_rows};
use crate::solve::schedule::{self, TURN};
use crate::solve::stop::Stop;
use crate::solve::taken::Taken;
use crate::solve::walk::Next;
use crate::solve::{SolveError, part};

/// The most vertices that a cover's cliques may hold in all.
const MAX_COVER_ENTRIES: usize = 40_000_000;
/// Without a relaxation to guide them, this many greedy covers are tried.
const RESTARTS: usize = 20;

struct Search<'a> {
    subproblem: &'a Subproblem<'a>,
    /// The forced steps.
    base: &'a Taken,
    /// The t-cliques from which cliques were grown, and what the forced steps leave of their weights.
    seeds: (Lists, Vec<u64>),
    rng: Rng,
}

/// Searches until the solve is over, or nothing is left to try.
pub fn solve(board: &Board<'_>, subproblem: &Subproblem<'_>, base: &Taken) -> Result<(), SolveError> {
    let mut search = Search { subproblem, base, seeds: Default::default(), rng: Rng::with_seed(board.settings.seed) };
    board.note("greedy");
    search.complete(board, &Cover::default(), &board.stop.with_grace())?;
    board.set_phase("searching");
    let (mut restarts, mut effort) = (0, TURN);
    while !board.is_over() && restarts < RESTARTS {
        let (seeds, demands) = std::mem::take(&mut search.seeds);
        search.seeds = sort_rows(seeds, &demands);
        let start = relaxed_cover(
            board,
            Remainder::around(&subproblem.ordered, search.seeds.0.clone(), search.seeds.1.clone()),
            effort,
        );
        restarts += usize::from(start.is_none());
        let known = search.seeds.1.len();
        if search.complete(board, &start.unwrap_or_default(), board.stop).is_err() {
            break;
        }
        if search.seeds.1.len() == known {
            effort = effort.saturating_mul(4);
            restarts += 1;
        }
    }
    Ok(())
}

/// Solves the relaxation for about `effort`, and gives its cover.
fn relaxed_cover(board: &Board<'_>, relaxation: Remainder, effort: u64) -> Option<Cover> {
    let threads = board.settings.threads;
    if relaxation.rows.len() == 0 {
        return None;
    }
    GraphPacker::new(&relaxation, (0..relaxation.rows.len() as u32).collect(), board);
    let listing = relaxation.list_columns(relaxation.listing_budget().min(30_000_000), threads, board.stop)?;
    board.note("row_generation");
    let kernel = Arc::new(Kernel::new(&relaxation, listing, true, false, threads, board.stop)?);
    schedule::run(board, part::open(board, &kernel, threads), threads, effort);
    board.adopt(&kernel);
    let mut cover = kernel.forced.cliques.clone();
    kernel.cover_parts(&mut cover);
    Some(cover)
}

impl Search<'_> {
    /// Completes `start`, which is in the whole graph's numbering, and offers the cover.
    fn complete(&mut self, board: &Board<'_>, start: &Cover, stop: &Stop) -> Result<(), SolveError> {
        let (subproblem, ordered) = (self.subproblem, &self.subproblem.ordered);
        let places = Places::of(subproblem.problem.graph.vertex_count(), &ordered.original);
        let (mut taken, mut common) = (self.base.clone(), Vec::new());
        for (clique, times) in start.iter() {
            let mut clique: Vec<Vertex> = places.among(clique).collect();
            ordered.graph.common_neighbours(&clique, &mut common);
            while let Some(v) = common.pop() {
                clique.push(v);
                common.retain(|&u| ordered.graph.has_edge(u, v));
            }
            taken.push(&clique, times);
        }
        let mut finder = Finder::new(subproblem);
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
                return Err(SolveError::TooLarge(format!(
                    "even a first cover's cliques would hold more than {MAX_COVER_ENTRIES} vertices"
                )));
            }
            new.iter().for_each(|(clique, times)| taken.push(clique, times));
        }
        let mut cover = Cover::default();
        for (clique, times) in taken.cover.iter().skip(self.base.cover.cliques.len()) {
            cover.push(&ordered.originals(clique).collect::<Vec<_>>(), times);
        }
        board.offer_cover(cover);
        board.publish();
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

//! Queries about a colouring: whether θ colours are enough for its dearest piece.
//!
//! That piece is peeled again for θ colours, and what is left is decided one component at a time. Of a large component
//! only the vertices around a heavy clique are asked about at first, since a refutation for them holds for all.

use std::cmp::Reverse;
use std::sync::Arc;

use super::query::{Query, RowOrder};
use super::sat_search::{Decision, FEW_CLIQUES, LITERALS_PER_CHOICE, Posed};
use crate::certificate::formula::{MAX_LITERALS, Meaning};
use crate::certificate::{Cover, ProofPart, Symmetry};
use crate::graph::Vertex;
use crate::problem::Goal;
use crate::solve::bound::conflict_clique::ConflictCliqueSearch;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::conflicts::Conflicts;
use crate::solve::model::peeling::Peeling;
use crate::solve::model::pieces::Pieces;
use crate::solve::model::tournament::Tournament;
use crate::solve::reduce::peel::peel;
use crate::solve::run::context::Context;

/// The literals of a component's first query, which the SAT solver loads in a quarter of a second and 100 MB.
const FIRST_LITERALS: u64 = 1 << 20;
/// If the vertices of a query can be coloured, the next has this many times the literals.
const GROWTH: u64 = 4;
/// With more colours than this, a first query has no room for any vertex beyond its clique.
const MAX_COLOURS: u64 = FIRST_LITERALS / LITERALS_PER_CHOICE;
/// The greedy cliques that are tried for the pinned one. Those from vertices of lower degree seldom win.
const GREEDY_CLIQUES: usize = 16;

/// Whether the dearest piece can be coloured with θ colours.
pub struct ColouringDecision<'a> {
    pieces: &'a Pieces,
    round: Option<Round>,
}

/// How far one θ has been decided for one piece.
struct Round {
    piece: usize,
    theta: u64,
    peeling: Peeling,
    /// A cover of each of the peeling's first pieces, which are its components.
    covers: Vec<Cover>,
    /// The size of the next query.
    literals: u64,
}

impl<'a> ColouringDecision<'a> {
    pub fn new(pieces: &'a Pieces) -> Self {
        Self { pieces, round: None }
    }
}

impl Decision for ColouringDecision<'_> {
    fn bounds(&self, context: &Context) -> Bounds {
        context.bounds()
    }

    fn pose(&mut self, context: &Context, theta: u64) -> Posed {
        let Some(piece) = self.pieces.dearest().filter(|_| theta <= MAX_COLOURS) else { return Posed::TooLarge };
        let conflicts = self.pieces.graph(piece);
        self.round.take_if(|round| round.piece != piece || round.theta != theta);
        let round = self.round.get_or_insert_with(|| {
            let peeling = if context.settings.reduce {
                peel(&conflicts, theta, &context.stop)
            } else {
                Peeling::none(&conflicts)
            };
            Round { piece, theta, peeling, covers: Vec::new(), literals: FIRST_LITERALS }
        });
        if round.covers.len() == round.peeling.pieces.len() {
            context.offer_cover(round.peeling.extend(&conflicts, round.covers.iter()));
            return Posed::Answered;
        }
        // With many colours a large formula is seldom decided, so its memory is spent only if SAT was asked for.
        let may_be_large = theta <= FEW_CLIQUES || context.settings.method.is_named();
        if round.literals > if may_be_large { MAX_LITERALS as u64 } else { FIRST_LITERALS } {
            return Posed::TooLarge;
        }
        let component = Arc::new(conflicts.induced(&round.peeling.pieces[round.covers.len()]));
        let found = ConflictCliqueSearch::start(context, Arc::clone(&component), &context.incumbent().packing).best;
        let clique = best_connected(&component, found);
        let order = around_clique(&component, &clique, theta, round.literals);
        let row = |v: Vertex| ([component.original[v as usize]], component.demands[v as usize]);
        Posed::Query(Box::new(Query::new(Goal::Cover, theta, order, row)))
    }

    fn accept(&mut self, _: &Context, query: &Query, solution: &[Meaning]) {
        let Some(round) = &mut self.round else { return };
        if query.rows.len() == round.peeling.pieces[round.covers.len()].len() {
            round.covers.push(query.cover(solution));
            round.literals = FIRST_LITERALS;
        } else {
            round.literals *= GROWTH;
        }
    }

    fn refute(&self, context: &Context, bound: u64, proof: Option<ProofPart>) {
        context.offer_refutation(bound, proof);
    }
}

/// Of `clique` and those that grow greedily from the vertices of highest degree, the heaviest with the most conflicts.
/// Pinning it takes the most colours from the other vertices.
fn best_connected(conflicts: &Conflicts, clique: Vec<Vertex>) -> Vec<Vertex> {
    let Conflicts { graph, demands, .. } = conflicts;
    let mut seeds: Vec<Vertex> = graph.vertices().collect();
    seeds.sort_by_key(|&v| Reverse(graph.degree(v)));
    let mut cliques = vec![clique];
    for &seed in seeds.iter().take(GREEDY_CLIQUES) {
        let mut candidates: Vec<Vertex> = graph.neighbours(seed).collect();
        candidates.sort_by_key(|&v| Reverse(graph.degree(v)));
        cliques.push(graph.greedy_clique([seed].into_iter().chain(candidates)));
    }
    let merit = |clique: &Vec<Vertex>| -> (u64, usize) {
        (clique.iter().map(|&v| demands[v as usize]).sum(), clique.iter().map(|&v| graph.degree(v)).sum())
    };
    cliques.into_iter().max_by_key(merit).unwrap_or_default()
}

/// A clique, and then by falling degree as many vertices as a formula of so many literals has room for with θ colours.
/// Each of those is chosen as the one with the most conflicts with the ones chosen before.
fn around_clique(conflicts: &Conflicts, clique: &[Vertex], theta: u64, literals: u64) -> RowOrder {
    let Conflicts { graph, demands, .. } = conflicts;
    let mut pressures = Tournament::new(graph.vertices().map(|v| graph.degree(v)));
    // For each vertex, the colours that the clique leaves it, and its neighbours that are placed and not in the clique.
    let mut open_colours = vec![theta; conflicts.len()];
    let mut placed_neighbours = vec![0; conflicts.len()];
    let mut rows = clique.to_vec();
    for &v in clique {
        pressures.remove(v);
        for u in graph.neighbours(v) {
            open_colours[u as usize] = open_colours[u as usize].saturating_sub(demands[v as usize]);
            pressures.raise(u, demands[v as usize]);
        }
    }
    let mut size = 0u64;
    while let Some(v) = pressures.winner() {
        let per_colour = LITERALS_PER_CHOICE.saturating_mul(demands[v as usize]);
        let per_colour = per_colour.saturating_add(2 * placed_neighbours[v as usize]);
        size = size.saturating_add(open_colours[v as usize].saturating_mul(per_colour)).saturating_add(theta);
        if size > literals {
            break;
        }
        rows.push(v);
        pressures.remove(v);
        for u in graph.neighbours(v) {
            placed_neighbours[u as usize] += 1;
            pressures.raise(u, demands[v as usize]);
        }
    }
    rows[clique.len()..].sort_by_key(|&v| Reverse(graph.degree(v)));
    RowOrder { rows, symmetry: Symmetry { pinned: clique.len(), blocks: Vec::new() } }
}

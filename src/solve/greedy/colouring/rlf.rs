//! Leighton's recursive largest first, RLF: fill one colour at a time, always with the vertex that has the most
//! neighbours among those that the colour has already ruled out.
//!
//! Its aim is a colour that takes many edges out of the graph. Once few candidates are left, a search can find the best
//! of them for that aim, as in XRLF (Johnson, Aragon, McGeoch and Schevon).

use multiversion::multiversion;

use crate::graph::bits::{self, Sets};
use crate::graph::max_clique::CliqueProblem;
use crate::graph::{BitGraph, CompactGraph, Vertex};
use crate::solve::run::stop::Stop;

/// How each colour is filled.
#[derive(Clone, Copy)]
pub struct Filling {
    /// A step compares at most this many candidates.
    compared: usize,
    /// With at most this many candidates, a search takes over.
    searched: usize,
}

impl Filling {
    pub const PLAIN: Self = Self { compared: usize::MAX, searched: 0 };
    /// On a large random graph this saves a seventh of the colours, in a third of the time.
    pub const WITH_SEARCH: Self = Self { compared: 256, searched: 200 };
}

/// The work of the search for one colour, for each vertex of the graph. On a small graph the local searches do better.
const SEARCH_WORK_PER_VERTEX: u64 = 200;

/// A colouring with the colours 0, 1, 2 and so on. `None` if stopped.
pub fn rlf(graph: &BitGraph, filling: Filling, stop: &Stop) -> Option<Vec<u32>> {
    let count = graph.vertex_count();
    let mut colours = vec![0; count];
    let mut uncoloured = Vec::new();
    bits::fill(&mut uncoloured, count);
    // For each vertex, its uncoloured neighbours.
    let mut degrees: Vec<usize> = (0..count as Vertex).map(|v| graph.degree(v)).collect();
    let mut colour = 0;
    while let Some(first) = bits::members(&uncoloured).max_by_key(|&v| degrees[v]) {
        let mut candidates = uncoloured.clone();
        let mut chosen = vec![first];
        while !chosen.is_empty() {
            if stop.is_due() {
                return None;
            }
            for v in chosen {
                colours[v] = colour;
                bits::remove(&mut uncoloured, v);
                bits::remove(&mut candidates, v);
                bits::subtract(&mut candidates, graph.row(v as Vertex));
                bits::members(graph.row(v as Vertex)).for_each(|u| degrees[u] -= 1);
            }
            chosen = if bits::count(&candidates) <= filling.searched {
                best_set(graph, &candidates, &degrees)
            } else {
                Vec::from_iter(best_candidate(graph, &candidates, &degrees, filling.compared))
            };
        }
        colour += 1;
    }
    Some(colours)
}

/// Of the first candidates, one with the most neighbours that are ruled out, and then the fewest that are not.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "x86_64+popcnt"))]
fn best_candidate(graph: &BitGraph, candidates: &[u64], degrees: &[usize], compared: usize) -> Option<usize> {
    let words: Vec<(usize, u64)> = candidates.iter().copied().enumerate().filter(|&(_, word)| word != 0).collect();
    let mut best = None;
    for v in bits::members(candidates).take(compared) {
        let row = graph.row(v as Vertex);
        let mut among_candidates = 0;
        for &(index, word) in &words {
            among_candidates += (row[index] & word).count_ones() as usize;
        }
        best = best.max(Some((degrees[v] - among_candidates, usize::MAX - among_candidates, v)));
    }
    best.map(|(_, _, v)| v)
}

/// Candidates that have no conflicts with each other, and as many as can be found with the other uncoloured vertices.
fn best_set(graph: &BitGraph, candidates: &[u64], degrees: &[usize]) -> Vec<usize> {
    let members: Vec<usize> = bits::members(candidates).collect();
    let mut rows = Sets::default();
    rows.reset(members.len(), members.len());
    for (place, &v) in members.iter().enumerate() {
        let row = graph.row(v as Vertex);
        rows.assign(place, members.iter().map(|&u| u != v && !bits::contains(row, u)));
    }
    let compatible = CompactGraph::Bits(BitGraph::new(rows));
    let weights: Vec<u64> = members.iter().map(|&v| 1 + degrees[v] as u64).collect();
    let mut order: Vec<Vertex> = compatible.vertices().collect();
    order.sort_by_key(|&place| compatible.degree(place));
    let mut best = Vec::new();
    let work = SEARCH_WORK_PER_VERTEX * graph.vertex_count() as u64;
    CliqueProblem { graph: &compatible, weights: &weights, order: &order }.improve(&mut best, work, &|| false);
    best.into_iter().map(|place| members[place as usize]).collect()
}

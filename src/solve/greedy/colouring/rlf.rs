//! Leighton's recursive largest first, RLF: fill one colour at a time, always with the vertex that has the most
//! neighbours among those that the colour has already ruled out.

use multiversion::multiversion;

use crate::graph::{BitGraph, Vertex, bits};
use crate::solve::run::stop::Stop;

/// A colouring with the colours 0, 1, 2 and so on. `None` if stopped.
pub fn rlf(graph: &BitGraph, stop: &Stop) -> Option<Vec<u32>> {
    let count = graph.vertex_count();
    let mut colours = vec![0; count];
    let mut uncoloured = Vec::new();
    bits::fill(&mut uncoloured, count);
    // For each vertex, its uncoloured neighbours.
    let mut degrees: Vec<usize> = (0..count as Vertex).map(|v| graph.degree(v)).collect();
    let mut colour = 0;
    while let Some(first) = bits::members(&uncoloured).max_by_key(|&v| degrees[v]) {
        let mut candidates = uncoloured.clone();
        let mut next = Some(first);
        while let Some(v) = next {
            if stop.is_due() {
                return None;
            }
            colours[v] = colour;
            bits::remove(&mut uncoloured, v);
            bits::remove(&mut candidates, v);
            bits::subtract(&mut candidates, graph.row(v as Vertex));
            bits::members(graph.row(v as Vertex)).for_each(|u| degrees[u] -= 1);
            next = best_candidate(graph, &candidates, &degrees);
        }
        colour += 1;
    }
    Some(colours)
}

/// Of the candidates with the most neighbours that are ruled out, one that rules out the fewest others.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "x86_64+popcnt"))]
fn best_candidate(graph: &BitGraph, candidates: &[u64], degrees: &[usize]) -> Option<usize> {
    let words: Vec<(usize, u64)> = candidates.iter().copied().enumerate().filter(|&(_, word)| word != 0).collect();
    let mut best = None;
    for v in bits::members(candidates) {
        let row = graph.row(v as Vertex);
        let mut among_candidates = 0;
        for &(index, word) in &words {
            among_candidates += (row[index] & word).count_ones() as usize;
        }
        best = best.max(Some((degrees[v] - among_candidates, usize::MAX - among_candidates, v)));
    }
    best.map(|(_, _, v)| v)
}

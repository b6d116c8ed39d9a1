//! The plain greedy colouring, on bits.

use multiversion::multiversion;

use super::{BitGraph, Vertex, bits};

/// Gives each vertex of `order`, which has them all, the first colour that no neighbour has.
#[multiversion(targets("x86_64+avx2"))]
pub fn first_fit(graph: &BitGraph, order: &[Vertex]) -> Vec<u32> {
    let words = order.len().div_ceil(64);
    let mut colours = vec![0; order.len()];
    // For each colour, end to end, the set of the vertices that have a neighbour of that colour.
    let mut barred: Vec<u64> = Vec::new();
    for &v in order {
        let colour = barred.chunks_exact(words).take_while(|set| bits::contains(set, v as usize)).count();
        if colour * words == barred.len() {
            barred.resize(barred.len() + words, 0);
        }
        bits::unite(&mut barred[colour * words..], graph.row(v));
        colours[v as usize] = colour as u32;
    }
    colours
}

//! Splitting a small neighbourhood, with one word of adjacency for each neighbour.
//!
//! Each edge is looked up from its end of lower degree, so that no long list is ever read.

use crate::graph::{Graph, Lists, Vertex, bits, select};

/// The most neighbours that it is meant for. With more, a test that can give up early does better.
pub const MOST: usize = 24;

/// The place of every vertex that is no neighbour of the one under test.
const OUTSIDE: u8 = 31;

pub struct Few {
    /// For each vertex, its neighbours of higher degree.
    higher: Lists,
    places: Vec<u8>,
}

impl Few {
    pub fn new(graph: &Graph) -> Self {
        // Degrees on a logarithmic scale, in a byte each, so that they stay in the processor's cache.
        let sizes: Vec<u8> = graph
            .vertices()
            .map(|v| ((((graph.degree(v) + 1) as f32).to_bits() - 1f32.to_bits()) >> 20) as u8)
            .collect();
        let rank = |v: Vertex| u64::from(sizes[v as usize]) << 32 | u64::from(v);
        let (mut higher, mut list) = (Lists::default(), Vec::new());
        for v in graph.vertices() {
            select(graph.neighbours(v), &mut list, |u| rank(u) > rank(v));
            higher.push(&list);
        }
        Self { higher, places: vec![OUTSIDE; graph.vertex_count()] }
    }

    /// Adds to `parts` the cliques that `around` falls into, and says whether it does, with no edge between two.
    pub fn split(&mut self, around: &[Vertex], parts: &mut Lists) -> bool {
        self.higher.fetch(around);
        around.iter().zip(0..).for_each(|(&u, place)| self.places[u as usize] = place);
        let mut closed = [0u32; 32];
        for (place, &u) in around.iter().enumerate() {
            let seen = self.higher[u as usize].iter().fold(1 << place, |seen, &w| seen | 1 << self.places[w as usize]);
            bits::word_members(u64::from(seen & !(1u32 << OUTSIDE)), 0).for_each(|other| {
                closed[place] |= 1 << other;
                closed[other] |= 1 << place;
            });
        }
        around.iter().for_each(|&u| self.places[u as usize] = OUTSIDE);
        for (place, &part) in closed[..around.len()].iter().enumerate() {
            let first = part.trailing_zeros() as usize;
            // Each vertex must have just the neighbours that the first of its neighbours has, and that one likewise.
            let members = bits::word_members(part.into(), 0);
            if closed[first] != part || (first == place && members.clone().any(|member| closed[member] != part)) {
                return false;
            } else if first == place {
                parts.push_iter(members.map(|member| around[member]));
            }
        }
        true
    }
}

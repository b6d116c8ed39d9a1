//! Splitting a small neighbourhood, with one word of adjacency for each neighbour.
//!
//! Each edge is looked up from its end of lower degree, so that no long list is ever read.

use crate::graph::cache::SLOTS;
use crate::graph::{Graph, Lists, Vertex, bits, select};

/// The most neighbours that it is meant for. With more, a test that can give up early does better.
pub const MOST: usize = 24;

pub struct Few {
    /// For each vertex, its neighbours of higher degree.
    pub higher: Lists,
    /// The place of the vertex that last had each slot. A vertex's last bits are its slot.
    places: Box<[u8; SLOTS]>,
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
        Self { higher, places: Box::new([0; SLOTS]) }
    }

    /// Adds to `parts` the cliques that `around` falls into, and says whether it does, with no edge between two.
    /// `None` in the rare case that two of them want one slot.
    pub fn split(&mut self, around: &[Vertex], parts: &mut Lists) -> Option<bool> {
        let slot = |u: Vertex| u as usize % SLOTS;
        let (mut members, mut closed) = ([Vertex::MAX; 32], [0u32; 32]);
        for (&u, place) in around.iter().zip(0..) {
            self.higher.fetch(u);
            (self.places[slot(u)], members[usize::from(place)]) = (place, u);
        }
        if around.iter().zip(0..).any(|(&u, place)| self.places[slot(u)] != place) {
            return None;
        }
        let bit = |w: Vertex| {
            let place = self.places[slot(w)] % 32;
            u32::from(members[usize::from(place)] == w) << place
        };
        for (place, &u) in around.iter().enumerate() {
            let seen = self.higher[u as usize].iter().fold(1 << place, |seen, &w| seen | bit(w));
            closed[place] |= seen;
            bits::word_members(seen.into(), 0).for_each(|other| closed[other % 32] |= 1 << place);
        }
        for (place, &part) in closed[..around.len()].iter().enumerate() {
            let first = part.trailing_zeros() as usize;
            // Each vertex must have just the neighbours that the first of its neighbours has, and that one likewise.
            let members = bits::word_members(part.into(), 0);
            if closed[first] != part || (first == place && members.clone().any(|member| closed[member] != part)) {
                return Some(false);
            } else if first == place {
                parts.push_iter(members.map(|member| around[member]));
            }
        }
        Some(true)
    }
}

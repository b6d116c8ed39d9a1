//! The neighbours that vertices have within one set, such as another vertex's neighbourhood.

use std::cell::OnceCell;

use multiversion::multiversion;

use super::adjacency::Adjacency;
use super::{Graph, Vertex, bits, select};

/// A list of neighbours is read if it is at most this many times as long as the set, and is otherwise searched.
const READ_FACTOR: usize = 16;
/// A smaller set never pays for building the rows of bits.
const LEAST_FOR_ROWS: usize = if cfg!(test) { 4 } else { 256 };

/// A set of a graph's vertices. A vertex's neighbours in it cost no more than its list, the set, or a row of bits.
pub struct Subset<'a> {
    graph: &'a Graph,
    /// The set, if it is large enough to pay for that. Else nothing.
    bits: Vec<u64>,
    adjacency: OnceCell<Adjacency>,
}

impl<'a> Subset<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, bits: Vec::new(), adjacency: OnceCell::new() }
    }

    /// Replaces the set.
    #[inline]
    pub fn set(&mut self, members: &[Vertex]) {
        let words = self.graph.vertex_count().div_ceil(64);
        self.bits.clear();
        if members.len() >= words.max(LEAST_FOR_ROWS) {
            self.bits.resize(words, 0);
            members.iter().for_each(|&v| bits::insert(&mut self.bits, v as usize));
        }
    }

    /// Fills `found` with the neighbours of `v` in the set, in increasing order. Callers have its sorted `members` and
    /// marks on them anyway, so a small set is not stored again.
    #[inline]
    pub fn neighbours(
        &self,
        v: Vertex,
        members: &[Vertex],
        is_member: impl Fn(Vertex) -> bool,
        found: &mut Vec<Vertex>,
    ) {
        let list = self.graph.neighbours(v);
        if !self.bits.is_empty()
            && list.len() >= self.bits.len()
            && let Some(row) = self.adjacency.get_or_init(|| Adjacency::new(self.graph)).row(v)
        {
            common_members(row, &self.bits, found);
        } else if list.len() <= READ_FACTOR * members.len() {
            select(list, found, is_member);
        } else {
            select(members, found, |u| self.graph.has_edge(v, u));
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn common_members(one: &[u64], other: &[u64], found: &mut Vec<Vertex>) {
    found.clear();
    let words = || one.iter().zip(other).map(|(a, b)| a & b);
    // This pass has no branch, and so takes several words at a time.
    if words().fold(0, |any, word| any | word) == 0 {
        return;
    }
    for (index, word) in words().enumerate() {
        bits::word_members(word, 64 * index).for_each(|v| found.push(v as Vertex));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_reading_and_searching_find_the_same_neighbours() {
        let mut rng = fastrand::Rng::with_seed(1);
        // The first vertices are hubs, and most of the others have a few neighbours.
        let edges: Vec<_> = (0..3000).map(|_| (rng.u32(..8), rng.u32(..700))).collect();
        let graph = Graph::from_edges(700, &edges);
        let (mut subset, mut found) = (Subset::new(&graph), Vec::new());
        for one_in in [1, 3, 100, 2, 300] {
            let members: Vec<Vertex> = graph.vertices().filter(|_| rng.u32(..one_in) == 0).collect();
            subset.set(&members);
            for v in graph.vertices() {
                subset.neighbours(v, &members, |u| members.binary_search(&u).is_ok(), &mut found);
                assert_eq!(found, Vec::from_iter(members.iter().copied().filter(|&u| graph.has_edge(u, v))));
            }
        }
    }
}

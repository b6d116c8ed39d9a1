//! A graph as a matrix of bits, in which a dense graph takes a thirtieth of the room of its lists.

use super::bits::{self, Sets};
use super::{Graph, Lists, Vertex};

/// A simple undirected graph, as a set of neighbours for each vertex.
#[derive(Clone, Debug)]
pub struct BitGraph {
    rows: Sets,
    degrees: Vec<u32>,
}

impl BitGraph {
    /// The graph in which each vertex has the neighbours in its set. The sets are symmetric.
    pub fn new(rows: Sets) -> Self {
        let degrees = (0..rows.len()).map(|v| bits::count(rows.get(v)) as u32).collect();
        Self { rows, degrees }
    }

    /// The graph in which each vertex has the lesser neighbours in its set.
    pub fn from_lesser_neighbours(mut rows: Sets) -> Self {
        let count = rows.len();
        // A square of 64 by 64 bits is mirrored at a time, so that the words which it writes stay in the cache.
        for first in (0..count).step_by(64) {
            for word in 0..=first / 64 {
                for v in first..count.min(first + 64) {
                    for u in bits::word_members(rows.get(v)[word], 64 * word) {
                        rows.insert(u, v);
                    }
                }
            }
        }
        Self::new(rows)
    }

    pub fn from_lists(graph: &Graph) -> Self {
        let mut rows = Sets::default();
        rows.reset(graph.vertex_count(), graph.vertex_count());
        for v in graph.vertices() {
            for &u in graph.neighbours(v) {
                rows.insert(v as usize, u as usize);
            }
        }
        Self::new(rows)
    }

    pub fn to_lists(&self) -> Graph {
        let mut neighbours = Lists::with_capacity(2 * self.edge_count());
        for v in 0..self.vertex_count() {
            neighbours.push_iter(bits::members(self.rows.get(v)).map(|u| u as Vertex));
        }
        Graph { neighbours }
    }

    /// The graph whose edges are this graph's missing ones.
    pub fn complement(&self) -> Self {
        let mut all = Vec::new();
        bits::fill(&mut all, self.vertex_count());
        let mut rows = self.rows.clone();
        for v in 0..rows.len() {
            let row = rows.get_mut(v);
            row.copy_from_slice(&all);
            bits::subtract(row, self.rows.get(v));
            bits::remove(row, v);
        }
        Self::new(rows)
    }

    pub fn vertex_count(&self) -> usize {
        self.degrees.len()
    }

    pub fn edge_count(&self) -> usize {
        self.degrees.iter().map(|&degree| degree as usize).sum::<usize>() / 2
    }

    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        self.degrees[v as usize] as usize
    }

    /// The neighbours of `v`.
    #[inline(always)]
    pub fn row(&self, v: Vertex) -> &[u64] {
        self.rows.get(v as usize)
    }
}

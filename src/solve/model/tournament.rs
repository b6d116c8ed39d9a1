//! Vertices with keys that only rise, from which the greatest is taken again and again.

use std::cmp::Reverse;

use crate::graph::Vertex;

/// A key, a second one that breaks its ties, and the vertex. Further ties go to the least vertex.
type Entry = Option<(u64, u32, Reverse<Vertex>)>;

/// A binary tree in which each node has the greatest entry below it. Most rises end a step above the leaf, and unlike in
/// a heap they take no room.
pub struct Tournament {
    nodes: Vec<Entry>,
}

impl Tournament {
    /// Every vertex, with the key 0 and what breaks its ties.
    pub fn new(ties: impl ExactSizeIterator<Item = usize>) -> Self {
        let count = ties.len();
        let mut nodes = vec![None; count];
        nodes.extend(ties.zip(0..).map(|(tie, v)| Some((0, tie as u32, Reverse(v)))));
        for node in (1..count).rev() {
            nodes[node] = nodes[2 * node].max(nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    /// Adds to the key of `v`, unless it has been taken out.
    #[inline]
    pub fn raise(&mut self, v: Vertex, amount: u64) {
        let mut node = self.nodes.len() / 2 + v as usize;
        let raised = self.nodes[node].map(|(key, tie, v)| (key + amount, tie, v));
        while node > 0 && self.nodes[node] < raised {
            self.nodes[node] = raised;
            node /= 2;
        }
    }

    pub fn remove(&mut self, v: Vertex) {
        let mut node = self.nodes.len() / 2 + v as usize;
        self.nodes[node] = None;
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].max(self.nodes[2 * node + 1]);
        }
    }

    /// The vertex with the greatest key, if any is left.
    pub fn winner(&self) -> Option<Vertex> {
        let (_, _, Reverse(v)) = (*self.nodes.get(1)?)?;
        Some(v)
    }
}

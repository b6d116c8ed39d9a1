//! Vertices with keys that only rise, from which the greatest is taken again and again.

use crate::graph::Vertex;

/// From the highest bits down: a key of 64 bits, 32 that break its ties, and the vertex with its bits turned, so that
/// further ties go to the least. One number is compared without a branch.
type Entry = u128;

/// No vertex has the last number, so no entry is this small.
const TAKEN: Entry = 0;

/// A binary tree in which each node has the greatest entry below it. Most rises end a step above the leaf, and unlike in
/// a heap they take no room.
pub struct Tournament {
    nodes: Vec<Entry>,
}

impl Tournament {
    /// Every vertex, with the key 0 and what breaks its ties.
    pub fn new(ties: impl ExactSizeIterator<Item = usize>) -> Self {
        let count = ties.len();
        let mut nodes = vec![TAKEN; count];
        nodes.extend(ties.zip(0..).map(|(tie, v): (usize, Vertex)| Entry::from(tie as u32) << 32 | Entry::from(!v)));
        for node in (1..count).rev() {
            nodes[node] = nodes[2 * node].max(nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    /// Adds to the key of `v`, unless it has been taken out.
    #[inline]
    pub fn raise(&mut self, v: Vertex, amount: u64) {
        let mut node = self.nodes.len() / 2 + v as usize;
        if self.nodes[node] == TAKEN {
            return;
        }
        let raised = self.nodes[node] + (Entry::from(amount) << 64);
        while node > 0 && self.nodes[node] < raised {
            self.nodes[node] = raised;
            node /= 2;
        }
    }

    pub fn remove(&mut self, v: Vertex) {
        let mut node = self.nodes.len() / 2 + v as usize;
        self.nodes[node] = TAKEN;
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].max(self.nodes[2 * node + 1]);
        }
    }

    /// The vertex with the greatest key, if any is left.
    pub fn winner(&self) -> Option<Vertex> {
        let entry = *self.nodes.get(1)?;
        (entry != TAKEN).then_some(!(entry as Vertex))
    }
}

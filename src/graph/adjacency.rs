//! Adjacency as bits, for the vertices whose degree pays for a row of them.

use multiversion::multiversion;

use super::{Graph, Vertex, bits, retain, skip_to};

/// The most memory for all rows together.
const MAX_BYTES: usize = 192 << 20;
/// A vertex gets a row only if it has a neighbour for this many of its words. Below that, its list is as fast.
const WORDS_PER_NEIGHBOUR: usize = 16;

/// A row of bits for each vertex of high degree. The other vertices' lists are searched.
#[derive(Debug)]
pub struct Adjacency {
    words: usize,
    /// For each vertex that has a row, where it starts.
    starts: Vec<Option<u32>>,
    bits: Vec<u64>,
}

impl Adjacency {
    pub fn new(graph: &Graph) -> Self {
        let words = graph.vertex_count().div_ceil(64);
        let mut chosen: Vec<Vertex> =
            graph.vertices().filter(|&v| graph.degree(v) * WORDS_PER_NEIGHBOUR >= words).collect();
        let affordable = MAX_BYTES / (8 * words.max(1));
        if chosen.len() > affordable {
            chosen.select_nth_unstable_by_key(affordable, |&v| std::cmp::Reverse(graph.degree(v)));
            chosen.truncate(affordable);
        }
        let (mut starts, mut bits) = (vec![None; graph.vertex_count()], vec![0; chosen.len() * words]);
        for (index, &v) in chosen.iter().enumerate() {
            starts[v as usize] = Some((index * words) as u32);
            graph.neighbours(v).iter().for_each(|&u| bits::insert(&mut bits[index * words..], u as usize));
        }
        Self { words, starts, bits }
    }

    /// The neighbours of `v` as a set, if it has a row.
    #[inline]
    pub fn row(&self, v: Vertex) -> Option<&[u64]> {
        self.starts[v as usize].map(|start| &self.bits[start as usize..][..self.words])
    }

    /// Whether an edge joins `u` and `v` in `graph`, which it was made for.
    #[inline]
    pub fn has_edge(&self, graph: &Graph, u: Vertex, v: Vertex) -> bool {
        self.row(u).map_or_else(|| graph.has_edge(u, v), |row| bits::contains(row, v as usize))
    }

    /// Keeps those of the `sorted` vertices that are neighbours of `v`.
    #[inline]
    pub fn keep_neighbours(&self, graph: &Graph, v: Vertex, sorted: &mut Vec<Vertex>) {
        match self.row(v) {
            Some(row) => retain(sorted, |u| bits::contains(row, u as usize)),
            None => {
                let mut rest = graph.neighbours(v);
                sorted.retain(|&u| skip_to(&mut rest, u));
            }
        }
    }

    /// Fills `common` with the vertices that are adjacent to all of `clique`, in increasing order.
    pub fn common_neighbours(&self, graph: &Graph, clique: &[Vertex], common: &mut Vec<Vertex>) {
        common.clear();
        let Some(&first) = clique.iter().min_by_key(|&&v| graph.degree(v)) else { return };
        if self.words <= graph.degree(first) && clique.iter().all(|&v| self.starts[v as usize].is_some()) {
            return intersect_rows(self, clique, common);
        }
        common.extend_from_slice(graph.neighbours(first));
        clique.iter().filter(|&&v| v != first).for_each(|&v| self.keep_neighbours(graph, v, common));
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn intersect_rows(adjacency: &Adjacency, clique: &[Vertex], common: &mut Vec<Vertex>) {
    const CHUNK: usize = 64;
    for from in (0..adjacency.words).step_by(CHUNK) {
        let chunk = &mut [u64::MAX; CHUNK][..CHUNK.min(adjacency.words - from)];
        for &v in clique {
            bits::intersect(chunk, &adjacency.row(v).unwrap_or_default()[from..]);
        }
        for (&word, index) in chunk.iter().zip(from..) {
            bits::word_members(word, 64 * index).for_each(|v| common.push(v as Vertex));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_and_lists_give_the_same_common_neighbours() {
        let mut rng = fastrand::Rng::with_seed(1);
        // The first vertices are hubs with long rows, and most of the others have no row.
        let edges: Vec<_> = (0..12_000).map(|_| (rng.u32(..12), rng.u32(..5000))).collect();
        let graph = Graph::from_edges(5000, &edges);
        let (adjacency, mut found, mut expected) = (Adjacency::new(&graph), Vec::new(), Vec::new());
        assert!(adjacency.row(0).is_some() && graph.vertices().any(|v| adjacency.row(v).is_none()));
        for _ in 0..500 {
            let most = if rng.bool() { 12 } else { 5000 };
            let pair = [rng.u32(..most), rng.u32(..most)];
            adjacency.common_neighbours(&graph, &pair, &mut found);
            graph.common_neighbours(&pair, &mut expected);
            assert_eq!(found, expected);
            assert_eq!(adjacency.has_edge(&graph, pair[0], pair[1]), graph.has_edge(pair[0], pair[1]));
        }
    }
}

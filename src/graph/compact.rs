//! A graph in whichever form takes less room.

use std::borrow::Cow;

use super::bits::{self, Sets};
use super::{BitGraph, Graph, Lists, Places, Vertex};

/// An edge takes this many bits in the lists of its two ends.
const BITS_PER_EDGE: u64 = 64;
/// Searching a sorted list for a vertex costs about as much as this many steps along one.
const STEPS_PER_SEARCH: usize = 16;

/// A simple undirected graph, as lists if it is sparse and as bits if it is dense.
#[derive(Clone, Debug)]
pub enum CompactGraph {
    Lists(Graph),
    Bits(BitGraph),
}

impl Default for CompactGraph {
    fn default() -> Self {
        Self::Lists(Graph::default())
    }
}

impl CompactGraph {
    /// The same graph in the smaller form.
    pub fn compacted(self) -> Self {
        let is_dense = (self.vertex_count() as u64).pow(2) <= BITS_PER_EDGE * self.edge_count() as u64;
        match self {
            Self::Lists(graph) if is_dense => Self::Bits(BitGraph::from_lists(&graph)),
            Self::Bits(graph) if !is_dense => Self::Lists(graph.to_lists()),
            graph => graph,
        }
    }

    pub fn lists(&self) -> Cow<'_, Graph> {
        match self {
            Self::Lists(graph) => Cow::Borrowed(graph),
            Self::Bits(graph) => Cow::Owned(graph.to_lists()),
        }
    }

    pub fn into_lists(self) -> Graph {
        match self {
            Self::Lists(graph) => graph,
            Self::Bits(graph) => graph.to_lists(),
        }
    }

    /// The graph whose edges are this graph's missing ones.
    pub fn complement(&self) -> Graph {
        match self {
            Self::Lists(graph) => graph.complement(),
            Self::Bits(graph) => graph.complement().to_lists(),
        }
    }

    pub fn vertex_count(&self) -> usize {
        match self {
            Self::Lists(graph) => graph.vertex_count(),
            Self::Bits(graph) => graph.vertex_count(),
        }
    }

    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    pub fn edge_count(&self) -> usize {
        match self {
            Self::Lists(graph) => graph.edge_count(),
            Self::Bits(graph) => graph.edge_count(),
        }
    }

    /// The number of pairs of vertices that no edge joins.
    pub fn complement_edge_count(&self) -> u64 {
        let count = self.vertex_count() as u64;
        count * count.saturating_sub(1) / 2 - self.edge_count() as u64
    }

    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        match self {
            Self::Lists(graph) => graph.degree(v),
            Self::Bits(graph) => graph.degree(v),
        }
    }

    #[inline]
    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        match self {
            Self::Lists(graph) => graph.has_edge(u, v),
            Self::Bits(graph) => bits::contains(graph.row(u), v as usize),
        }
    }

    /// The neighbours of `v`, in increasing order.
    #[inline]
    pub fn neighbours(&self, v: Vertex) -> impl Iterator<Item = Vertex> + Clone {
        let (list, row): (&[Vertex], &[u64]) = match self {
            Self::Lists(graph) => (graph.neighbours(v), &[]),
            Self::Bits(graph) => (&[], graph.row(v)),
        };
        list.iter().copied().chain(bits::members(row).map(|u| u as Vertex))
    }

    /// The clique that takes each of `candidates` in turn, if it can.
    pub fn greedy_clique(&self, candidates: impl IntoIterator<Item = Vertex>) -> Vec<Vertex> {
        let mut clique = Vec::new();
        for v in candidates {
            if clique.iter().all(|&u| self.has_edge(u, v)) {
                clique.push(v);
            }
        }
        clique
    }

    /// Makes `rows` the subgraph on the members of `places`, which are numbered by their places.
    pub fn load_induced(&self, places: &Places, rows: &mut Sets) {
        let members = places.members();
        rows.reset(members.len(), members.len());
        for (place, &v) in members.iter().enumerate() {
            match self {
                Self::Lists(graph) if graph.degree(v) <= STEPS_PER_SEARCH * members.len() => {
                    for other in places.among(graph.neighbours(v)) {
                        rows.insert(place, other as usize);
                    }
                }
                Self::Lists(graph) => rows.assign(place, members.iter().map(|&u| graph.has_edge(v, u))),
                Self::Bits(graph) => {
                    let row = graph.row(v);
                    rows.assign(place, members.iter().map(|&u| bits::contains(row, u as usize)));
                }
            }
        }
    }

    /// The same graph, with its vertices numbered by their places in `order`.
    pub fn renumbered(&self, order: &[Vertex]) -> Self {
        match self {
            Self::Lists(graph) => Self::Lists(graph.induced(order)),
            Self::Bits(_) => self.induced_bits(order),
        }
    }

    fn induced_bits(&self, vertices: &[Vertex]) -> Self {
        let mut rows = Sets::default();
        self.load_induced(&Places::of(self.vertex_count(), vertices), &mut rows);
        Self::Bits(BitGraph::new(rows))
    }

    /// The subgraph on some vertices, which are given in increasing order and numbered by their places in that list.
    pub fn induced(&self, vertices: &[Vertex]) -> Self {
        let induced = match self {
            _ if vertices.len() == self.vertex_count() => self.clone(),
            // A table of places would cost more than the small subgraph.
            Self::Lists(graph) if STEPS_PER_SEARCH * vertices.len() < graph.vertex_count() => {
                let mut neighbours = Lists::default();
                for &v in vertices {
                    let places = graph.neighbours(v).iter().filter_map(|u| vertices.binary_search(u).ok());
                    neighbours.push_iter(places.map(|place| place as Vertex));
                }
                Self::Lists(Graph { neighbours })
            }
            Self::Lists(graph) => Self::Lists(graph.induced(vertices)),
            Self::Bits(_) => self.induced_bits(vertices),
        };
        induced.compacted()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_are_the_same_graph() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (size, density) in [(0, 0.5), (1, 0.5), (64, 0.5), (130, 0.02), (200, 0.9)] {
            let pairs = (0..size).flat_map(|v| (0..v).map(move |u| (u, v)));
            let edges: Vec<_> = pairs.filter(|_| rng.f64() < density).collect();
            let graph = Graph::from_edges(size as usize, &edges);
            let mut lesser = Sets::default();
            lesser.reset(size as usize, size as usize);
            edges.iter().for_each(|&(u, v)| lesser.insert(v as usize, u as usize));
            let as_bits = CompactGraph::Bits(BitGraph::from_lesser_neighbours(lesser));
            for form in [CompactGraph::Lists(graph.clone()), as_bits] {
                assert_eq!(*form.lists(), graph);
                assert_eq!(form.complement(), graph.complement());
                assert_eq!(form.clone().compacted().into_lists(), graph);
                for step in [2, 40] {
                    let some: Vec<Vertex> = graph.vertices().step_by(step).collect();
                    assert_eq!(form.induced(&some).into_lists(), graph.induced(&some));
                }
            }
        }
    }
}

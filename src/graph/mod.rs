//! Simple undirected graphs on the vertices `0..n`.

pub mod adjacency;
pub mod arcs;
mod bit_graph;
pub mod bits;
pub mod cache;
pub mod cliques;
mod compact;
pub mod degeneracy;
pub mod elimination;
mod first_fit;
mod holders;
mod labels;
mod lists;
pub mod max_clique;
mod places;
mod subset;
mod unicode;
mod union_find;

pub use bit_graph::BitGraph;
pub use compact::CompactGraph;
pub use first_fit::first_fit;
pub use holders::Holders;
pub use labels::{Label, LabelIndex, Labels, Spelling};
pub use lists::{Lists, retain, select, skip_to};
pub use places::Places;
pub use subset::Subset;
pub use unicode::{OtherForms, normal_form};
pub use union_find::UnionFind;

/// A vertex's number.
pub type Vertex = u32;

/// A simple undirected graph, as sorted neighbour lists.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    neighbours: Lists,
}

impl Graph {
    /// The graph with these edges. Self-loops are dropped, and repeats in either direction are merged.
    pub fn from_edges(vertices: usize, edges: &[(Vertex, Vertex)]) -> Self {
        let mut half = Lists::dealt(vertices, |dealer| {
            edges.iter().filter(|(u, v)| u != v).for_each(|&(u, v)| dealer.deal(u.max(v), u.min(v)));
        });
        if edges.len() <= cache::CACHED_EDGES {
            return Self { neighbours: half.mirrored() };
        }
        half.sort_and_dedup();
        // Each list receives its earlier neighbours in order, and only then its later ones.
        let neighbours = Lists::dealt(vertices, |dealer| {
            for (list, u) in half.iter().zip(0..) {
                for &v in list {
                    dealer.deal(u, v);
                    dealer.deal(v, u);
                }
            }
        });
        Self { neighbours }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.neighbours.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.neighbours.items().len() / 2
    }

    /// Every vertex.
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// The neighbours of `v`, in increasing order.
    #[inline]
    pub fn neighbours(&self, v: Vertex) -> &[Vertex] {
        &self.neighbours[v as usize]
    }

    /// All the neighbour lists.
    #[inline]
    pub fn lists(&self) -> &Lists {
        &self.neighbours
    }

    /// The number of neighbours of `v`.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        self.neighbours.range(v as usize).len()
    }

    /// Where the neighbours of `v` lie when all neighbour lists are laid end to end.
    #[inline]
    pub fn arcs(&self, v: Vertex) -> std::ops::Range<usize> {
        self.neighbours.range(v as usize)
    }

    /// Whether an edge joins `u` and `v`.
    #[inline]
    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        let (from, to) = if self.degree(u) <= self.degree(v) { (u, v) } else { (v, u) };
        self.neighbours(from).binary_search(&to).is_ok()
    }

    /// Fills `common` with the vertices that are adjacent to all of `clique`, in increasing order.
    pub fn common_neighbours(&self, clique: &[Vertex], common: &mut Vec<Vertex>) {
        common.clear();
        if let Some(&first) = clique.iter().min_by_key(|&&v| self.degree(v)) {
            common.extend_from_slice(self.neighbours(first));
            for &v in clique.iter().filter(|&&v| v != first) {
                let mut rest = self.neighbours(v);
                common.retain(|&u| skip_to(&mut rest, u));
            }
        }
    }

    /// Each edge once, smaller end first, in increasing order.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex)> + Clone {
        self.vertices().flat_map(move |u| self.neighbours(u).iter().filter(move |&&v| u < v).map(move |&v| (u, v)))
    }

    /// The subgraph on `vertices`, which are numbered by their places in that list.
    pub fn induced(&self, vertices: &[Vertex]) -> Self {
        let places = Places::of(self.vertex_count(), vertices);
        let neighbours = self.neighbours.renumbered(vertices, &places);
        // The lists are symmetric, so transposing them only sorts them.
        Self { neighbours: if vertices.is_sorted() { neighbours } else { neighbours.transposed(vertices.len()) } }
    }

    /// The number of pairs of vertices that no edge joins.
    pub fn complement_edge_count(&self) -> u64 {
        let n = self.vertex_count() as u64;
        n * n.saturating_sub(1) / 2 - self.edge_count() as u64
    }

    /// The graph whose edges are this graph's missing ones.
    pub fn complement(&self) -> Self {
        let mut neighbours = Lists::default();
        for u in self.vertices() {
            let mut joined = self.neighbours(u).iter().peekable();
            neighbours.push_iter(self.vertices().filter(|&v| joined.next_if_eq(&&v).is_none() && v != u));
        }
        Self { neighbours }
    }
}

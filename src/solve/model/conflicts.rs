//! t = 1 as colouring: the cliques of a graph are the colour classes of its complement, the graph of conflicts.
//!
//! A vertex needs as many colours as its demand. A clique of conflicts is a packing.

use super::remainder::Remainder;
use super::rows::Rows;
use crate::certificate::Cover;
use crate::graph::degeneracy::{Degeneracy, Ordered};
use crate::graph::{BitGraph, CompactGraph, Lists, Vertex};
use crate::problem::Problem;

/// The colour of a vertex that has none.
pub const UNCOLOURED: u32 = u32::MAX;

/// A dense graph with more edges than this is ordered by degree: its lists would cost more than a finer order gains.
const FINELY_ORDERED_EDGES: usize = 2_000_000;

/// Some open vertices, and the conflicts between them.
#[derive(Clone, Debug)]
pub struct Conflicts {
    pub graph: CompactGraph,
    /// For each vertex, its number in the whole graph. These increase.
    pub original: Vec<Vertex>,
    /// For each vertex, the colours that it needs, at least 1.
    pub demands: Vec<u64>,
}

impl Conflicts {
    /// Those of a problem that is a colouring of `graph`.
    pub fn of_problem(problem: &Problem, graph: &CompactGraph) -> Self {
        let original: Vec<Vertex> = graph.vertices().filter(|&v| problem.weights.get(&[v]) > 0).collect();
        let demands = original.iter().map(|&v| problem.weights.get(&[v])).collect();
        Self { graph: graph.induced(&original), original, demands }
    }

    /// Those of a dense remainder at t = 1.
    pub fn of_remainder(Remainder { ordered, rows, .. }: &Remainder) -> Self {
        let mut vertices: Vec<Vertex> = ordered.graph.vertices().collect();
        vertices.sort_unstable_by_key(|&v| ordered.original[v as usize]);
        let graph =
            CompactGraph::Bits(BitGraph::from_lists(&ordered.graph).complement()).renumbered(&vertices).compacted();
        let demands = vertices.iter().map(|&v| rows.demand(v)).collect();
        Self { graph, original: ordered.originals(&vertices).collect(), demands }
    }

    /// The same problem on the complement, for the techniques that know nothing of colours.
    pub fn complemented(&self) -> Remainder {
        let mut ordered = Ordered::new(&self.graph.complement(), &self.graph.vertices().collect::<Vec<_>>());
        let demands = ordered.original.iter().map(|&v| self.demands[v as usize]).collect();
        for v in &mut ordered.original {
            *v = self.original[*v as usize];
        }
        let rows = Rows::new(self.len(), 1, ordered.graph.vertices().map(|v| [v]).collect(), demands);
        Remainder::new(ordered, rows)
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.original.len()
    }

    /// Those among some vertices, which are given in increasing order.
    pub fn induced(&self, vertices: &[Vertex]) -> Self {
        let original = vertices.iter().map(|&v| self.original[v as usize]).collect();
        let demands = vertices.iter().map(|&v| self.demands[v as usize]).collect();
        Self { graph: self.graph.induced(vertices), original, demands }
    }

    /// Its own number for a vertex of the whole graph, if it has that vertex.
    pub fn find(&self, original: Vertex) -> Option<Vertex> {
        if self.original.get(original as usize) == Some(&original) {
            return Some(original);
        }
        self.original.binary_search(&original).ok().map(|v| v as Vertex)
    }

    /// The demand of every vertex, if all have the same.
    pub fn equal_demand(&self) -> Option<u64> {
        let first = *self.demands.first()?;
        self.demands.iter().all(|&demand| demand == first).then_some(first)
    }

    /// The vertices, from the fringe of the graph to its densest part.
    pub fn sparsest_first(&self) -> Vec<Vertex> {
        if matches!(self.graph, CompactGraph::Lists(_)) || self.graph.edge_count() <= FINELY_ORDERED_EDGES {
            return Degeneracy::of(&self.graph.lists()).order;
        }
        let mut order: Vec<Vertex> = self.graph.vertices().collect();
        order.sort_by_key(|&v| self.graph.degree(v));
        order
    }

    /// The cover of the whole graph's vertices that takes each colour of a colouring so many times.
    pub fn cover(&self, colours: &[u32], times: u64) -> Cover {
        let cliques = colour_classes(colours, self.original.iter().copied());
        Cover { multiplicities: vec![times; cliques.len()], cliques }
    }
}

/// The number of colours from 0 to the last that `colours` uses.
pub fn colour_count(colours: &[u32]) -> usize {
    colours.iter().max().map_or(0, |&last| last as usize + 1)
}

/// For each colour, those of `members` that have it. `colours` gives each member's, in the same order.
pub fn colour_classes(colours: &[u32], members: impl Iterator<Item = Vertex> + Clone) -> Lists {
    Lists::grouped(colour_count(colours), colours.iter().copied().zip(members))
}

//! What is to be solved: a graph, t and weights.

mod weights;

use serde::{Deserialize, Serialize};
pub use weights::Weights;

use crate::graph::{Graph, Vertex};

/// The most that all weights together may add up to.
pub const MAX_TOTAL_WEIGHT: u64 = i64::MAX as u64;

/// At t = 1, a complement with more edges than this is not built.
pub const IMPLICIT_COMPLEMENT_EDGES: u64 = 4_000_000;

/// Which of the two dual problems to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Goal {
    /// The fewest cliques that hold each t-clique as often as its weight.
    #[default]
    Cover,
    /// The heaviest set of t-cliques of which no two lie in one clique.
    Packing,
}

/// A graph whose t-cliques have weights.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The graph to cover or, with `implicit_complement`, its complement.
    pub graph: Graph,
    /// The graph to cover is the complement of `graph`, which was too large to build. Only with t = 1.
    pub implicit_complement: bool,
    /// The size of the cliques to cover, at least 1.
    pub t: usize,
    /// How often each t-clique must be covered.
    pub weights: Weights,
}

impl Problem {
    /// The problem of covering `graph` itself.
    pub fn new(graph: Graph, t: usize, weights: Weights) -> Self {
        Self { graph, implicit_complement: false, t, weights }
    }

    /// Whether two vertices are adjacent in the graph to cover.
    #[inline]
    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        u != v && self.graph.has_edge(u, v) != self.implicit_complement
    }

    /// The number of edges of the graph to cover.
    pub fn edge_count(&self) -> u64 {
        if self.implicit_complement { self.graph.complement_edge_count() } else { self.graph.edge_count() as u64 }
    }
}

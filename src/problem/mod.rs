//! What is to be solved: a graph, t and weights.

mod weights;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
pub use weights::Weights;

use crate::graph::{CompactGraph, Graph, Vertex};

/// The most that all weights together may add up to.
pub const MAX_TOTAL_WEIGHT: u64 = i64::MAX as u64;

/// At t = 1, a complement is built for the techniques that need it only if it has at most this many edges.
pub const SMALL_COMPLEMENT_EDGES: u64 = 4_000_000;

/// Which of the two dual problems to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Goal {
    /// The fewest cliques that hold each t-clique at least as often as its weight.
    #[default]
    Cover,
    /// The heaviest set of t-cliques of which no two lie in one clique.
    Packing,
}

impl Goal {
    /// Whether one bound on the goal says more than another.
    pub(crate) fn is_tighter(self, bound: u64, other: u64) -> bool {
        match self {
            Self::Cover => bound > other,
            Self::Packing => bound < other,
        }
    }

    /// The bound that says more.
    pub(crate) fn tighter(self, bound: u64, other: u64) -> u64 {
        if self.is_tighter(bound, other) { bound } else { other }
    }
}

/// A graph whose t-cliques have weights.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The graph to cover. In a colouring, this has only its vertices.
    pub graph: Graph,
    /// In a colouring, the pairs of vertices that are not adjacent in the graph to cover. Only with t = 1.
    pub conflicts: Option<CompactGraph>,
    /// The size of the cliques to cover, at least 1.
    pub t: usize,
    /// How often each t-clique must be covered.
    pub weights: Weights,
}

impl Problem {
    /// The problem of covering `graph` itself.
    pub fn new(graph: Graph, t: usize, weights: Weights) -> Self {
        Self { graph, conflicts: None, t, weights }
    }

    /// The problem of colouring `conflicts`: of covering the vertices of its complement, which is not built.
    pub fn colouring(conflicts: CompactGraph, weights: Weights) -> Self {
        Self { graph: Graph::from_edges(conflicts.vertex_count(), &[]), conflicts: Some(conflicts), t: 1, weights }
    }

    /// The graph to cover, which for a colouring is built now.
    pub fn built_graph(&self) -> Cow<'_, Graph> {
        match &self.conflicts {
            Some(conflicts) => Cow::Owned(conflicts.complement()),
            None => Cow::Borrowed(&self.graph),
        }
    }

    /// The same problem with the graph to cover built, unless that is a large complement.
    pub fn built(&self) -> Option<Cow<'_, Self>> {
        match &self.conflicts {
            None => Some(Cow::Borrowed(self)),
            Some(_) if self.edge_count() > SMALL_COMPLEMENT_EDGES => None,
            Some(conflicts) => Some(Cow::Owned(Self::new(conflicts.complement(), 1, self.weights.clone()))),
        }
    }

    /// Whether two vertices are adjacent in the graph to cover.
    #[inline]
    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        match &self.conflicts {
            Some(conflicts) => u != v && !conflicts.has_edge(u, v),
            None => self.graph.has_edge(u, v),
        }
    }

    /// The number of edges of the graph to cover.
    pub fn edge_count(&self) -> u64 {
        self.conflicts.as_ref().map_or(self.graph.edge_count() as u64, CompactGraph::complement_edge_count)
    }
}

//! What an elimination tells of a graph's cliques, so that only its stuck vertices need a search.
//!
//! A clique whose first vertex is eliminated lies in one of the *parts*: the cliques that this vertex's remaining neighbours form.

use rustc_hash::FxHashSet;

use super::wheel::Found;
use crate::graph::elimination::{Elimination, Rule, eliminate};
use crate::graph::{Graph, Lists, Vertex};

pub struct Eliminated {
    pub elimination: Elimination,
    /// How many parts there are of each size.
    pub part_sizes: Vec<u64>,
    /// How many maximal cliques have an eliminated vertex.
    pub maximal_cliques: usize,
    /// Four vertices of one of those.
    pub triangle_rim: Option<Found>,
    /// The parts with an edge, sorted. A vertex with its part, or a maximal clique of stuck vertices, is a maximal
    /// clique of the graph unless it is among these.
    parts: FxHashSet<Box<[Vertex]>>,
}

impl Eliminated {
    pub fn by(graph: &Graph, rule: Rule) -> Self {
        let (mut part_sizes, mut triangle_rim) = (Vec::new(), None);
        let mut maximal_cliques = graph.vertices().filter(|&v| graph.degree(v) == 0).count();
        let (mut parts, mut sorted) = (FxHashSet::<Box<[Vertex]>>::default(), Vec::new());
        let visit = |v: Vertex, around: &Lists| {
            for part in around.iter() {
                part_sizes.resize(part_sizes.len().max(part.len() + 1), 0);
                part_sizes[part.len()] += 1;
                if triangle_rim.is_none() && part.len() >= 3 {
                    triangle_rim = Some(Found { centre: v, rim: part[..3].to_vec() });
                }
                sorted.clear();
                sorted.extend_from_slice(part);
                sorted.sort_unstable();
                if part.len() > 1 {
                    parts.insert(sorted.as_slice().into());
                }
                sorted.insert(sorted.partition_point(|&u| u < v), v);
                maximal_cliques += usize::from(!parts.remove(sorted.as_slice()));
            }
        };
        let elimination = eliminate(graph, rule, || false, visit);
        Self { elimination, part_sizes, maximal_cliques, triangle_rim, parts }
    }

    pub fn is_whole(&self) -> bool {
        self.elimination.stuck.is_empty()
    }

    /// Whether an eliminated vertex is adjacent to all of a maximal clique of the stuck ones.
    pub fn extends(&self, clique: impl Iterator<Item = Vertex>) -> bool {
        if self.parts.is_empty() {
            return false;
        }
        let mut sorted: Vec<Vertex> = clique.collect();
        sorted.sort_unstable();
        self.parts.contains(sorted.as_slice())
    }
}

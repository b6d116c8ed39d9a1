//! A weighted colouring as a plain one, for the searches that give each vertex one colour.
//!
//! A vertex of demand w stands for w copies, which are in conflict with each other and with the copies of its neighbours.

use std::sync::Arc;

use super::conflicts::{Conflicts, UNCOLOURED, colour_classes};
use super::dual;
use crate::certificate::Cover;
use crate::graph::degeneracy::Degeneracy;
use crate::graph::{CompactGraph, Graph, Lists, Vertex};

/// Copying vertices may make this many conflicts; past it, demands are rounded up to a larger unit.
const MAX_COPIED_CONFLICTS: u128 = 4_000_000;

/// The graph of conflicts between copies.
pub struct Copies {
    pub conflicts: Arc<Conflicts>,
    /// It is numbered in degeneracy order.
    pub graph: Arc<Graph>,
    /// For each copy, its core number.
    pub cores: Arc<[u32]>,
    /// For each copy, its vertex in `conflicts`.
    owners: Vec<Vertex>,
    /// How much of its vertex's demand a copy stands for.
    unit: u64,
}

impl Copies {
    pub fn new(conflicts: Arc<Conflicts>) -> Self {
        let lists = conflicts.graph.lists();
        let unit = unit_of(&lists, &conflicts.demands);
        let copies_of = |v: Vertex| std::iter::repeat_n(v, conflicts.demands[v as usize].div_ceil(unit) as usize);
        let owners: Vec<Vertex> = lists.vertices().flat_map(copies_of).collect();
        let copied = (owners.len() > conflicts.len()).then(|| CompactGraph::Lists(copied(&lists, &owners)));
        let unordered = copied.as_ref().map_or(lists, CompactGraph::lists);
        let Degeneracy { order, cores } = Degeneracy::of(&unordered);
        drop(unordered);
        let graph = Arc::new(copied.as_ref().unwrap_or(&conflicts.graph).renumbered(&order).into_lists());
        let cores = order.iter().map(|&copy| cores[copy as usize]).collect();
        let owners = order.iter().map(|&copy| owners[copy as usize]).collect();
        Self { conflicts, graph, cores, owners, unit }
    }

    /// The cover that a colouring of the copies gives.
    pub fn cover(&self, colours: &[u32]) -> Cover {
        let classes = colour_classes(colours, self.owners.iter().copied());
        let mut cover = Cover::default();
        // Copies were rounded up to whole units, so a class is taken only as often as some member still needs.
        let mut left = self.conflicts.demands.clone();
        for class in classes.iter() {
            let times = class.iter().map(|&v| left[v as usize]).max().unwrap_or(0).min(self.unit);
            if times == 0 {
                continue;
            }
            for &v in class {
                left[v as usize] = left[v as usize].saturating_sub(times);
            }
            cover.cliques.push_iter(class.iter().map(|&v| self.conflicts.original[v as usize]));
            cover.multiplicities.push(times);
        }
        cover
    }

    /// The colours that a cover gives to the copies. Some may be [`UNCOLOURED`].
    pub fn colours(&self, cover: &Cover) -> Vec<u32> {
        let copies = Lists::grouped(self.conflicts.len(), self.owners.iter().copied().zip(0..));
        let mut colours = vec![UNCOLOURED; self.owners.len()];
        let mut coloured = vec![0; copies.len()];
        let mut next = 0;
        for (clique, times) in cover.iter() {
            for _ in 0..times.div_ceil(self.unit) {
                let mut is_used = false;
                for v in clique.iter().filter_map(|&v| self.conflicts.find(v)) {
                    if let Some(&copy) = copies[v as usize].get(coloured[v as usize]) {
                        colours[copy as usize] = next;
                        coloured[v as usize] += 1;
                        is_used = true;
                    }
                }
                if !is_used {
                    break;
                }
                next += 1;
            }
        }
        colours
    }
}

/// Each edge, and each vertex with itself.
fn conflicting_pairs(graph: &Graph) -> impl Iterator<Item = (Vertex, Vertex)> {
    graph.edges().chain(graph.vertices().map(|v| (v, v)))
}

fn unit_of(graph: &Graph, demands: &[u64]) -> u64 {
    let size = |unit: u64| {
        let copies = |v: Vertex| u128::from(demands[v as usize].div_ceil(unit));
        conflicting_pairs(graph).fold(0, |size: u128, (u, v)| size.saturating_add(copies(u) * copies(v)))
    };
    let mut unit = demands.iter().copied().fold(0, dual::gcd).max(1);
    while demands.iter().any(|&demand| demand > unit) && size(unit) > MAX_COPIED_CONFLICTS {
        unit = unit.saturating_mul(2);
    }
    unit
}

fn copied(graph: &Graph, owners: &[Vertex]) -> Graph {
    let copies = Lists::grouped(graph.vertex_count(), owners.iter().copied().zip(0..));
    let mut edges = Vec::new();
    for (u, v) in conflicting_pairs(graph) {
        for &copy in &copies[u as usize] {
            edges.extend(copies[v as usize].iter().map(|&other| (copy, other)));
        }
    }
    Graph::from_edges(owners.len(), &edges)
}

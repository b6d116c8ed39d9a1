//! The remainder: the t-cliques that the reductions on the graph leave open, and the subgraph that holds them.

use super::rows::Rows;
use crate::certificate::Cover;
use crate::graph::arcs::Arcs;
use crate::graph::degeneracy::Ordered;
use crate::graph::{Lists, Vertex};

/// Open t-cliques, and the subgraph on their vertices.
pub struct Remainder {
    pub ordered: Ordered,
    pub rows: Rows,
}

impl Remainder {
    /// These rows of `ordered`, which are sorted and in lexicographic order, on just the vertices that they hold.
    pub fn around(ordered: &Ordered, mut cliques: Lists, demands: Vec<u64>) -> Self {
        let mut numbers = vec![0; ordered.original.len()];
        cliques.items().iter().for_each(|&v| numbers[v as usize] = 1);
        let vertices: Vec<Vertex> = ordered.graph.vertices().filter(|&v| numbers[v as usize] == 1).collect();
        vertices.iter().zip(0..).for_each(|(&v, number)| numbers[v as usize] = number);
        (0..cliques.len()).for_each(|row| cliques.get_mut(row).iter_mut().for_each(|v| *v = numbers[*v as usize]));
        Self { ordered: ordered.restricted(&vertices), rows: Rows::new(vertices.len(), cliques, demands) }
    }

    /// At t = 2, the row of each arc that has one.
    pub fn arc_rows(&self) -> Vec<Option<u32>> {
        let graph = &self.ordered.graph;
        let (arcs, mut rows) = (Arcs::new(graph), vec![None; 2 * graph.edge_count()]);
        for (ends, row) in self.rows.cliques.iter().zip(0..) {
            [arcs.find(ends[0], ends[1]), arcs.find(ends[1], ends[0])]
                .into_iter()
                .flatten()
                .for_each(|arc| rows[arc] = Some(row));
        }
        rows
    }

    /// The same cover in the whole graph's numbering.
    pub fn original_cover(&self, cover: &Cover) -> Cover {
        Cover { cliques: self.originals(cover.cliques.iter()), multiplicities: cover.multiplicities.clone() }
    }

    /// The same cliques in the whole graph's numbering.
    pub fn originals<'a>(&self, cliques: impl IntoIterator<Item = &'a [Vertex]>) -> Lists {
        let mut originals = Lists::default();
        cliques.into_iter().for_each(|clique| originals.push_iter(self.ordered.originals(clique)));
        originals
    }
}

/// Sorts each t-clique, and then all of them, with their demands. Repeats are dropped.
pub fn sort_rows(mut cliques: Lists, demands: &[u64]) -> (Lists, Vec<u64>) {
    cliques.sort_and_dedup();
    let mut order: Vec<(&[Vertex], u64)> = cliques.iter().zip(demands.iter().copied()).collect();
    order.sort();
    order.dedup_by_key(|&mut (clique, _)| clique);
    (order.iter().map(|&(clique, _)| clique).collect(), order.iter().map(|&(_, demand)| demand).collect())
}

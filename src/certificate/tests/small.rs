//! Small random problems, with every answer worked out by brute force on sets of vertices as bit masks.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::graph::{BitGraph, CompactGraph, Graph, Lists, Vertex};
use crate::problem::{Goal, Problem, Weights};

pub struct Small {
    pub problem: Problem,
    /// Every clique that is not empty.
    pub cliques: Vec<u32>,
    /// The t-cliques.
    pub rows: Vec<u32>,
    /// The number of vertices that masks refer to. Any others are isolated, and weigh nothing.
    pub size: u32,
}

pub fn vertices(mask: u32) -> Vec<Vertex> {
    (0..32).filter(|v| mask >> v & 1 == 1).collect()
}

pub fn lists(masks: &[u32]) -> Lists {
    masks.iter().map(|&mask| vertices(mask)).collect()
}

impl Small {
    /// One of at most `most` vertices.
    pub fn random(rng: &mut Rng, most: u32) -> Self {
        let (size, t, density) = (rng.u32(1..=most), rng.usize(1..=4), rng.f64().sqrt());
        let pairs = (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges: Vec<_> = pairs.filter(|_| rng.f64() < density).collect();
        Self::with_random_weights(rng, size, &edges, t, 3)
    }

    /// A third are padded until they count as sparse, and at t = 1 a third are stored as their complement.
    pub fn with_random_weights(rng: &mut Rng, size: u32, edges: &[(Vertex, Vertex)], t: usize, heaviest: u64) -> Self {
        let form = rng.u8(..3);
        let graph = Graph::from_edges(if form == 0 { 80 } else { size as usize }, edges);
        let is_clique =
            |mask| vertices(mask).iter().all(|&u| vertices(mask).iter().all(|&v| u == v || graph.has_edge(u, v)));
        let cliques: Vec<u32> = (1..1 << size).filter(|&mask| is_clique(mask)).collect();
        let rows: Vec<u32> = cliques.iter().copied().filter(|mask| mask.count_ones() as usize == t).collect();
        let (default, listed_share) = [(1, 0.0), (1, 0.3), (0, 0.7), (heaviest, 0.3)][rng.usize(..4)];
        let mut listed = lists(&rows.iter().copied().filter(|_| rng.f64() < listed_share).collect::<Vec<_>>());
        let mut values: Vec<u64> = (0..listed.len()).map(|_| rng.u64(0..=heaviest)).collect();
        for isolated in graph.vertices().skip(size as usize).filter(|_| t == 1) {
            listed.push(&[isolated]);
            values.push(0);
        }
        let problem = Problem::new(graph, t, Weights::new(default, &listed, &values));
        let small = Self { problem, cliques, rows, size };
        if t == 1 && form == 1 { small.into_colouring(edges.len().is_multiple_of(2)) } else { small }
    }

    /// The same problem, at t = 1, stored as its conflicts.
    pub fn into_colouring(self, as_bits: bool) -> Self {
        let lists = self.problem.built_graph().complement();
        let conflicts =
            if as_bits { CompactGraph::Bits(BitGraph::from_lists(&lists)) } else { CompactGraph::Lists(lists) };
        Self { problem: Problem::colouring(conflicts, self.problem.weights), ..self }
    }

    pub fn weight(&self, row: u32) -> u64 {
        self.problem.weights.get(&vertices(row))
    }

    pub fn is_clique(&self, mask: u32) -> bool {
        self.cliques.binary_search(&mask).is_ok()
    }

    pub fn maximal_cliques(&self) -> Vec<u32> {
        let grows = |mask: u32| (0..self.size).any(|v| mask >> v & 1 == 0 && self.is_clique(mask | 1 << v));
        self.cliques.iter().copied().filter(|&mask| !grows(mask)).collect()
    }

    /// The cost of the smallest cover, or the value of the heaviest packing.
    pub fn optimum(&self, goal: Goal) -> u64 {
        match goal {
            Goal::Cover => {
                let needs = self.rows.iter().map(|&row| self.weight(row)).collect();
                self.least_cover(&self.maximal_cliques(), needs, &mut FxHashMap::default())
            }
            Goal::Packing => self.heaviest_packing(&self.rows),
        }
    }

    fn least_cover(&self, columns: &[u32], needs: Vec<u64>, known: &mut FxHashMap<Vec<u64>, u64>) -> u64 {
        let around = |row: usize| columns.iter().filter(move |&&column| column & self.rows[row] == self.rows[row]);
        let open = (0..needs.len()).filter(|&row| needs[row] > 0);
        let Some(row) = open.min_by_key(|&row| around(row).count()) else { return 0 };
        if let Some(&cost) = known.get(&needs) {
            return cost;
        }
        let after = |column: &u32| {
            needs.iter().zip(&self.rows).map(|(need, &row)| need.saturating_sub((column & row == row).into())).collect()
        };
        let cost = 1 + around(row).map(|column| self.least_cover(columns, after(column), known)).min().unwrap();
        known.insert(needs, cost);
        cost
    }

    fn heaviest_packing(&self, rows: &[u32]) -> u64 {
        let Some((&first, rest)) = rows.split_first() else { return 0 };
        let apart: Vec<u32> = rest.iter().copied().filter(|row| !self.is_clique(row | first)).collect();
        let with = self.weight(first) + self.heaviest_packing(&apart);
        if apart.len() == rest.len() { with } else { with.max(self.heaviest_packing(rest)) }
    }
}

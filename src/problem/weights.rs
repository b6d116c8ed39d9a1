//! The weight of every t-clique.

use crate::graph::{Lists, Vertex};

/// Weights for some listed t-cliques, and one weight for all the others.
#[derive(Clone, Debug)]
pub struct Weights {
    default: u64,
    /// Sorted t-cliques, in lexicographic order.
    cliques: Lists,
    values: Vec<u64>,
    /// For each vertex up to the last that starts a listed clique, the first clique that starts at it or later.
    firsts: Vec<usize>,
}

impl Weights {
    /// The same weight for every t-clique.
    pub fn uniform(default: u64) -> Self {
        Self::new(default, &Lists::default(), &[])
    }

    /// `values[i]` for `cliques[i]`, and `default` for the rest. Each clique is sorted, and none is repeated.
    pub fn new(default: u64, cliques: &Lists, values: &[u64]) -> Self {
        let order = (0..cliques.len()).filter(|&i| values[i] != default);
        // Most comparisons are settled by the first two vertices, without a look at the lists.
        let start = |i: usize| u64::from(cliques[i][0]) << 32 | u64::from(cliques[i].get(1).copied().unwrap_or(0));
        let mut order: Vec<(u64, usize)> = order.map(|i| (start(i), i)).collect();
        order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| cliques[a.1].cmp(&cliques[b.1])));
        let order: Vec<usize> = order.into_iter().map(|(_, i)| i).collect();
        let mut firsts = Vec::new();
        for (place, &i) in order.iter().enumerate() {
            firsts.resize(cliques[i][0] as usize + 1, place);
        }
        firsts.push(order.len());
        let values = order.iter().map(|&i| values[i]).collect();
        Self { default, cliques: order.iter().map(|&i| &cliques[i]).collect(), values, firsts }
    }

    /// The weight of a t-clique, whose vertices are in increasing order.
    pub fn get(&self, clique: &[Vertex]) -> u64 {
        let Some(&[mut low, mut high]) = self.firsts.get(clique[0] as usize..clique[0] as usize + 2) else {
            return self.default;
        };
        while low < high {
            let middle = (low + high) / 2;
            match self.cliques[middle].cmp(clique) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return self.values[middle],
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        self.default
    }

    /// The weight of a t-clique whose vertices come in any order.
    pub fn of(&self, clique: impl IntoIterator<Item = Vertex>) -> u64 {
        if self.is_uniform() {
            return self.default;
        }
        let mut sorted: Vec<Vertex> = clique.into_iter().collect();
        sorted.sort_unstable();
        self.get(&sorted)
    }

    /// Every weight times `factor`, which is positive, unless one overflows.
    pub fn times(&self, factor: u64) -> Option<Self> {
        let values = self.values.iter().map(|value| value.checked_mul(factor)).collect::<Option<_>>()?;
        Some(Self { default: self.default.checked_mul(factor)?, values, ..self.clone() })
    }

    /// The t-cliques that weigh more than the default.
    pub fn heavy(&self) -> impl Iterator<Item = (&[Vertex], u64)> {
        self.listed().filter(|&(_, weight)| weight > self.default)
    }

    /// The weight of each t-clique that is not listed.
    pub fn default_weight(&self) -> u64 {
        self.default
    }

    /// The t-cliques whose weight is not the default, in lexicographic order.
    pub fn listed(&self) -> impl ExactSizeIterator<Item = (&[Vertex], u64)> + Clone {
        self.cliques.iter().zip(self.values.iter().copied())
    }

    /// Those of them whose first vertex is `first`.
    pub fn listed_from(&self, first: Vertex) -> impl Iterator<Item = &[Vertex]> {
        let range = self.firsts.get(first as usize..first as usize + 2).map_or(0..0, |ends| ends[0]..ends[1]);
        range.map(|index| &self.cliques[index])
    }

    /// Whether every t-clique has the default weight.
    pub fn is_uniform(&self) -> bool {
        self.values.is_empty()
    }
}

//! t > 2: the t-cliques that the cliques taken so far leave open, found one first vertex at a time.

use std::ops::ControlFlow;

use super::indexed_cover::IndexedCover;
use super::uncovered::{Found, Next, UncoveredSearch};
use crate::graph::cliques::load_neighbourhood;
use crate::graph::degeneracy::Ordered;
use crate::graph::{Lists, Places, Vertex};
use crate::problem::Problem;
use crate::solve::run::stop::Stop;

/// A subgraph, with the t-cliques in it that weigh more than the default.
pub struct Subproblem<'a> {
    pub problem: &'a Problem,
    pub ordered: Ordered,
    heavy: Lists,
    /// For each vertex, the heavy t-cliques that start at it.
    heavy_at: Lists,
}

impl<'a> Subproblem<'a> {
    pub fn new(problem: &'a Problem, ordered: Ordered) -> Self {
        let places = Places::of(problem.graph.vertex_count(), &ordered.original);
        let mut heavy = Lists::default();
        for (row, _) in problem.weights.heavy().filter(|(row, _)| row.iter().all(|&v| places.contains(v))) {
            heavy.push_iter(places.among(row));
        }
        heavy.sort_and_dedup();
        let heavy_at = Lists::grouped(ordered.original.len(), heavy.iter().map(|row| row[0]).zip(0..));
        Self { problem, ordered, heavy, heavy_at }
    }

    /// The t-cliques that start at `root` and weigh more than the default.
    pub fn heavy_at(&self, root: Vertex) -> impl Iterator<Item = &[Vertex]> {
        self.heavy_at[root as usize].iter().map(|&row| &self.heavy[row as usize])
    }

    /// The weight of a t-clique of the subgraph.
    pub fn weight(&self, row: impl IntoIterator<Item = Vertex>) -> u64 {
        self.problem.weights.of(row.into_iter().map(|v| self.ordered.original[v as usize]))
    }
}

/// Finds the open t-cliques of a subproblem.
pub struct OpenRowFinder<'a> {
    subproblem: &'a Subproblem<'a>,
    later: Places,
    uncovered: UncoveredSearch,
}

impl<'a> OpenRowFinder<'a> {
    pub fn new(subproblem: &'a Subproblem<'a>) -> Self {
        Self {
            subproblem,
            later: Places::new(subproblem.ordered.original.len()),
            uncovered: UncoveredSearch::default(),
        }
    }

    /// Visits each t-clique that starts at `root` and that `taken` leaves open, with what it still needs. Its other
    /// vertices are given as places among the root's later neighbours.
    pub fn visit(
        &mut self,
        root: Vertex,
        taken: &IndexedCover,
        stop: &Stop,
        visit: &mut dyn FnMut(&Found<'_>, u64) -> Next,
    ) -> ControlFlow<()> {
        let subproblem = self.subproblem;
        let (later, size) = (subproblem.ordered.later(root), subproblem.problem.t - 1);
        if later.len() < size {
            return ControlFlow::Continue(());
        }
        self.uncovered.reset(later.len(), size, false);
        load_neighbourhood(&subproblem.ordered, root, &mut self.later, &mut self.uncovered.adjacency);
        taken.holding(root).for_each(|(clique, times)| self.uncovered.add(self.later.among(clique), times));
        for row in subproblem.heavy_at(root) {
            let members: Vec<u32> = self.later.among(row).collect();
            let found = Found {
                members: &members,
                covered: self.uncovered.covered(&members),
                adjacency: &self.uncovered.adjacency,
            };
            let need = subproblem.weight(row.iter().copied()).saturating_sub(found.covered);
            match (need > 0).then(|| visit(&found, need)) {
                Some(Next::Stop) => return ControlFlow::Break(()),
                Some(Next::Take(members, times)) => self.uncovered.add(members, times),
                _ => {}
            }
        }
        let default = subproblem.problem.weights.default_weight();
        self.uncovered.run(default, &|_| stop.is_due(), &mut |found| {
            let weight = subproblem.weight(found.members.iter().map(|&place| later[place as usize]).chain([root]));
            if weight > default || weight <= found.covered {
                Next::Continue
            } else {
                visit(&found, weight - found.covered)
            }
        })
    }
}

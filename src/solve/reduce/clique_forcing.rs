//! t > 2: the forcing rule for large cliques, whose t-cliques would be most of all there are to list.
//!
//! A t-clique lies in just one maximal clique when no vertex outside that clique is adjacent to all of it.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::indexed_cover::IndexedCover;
use super::open_rows::Subproblem;
use super::uncovered::{Next, UncoveredSearch};
use crate::graph::cliques::{Lister, subsets};
use crate::graph::{Lists, Places};
use crate::solve::model::forced::Forced;
use crate::solve::run::stop::Stop;

/// A clique is large when it has this many t-cliques.
const LARGE: f64 = 200.0;
/// Neighbour-list entries that the rule may read without a success.
const ALLOWANCE: usize = 20_000_000;
/// What a success adds to that for each t-clique that it saves listing.
const CREDIT: f64 = 4.0;
/// What all successes together may add, beyond their share for each edge.
const MAX_CREDIT: usize = 400_000_000;
/// That share, which keeps the rule's time in proportion to the graph.
const MAX_CREDIT_PER_EDGE: usize = 300;
/// What the search for large cliques counts as, each time that it asks whether to go on.
const SEARCHING: usize = 2500;
/// A clique whose private t-clique is not found within this many nodes seldom has one.
const NODES_PER_CLIQUE: u64 = 20_000;

/// Takes each large maximal clique that has an open t-clique of its own.
pub fn force(subproblem: &Subproblem<'_>, taken: &mut IndexedCover, forced: &mut Forced, stop: &Stop) {
    let (ordered, t) = (&subproblem.ordered, subproblem.problem.t);
    let size = (t..).find(|&size| subsets(size, t) >= LARGE).unwrap_or(t);
    let (mut lister, mut rule) = (Lister::new(ordered, size), Rule::default());
    (rule.inside, rule.outside) = (Places::new(ordered.original.len()), Places::new(ordered.original.len()));
    let (allowance, mut credit) = (Cell::new(ALLOWANCE), MAX_CREDIT + MAX_CREDIT_PER_EDGE * ordered.graph.edge_count());
    let is_over_after = |work: usize| {
        allowance.set(allowance.get().saturating_sub(work));
        allowance.get() == 0 || stop.is_due()
    };
    let _ = ordered.graph.vertices().try_for_each(|root| {
        lister.list(root, &|| is_over_after(SEARCHING), &mut |clique| {
            rule.inside.set(clique);
            if let Some(row) = rule.private_row(subproblem, taken) {
                let times = subproblem.weight(row.iter().copied());
                forced.push(ordered.originals(&row), ordered.originals(clique), times);
                taken.push(clique, times);
                let earned = ALLOWANCE.min(credit).min((CREDIT * subsets(clique.len(), t)) as usize);
                credit -= earned;
                allowance.set(allowance.get() + earned);
            }
            let work = std::mem::take(&mut rule.work);
            if is_over_after(work) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    });
}

#[derive(Default)]
struct Rule {
    inside: Places,
    outside: Places,
    uncovered: UncoveredSearch,
    work: usize,
}

impl Rule {
    /// A t-clique of `inside` that weighs at least the default, and that no other clique holds or has covered.
    fn private_row(&mut self, subproblem: &Subproblem<'_>, taken: &IndexedCover) -> Option<Vec<u32>> {
        let (graph, clique) = (&subproblem.ordered.graph, self.inside.members());
        self.outside.set(&[]);
        let mut pairs = Vec::new();
        for (&v, place) in clique.iter().zip(0..) {
            self.work += graph.degree(v);
            for &u in graph.neighbours(v).iter().filter(|&&u| !self.inside.contains(u)) {
                self.outside.insert(u);
                pairs.extend(self.outside.get(u).map(|other| (other, place)));
            }
        }
        self.uncovered.reset(clique.len(), subproblem.problem.t, true);
        for seen in Lists::grouped(self.outside.members().len(), pairs.into_iter()).iter() {
            self.uncovered.add(seen.iter().copied(), 1);
        }
        // An earlier clique that reaches outside is among those sets already; one that does not is added at its first vertex.
        for &v in clique {
            for (earlier, _) in taken.holding(v) {
                self.work += 4;
                if earlier[0] == v {
                    self.work += earlier.len();
                    self.uncovered.add(self.inside.among(earlier), 1);
                }
            }
        }
        let (start, mut private) = (self.uncovered.nodes, None);
        let least = subproblem.problem.weights.default_weight().max(1);
        let _ = self.uncovered.run(1, &|nodes| nodes > start + NODES_PER_CLIQUE, &mut |found| {
            let row: Vec<u32> = found.members.iter().map(|&place| clique[place as usize]).collect();
            private = (subproblem.weight(row.iter().copied()) >= least).then_some(row);
            if private.is_some() { Next::Stop } else { Next::Continue }
        });
        self.work += 20 * (self.uncovered.nodes - start) as usize;
        private
    }
}

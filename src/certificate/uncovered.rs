//! Looks for a t-clique that is held less often than the default weight, without listing t-cliques.
//!
//! A partial clique grows one vertex at a time. A set of the cover that holds it and all its candidates holds every
//! t-clique that it can grow into. So the search takes the set with the most candidates, branches only on those outside
//! it, and then counts that set for all that remain.

use super::Fault;
use super::bits::{self, Bits};
use super::cover::{Held, Sets, Worths};
use super::view::{Order, View, each_vertex};
use crate::graph::Vertex;

/// Checks every t-clique that has the default weight, for t ≥ 2.
pub fn check_default_weight(cover: &Sets<'_>, worths: Worths<'_>) -> Result<(), Fault> {
    let problem = cover.problem;
    if problem.weights.default_weight() == 0 {
        return Ok(());
    }
    let order = &Order::new(&problem.graph, problem.graph.vertices());
    let state = || Search { cover, worths, order, view: View::new(problem), members: Vec::new(), chosen: Vec::new() };
    each_vertex(&problem.graph, state, Search::run_from)
}

struct Search<'a> {
    cover: &'a Sets<'a>,
    worths: Worths<'a>,
    order: &'a Order,
    view: View<'a>,
    /// The places in each set that holds the first vertex, end to end.
    members: Vec<u64>,
    /// The partial clique.
    chosen: Vec<Vertex>,
}

struct Node {
    /// The vertices that may still join the partial clique.
    candidates: Bits,
    /// The candidates to try before looking at this node again.
    branches: Bits,
    /// What the sets that hold the partial clique and all candidates are worth.
    held: Held,
    /// The other sets that hold the partial clique: where each starts in `members`, and its worth.
    sets: Vec<(usize, Held)>,
}

impl Search<'_> {
    fn run_from(&mut self, first: Vertex) -> Result<(), Fault> {
        let (problem, mut candidates) = (self.cover.problem, Bits::new());
        self.view.focus(self.order, first, problem.graph.neighbours(first), &mut candidates);
        if bits::count(&candidates) < problem.t - 1 {
            return Ok(());
        }
        let mut stack = vec![self.root(first, candidates)];
        while let Some(node) = stack.last_mut() {
            if let Some(place) = bits::pop(&mut node.branches) {
                bits::remove(&mut node.candidates, place);
                let mut candidates = node.candidates.clone();
                bits::intersect(&mut candidates, self.view.neighbours(place));
                let sets = node.sets.iter().copied().filter(|&(start, _)| bits::has(&self.members[start..], place));
                let child = Node { candidates, branches: Bits::new(), held: node.held, sets: sets.collect() };
                self.chosen.push(self.view.vertex(place));
                stack.push(child);
            } else if !self.plan(node)? {
                self.chosen.pop();
                stack.pop();
            }
        }
        Ok(())
    }

    fn root(&mut self, first: Vertex, candidates: Bits) -> Node {
        self.chosen.push(first);
        self.members.clear();
        let sets = self.cover.holding(first).iter().map(|&set| {
            let start = self.members.len();
            self.members.resize(start + candidates.len(), 0);
            self.view.insert_all(&mut self.members[start..], &self.cover.sets[set as usize]);
            (start, self.worths.of(set as usize))
        });
        Node { sets: sets.collect(), candidates, branches: Bits::new(), held: Held::default() }
    }

    /// Chooses the next branches of a node, and says whether there are any.
    fn plan(&mut self, node: &mut Node) -> Result<bool, Fault> {
        let (missing, size) = (self.cover.problem.t - self.chosen.len(), bits::count(&node.candidates));
        if size < missing {
            return Ok(false);
        }
        if missing == 1 {
            return self.finish(node).map(|()| false);
        }
        let mut largest = None;
        node.sets.retain(|&(start, worth)| {
            let inside = bits::count_common(&node.candidates, &self.members[start..]);
            let partly = (missing..size).contains(&inside);
            if inside == size {
                node.held = node.held.and(worth);
            } else if partly {
                largest = largest.max(Some((inside, start)));
            }
            partly
        });
        if node.held.total() >= self.cover.problem.weights.default_weight() {
            return Ok(false);
        }
        node.branches.clone_from(&node.candidates);
        if let Some((_, start)) = largest {
            bits::subtract(&mut node.branches, &self.members[start..]);
        } else {
            // Any `missing` vertices of a clique include one from outside `missing - 1` colour classes.
            let mut class = Bits::new();
            for _ in 1..missing {
                self.view.colour_class(&node.branches, &mut class);
                bits::subtract(&mut node.branches, &class);
            }
        }
        Ok(bits::first(&node.branches).is_some())
    }

    /// Checks the t-cliques that one more candidate completes.
    fn finish(&self, node: &mut Node) -> Result<(), Fault> {
        let weight = self.cover.problem.weights.default_weight();
        for &(start, _) in node.sets.iter().filter(|&&(_, worth)| node.held.and(worth).total() >= weight) {
            bits::subtract(&mut node.candidates, &self.members[start..]);
        }
        for place in bits::members(&node.candidates) {
            let sets = node.sets.iter().filter(|&&(start, _)| bits::has(&self.members[start..], place));
            let held = sets.fold(node.held, |held, &(_, worth)| held.and(worth));
            if held.total() < weight {
                let mut clique = [&self.chosen[..], &[self.view.vertex(place)]].concat();
                clique.sort_unstable();
                // It may have a lower weight of its own.
                self.cover.require(&clique, held)?;
            }
        }
        Ok(())
    }
}

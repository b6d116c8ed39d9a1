//! Looks for a t-clique that is held less often than the default weight, without listing t-cliques.
//!
//! A partial clique grows one vertex at a time. A set of the cover that holds it and all its candidates holds every
//! t-clique that it can grow into. So the search takes the set with the most candidates, branches only on those outside
//! it, and then counts that set for all that remain.

use multiversion::multiversion;

use super::Fault;
use super::bits::{self, Bits};
use super::sets::{Held, Sets, Worths};
use super::view::{Order, View, each_vertex};
use crate::graph::{Vertex, select};

/// Checks every t-clique that has the default weight, for t ≥ 2.
pub fn check_default_weight(cover: &Sets<'_>, worths: Worths<'_>) -> Result<(), Fault> {
    let problem = cover.problem;
    if problem.weights.default_weight() == 0 {
        return Ok(());
    }
    let order = &Order::new(problem, problem.graph.vertices());
    let state = || Search {
        cover,
        worths,
        order,
        view: View::new(problem),
        near: Near::default(),
        chosen: Vec::new(),
        partners: Vec::new(),
    };
    each_vertex(cover.checker, state, Search::run_from)
}

struct Search<'a> {
    cover: &'a Sets<'a>,
    worths: Worths<'a>,
    order: &'a Order,
    view: View<'a>,
    near: Near,
    /// The partial clique.
    chosen: Vec<Vertex>,
    /// For each place, end to end, the places with which some set holds it.
    partners: Vec<u64>,
}

/// The sets that hold the first vertex.
#[derive(Default)]
struct Near {
    words: usize,
    /// The places in each, end to end.
    places: Vec<u64>,
    worths: Vec<Held>,
}

impl Near {
    #[inline]
    fn places(&self, set: u32) -> &[u64] {
        &self.places[set as usize * self.words..][..self.words]
    }
}

/// How many of `candidates` each of `sets` holds.
#[multiversion(targets("x86_64+popcnt"))]
fn overlaps(near: &Near, sets: &[u32], candidates: &[u64]) -> Vec<usize> {
    let mut sizes = vec![0; sets.len()];
    for (size, &set) in sizes.iter_mut().zip(sets) {
        *size = bits::count_common(candidates, near.places(set));
    }
    sizes
}

/// Makes all of `set` partners of each of its members that is among `candidates`.
#[multiversion(targets("x86_64+avx2+bmi1"))]
fn add_partners(partners: &mut [u64], set: &[u64], candidates: &[u64]) {
    for (index, (held, candidates)) in set.iter().zip(candidates).enumerate() {
        let mut members = held & candidates;
        while members != 0 {
            let own = &mut partners[(64 * index + members.trailing_zeros() as usize) * set.len()..];
            own.iter_mut().zip(set).for_each(|(own, more)| *own |= more);
            members &= members - 1;
        }
    }
}

struct Node {
    /// The vertices that may still join the partial clique.
    candidates: Bits,
    /// The candidates to try before looking at this node again.
    branches: Bits,
    /// What the sets that hold the partial clique and all candidates are worth.
    held: Held,
    /// The other sets that hold the partial clique, by their numbers in [`Near`].
    sets: Vec<u32>,
}

impl Search<'_> {
    fn run_from(&mut self, first: Vertex) -> Result<(), Fault> {
        let (problem, mut candidates) = (self.cover.problem, Bits::new());
        self.view.focus(self.order, first, problem.graph.neighbours(first), &mut candidates);
        if bits::count(&candidates) < problem.t - 1 {
            return Ok(());
        }
        let mut stack = vec![self.root(first, candidates)];
        let mut steps = 0;
        while let Some(node) = stack.last_mut() {
            self.cover.checker.poll_at(steps)?;
            steps += 1;
            if let Some(place) = bits::pop(&mut node.branches) {
                bits::remove(&mut node.candidates, place);
                let mut candidates = node.candidates.clone();
                bits::intersect(&mut candidates, self.view.neighbours(place));
                let mut sets = Vec::new();
                select(&node.sets, &mut sets, |set| bits::has(self.near.places(set), place));
                let child = Node { candidates, branches: Bits::new(), held: node.held, sets };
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
        let (near, sets) = (&mut self.near, self.cover.holding(first));
        near.words = candidates.len();
        near.places.clear();
        near.places.resize(sets.len() * near.words, 0);
        near.worths.clear();
        for (&set, places) in sets.iter().zip(near.places.chunks_mut(near.words)) {
            self.view.insert_all(places, &self.cover.sets[set as usize]);
            near.worths.push(self.worths.of(set as usize));
        }
        Node { sets: (0..sets.len() as u32).collect(), candidates, branches: Bits::new(), held: Held::default() }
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
        let (mut largest, mut kept) = (None, 0);
        for (index, inside) in overlaps(&self.near, &node.sets, &node.candidates).into_iter().enumerate() {
            let (set, partly) = (node.sets[index], (missing..size).contains(&inside));
            if inside == size {
                node.held = node.held.and(self.near.worths[set as usize]);
            } else if inside > largest.map_or(missing - 1, |(most, _)| most) {
                largest = Some((inside, set));
            }
            node.sets[kept] = set;
            kept += usize::from(partly);
        }
        node.sets.truncate(kept);
        if node.held.total() >= self.cover.problem.weights.default_weight() {
            return Ok(false);
        }
        node.branches.clone_from(&node.candidates);
        if missing == 2 {
            self.keep_doubtful_branches(node);
        } else if let Some((_, set)) = largest {
            bits::subtract(&mut node.branches, self.near.places(set));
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

    /// With two vertices missing, keeps only the branches that have a neighbour with which no set holds them often enough
    /// by itself. Each set is read once for all its members, where branching would read all sets for each.
    fn keep_doubtful_branches(&mut self, node: &mut Node) {
        let (words, weight) = (self.near.words, self.cover.problem.weights.default_weight());
        self.partners.resize(self.partners.len().max(64 * words * words), 0);
        bits::members(&node.candidates).for_each(|place| self.partners[place * words..][..words].fill(0));
        let sets = node.sets.iter().filter(|&&set| node.held.and(self.near.worths[set as usize]).total() >= weight);
        sets.for_each(|&set| add_partners(&mut self.partners, self.near.places(set), &node.candidates));
        for place in bits::members(&node.candidates) {
            let others = node.candidates.iter().zip(self.view.neighbours(place)).zip(&self.partners[place * words..]);
            if others.into_iter().all(|((candidate, neighbour), partner)| candidate & neighbour & !partner == 0) {
                bits::remove(&mut node.branches, place);
            }
        }
    }

    /// Checks the t-cliques that one more candidate completes.
    fn finish(&self, node: &mut Node) -> Result<(), Fault> {
        let weight = self.cover.problem.weights.default_weight();
        let worth = |&set: &u32| self.near.worths[set as usize];
        for &set in node.sets.iter().filter(|set| node.held.and(worth(set)).total() >= weight) {
            bits::subtract(&mut node.candidates, self.near.places(set));
        }
        for place in bits::members(&node.candidates) {
            let sets = node.sets.iter().filter(|&&set| bits::has(self.near.places(set), place));
            let held = sets.map(worth).fold(node.held, Held::and);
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

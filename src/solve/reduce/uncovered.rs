//! Finding the small cliques that some given sets do not cover often enough, without listing the others.
//!
//! The search extends a partial clique, and turns back where it and all its candidates lie in enough of the sets. A small
//! clique that escapes a set has a vertex outside it, so the search branches only on the candidates outside one set.

use std::ops::ControlFlow;

use crate::graph::bits::{self, Sets};
use crate::graph::select;

/// A new set that holds fewer than one candidate in this many spares too few branches to be worth choosing them again.
const SMALL_REACH: usize = 8;

/// What the search does after a visit.
pub enum Next {
    Continue,
    Stop,
    /// From now on, visits only what is covered less often than this.
    Ceiling(u64),
    /// Adds a set, which holds the visited clique, this many times.
    Take(Vec<u32>, u64),
}

/// A visited clique.
pub struct Found<'a> {
    pub members: &'a [u32],
    /// How often the sets cover it.
    pub covered: u64,
    pub adjacency: &'a Sets,
}

/// A search over the numbers below some small universe.
#[derive(Default)]
pub struct UncoveredSearch {
    /// The graph, unless the universe is one clique.
    pub adjacency: Sets,
    complete: bool,
    universe: usize,
    size: usize,
    sets: Sets,
    times: Vec<u64>,
    ceiling: u64,
    chosen: Vec<u32>,
    levels: Vec<Level>,
    overlaps: Vec<u32>,
    /// Rises whenever the ceiling or the sets change.
    version: u64,
    /// How many members the last such change bears on.
    reach: usize,
    /// How many partial cliques it has looked at.
    pub nodes: u64,
}

#[derive(Default)]
struct Level {
    candidates: Vec<u64>,
    branches: Vec<u64>,
    /// The sets that hold the partial clique.
    active: Vec<u32>,
}

type Visit<'v> = dyn FnMut(Found<'_>) -> Next + 'v;

impl UncoveredSearch {
    /// Starts again, with no sets, looking for cliques of `size`. Unless `complete`, the caller fills `adjacency`.
    pub fn reset(&mut self, universe: usize, size: usize, complete: bool) {
        (self.universe, self.size, self.complete) = (universe, size, complete);
        self.sets.reset(0, universe);
        self.times.clear();
    }

    /// Adds a set that covers its small cliques `times` times.
    pub fn add(&mut self, members: impl IntoIterator<Item = u32>, times: u64) {
        if self.sets.push(members.into_iter().map(|member| member as usize), self.size) {
            self.times.push(times);
        }
    }

    /// How often the sets cover `members`.
    pub fn covered(&self, members: &[u32]) -> u64 {
        let holds = |set: usize| members.iter().all(|&member| bits::contains(self.sets.get(set), member as usize));
        (0..self.times.len()).filter(|&set| holds(set)).map(|set| self.times[set]).sum()
    }

    /// Visits each clique that is covered less often than `ceiling`. `interrupted` is given the count of nodes.
    pub fn run(&mut self, ceiling: u64, interrupted: &dyn Fn(u64) -> bool, visit: &mut Visit<'_>) -> ControlFlow<()> {
        if self.universe < self.size {
            return ControlFlow::Continue(());
        }
        self.levels.resize_with(self.levels.len().max(self.size + 1), Level::default);
        bits::fill(&mut self.levels[0].candidates, self.universe);
        self.levels[0].active.clear();
        self.levels[0].active.extend(0..self.times.len() as u32);
        self.chosen.clear();
        self.ceiling = ceiling;
        self.descend(interrupted, visit)
    }

    fn descend(&mut self, interrupted: &dyn Fn(u64) -> bool, visit: &mut Visit<'_>) -> ControlFlow<()> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(256) && interrupted(self.nodes) {
            return ControlFlow::Break(());
        }
        let depth = self.chosen.len();
        if depth == self.size {
            return self.arrive(visit);
        }
        while self.choose_branches(depth) {
            let (version, count) = (self.version, bits::count(&self.levels[depth].candidates));
            while version == self.version || (depth + 1 < self.size && SMALL_REACH * self.reach < count) {
                let (above, below) = self.levels.split_at_mut(depth + 1);
                let (level, next) = (&mut above[depth], &mut below[0]);
                let Some(member) = bits::members(&level.branches).next() else { break };
                bits::remove(&mut level.branches, member);
                bits::remove(&mut level.candidates, member);
                next.candidates.clone_from(&level.candidates);
                if !self.complete {
                    bits::intersect(&mut next.candidates, self.adjacency.get(member));
                }
                select(&level.active, &mut next.active, |set| bits::contains(self.sets.get(set as usize), member));
                self.chosen.push(member as u32);
                self.descend(interrupted, visit)?;
                self.chosen.pop();
            }
        }
        ControlFlow::Continue(())
    }

    /// Picks the candidates outside the set that holds most but not all of them. False if nothing is left to find.
    fn choose_branches(&mut self, depth: usize) -> bool {
        let level = &mut self.levels[depth];
        if depth + 1 == self.size {
            // A set that reaches the ceiling alone rules out its candidates, and then no longer matters.
            for set in level.active.extract_if(.., |set| self.times[*set as usize] >= self.ceiling) {
                bits::subtract(&mut level.candidates, self.sets.get(set as usize));
            }
        }
        let count = bits::count(&level.candidates);
        if depth + count < self.size {
            return false;
        }
        self.sets.overlaps(&level.active, &level.candidates, &mut self.overlaps);
        let (mut sure, mut pivot) = (0, None);
        for (&set, &overlap) in level.active.iter().zip(&self.overlaps) {
            if overlap as usize == count {
                sure += self.times[set as usize];
            } else {
                pivot = pivot.max(Some((overlap, set)));
            }
        }
        level.branches.clone_from(&level.candidates);
        if let Some((_, set)) = pivot {
            bits::subtract(&mut level.branches, self.sets.get(set as usize));
        }
        sure < self.ceiling
    }

    fn arrive(&mut self, visit: &mut Visit<'_>) -> ControlFlow<()> {
        let covered = self.levels[self.size].active.iter().map(|&set| self.times[set as usize]).sum();
        if covered >= self.ceiling {
            return ControlFlow::Continue(());
        }
        match visit(Found { members: &self.chosen, covered, adjacency: &self.adjacency }) {
            Next::Continue => return ControlFlow::Continue(()),
            Next::Stop => return ControlFlow::Break(()),
            Next::Ceiling(ceiling) => (self.ceiling, self.reach) = (ceiling, self.universe),
            Next::Take(members, times) => {
                let set = self.times.len() as u32;
                self.reach = members.len();
                self.add(members, times);
                self.levels[..self.size].iter_mut().for_each(|level| level.active.push(set));
            }
        }
        self.version += 1;
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn taking_sets_on_the_way_misses_no_triple_and_visits_none_in_vain() {
        let mut rng = Rng::with_seed(1);
        for (universe, ceiling) in [(20, 3), (45, 1), (70, 2)] {
            let mut search = UncoveredSearch::default();
            search.reset(universe, 3, true);
            let triples = |set: &[u32]| {
                let pairs = set.iter().flat_map(|&a| set.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
                pairs
                    .flat_map(|(a, b)| set.iter().filter(move |&&c| b < c).map(move |&c| [a, b, c]))
                    .collect::<Vec<_>>()
            };
            let all: Vec<u32> = (0..universe as u32).collect();
            let mut held: rustc_hash::FxHashMap<_, _> = triples(&all).into_iter().map(|triple| (triple, 0)).collect();
            for _ in 0..10 {
                let set: Vec<u32> = all.iter().copied().filter(|_| rng.bool()).collect();
                triples(&set).iter().for_each(|triple| *held.get_mut(triple).unwrap() += 1);
                search.add(set, 1);
            }
            let flow = search.run(ceiling, &|_| false, &mut |found| {
                assert_eq!(held[&triples(found.members)[0]], found.covered);
                assert!(found.covered < ceiling);
                let odds = if rng.u8(..) == 0 { 2 } else { universe };
                let set: Vec<u32> =
                    all.iter().copied().filter(|v| found.members.contains(v) || rng.usize(..odds) == 0).collect();
                let times = ceiling - found.covered;
                triples(&set).iter().for_each(|triple| *held.get_mut(triple).unwrap() += times);
                Next::Take(set, times)
            });
            assert!(flow.is_continue() && held.values().all(|&times| times >= ceiling));
        }
    }
}

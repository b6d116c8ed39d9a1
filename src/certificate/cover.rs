//! Checks that sets are cliques, and that they hold each t-clique often enough.

use super::fault::{Evidence, Fault};
use super::sets::{Held, Sets, Worths};
use super::view::{each_vertex, visit_conflicts};
use super::{Checker, Cover, uncovered};
use crate::graph::cache::{CACHED_EDGES, fetch};
use crate::graph::{CompactGraph, Lists, Vertex, select};
use crate::problem::Problem;

impl Sets<'_> {
    /// Checks that every set is a clique, and that each t-clique is held at least as often as its weight.
    pub fn check_cover(&self, worths: Worths<'_>) -> Result<(), Fault> {
        let Problem { graph, t, .. } = self.problem;
        let enough = |clique: &[Vertex]| {
            self.require(clique, self.around(clique).fold(Held::default(), |held, set| held.and(worths.of(set))))
        };
        self.check_cliques((*t == 2).then_some(worths))?;
        match t {
            1 => graph.vertices().try_for_each(|v| enough(&[v])),
            2 => Ok(()),
            _ => {
                self.check_listed(worths)?;
                uncovered::check_default_weight(self, worths)
            }
        }
    }

    /// Checks the t-cliques that have a weight of their own, for t > 2. Those that differ only in their last vertex come
    /// together, and the sets around their other vertices are read once for them all.
    fn check_listed(&self, worths: Worths<'_>) -> Result<(), Fault> {
        let Problem { graph, t, weights, .. } = self.problem;
        if weights.is_uniform() {
            return Ok(());
        }
        // For each set, the last first vertex that it held; for each vertex, how often it is held with the present others.
        let state = || (vec![Vertex::MAX; self.sets.len()], vec![Held::default(); graph.vertex_count()], Vec::new());
        each_vertex(self.checker, state, |(holds, held, around), first| {
            let listed: Vec<&[Vertex]> = weights.listed_from(first).collect();
            if !listed.is_empty() {
                self.holding(first).iter().for_each(|&set| holds[set as usize] = first);
            }
            for cliques in listed.chunk_by(|a, b| a[..t - 1] == b[..t - 1]) {
                self.checker.poll()?;
                let others = &cliques[0][1..t - 1];
                select(self.holding(others[0]), around, |set| holds[set as usize] == first);
                around.retain(|&set| others[1..].iter().all(|v| self.sets[set as usize].binary_search(v).is_ok()));
                cliques.iter().for_each(|clique| held[clique[t - 1] as usize] = Held::default());
                for set in around.iter().map(|&set| set as usize) {
                    let lasts = self.sets[set].iter().rev().take_while(|&&v| v >= cliques[0][t - 1]);
                    lasts.for_each(|&v| held[v as usize] = held[v as usize].and(worths.of(set)));
                }
                cliques.iter().try_for_each(|clique| self.require(clique, held[clique[t - 1] as usize]))?;
            }
            Ok(())
        })
    }

    /// Checks that every set is a clique. That visits each pair of each set, so given the sets' worths it also checks
    /// that each edge is held often enough.
    pub fn check_cliques(&self, edge_worths: Option<Worths<'_>>) -> Result<(), Fault> {
        let graph = &self.problem.graph;
        if let Some(conflicts) = &self.problem.conflicts {
            return self.check_independent_sets(conflicts);
        }
        let with_greater_vertex = Lists::dealt(graph.vertex_count(), |dealer| {
            for (set, index) in self.sets.iter().zip(0..) {
                set[..set.len().saturating_sub(1)].iter().for_each(|&v| dealer.deal(v, index));
            }
        });
        let least_for_all = self.problem.weights.is_uniform().then_some(self.problem.weights.default_weight());
        // For each vertex, its last place among some vertex's greater neighbours; for each place, how often its edge is held.
        let state = || (vec![0u32; graph.vertex_count()], Vec::new());
        each_vertex(self.checker, state, |(places, held), v| {
            let greater = &graph.neighbours(v)[graph.neighbours(v).partition_point(|&u| u < v)..];
            // On a large graph, searching a short list is faster than a table that misses the cache.
            let is_searched = graph.edge_count() > CACHED_EDGES && greater.len() <= 128;
            if !is_searched {
                greater.iter().zip(0..).for_each(|(&u, place)| places[u as usize] = place);
            }
            held.clear();
            held.resize(greater.len(), Held::default());
            for index in with_greater_vertex.range(v as usize) {
                self.checker.poll_at(index)?;
                let coming = &with_greater_vertex.items()[index..];
                if let Some(&far) = coming.get(16) {
                    self.sets.fetch_range(far);
                    self.sets.fetch(coming[8]);
                    fetch(edge_worths.map_or(&[], |worths| worths.counts), far as usize);
                }
                let worth = edge_worths.map_or(Held::default(), |worths| worths.of(coming[0] as usize));
                let set = &self.sets[coming[0] as usize];
                for &u in set.iter().rev().take_while(|&&u| u > v) {
                    let place =
                        if is_searched { greater.partition_point(|&w| w < u) } else { places[u as usize] as usize };
                    if greater.get(place) != Some(&u) {
                        return Err(Fault::NotAClique { within: self.within, set: set.to_vec(), pair: [v, u] });
                    }
                    held[place] = held[place].and(worth);
                }
            }
            let is_doubtful = |held: &Held| least_for_all.is_none_or(|least| held.total() < least);
            let mut edges = greater.iter().zip(&*held).filter(|(_, held)| edge_worths.is_some() && is_doubtful(held));
            edges.try_for_each(|(&u, &held)| self.require(&[v, u], held))
        })
    }

    /// The cliques of a colouring are the sets that hold no conflict.
    fn check_independent_sets(&self, conflicts: &CompactGraph) -> Result<(), Fault> {
        let mut last_set = vec![usize::MAX; self.problem.graph.vertex_count()];
        for (index, set) in self.sets.iter().enumerate() {
            self.checker.poll_at(index)?;
            let mut inside = None;
            for &v in set {
                visit_conflicts(conflicts, v, set, |u| {
                    inside = inside.or((last_set[u as usize] == index).then_some([u, v]));
                });
                last_set[v as usize] = index;
            }
            if let Some(pair) = inside {
                return Err(Fault::NotAClique { within: self.within, set: set.to_vec(), pair });
            }
        }
        Ok(())
    }
}

/// Checks that there is one positive count for each set.
pub fn check_counts(sets: &Lists, counts: &[u64], within: Evidence) -> Result<(), Fault> {
    if sets.len() != counts.len() {
        return Err(Fault::Malformed { within, reason: "it does not have one number for each clique" });
    }
    match counts.iter().position(|&count| count == 0) {
        Some(index) => Err(Fault::NotPositive { within, clique: sets[index].to_vec() }),
        None => Ok(()),
    }
}

/// The sum of some numbers, unless it overflows.
pub fn checked_sum(numbers: impl IntoIterator<Item = u64>, within: Evidence) -> Result<u64, Fault> {
    numbers.into_iter().try_fold(0, u64::checked_add).ok_or(Fault::Overflow { within })
}

impl Checker<'_> {
    /// The cost of a valid cover.
    pub fn cover_cost(self, cover: &Cover) -> Result<u64, Fault> {
        let within = Evidence::Cover;
        let sets = Sets::new(self, &cover.cliques, within)?;
        check_counts(&cover.cliques, &cover.multiplicities, within)?;
        sets.check_cover(Worths { counts: &cover.multiplicities, added: cover.cliques.len() })?;
        checked_sum(cover.multiplicities.iter().copied(), within)
    }

    /// The cost of some cliques, which need not cover anything.
    pub fn partial_cover_cost(self, cover: &Cover) -> Result<u64, Fault> {
        let within = Evidence::Cover;
        check_counts(&cover.cliques, &cover.multiplicities, within)?;
        Sets::new(self, &cover.cliques, within)?.check_cliques(None)?;
        checked_sum(cover.multiplicities.iter().copied(), within)
    }
}

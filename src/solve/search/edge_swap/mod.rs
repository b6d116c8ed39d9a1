//! Local search for edge covers of dense graphs, on the graph itself. Every open edge must need covering just once.
//!
//! It holds one clique fewer than its best cover. Each step covers an uncovered edge by moving one end into a clique of
//! the other, which loses the members that are not adjacent to the newcomer. It then grows again, so as to
//! relieve weak cliques. Edges that stay uncovered gain weight.

use fastrand::Rng;

use crate::certificate::Cover;
use crate::graph::arcs::Arcs;
use crate::graph::{Lists, Places, Vertex};
use crate::solve::model::remainder::Remainder;

/// A clique that changed is left alone for up to this many steps.
const TENURE: u64 = 5;
/// The weight that all edges share at first. The more each starts with, the slower the search drifts from counting edges.
const FIRST_WEIGHTS: usize = 10_000_000;

#[derive(Clone, Copy)]
struct Edge {
    count: u32,
    /// The exclusive or of the cliques that hold it.
    holder: u32,
    weight: i64,
}

#[derive(Clone, Copy)]
struct Member {
    vertex: Vertex,
    /// The weight of its edges that only this clique covers.
    loss: i64,
}

#[derive(Clone, Default)]
struct Clique {
    members: Vec<Member>,
    /// Twice the weight of the edges that only it covers.
    loss: i64,
    /// The step at which it last changed.
    changed: u64,
}

/// The search's state.
pub struct SwapSearch<'a> {
    remainder: &'a Remainder,
    arcs: Arcs<'a>,
    arc_rows: Vec<Option<u32>>,
    edges: Vec<Edge>,
    uncovered: Places,
    cliques: Vec<Clique>,
    live: Places,
    holding: Vec<Vec<u32>>,
    /// For a vertex that might enter a clique: what each member would add, or `FOREIGN` if it would have to leave.
    offers: Vec<i64>,
    best: Vec<Vec<Vertex>>,
    pub best_size: usize,
    /// Cliques that have changed since the best cover.
    journal: Places,
    steps: u64,
    work: u64,
    rng: Rng,
}

const FOREIGN: i64 = -1;

impl<'a> SwapSearch<'a> {
    pub fn new(remainder: &'a Remainder, cover: &Lists, seed: u64) -> Self {
        let (graph, rows) = (&remainder.ordered.graph, remainder.rows.len());
        let mut search = Self {
            remainder,
            arcs: Arcs::new(graph),
            arc_rows: remainder.arc_rows(),
            edges: vec![Edge { count: 0, holder: 0, weight: (FIRST_WEIGHTS / rows).clamp(1, 1000) as i64 }; rows],
            uncovered: Places::of(rows, &(0..rows as u32).collect::<Vec<_>>()),
            cliques: vec![Clique::default(); cover.len()],
            live: Places::of(cover.len(), &(0..cover.len() as u32).collect::<Vec<_>>()),
            holding: vec![Vec::new(); graph.vertex_count()],
            offers: vec![FOREIGN; graph.vertex_count()],
            best: cover.iter().map(<[Vertex]>::to_vec).collect(),
            best_size: cover.len(),
            journal: Places::new(cover.len()),
            steps: 0,
            work: 0,
            rng: Rng::with_seed(seed),
        };
        cover.iter().zip(0..).for_each(|(clique, index)| clique.iter().for_each(|&v| search.enter(index, v)));
        search.steps = 100;
        search
    }

    /// The best cover, with sorted cliques.
    pub fn best(&self) -> Cover {
        let mut cliques: Lists = self.best.iter().filter(|clique| clique.len() > 1).collect();
        cliques.sort_and_dedup();
        Cover { multiplicities: vec![1; cliques.len()], cliques }
    }

    /// Searches for about `work`.
    pub fn run(&mut self, work: u64, interrupted: &dyn Fn() -> bool) {
        let end = self.work + work;
        while self.work < end && self.best_size > 1 && !(self.steps.is_multiple_of(64) && interrupted()) {
            self.steps += 1;
            self.work += 300;
            if self.uncovered.members().is_empty() {
                self.record();
                let weakest = self.weakest(200);
                self.empty(weakest);
                self.live.remove(weakest);
                if self.live.members().is_empty() {
                    return;
                }
            } else if self.cover_an_edge() <= 0 {
                self.uncovered.members().iter().for_each(|&row| self.edges[row as usize].weight += 1);
            }
        }
    }

    fn record(&mut self) {
        for &index in self.journal.members() {
            self.best[index as usize].clear();
            self.best[index as usize].extend(self.cliques[index as usize].members.iter().map(|member| member.vertex));
        }
        self.journal.set(&[]);
        self.best_size = self.live.members().len();
    }

    /// The clique that covers least by itself, of a random sample.
    fn weakest(&mut self, sample: usize) -> u32 {
        let live = self.live.members();
        let drawn = std::iter::repeat_with(|| live[self.rng.usize(..live.len())]).take(sample);
        drawn
            .min_by_key(|&index| (self.cliques[index as usize].loss, self.cliques[index as usize].changed))
            .unwrap_or(live[0])
    }

    /// Makes the best move that covers a random uncovered edge, and gives the weight that it gained.
    fn cover_an_edge(&mut self) -> i64 {
        let row = self.uncovered.members()[self.rng.usize(..self.uncovered.members().len())] as usize;
        let ends = [self.remainder.rows.cliques[row][0], self.remainder.rows.cliques[row][1]];
        let fresh = self.steps - 1 - self.rng.u64(..TENURE);
        let [first, second] = [self.best_entry(ends[0], ends[1], fresh), self.best_entry(ends[1], ends[0], fresh)];
        let spare = self.weakest(12);
        let afresh = self.edges[row].weight - self.cliques[spare as usize].loss / 2;
        let Some((gain, _, index, newcomer)) = first.max(second).filter(|best| best.0 >= afresh) else {
            self.empty(spare);
            ends.into_iter().for_each(|v| self.enter(spare, v));
            self.regrow(spare);
            return afresh;
        };
        for place in (0..self.cliques[index as usize].members.len()).rev() {
            if self.arcs.find(newcomer, self.cliques[index as usize].members[place].vertex).is_none() {
                self.leave(index, place);
            }
        }
        self.enter(index, newcomer);
        self.regrow(index);
        gain
    }

    /// Drops the members that cover nothing by themselves, and extends the clique again by the vertices that take the
    /// most weight off other cliques.
    fn regrow(&mut self, index: u32) {
        for place in (0..self.cliques[index as usize].members.len()).rev() {
            if self.cliques[index as usize].members[place].loss == 0 {
                self.leave(index, place);
            }
        }
        let (graph, members) = (&self.remainder.ordered.graph, &self.cliques[index as usize].members);
        let mut joining: Vec<Vertex> = members.iter().map(|member| member.vertex).collect();
        let Some(&first) = joining.iter().min_by_key(|&&v| graph.degree(v)) else { return };
        let mut candidates = graph.neighbours(first).to_vec();
        let (mut found, mut gains) = (Vec::new(), vec![0f32; candidates.len()]);
        for &v in &joining {
            self.work += 3 * candidates.len() as u64;
            self.arcs.among(v, &candidates, &mut found);
            found.iter().enumerate().for_each(|(place, &(from, _))| candidates[place] = candidates[from as usize]);
            candidates.truncate(found.len());
        }
        while !candidates.is_empty() {
            for v in joining.drain(..) {
                self.work += 8 * candidates.len() as u64;
                self.arcs.among(v, &candidates, &mut found);
                for (place, &(from, arc)) in found.iter().enumerate() {
                    let worth = |row: u32| match self.edges[row as usize] {
                        Edge { count: 0, weight, .. } => 1000.0 * weight as f32,
                        Edge { count: 1, weight, holder } => weight as f32 / self.cliques[holder as usize].loss as f32,
                        _ => 0.0,
                    };
                    (candidates[place], gains[place]) =
                        (candidates[from as usize], gains[from as usize] + self.arc_rows[arc].map_or(0.0, worth));
                }
                candidates.truncate(found.len());
            }
            let best =
                (0..candidates.len()).max_by_key(|&place| ((gains[place] + 1e-3) * (1.0 + self.rng.f32())).to_bits());
            if let Some(place) = best {
                self.enter(index, candidates[place]);
                joining.push(candidates[place]);
            }
        }
    }

    /// Of the cliques of `host` that have not changed since step `fresh`, the best for `newcomer` to enter.
    fn best_entry(&mut self, host: Vertex, newcomer: Vertex, fresh: u64) -> Option<(i64, u64, u32, Vertex)> {
        let neighbours = self.remainder.ordered.graph.neighbours(newcomer);
        neighbours.iter().for_each(|&v| self.offers[v as usize] = 0);
        for &row in self.uncovered.members() {
            let ends = &self.remainder.rows.cliques[row as usize];
            if ends.contains(&newcomer) {
                self.offers[(ends[0] ^ ends[1] ^ newcomer) as usize] = self.edges[row as usize].weight;
            }
        }
        let (mut best, mut work) = (None, neighbours.len() + 4 * self.uncovered.members().len());
        for &index in &self.holding[host as usize] {
            let clique = &self.cliques[index as usize];
            work += 10 + clique.members.len();
            let worth = |member: &Member| {
                Some(self.offers[member.vertex as usize]).filter(|&offer| offer != FOREIGN).unwrap_or(-member.loss)
            };
            if clique.changed < fresh {
                best = best.max(Some((clique.members.iter().map(worth).sum(), !clique.changed, index, newcomer)));
            }
        }
        neighbours.iter().for_each(|&v| self.offers[v as usize] = FOREIGN);
        self.work += work as u64;
        best
    }

    fn empty(&mut self, index: u32) {
        (0..self.cliques[index as usize].members.len()).rev().for_each(|place| self.leave(index, place));
    }

    fn enter(&mut self, index: u32, vertex: Vertex) {
        let mut own = 0;
        for place in 0..self.cliques[index as usize].members.len() {
            let other = self.cliques[index as usize].members[place].vertex;
            let Some(row) = self.row(vertex, other) else { continue };
            let Edge { count, holder, weight } = self.edges[row as usize];
            self.edges[row as usize] = Edge { count: count + 1, holder: holder ^ index, weight };
            if count == 0 {
                self.uncovered.remove(row);
                self.cliques[index as usize].members[place].loss += weight;
                own += weight;
            } else if count == 1 {
                self.change_loss(holder, [vertex, other], -weight);
            }
        }
        self.cliques[index as usize].members.push(Member { vertex, loss: own });
        self.cliques[index as usize].loss += 2 * own;
        self.holding[vertex as usize].push(index);
        self.touch(index);
    }

    fn leave(&mut self, index: u32, place: usize) {
        let Member { vertex, loss } = self.cliques[index as usize].members.swap_remove(place);
        self.cliques[index as usize].loss -= 2 * loss;
        for place in 0..self.cliques[index as usize].members.len() {
            let other = self.cliques[index as usize].members[place].vertex;
            let Some(row) = self.row(vertex, other) else { continue };
            let Edge { count, holder, weight } = self.edges[row as usize];
            self.edges[row as usize] = Edge { count: count - 1, holder: holder ^ index, weight };
            if count == 1 {
                self.uncovered.insert(row);
                self.cliques[index as usize].members[place].loss -= weight;
            } else if count == 2 {
                self.change_loss(holder ^ index, [vertex, other], weight);
            }
        }
        let holding = &mut self.holding[vertex as usize];
        if let Some(place) = holding.iter().position(|&held| held == index) {
            holding.swap_remove(place);
        }
        self.touch(index);
    }

    #[inline]
    fn row(&self, u: Vertex, v: Vertex) -> Option<u32> {
        self.arc_rows[self.arcs.find(u, v)?]
    }

    fn change_loss(&mut self, index: u32, ends: [Vertex; 2], change: i64) {
        let clique = &mut self.cliques[index as usize];
        clique.members.iter_mut().for_each(|member| {
            member.loss += change * i64::from((member.vertex == ends[0]) | (member.vertex == ends[1]))
        });
        clique.loss += 2 * change;
    }

    fn touch(&mut self, index: u32) {
        self.cliques[index as usize].changed = self.steps;
        self.journal.insert(index);
        self.work += 20 * self.cliques[index as usize].members.len() as u64;
    }
}

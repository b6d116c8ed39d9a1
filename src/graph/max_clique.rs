//! A heaviest clique, by branch and bound with greedy colouring bounds on bitsets (Tomita; San Segundo).

use super::bits::{self, Sets};
use super::{CompactGraph, Places, Vertex};

/// One root gets at most one part in this many of the work, so that a hard root does not hide the others.
const ROOTS: u64 = 16;

/// A graph whose vertices have positive weights.
#[derive(Clone, Copy)]
pub struct CliqueProblem<'a> {
    pub graph: &'a CompactGraph,
    pub weights: &'a [u64],
    /// The vertices, in an order in which each has few later neighbours.
    pub order: &'a [Vertex],
}

impl CliqueProblem<'_> {
    pub fn weight(&self, clique: &[Vertex]) -> u64 {
        clique.iter().map(|&v| self.weights[v as usize]).sum()
    }

    /// Improves `best` for about `work`, and says whether it is now known to be a heaviest clique.
    pub fn improve(self, best: &mut Vec<Vertex>, work: u64, interrupted: &dyn Fn() -> bool) -> bool {
        // Without a good clique to beat, each root of a large clique would be searched for the sake of one more vertex.
        let greedy = self.graph.greedy_clique(self.order.iter().rev().copied());
        if self.weight(&greedy) > self.weight(best) {
            *best = greedy;
        }
        let ranks = Places::of(self.order.len(), self.order);
        let mut search = MaxCliqueSearch {
            weights: self.weights,
            best_weight: self.weight(best),
            best,
            later: Places::new(self.order.len()),
            adjacency: Sets::default(),
            clique: Vec::new(),
            work: 0,
            limit: 0,
            interrupted,
        };
        let mut complete = true;
        let mut later = Vec::new();
        let mut candidates = Vec::new();
        for &root in self.order.iter().rev() {
            later.clear();
            later.extend(self.graph.neighbours(root).filter(|&v| ranks.get(v) > ranks.get(root)));
            search.work += self.graph.degree(root) as u64;
            if self.weights[root as usize] + self.weight(&later) <= search.best_weight {
                continue;
            } else if search.work > work || interrupted() {
                return false;
            }
            later.sort_unstable_by_key(|&v| ranks.get(v));
            search.later.set(&later);
            self.graph.load_induced(&search.later, &mut search.adjacency);
            bits::fill(&mut candidates, later.len());
            search.work += later.iter().map(|&v| 2 * self.graph.degree(v).min(4 * later.len()) as u64).sum::<u64>();
            search.clique = vec![root];
            search.limit = search.work + work / ROOTS;
            complete &= search.expand(&mut candidates, self.weights[root as usize]).is_some();
        }
        complete
    }
}

struct MaxCliqueSearch<'a> {
    weights: &'a [u64],
    best: &'a mut Vec<Vertex>,
    best_weight: u64,
    /// The root's later neighbours, and the graph that they induce.
    later: Places,
    adjacency: Sets,
    clique: Vec<Vertex>,
    work: u64,
    /// The work at which the present root is given up.
    limit: u64,
    interrupted: &'a dyn Fn() -> bool,
}

impl MaxCliqueSearch<'_> {
    /// `weight` is that of the clique so far. `None` if it was cut short.
    fn expand(&mut self, candidates: &mut [u64], weight: u64) -> Option<()> {
        if weight > self.best_weight {
            self.best.clone_from(&self.clique);
            self.best_weight = weight;
        }
        let before = self.work;
        let bounded = self.bounded(candidates);
        for &(place, most) in bounded.iter().rev() {
            if weight + most <= self.best_weight {
                break;
            }
            // The first dive always ends, so that there is a clique to beat.
            if weight < self.best_weight
                && (self.work > self.limit || (before >> 18 != self.work >> 18 && (self.interrupted)()))
            {
                return None;
            }
            let mut next = candidates.to_vec();
            bits::intersect(&mut next, self.adjacency.get(place));
            let v = self.later.members()[place];
            self.clique.push(v);
            self.expand(&mut next, weight + self.weights[v as usize])?;
            self.clique.pop();
            bits::remove(candidates, place);
        }
        Some(())
    }

    /// The candidates, each with the most that a clique among it and those before it can weigh. A clique has at most
    /// one vertex of each colour.
    fn bounded(&mut self, candidates: &[u64]) -> Vec<(usize, u64)> {
        let mut blank = candidates.to_vec();
        let mut free = Vec::new();
        let mut bounded = Vec::new();
        let mut earlier_colours = 0;
        while blank.iter().any(|&word| word != 0) {
            free.clone_from(&blank);
            let mut heaviest = 0;
            // The last vertices are the densest, and go first.
            while let Some(word) = free.iter().rposition(|&word| word != 0) {
                let place = 64 * word + free[word].ilog2() as usize;
                bits::remove(&mut blank, place);
                bits::remove(&mut free, place);
                bits::subtract(&mut free, self.adjacency.get(place));
                heaviest = self.weights[self.later.members()[place] as usize].max(heaviest);
                bounded.push((place, earlier_colours + heaviest));
            }
            earlier_colours += heaviest;
        }
        self.work += 100 + (bounded.len() * (8 + candidates.len())) as u64;
        bounded
    }
}

//! The heaviest clique among some vertices, by branch and bound on bitsets.
//!
//! The bound is a weighted colouring (Babel; Warren and Hicks): a clique has at most one vertex in an independent set,
//! so a set in which every vertex is relieved of the same weight adds only that much.

use multiversion::multiversion;

use crate::graph::bits::{self, Sets};
use crate::graph::{Lists, Places};

/// Searches one small neighbourhood after another.
pub struct HeaviestClique {
    vertices: Places,
    adjacency: Sets,
    weights: Vec<u32>,
    residues: Vec<u32>,
    path: Vec<u32>,
    /// The heaviest clique found, and its weight, or the weight that was to be beaten.
    pub best: Vec<u32>,
    pub weight: u64,
    /// For each depth, the candidates and the branches; and then two sets for colouring.
    stack: Vec<u64>,
    pub work: u64,
    limit: u64,
}

impl HeaviestClique {
    pub fn new(vertices: usize) -> Self {
        let (adjacency, weights, residues, path, best, stack) = Default::default();
        Self {
            vertices: Places::new(vertices),
            adjacency,
            weights,
            residues,
            path,
            best,
            weight: 0,
            stack,
            work: 0,
            limit: 0,
        }
    }

    /// Looks among `vertices` for the heaviest clique that weighs more than `least`, and leaves it in `best`. `later` has
    /// each edge at one of its ends. False if that takes more than `work`.
    pub fn search(&mut self, later: &Lists, weights: &[u32], vertices: &[u32], least: u64, work: u64) -> bool {
        self.best.clear();
        self.weight = least;
        self.work += 20 + vertices.len() as u64;
        if vertices.iter().map(|&v| u64::from(weights[v as usize])).sum::<u64>() <= least {
            return true;
        }
        self.vertices.set(vertices);
        self.adjacency.reset(vertices.len(), vertices.len());
        for (first, &v) in vertices.iter().enumerate() {
            self.work += later[v as usize].len() as u64;
            for second in self.vertices.among(&later[v as usize]) {
                self.adjacency.insert(first, second as usize);
                self.adjacency.insert(second as usize, first);
            }
        }
        self.weights.clear();
        self.weights.extend(vertices.iter().map(|&v| weights[v as usize]));
        self.residues.resize(vertices.len(), 0);
        bits::fill(&mut self.stack, vertices.len());
        self.limit = self.work.saturating_add(work);
        self.path.clear();
        expand(self, 0, 0)
    }

    /// Makes `branches` those of `candidates` without which no clique among them weighs more than `room`.
    #[inline(always)]
    fn choose_branches(&mut self, at: usize, words: usize, mut room: u64) {
        let (candidates, rest) = self.stack[at..].split_at_mut(words);
        let (branches, rest) = rest.split_at_mut(words);
        let class = &mut rest[..words];
        branches.copy_from_slice(candidates);
        bits::members(candidates).for_each(|v| self.residues[v] = self.weights[v]);
        while room > 0 {
            class.copy_from_slice(branches);
            let mut relief = u64::MAX;
            for word in 0..words {
                let mut unseen = class[word];
                while unseen != 0 {
                    let v = 64 * word + unseen.trailing_zeros() as usize;
                    relief = relief.min(self.residues[v].into());
                    bits::subtract(&mut class[word..], &self.adjacency.get(v)[word..]);
                    unseen &= (unseen - 1) & class[word];
                    self.work += 6 + words as u64;
                }
            }
            if relief == u64::MAX {
                return;
            }
            relief = relief.min(room);
            room -= relief;
            for word in 0..words {
                for v in bits::word_members(class[word], 64 * word) {
                    self.residues[v] -= relief as u32;
                    branches[word] ^= u64::from(self.residues[v] == 0) << (v % 64);
                }
            }
        }
    }
}

/// Extends the path, which weighs `weight`, by the candidates at `at` in the stack. False if it ran out of work.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn expand(search: &mut HeaviestClique, at: usize, weight: u64) -> bool {
    let words = search.weights.len().div_ceil(64);
    if weight > search.weight {
        search.weight = weight;
        search.best.clear();
        search.best.extend(search.path.iter().map(|&v| search.vertices.members()[v as usize]));
    }
    search.work += 30;
    if search.work > search.limit {
        return false;
    }
    search.stack.resize(search.stack.len().max(at + 3 * words), 0);
    search.choose_branches(at, words, search.weight - weight);
    for word in (0..words).rev() {
        while search.stack[at + words + word] != 0 {
            let v = 64 * word + search.stack[at + words + word].ilog2() as usize;
            bits::remove(&mut search.stack[at + words..], v);
            bits::remove(&mut search.stack[at..], v);
            search.stack.copy_within(at..at + words, at + 2 * words);
            bits::intersect(&mut search.stack[at + 2 * words..][..words], search.adjacency.get(v));
            search.path.push(v as u32);
            if !expand(search, at + 2 * words, weight + u64::from(search.weights[v])) {
                return false;
            }
            search.path.pop();
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_weight_that_brute_force_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (size, density) in [(12, 0.8), (30, 0.5), (140, 0.15)].repeat(8) {
            let later: Lists =
                (0..size).map(|u| (u + 1..size).filter(|_| rng.f64() < density).collect::<Vec<u32>>()).collect();
            let (weights, all): (Vec<u32>, Vec<u32>) = (0..size).map(|v| (rng.u32(1..100), v)).unzip();
            fn heaviest(later: &Lists, weights: &[u32], among: &[u32]) -> u64 {
                let next = |v: u32| Vec::from_iter(among.iter().copied().filter(|u| later[v as usize].contains(u)));
                among
                    .iter()
                    .map(|&v| u64::from(weights[v as usize]) + heaviest(later, weights, &next(v)))
                    .max()
                    .unwrap_or(0)
            }
            let (mut search, most) = (HeaviestClique::new(size as usize), heaviest(&later, &weights, &all));
            assert!(search.search(&later, &weights, &all, most / 2, u64::MAX));
            assert_eq!(
                (search.weight, search.best.iter().map(|&v| u64::from(weights[v as usize])).sum()),
                (most, most)
            );
            assert!(search.search(&later, &weights, &all, most, u64::MAX) && search.best.is_empty());
            assert!(!search.search(&later, &weights, &all, 0, 10));
        }
    }
}

//! A set of vertices to scan, and its places at one root after another.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use super::{Rows, Run};
use crate::graph::{Vertex, bits};

/// A set of vertices to look inside.
#[derive(Clone)]
pub struct Window {
    members: Vec<Vertex>,
    bits: Vec<u64>,
    /// Its places at the root that it was last aimed at.
    pub places: Vec<u64>,
    /// Space for the vertices that lead to a word.
    pub(super) prefix: Vec<Vertex>,
    /// What its scans have cost, in about nanoseconds.
    pub work: u64,
}

impl Window {
    pub fn new(rows: &Rows) -> Self {
        let (members, places, prefix, work) = Default::default();
        Self { members, bits: vec![0; rows.later.len().div_ceil(64)], places, prefix, work }
    }

    /// A window that is aimed at all of a root's `count` places.
    pub(super) fn whole(count: usize) -> Self {
        let (members, bits, prefix, work) = Default::default();
        Self { members, bits, places: vec![u64::MAX; count.div_ceil(64)], prefix, work }
    }

    /// Makes it hold just these vertices.
    #[inline]
    pub fn set(&mut self, vertices: &[Vertex]) {
        self.members.drain(..).for_each(|v| self.bits[v as usize / 64] = 0);
        self.add(vertices);
    }

    /// Adds vertices that it does not hold yet.
    #[inline]
    pub fn add(&mut self, vertices: &[Vertex]) {
        vertices.iter().for_each(|&v| bits::insert(&mut self.bits, v as usize));
        self.members.extend_from_slice(vertices);
    }

    /// Its vertices, in the order in which they were given.
    pub fn members(&self) -> &[Vertex] {
        &self.members
    }

    #[inline(always)]
    pub fn contains(&self, v: Vertex) -> bool {
        bits::contains(&self.bits, v as usize)
    }

    /// Works out its `places` at `root`.
    #[inline]
    pub fn aim(&mut self, rows: &Rows, root: Vertex) {
        self.places.clear();
        self.places.resize(rows.later.range(root as usize).len() / 64 + 2, 0);
        self.work += 20 + 2 * rows.runs_of(root).len() as u64;
        find_places(rows.runs_of(root), &self.bits, &mut self.places);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn find_places(runs: &[Run], set: &[u64], places: &mut [u64]) {
    for run in runs {
        let (held, first) = (set[run.word as usize], run.first_place as usize);
        let packed =
            u128::from(extract_bits(held, run.vertices, target_cfg_f!(target_feature = "bmi2"))) << (first % 64);
        places[first / 64] |= packed as u64;
        places[first / 64 + 1] |= (packed >> 64) as u64;
    }
}

/// The bits of `word` that `mask` picks, moved together. `has_bmi2` must be false unless the processor has that.
#[inline(always)]
pub(super) fn extract_bits(word: u64, mask: u64, has_bmi2: bool) -> u64 {
    if has_bmi2 {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the caller has seen that the processor has the instruction.
        return unsafe { std::arch::x86_64::_pext_u64(word, mask) };
    }
    bits::word_members(word & mask, 0).fold(0, |packed, bit| packed | 1 << (mask & ((1 << bit) - 1)).count_ones())
}

//! Asking the processor for memory before it is needed.
//!
//! On a large graph nearly every step to a neighbour misses the cache. Misses that are announced overlap.

/// A graph with more edges than this does not fit the processor's cache. In unit tests the cache is tiny, so that small
/// graphs take both ways through the code.
pub const CACHED_EDGES: usize = if cfg!(test) { 14 } else { 400_000 };
/// A table with this many entries stays in the fastest cache.
pub const SLOTS: usize = if cfg!(test) { 16 } else { 1 << 13 };

/// Starts to load `items[index]`, and does not wait for it. Any index will do.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 has a stable prefetch"))]
pub fn fetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and cannot fault, whatever the address, and every x86-64 has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
}

/// A small stand-in for a set of vertices, which spares most other vertices a lookup in a table of the whole graph.
#[derive(Clone, Debug)]
pub struct Sieve(Box<[bool; SLOTS]>);

impl Sieve {
    /// A sieve that lets every vertex through, or none.
    pub fn new(open: bool) -> Self {
        Self(Box::new([open; SLOTS]))
    }

    /// Opens or shuts the slots of these vertices, which others share.
    #[inline]
    pub fn set(&mut self, vertices: &[u32], open: bool) {
        vertices.iter().for_each(|&v| self.0[v as usize % SLOTS] = open);
    }

    /// `v` if its slot is open, and else `other`. It does not branch.
    #[inline(always)]
    pub fn pass(&self, v: u32, other: u32) -> u32 {
        std::hint::select_unpredictable(self.0[v as usize % SLOTS], v, other)
    }
}

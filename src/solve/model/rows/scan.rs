//! Finds the rows inside a set of vertices, 64 at a time.

use multiversion::multiversion;

use super::Rows;
use super::window::Window;
use crate::graph::{Vertex, bits};

/// Up to 64 rows that differ only in their last vertex.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    /// Their other vertices, in increasing order.
    pub prefix: &'a [Vertex],
    /// Which word of the root's places this is, and the vertices from its first place on.
    pub number: usize,
    pub lasts: &'a [Vertex],
    /// Which word of all the rows' bits it is.
    pub index: usize,
    pub bits: u64,
}

impl Word<'_> {
    /// Calls `visit` with the bit and the last vertex of each row.
    #[inline(always)]
    pub fn each_row(&self, mut visit: impl FnMut(usize, Vertex)) {
        bits::word_members(self.bits, 0).for_each(|bit| visit(bit, self.lasts[bit]));
    }

    /// The vertices of the row that ends in `last`.
    #[inline(always)]
    pub fn vertices(&self, last: Vertex) -> impl Iterator<Item = Vertex> {
        self.prefix.iter().copied().chain([last])
    }
}

/// Some of the rows. Scans note which nodes have become empty, so they get faster as the set shrinks.
#[derive(Clone)]
pub struct RowSet {
    /// The words of each level of the trie.
    levels: Vec<Vec<u64>>,
}

impl RowSet {
    pub fn all(rows: &Rows) -> Self {
        Self { levels: rows.levels.iter().map(|level| level.words.clone()).collect() }
    }

    /// Makes it hold all the rows again.
    pub fn refill(&mut self, rows: &Rows) {
        self.levels.iter_mut().zip(&rows.levels).for_each(|(words, level)| words.copy_from_slice(&level.words));
    }

    /// Its rows in one word of all the rows' bits.
    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        self.levels[self.levels.len() - 1][index]
    }

    /// Takes some rows out of one word.
    pub fn remove(&mut self, index: usize, bits: u64) {
        let last = self.levels.len() - 1;
        self.levels[last][index] &= !bits;
    }

    /// False only if it has no row at `root`.
    #[inline]
    pub fn may_have(&self, rows: &Rows, root: Vertex) -> bool {
        self.levels[0][rows.levels[0].node(root as usize)].iter().any(|&word| word != 0)
    }

    /// Visits its rows inside `window`, and takes out the bits that `visit` gives back.
    #[inline]
    pub fn scan(&mut self, rows: &Rows, window: &mut Window, mut visit: impl FnMut(Word<'_>) -> u64) {
        for index in 0..window.members().len() {
            let root = window.members()[index];
            if self.may_have(rows, root) {
                self.scan_root(rows, window, root, &mut visit);
            }
        }
    }

    /// The same for the rows of one root.
    #[inline]
    pub fn scan_root(&mut self, rows: &Rows, window: &mut Window, root: Vertex, visit: impl FnMut(Word<'_>) -> u64) {
        window.aim(rows, root);
        Descent::run(rows, self, window, root, ANYWHERE, visit);
    }
}

/// The bits that a scan reads: those of a set, which it may clear, or those of all the rows.
trait Bits {
    fn get(&self, depth: usize, index: usize) -> u64;
    fn clear(&mut self, depth: usize, index: usize, bits: u64);
}

impl Bits for &mut RowSet {
    #[inline(always)]
    fn get(&self, depth: usize, index: usize) -> u64 {
        self.levels[depth][index]
    }

    #[inline(always)]
    fn clear(&mut self, depth: usize, index: usize, bits: u64) {
        self.levels[depth][index] &= !bits;
    }
}

impl Bits for &Rows {
    #[inline(always)]
    fn get(&self, depth: usize, index: usize) -> u64 {
        self.levels[depth].words[index]
    }

    #[inline(always)]
    fn clear(&mut self, _: usize, _: usize, _: u64) {}
}

impl Rows {
    /// Visits all the rows of one root, in order.
    pub fn each_word_at(&self, root: Vertex, mut visit: impl FnMut(Word<'_>)) {
        if !self.levels[0].node(root as usize).is_empty() {
            let mut window = Window::whole(self.later(root).len());
            Descent::run(
                self,
                self,
                &mut window,
                root,
                ANYWHERE,
                #[inline(always)]
                |word| {
                    visit(word);
                    0
                },
            );
        }
    }

    /// Visits the rows inside `window`: in order, if its vertices are.
    #[inline]
    pub fn each_word_inside(&self, window: &mut Window, mut visit: impl FnMut(Word<'_>)) {
        for index in 0..window.members().len() {
            self.each_word_with(window, window.members()[index], ANYWHERE, &mut visit);
        }
    }

    /// Visits the rows inside `window` that hold its vertex `v`.
    #[inline]
    pub fn each_word_through(&self, window: &mut Window, v: Vertex, mut visit: impl FnMut(Word<'_>)) {
        self.each_word_with(window, v, ANYWHERE, &mut visit);
        for index in 0..if self.t > 1 { window.members().len() } else { 0 } {
            let root = window.members()[index];
            if let Some(place) = (root < v).then(|| self.place(root, v)).flatten() {
                self.each_word_with(window, root, place, &mut visit);
            }
        }
    }

    #[inline(always)]
    fn each_word_with(&self, window: &mut Window, root: Vertex, needed: usize, visit: &mut impl FnMut(Word<'_>)) {
        if !self.levels[0].node(root as usize).is_empty() {
            window.aim(self, root);
            Descent::run(
                self,
                self,
                window,
                root,
                needed,
                #[inline(always)]
                |word| {
                    visit(word);
                    0
                },
            );
        }
    }

    /// Fills `found` with the rows inside `vertices`: in increasing order, if the vertices are.
    pub fn inside(&self, vertices: &[Vertex], window: &mut Window, found: &mut Vec<u32>) {
        found.clear();
        window.set(vertices);
        self.each_word_inside(
            window,
            #[inline(always)]
            |word| word.each_row(|bit, _| found.push(self.row_at(word.index, bit))),
        );
    }
}

/// In place of a place that rows must have: none.
const ANYWHERE: usize = usize::MAX;

/// A scan of one root's nodes.
struct Descent<'a, B, V> {
    rows: &'a Rows,
    bits: B,
    later: &'a [Vertex],
    places: &'a [u64],
    prefix: &'a mut [Vertex],
    visit: V,
    nodes: u64,
}

impl<'a, B: Bits, V: FnMut(Word<'_>) -> u64> Descent<'a, B, V> {
    #[inline(always)]
    fn run(rows: &'a Rows, bits: B, window: &'a mut Window, root: Vertex, needed: usize, visit: V) {
        let Window { places, prefix, work, .. } = window;
        prefix.resize(rows.t, root);
        prefix[0] = root;
        let mut descent =
            Self { rows, bits, later: rows.later(root), places, prefix: &mut prefix[..rows.t - 1], visit, nodes: 0 };
        descend(&mut descent, 0, root as usize, 0, needed);
        *work += 10 + 6 * descent.nodes;
    }

    /// Visits a node of the last level, and says whether it has rows left.
    #[inline(always)]
    fn leaf(&mut self, depth: usize, node: usize, first: usize, needed: usize) -> bool {
        let (range, mut left) = (self.rows.levels[depth].node(node), 0);
        if needed != ANYWHERE {
            let (index, number) = (range.start + needed / 64 - first, needed / 64);
            let bits = if index < range.end { self.bits.get(depth, index) & 1 << (needed % 64) } else { 0 };
            if bits != 0 {
                (self.visit)(Word { prefix: self.prefix, number, lasts: &self.later[64 * number..], index, bits });
            }
            return true;
        }
        for (index, number) in range.zip(first..) {
            let bits = self.bits.get(depth, index) & self.places[number];
            if bits != 0 {
                let gone =
                    (self.visit)(Word { prefix: self.prefix, number, lasts: &self.later[64 * number..], index, bits });
                self.bits.clear(depth, index, gone);
            }
            left |= self.bits.get(depth, index);
        }
        left != 0
    }
}

/// Visits the rows below a node, whose first word is word `first` of the places, that have the place `needed`. Says
/// whether the node may have rows left.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn descend<B: Bits, V: FnMut(Word<'_>) -> u64>(
    descent: &mut Descent<'_, B, V>,
    depth: usize,
    node: usize,
    first: usize,
    needed: usize,
) -> bool {
    let (level, last, mut left) = (&descent.rows.levels[depth], descent.rows.levels.len() - 1, 0);
    if depth == last {
        return descent.leaf(depth, node, first, needed);
    }
    for (index, number) in level.node(node).zip(first..) {
        let mut emptied = 0;
        for bit in bits::word_members(descent.bits.get(depth, index) & descent.places[number], 0) {
            let (place, child) = (64 * number + bit, level.rank(index, bit) as usize);
            if place > needed {
                return true;
            }
            let (first, needed) = ((place + 1) / 64, if place == needed { ANYWHERE } else { needed });
            descent.prefix[depth + 1] = descent.later[place];
            descent.nodes += 1;
            let has_rows = if depth + 1 == last {
                descent.leaf(last, child, first, needed)
            } else {
                descend(descent, depth + 1, child, first, needed)
            };
            emptied |= u64::from(!has_rows) << bit;
        }
        descent.bits.clear(depth, index, emptied);
        left |= descent.bits.get(depth, index);
    }
    left != 0
}

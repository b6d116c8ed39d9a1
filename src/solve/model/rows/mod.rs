//! The open t-cliques, as a trie of bitsets, so that millions of them need about a bit each.
//!
//! A row's first vertex is its *root*. Each root has a short list of later vertices, and a vertex's *place* is its
//! position in that list. The trie has a level for each of a row's other vertices, and a node is the set of the places
//! that can come next. Counting the bits before a place gives its child's number, and on the last level the row's, so
//! rows are numbered in lexicographic order. At t = 1 a root's list is the root itself.

pub mod build;
pub mod scan;
#[cfg(test)]
mod tests;
pub mod window;

use std::sync::OnceLock;

use crate::graph::{Lists, Vertex, bits};

/// The t-cliques that still need covering.
#[derive(Debug)]
pub struct Rows {
    t: usize,
    levels: Vec<Level>,
    /// Each root's list. A place that no row uses may hold [`GONE`].
    later: Lists,
    /// The same lists as runs within one word of a set of vertices, and where each root's runs start.
    runs: Vec<Run>,
    run_starts: Vec<u32>,
    demands: Demands,
    cliques: OnceLock<Lists>,
}

/// The vertex at a place whose vertex has left the graph.
const GONE: Vertex = Vertex::MAX;

/// How often each row must be covered.
#[derive(Debug)]
enum Demands {
    Equal(u64),
    Each(Vec<u64>),
}

/// The nodes of one level, end to end. A node starts with the word of the place after its own.
#[derive(Clone, Debug, Default)]
struct Level {
    /// Where each node's words start, and then where the last one's end.
    starts: Vec<u32>,
    words: Vec<u64>,
    /// The bits before each word, and then all of them.
    ranks: Vec<u32>,
}

impl Level {
    #[inline(always)]
    fn node(&self, node: usize) -> std::ops::Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// The number of the child, or the row, at one bit of a word.
    #[inline(always)]
    fn rank(&self, word: usize, bit: usize) -> u32 {
        self.ranks[word] + (self.words[word] & ((1 << bit) - 1)).count_ones()
    }

    /// The word and the bit that have this rank.
    fn select(&self, rank: u32) -> (usize, usize) {
        let word = self.ranks.partition_point(|&before| before <= rank) - 1;
        (word, bits::word_members(self.words[word], 0).nth((rank - self.ranks[word]) as usize).unwrap_or_default())
    }
}

/// The vertices of consecutive places that lie in one word of a set of vertices.
#[derive(Clone, Copy, Debug)]
struct Run {
    vertices: u64,
    word: u32,
    first_place: u32,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.leaves().ranks[self.word_count()] as usize
    }

    pub fn t(&self) -> usize {
        self.t
    }

    /// The last level. Its bits are the rows.
    #[inline(always)]
    fn leaves(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    /// The number of words that hold the rows' bits.
    pub fn word_count(&self) -> usize {
        self.leaves().words.len()
    }

    /// The row at one bit of one of those words.
    #[inline(always)]
    pub fn row_at(&self, word: usize, bit: usize) -> u32 {
        self.leaves().rank(word, bit)
    }

    /// The word and the bit of a row.
    pub fn position(&self, row: u32) -> (usize, usize) {
        self.leaves().select(row)
    }

    /// The vertices that have a place at `root`.
    pub fn later(&self, root: Vertex) -> &[Vertex] {
        &self.later[root as usize]
    }

    #[inline]
    pub fn demand(&self, row: u32) -> u64 {
        match &self.demands {
            Demands::Equal(demand) => *demand,
            Demands::Each(demands) => demands[row as usize],
        }
    }

    /// The demand of every row, if they are all the same.
    pub fn equal_demand(&self) -> Option<u64> {
        match self.demands {
            Demands::Equal(demand) => Some(demand),
            Demands::Each(_) => None,
        }
    }

    /// Each row's demand.
    pub fn demands(&self) -> Vec<u64> {
        (0..self.len() as u32).map(|row| self.demand(row)).collect()
    }

    /// Gives each row its own demand.
    pub fn set_demands(&mut self, demands: Vec<u64>) {
        let is_equal = demands.iter().all(|&demand| demand == demands[0]);
        self.demands =
            if is_equal { Demands::Equal(demands.first().copied().unwrap_or(1)) } else { Demands::Each(demands) };
    }

    /// The sorted vertices of every row. They are listed at the first call, which takes 8 + 4t bytes a row.
    pub fn cliques(&self) -> &Lists {
        self.cliques.get_or_init(|| {
            let mut cliques = Lists::default();
            for root in 0..self.later.len() as Vertex {
                self.each_word_at(root, |word| word.each_row(|_, last| cliques.push_iter(word.vertices(last))));
            }
            cliques
        })
    }

    /// Fills `clique` with the sorted vertices of the row at one bit of a word.
    pub fn clique_at(&self, (mut word, mut bit): (usize, usize), clique: &mut Vec<Vertex>) {
        clique.clear();
        let mut node = 0;
        for (depth, level) in self.levels.iter().enumerate().rev() {
            node = level.starts.partition_point(|&start| start as usize <= word) - 1;
            clique.push((64 * (word - level.starts[node] as usize) + bit) as u32);
            if depth > 0 {
                (word, bit) = self.levels[depth - 1].select(node as u32);
            }
        }
        clique.extend((self.t > 1).then_some(node as Vertex));
        clique.reverse();
        let mut first_place = 0;
        for offset in &mut clique[usize::from(self.t > 1)..] {
            let place = first_place + *offset as usize;
            (*offset, first_place) = (self.later[node][place], (place + 1) / 64 * 64);
        }
    }

    /// The place of `v` at `root`.
    #[inline(always)]
    fn place(&self, root: Vertex, v: Vertex) -> Option<usize> {
        let (runs, bit) = (self.runs_of(root), 1 << (v % 64));
        let same_word =
            runs[runs.partition_point(|run| run.word < v / 64)..].iter().take_while(|run| run.word == v / 64);
        let run = same_word.into_iter().find(|run| run.vertices & bit != 0)?;
        Some((run.first_place + (run.vertices & (bit - 1)).count_ones()) as usize)
    }

    #[inline(always)]
    fn runs_of(&self, root: Vertex) -> &[Run] {
        &self.runs[self.run_starts[root as usize] as usize..self.run_starts[root as usize + 1] as usize]
    }

    /// The row with these sorted vertices.
    pub fn find(&self, clique: &[Vertex]) -> Option<u32> {
        let (mut node, mut first_word) = (clique[0], 0);
        for (level, &v) in self.levels.iter().zip(&clique[usize::from(self.t > 1)..]) {
            let place = self.place(clique[0], v)?;
            let word = level.node(node as usize).nth(place / 64 - first_word)?;
            node = (level.words[word] >> (place % 64) & 1 == 1).then(|| level.rank(word, place % 64))?;
            first_word = (place + 1) / 64;
        }
        Some(node)
    }
}

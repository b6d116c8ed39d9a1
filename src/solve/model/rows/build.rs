//! Builds the trie of rows, one root after another.

use std::sync::OnceLock;

use super::{Demands, GONE, Level, Rows, Run};
use crate::graph::{Lists, Places, Vertex, bits};

/// The rows of some consecutive roots.
pub struct RowsBuilder {
    t: usize,
    levels: Vec<Level>,
    later: Lists,
    /// The places that lead to the last node of the last level, if the present root has one.
    path: Vec<u32>,
    /// The number of rows.
    pub rows: usize,
}

impl RowsBuilder {
    pub fn new(t: usize) -> Self {
        Self { t, levels: vec![Level::default(); t.max(2) - 1], later: Lists::default(), path: Vec::new(), rows: 0 }
    }

    /// The words that it holds.
    pub fn words(&self) -> usize {
        self.levels.iter().map(|level| level.words.len()).sum()
    }

    /// Moves on to the next root, which has these sorted vertices at its places.
    pub fn next_root(&mut self, later: &[Vertex]) {
        self.later.push(later);
        self.path.clear();
        self.open_node(0);
    }

    fn open_node(&mut self, depth: usize) {
        let level = &mut self.levels[depth];
        level.starts.push(level.words.len() as u32);
    }

    /// Adds `bits` to one word of the last node at `depth`.
    fn set(&mut self, depth: usize, word: usize, bits: u64) {
        let first_word = self.path[..depth].last().map_or(0, |&place| (place as usize + 1) / 64);
        let level = &mut self.levels[depth];
        let index = level.starts[level.starts.len() - 1] as usize + word - first_word;
        level.words.resize(level.words.len().max(index + 1), 0);
        level.words[index] |= bits;
    }

    /// Adds the rows that have the places `path` and then one of the `bits` of a word of places. Rows come in order.
    pub fn push(&mut self, path: &[u32], word: usize, bits: u64) {
        let shared = path.iter().zip(&self.path).take_while(|(a, b)| a == b).count();
        self.path.truncate(shared);
        for (depth, &place) in path.iter().enumerate().skip(shared) {
            self.set(depth, place as usize / 64, 1 << (place % 64));
            self.path.push(place);
            self.open_node(depth + 1);
        }
        self.set(path.len(), word, bits);
        self.rows += bits.count_ones() as usize;
    }

    /// Adds the roots that come next.
    pub fn append(&mut self, next: &Self) {
        for (level, next) in self.levels.iter_mut().zip(&next.levels) {
            level.starts.extend(next.starts.iter().map(|start| start + level.words.len() as u32));
            level.words.extend(&next.words);
        }
        self.later.append(&next.later);
        self.rows += next.rows;
    }

    /// The rows, each with this demand. There must have been a root for each vertex.
    pub fn finish(mut self, demand: u64) -> Rows {
        for level in &mut self.levels {
            level.starts.push(level.words.len() as u32);
            let count = |before: &mut u32, word: &u64| Some(std::mem::replace(before, *before + word.count_ones()));
            level.ranks = level.words.iter().chain([&0]).scan(0, count).collect();
        }
        let (runs, run_starts) = runs_of(&self.later);
        let Self { t, levels, later, .. } = self;
        Rows { t, levels, later, runs, run_starts, demands: Demands::Equal(demand), cliques: OnceLock::new() }
    }
}

fn runs_of(later: &Lists) -> (Vec<Run>, Vec<u32>) {
    let (mut runs, mut starts) = (Vec::<Run>::new(), vec![0]);
    for list in later.iter() {
        let mut before = GONE;
        for (&v, first_place) in list.iter().zip(0..) {
            match runs.last_mut() {
                _ if v == GONE => {}
                Some(run) if before / 64 == v / 64 => run.vertices |= 1 << (v % 64),
                _ => runs.push(Run { vertices: 1 << (v % 64), word: v / 64, first_place }),
            }
            before = v;
        }
        starts.push(runs.len() as u32);
    }
    (runs, starts)
}

impl Rows {
    /// Indexes sorted `cliques` of `t` vertices, which come in lexicographic order.
    pub fn new(vertices: usize, t: usize, cliques: Lists, demands: Vec<u64>) -> Self {
        let (mut builder, mut places, mut path) = (RowsBuilder::new(t), Places::new(vertices), Vec::new());
        let (mut rest, mut later, placed) = (cliques.items(), Vec::new(), usize::from(t > 1));
        for root in 0..vertices as Vertex {
            let own;
            (own, rest) = rest.split_at(t * rest.chunks(t).take_while(|row| row[0] == root).count());
            later.clear();
            own.chunks(t).for_each(|row| later.extend(&row[placed..]));
            later.sort_unstable();
            later.dedup();
            builder.next_root(&later);
            places.set(&later);
            for row in own.chunks(t) {
                path.clear();
                path.extend(places.among(&row[placed..]));
                let last = path.pop().unwrap_or_default();
                builder.push(&path, last as usize / 64, 1 << (last % 64));
            }
        }
        let mut rows = builder.finish(1);
        rows.set_demands(demands);
        Self { cliques: cliques.into(), ..rows }
    }

    /// The rows that have something `left`, with that as their demands.
    pub fn with_left(mut self, mut left: Vec<u64>) -> Self {
        if left.contains(&0) {
            let (mut builder, mut path) = (RowsBuilder::new(self.t), Vec::new());
            for root in 0..self.later.len() as Vertex {
                builder.next_root(self.later(root));
                self.each_word_at(root, |word| {
                    let mut kept = 0;
                    word.each_row(|bit, _| kept |= u64::from(left[self.row_at(word.index, bit) as usize] > 0) << bit);
                    if kept != 0 {
                        path.clear();
                        path.extend(word.prefix.iter().skip(1).filter_map(|&v| Some(self.place(root, v)? as u32)));
                        builder.push(&path, word.number, kept);
                    }
                });
            }
            left.retain(|&demand| demand > 0);
            self = builder.finish(1);
        }
        self.set_demands(left);
        self
    }

    /// Drops the vertices that are in no row, numbers the others from 0 in order, and gives their old numbers.
    pub fn renumber(&mut self) -> Vec<Vertex> {
        let (mut numbers, mut used) = (vec![GONE; self.later.len()], Vec::new());
        for root in 0..self.later.len() {
            used.clear();
            used.resize(self.later[root].len().div_ceil(64), 0);
            self.each_word_at(root as Vertex, |word| {
                word.prefix.iter().for_each(|&v| numbers[v as usize] = 0);
                used[word.number] |= word.bits;
            });
            bits::members(&used).for_each(|place| numbers[self.later[root][place] as usize] = 0);
        }
        let kept: Vec<Vertex> = (0..numbers.len() as Vertex).filter(|&v| numbers[v as usize] == 0).collect();
        kept.iter().zip(0..).for_each(|(&v, number)| numbers[v as usize] = number);
        let mut later = Lists::default();
        kept.iter().for_each(|&v| later.push_iter(self.later(v).iter().map(|&u| numbers[u as usize])));
        let roots = &mut self.levels[0];
        roots.starts = kept.iter().map(|&v| roots.starts[v as usize]).chain([roots.words.len() as u32]).collect();
        (self.runs, self.run_starts) = runs_of(&later);
        (self.later, self.cliques) = (later, OnceLock::new());
        kept
    }
}

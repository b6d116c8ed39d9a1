//! A colouring that is being made, in which a vertex may need very many colours.
//!
//! So a vertex holds *spans* of colours. The colours between two *cuts*, which are the ends of all spans, have the same
//! vertices, and become one clique of the cover.

use std::collections::BTreeSet;
use std::ops::Range;

use super::conflicts::Conflicts;
use crate::certificate::Cover;
use crate::graph::{Lists, Vertex};

/// Each cut may lengthen the cover by a vertex for each that there is. Once that could make this many, a span is
/// stretched to the next cut wherever that does no harm.
const CUT_ENTRIES: usize = if cfg!(test) { 20 } else { 4_000_000 };

type Span = Range<u64>;

/// The colours of some of the vertices.
pub struct Palette<'a> {
    conflicts: &'a Conflicts,
    cuts: BTreeSet<u64>,
    spans: Vec<Span>,
    /// Where each vertex's spans lie in `spans`. They increase.
    held: Vec<Range<usize>>,
    /// For each vertex that has no colours yet, how many needless ones its neighbours may take.
    slacks: Vec<u64>,
}

impl<'a> Palette<'a> {
    pub fn new(conflicts: &'a Conflicts) -> Self {
        let count = conflicts.len();
        let cuts = BTreeSet::from([0]);
        Self { conflicts, cuts, spans: Vec::new(), held: vec![0..0; count], slacks: vec![u64::MAX; count] }
    }

    /// Lets the neighbours of `v` take no more than `slack` needless colours between them, until it has its own.
    pub fn protect(&mut self, v: Vertex, slack: u64) {
        self.slacks[v as usize] = slack;
    }

    pub fn is_coloured(&self, v: Vertex) -> bool {
        !self.held[v as usize].is_empty()
    }

    /// Colours the vertices that `cover` holds often enough, which have no coloured neighbours. It may use up to `spare`
    /// more colours than the cover costs.
    pub fn paint(&mut self, cover: &Cover, mut spare: u64) {
        let mut offers: Vec<(Vertex, Span)> = Vec::new();
        let mut start = 0;
        for (clique, times) in cover.iter() {
            let stretch = self.stretch_after(start + times).filter(|&stretch| stretch <= spare).unwrap_or(0);
            let end = start + times + stretch;
            spare -= stretch;
            self.cuts.insert(end);
            offers.extend(clique.iter().filter_map(|&v| self.conflicts.find(v)).map(|v| (v, start..end)));
            start = end;
        }
        offers.sort_by_key(|&(v, _)| v);
        for own in offers.chunk_by(|a, b| a.0 == b.0) {
            let v = own[0].0;
            if own.iter().map(|(_, span)| span.end - span.start).sum::<u64>() >= self.conflicts.demands[v as usize] {
                self.take(v, own.iter().map(|(_, span)| span.clone()));
            }
        }
    }

    /// Gives `v` the first colours that no neighbour has.
    pub fn fit(&mut self, v: Vertex) {
        let mut used: Vec<Span> = self.conflicts.graph.neighbours(v).flat_map(|u| self.spans_of(u)).cloned().collect();
        used.sort_unstable_by_key(|span| span.start);
        let mut free = Vec::new();
        let mut next = 0;
        for span in used {
            if next < span.start {
                free.push(next..span.start);
            }
            next = next.max(span.end);
        }
        free.push(next..u64::MAX);
        self.take(v, free.into_iter());
    }

    /// Gives `v` colours of `other`, which has enough, and all the coloured neighbours that `v` has.
    pub fn follow(&mut self, v: Vertex, other: Vertex) {
        let free = self.spans_of(other).to_vec();
        self.take(v, free.into_iter());
    }

    /// The colour classes, in the whole graph's numbering.
    pub fn cover(&self) -> Cover {
        let cuts: Vec<u64> = self.cuts.iter().copied().collect();
        let class_at = |colour: u64| cuts.partition_point(|&cut| cut < colour) as u32;
        let classes = Lists::dealt(cuts.len() - 1, |dealer| {
            for v in self.conflicts.graph.vertices() {
                for class in self.spans_of(v).iter().flat_map(|span| class_at(span.start)..class_at(span.end)) {
                    dealer.deal(class, self.conflicts.original[v as usize]);
                }
            }
        });
        let mut cover = Cover::default();
        for (class, ends) in classes.iter().zip(cuts.windows(2)).filter(|(class, _)| !class.is_empty()) {
            cover.push(class, ends[1] - ends[0]);
        }
        cover
    }

    fn spans_of(&self, v: Vertex) -> &[Span] {
        &self.spans[self.held[v as usize].clone()]
    }

    /// Gives `v` as many of the `free` colours as it needs, from the first.
    fn take(&mut self, v: Vertex, free: impl Iterator<Item = Span>) {
        let first = self.spans.len();
        let mut needed = self.conflicts.demands[v as usize];
        for span in free {
            let length = span.end - span.start;
            if length >= needed {
                let end = self.last_end(v, span.start + needed);
                self.spans.push(span.start..end);
                break;
            }
            needed -= length;
            self.spans.push(span);
        }
        self.held[v as usize] = first..self.spans.len();
        self.slacks[v as usize] = u64::MAX;
    }

    /// The cut at which the last span of `v` ends, if it needs to reach `end`.
    fn last_end(&mut self, v: Vertex, end: u64) -> u64 {
        let neighbours = self.conflicts.graph.neighbours(v);
        let is_harmless = |&stretch: &u64| neighbours.clone().all(|u| self.slacks[u as usize] >= stretch);
        let Some(stretch) = self.stretch_after(end).filter(is_harmless) else {
            self.cuts.insert(end);
            return end;
        };
        for u in neighbours {
            self.slacks[u as usize] -= stretch;
        }
        end + stretch
    }

    /// How far the next cut is from `end`, if that is no cut and the cuts are too many for another.
    fn stretch_after(&self, end: u64) -> Option<u64> {
        if self.cuts.len() * self.conflicts.len() < CUT_ENTRIES {
            return None;
        }
        let next = *self.cuts.range(end..).next()?;
        (next > end).then_some(next - end)
    }
}

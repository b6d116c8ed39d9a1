//! Vertices that were taken off a graph of conflicts, and how they get their colours back.

use std::cmp::Reverse;

use super::conflicts::Conflicts;
use super::palette::Palette;
use crate::certificate::Cover;
use crate::graph::{BitGraph, CompactGraph, Lists, Places, Vertex, first_fit};

/// Why a vertex can be coloured after all that were left when it went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ease {
    /// It and its neighbours need this many colours fewer than there are.
    Slack(u64),
    /// This vertex is in conflict with all its neighbours, and needs as many colours.
    DominatedBy(Vertex),
}

/// A graph of conflicts, taken apart for some number of colours.
#[derive(Clone, Debug)]
pub struct Peeling {
    pub colours: u64,
    /// In the order in which they went.
    pub removed: Vec<(Vertex, Ease)>,
    /// The other vertices, in sorted *pieces* that have no conflicts with each other. The smallest comes first.
    pub pieces: Lists,
}

impl Peeling {
    /// The whole graph as one piece.
    pub fn none(conflicts: &Conflicts) -> Self {
        let mut pieces = Lists::default();
        if conflicts.len() > 0 {
            pieces.push_iter(conflicts.graph.vertices());
        }
        Self { colours: 0, removed: Vec::new(), pieces }
    }

    /// A cover of all the vertices, from a cover of each piece. It costs no more than the dearest of those, or than
    /// `colours`.
    pub fn extend<'a>(&self, conflicts: &Conflicts, covers: impl Iterator<Item = &'a Cover>) -> Cover {
        if let (CompactGraph::Bits(graph), Some(1)) = (&conflicts.graph, conflicts.equal_demand()) {
            return self.extend_on_bits(conflicts, graph, covers);
        }
        let mut palette = Palette::new(conflicts);
        for &(v, ease) in &self.removed {
            if let Ease::Slack(slack) = ease {
                palette.protect(v, slack);
            }
        }
        let mut covers: Vec<&Cover> = covers.collect();
        covers.sort_by_cached_key(|cover| Reverse(cover.cost()));
        let most = covers.first().map_or(0, |cover| cover.cost());
        for cover in covers {
            palette.paint(cover, most - cover.cost());
        }
        for &(v, ease) in self.removed.iter().rev() {
            match ease {
                Ease::Slack(_) => palette.fit(v),
                Ease::DominatedBy(other) => palette.follow(v, other),
            }
        }
        palette.cover()
    }

    /// The same where each vertex needs one colour, without a look at each edge. Class by class, the first fit needs no
    /// more colours than a piece had.
    fn extend_on_bits<'a>(
        &self,
        conflicts: &Conflicts,
        graph: &BitGraph,
        covers: impl Iterator<Item = &'a Cover>,
    ) -> Cover {
        let mut order = Places::new(conflicts.len());
        for v in covers.flat_map(|cover| cover.cliques.items()).filter_map(|&v| conflicts.find(v)) {
            order.insert(v);
        }
        for &(v, _) in self.removed.iter().rev() {
            order.insert(v);
        }
        conflicts.cover(&first_fit(graph, order.members()), 1)
    }
}

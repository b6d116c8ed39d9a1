//! Edges whose labels are yet to be looked up.
//!
//! In a large graph each label misses the processor's cache. When many are looked up in a row, those misses overlap.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::graph::{Spelling, Vertex};

/// Enough edges for the misses to overlap, and few enough to stay in the fastest cache.
const BATCH: usize = 64;

#[derive(Default)]
pub struct Waiting {
    /// The two labels and the weight of each edge, end to end.
    texts: String,
    edges: Vec<Edge>,
    /// The ends of the edges that were added, if they follow an empty row.
    pub after_gaps: Vec<[Vertex; 2]>,
}

struct Edge {
    /// Where its three texts end.
    ends: [usize; 3],
    has_weight: bool,
    at: usize,
    follows_gap: bool,
}

impl Waiting {
    #[inline]
    pub fn push(&mut self, [u, v]: [&str; 2], weight: Option<&str>, at: usize, follows_gap: bool) {
        let ends = [u, v, weight.unwrap_or_default()].map(|text| {
            self.texts.push_str(text);
            self.texts.len()
        });
        self.edges.push(Edge { ends, has_weight: weight.is_some(), at, follows_gap });
    }

    pub fn is_full(&self) -> bool {
        self.edges.len() >= BATCH
    }

    /// Adds the edges to the graph, in their order. None is left waiting, even after a fault.
    pub fn add_to(&mut self, builder: &mut Builder<'_>) -> Result<(), Error> {
        let mut start = 0;
        for Edge { ends: [first, second, last], has_weight, at, follows_gap } in self.edges.drain(..) {
            let u = builder.vertex(Spelling::of(&self.texts[start..first]))?;
            let v = builder.vertex(Spelling::of(&self.texts[first..second]))?;
            if follows_gap {
                self.after_gaps.push([u, v]);
            }
            builder.weighted_edge(u, v, has_weight.then(|| &self.texts[second..last]), at)?;
            start = last;
        }
        self.texts.clear();
        Ok(())
    }
}

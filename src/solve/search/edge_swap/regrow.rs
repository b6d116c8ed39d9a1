//! Grows one clique again, so that it takes over edges from the cliques that are closest to being needless.

use super::{Edge, EdgeSwapSearch, Member};
use crate::graph::Vertex;

/// When a clique grows again, an uncovered edge counts this many times its weight, and so more than any relief.
const UNCOVERED_WORTH: f32 = 1000.0;

/// Space for growing a clique again.
#[derive(Default)]
pub struct Scratch {
    clique: Vec<Vertex>,
    candidates: Vec<Vertex>,
    gains: Vec<f32>,
    found: Vec<(u32, usize)>,
}

impl EdgeSwapSearch<'_> {
    /// Keeps the members that cover something by themselves, and extends the clique again by the vertices that take the
    /// most weight off other cliques. Many of the others come back, so only the difference is applied.
    pub(super) fn regrow(&mut self, index: u32) {
        let Scratch { mut clique, mut candidates, mut gains, mut found } = std::mem::take(&mut self.scratch);
        let members = &self.cliques[index as usize].members;
        clique.clear();
        clique.extend(members.iter().filter(|member| member.loss > 0).map(|member| member.vertex));
        self.before.set(&[]);
        members.iter().for_each(|member| _ = self.before.insert(member.vertex));
        self.remainder.common_neighbours(&clique, &mut candidates);
        gains.clear();
        gains.resize(candidates.len(), 0.0);
        self.work += 100 + 30 * clique.len() as u64;
        let (kept, mut joined) = (clique.len(), 0);
        while !candidates.is_empty() {
            for &v in &clique[joined..] {
                self.work += 20 + 8 * candidates.len() as u64;
                self.arcs.among(v, &candidates, &mut found);
                let was_member = self.before.contains(v);
                for (place, &(from, arc)) in found.iter().enumerate() {
                    let (u, edge) = (candidates[from as usize], self.edges[self.arc_rows[arc] as usize]);
                    let is_own = was_member && self.before.contains(u);
                    (candidates[place], gains[place]) =
                        (u, gains[from as usize] + self.relief(edge, is_own.then_some(index)));
                }
                candidates.truncate(found.len());
            }
            joined = clique.len();
            let best =
                (0..candidates.len()).max_by_key(|&place| ((gains[place] + 1e-3) * (1.0 + self.rng.f32())).to_bits());
            clique.extend(best.map(|place| candidates[place]));
        }
        for place in (0..self.cliques[index as usize].members.len()).rev() {
            let Member { vertex, loss } = self.cliques[index as usize].members[place];
            if loss == 0 && !clique[kept..].contains(&vertex) {
                self.leave(index, place);
            }
        }
        for &v in &clique[kept..] {
            if !self.before.contains(v) {
                self.enter(index, v);
            }
        }
        self.scratch = Scratch { clique, candidates, gains, found };
    }

    /// What it is worth to cover an edge once more, if the clique `without` did not hold it.
    #[inline(always)]
    fn relief(&self, Edge { count, holder, weight }: Edge, without: Option<u32>) -> f32 {
        match (count - u32::from(without.is_some()), without) {
            (0, _) => UNCOVERED_WORTH * weight as f32,
            (1, None) => weight as f32 / self.losses[holder as usize] as f32,
            (1, Some(own)) => weight as f32 / (self.losses[(holder ^ own) as usize] + 2 * i64::from(weight)) as f32,
            _ => 0.0,
        }
    }
}

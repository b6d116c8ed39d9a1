//! A technique as a member of the portfolio: when it starts, when it starts afresh, and what it has done.

use std::sync::Arc;

use fastrand::Rng;

use super::memetic::Head;
use super::partial::PartialCol;
use super::technique::{Instance, Technique};
use super::weighting::ConflictOptimizer;

/// The work of one turn: under a millisecond, but enough to repay bringing a table into the cache.
const TURN: u64 = 500_000;
/// The work for each vertex before the first restart, since a poor start can trap a search. Later waits double.
const FIRST_PATIENCE: u64 = 200_000;
/// Base shares of the conflict optimizer, PartialCol and HEAD. The first two mostly win soon or never; HEAD needs long.
const SHARES: [f64; 3] = [0.25, 0.15, 0.6];
/// The most vertices on which HEAD gets through the hundreds of generations that it needs within a minute.
const LARGE_CORE: usize = 4000;
/// The same for the entries of its table, which has one for each vertex and colour.
const LARGE_TABLE: usize = 150_000;
/// The base shares on a larger core.
const LARGE_CORE_SHARES: [f64; 3] = [0.6, 0.3, 0.1];

/// The techniques, in the order of their shares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    ConflictOptimizer,
    PartialCol,
    Head,
}

impl Kind {
    /// Its share of the work, before any credit.
    pub fn base_share(self, instance: &Instance) -> f64 {
        let vertices = instance.graph.vertex_count();
        let is_large = vertices > LARGE_CORE || vertices * instance.palette > LARGE_TABLE;
        let shares = if is_large { LARGE_CORE_SHARES } else { SHARES };
        shares[self as usize]
    }
}

/// A technique, its search and its record.
pub struct Member {
    pub kind: Kind,
    /// Its work on the present number of colours.
    pub spent: u64,
    /// The work that all members spent on the colours that this one saved.
    pub credit: u64,
    search: Option<Box<dyn Technique>>,
    restart_at: u64,
}

impl Member {
    /// A member that has done nothing yet.
    pub fn new(kind: Kind) -> Self {
        Self { kind, spent: 0, credit: 0, search: None, restart_at: 0 }
    }

    /// Drops the search, for another number of colours.
    pub fn reset(&mut self) {
        (self.search, self.spent) = (None, 0);
    }

    /// Starts the search or goes on with it, and gives the work done.
    pub fn turn(&mut self, instance: &Arc<Instance>, rng: &mut Rng) -> u64 {
        let work = match &mut self.search {
            // HEAD knows best when to restart.
            Some(search) if self.spent < self.restart_at || self.kind == Kind::Head => search.run(TURN, rng),
            search => {
                let start = if search.take().is_some() { instance.blank() } else { instance.start.clone() };
                *search = Some(match self.kind {
                    Kind::ConflictOptimizer => Box::new(ConflictOptimizer::new(instance, start, rng)),
                    Kind::PartialCol => Box::new(PartialCol::new(instance, start)),
                    Kind::Head => Box::new(Head::new(instance, start, rng)),
                });
                self.restart_at = 2 * self.spent + FIRST_PATIENCE * instance.start.len() as u64;
                instance.setup_work()
            }
        };
        self.spent += work;
        work
    }

    /// The colouring of the instance, once it is found.
    pub fn solution(&self) -> Option<&[u32]> {
        self.search.as_ref()?.solution()
    }
}

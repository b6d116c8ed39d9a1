//! What the strategy measures of a problem, and the thresholds that it decides by.

use crate::problem::Goal;
use crate::solve::backend::highs;
use crate::solve::exact::sat_search::{FEW_CLIQUES, suits_sat};
use crate::solve::model::bounds::Bounds;
use crate::solve::model::conflicts::Conflicts;
use crate::solve::model::matrix::Matrix;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::TURN;

/// A listing of this many entries is quick whatever the rows.
const QUICK_LISTING: usize = 4_000_000;
/// With more conflicts than this for each edge of the graph to cover, listing its cliques beats working on the conflicts.
const CONFLICTS_PER_EDGE: u64 = 12;

/// The remainder, and what is known of it.
pub struct GraphFeatures {
    t: usize,
    rows: usize,
    vertices: usize,
    edges: u64,
    non_edges: u64,
    equal_demand: Option<u64>,
    bounds: Bounds,
}

impl GraphFeatures {
    /// Past this many more entries for each row, the linear program is too slow to guide a search.
    const ENTRIES_PER_ROW: usize = 1500;
    /// With more rows than this, a listing takes long enough that the cover is worth regrowing first.
    const SLOW_LISTING_ROWS: usize = 20_000;
    /// With more rows than this, even a matrix with few columns takes gigabytes.
    const LISTED_ROWS: usize = 12_000_000;
    /// With fewer rows than this, even a dense graph is soon listed.
    const DENSE_ROWS: usize = 3000;
    /// In a sparse graph, the greedy packing is worth more than this share of the greedy cover.
    const DENSE_PACKING: f64 = 0.625;
    /// With a gap above this share of the cover, the linear program says little about which cliques to take.
    const WIDE_GAP: f64 = 1.0 / 12.0;
    /// With more rows than this, a second copy of a search costs more memory and setting up than it gains.
    const COPIED_ROWS: usize = 300_000;
    /// With fewer rows than this, a slow dive takes a second or two.
    const DIVED_ROWS: usize = 50_000;
    /// A colouring of fewer vertices than this is settled by its integer program at once.
    const COLOURING_VERTICES: usize = 20;
    /// The work of the searches before a dense graph is listed, for each row and at most.
    const EARLY_SEARCH: (u64, u64) = (100_000, 10 * TURN);

    pub fn of(context: &Context, Remainder { ordered, rows, .. }: &Remainder) -> Self {
        Self {
            t: context.problem.t,
            rows: rows.len(),
            vertices: ordered.graph.vertex_count(),
            edges: ordered.graph.edge_count() as u64,
            non_edges: ordered.graph.complement_edge_count(),
            equal_demand: rows.equal_demand(),
            bounds: context.bounds(),
        }
    }

    /// How many entries a listing may have before working on the graph itself is the better way.
    pub fn listing_budget(&self) -> usize {
        QUICK_LISTING + Self::ENTRIES_PER_ROW * self.rows
    }

    pub fn has_too_many_rows_to_list(&self) -> bool {
        self.rows > Self::LISTED_ROWS
    }

    pub fn is_slow_to_list(&self) -> bool {
        self.rows > Self::SLOW_LISTING_ROWS
    }

    /// Whether the greedy answers are so far apart that a listing may come to nothing.
    pub fn is_dense(&self) -> bool {
        self.rows > Self::DENSE_ROWS && (self.bounds.packing as f64) < Self::DENSE_PACKING * self.bounds.cover as f64
    }

    pub fn has_wide_gap(&self) -> bool {
        (self.bounds.cover - self.bounds.cover_bound) as f64 > Self::WIDE_GAP * self.bounds.cover as f64
    }

    /// Whether dives tend to beat the swaps: under weights, and where the rows are so few that slow dives end in time.
    pub fn favours_dives(&self) -> bool {
        self.equal_demand.is_none() || self.rows < Self::DIVED_ROWS
    }

    pub fn affords_copies(&self) -> bool {
        self.rows < Self::COPIED_ROWS
    }

    /// Whether t = 1, on a graph dense enough for its complement to be about as small.
    pub fn is_colouring(&self) -> bool {
        self.t == 1 && self.vertices >= Self::COLOURING_VERTICES && self.non_edges <= CONFLICTS_PER_EDGE * self.edges
    }

    /// Whether every row is to be covered just once.
    pub fn is_unweighted(&self) -> bool {
        self.equal_demand == Some(1)
    }

    /// Whether so few cliques are needed that SAT may soon refute a smaller cover, or a heavier packing.
    pub fn suits_sat(&self, goal: Goal) -> bool {
        suits_sat(goal, self.bounds)
    }

    pub fn early_search_work(&self) -> u64 {
        (Self::EARLY_SEARCH.0 * self.rows as u64).min(Self::EARLY_SEARCH.1)
    }
}

/// One piece of a colouring.
pub struct ColouringFeatures {
    vertices: u64,
    has_equal_demands: bool,
    has_few_colours: bool,
    has_sparse_complement: bool,
}

impl ColouringFeatures {
    /// With fewer vertices than this, a first go is over before another thread has started.
    const TINY_VERTICES: u64 = 32;
    /// The work of a first go, for each pair of vertices and at most.
    const EARLY_WORK: (u64, u64) = (2000, 4 * TURN);
    /// With few colours it takes this many times as long, since SAT then mostly settles what a listing would not.
    const FEW_COLOURS_FACTOR: u64 = 4;

    /// A listing that fails keeps the searches waiting. Past this many entries, pricing finds the same bound sooner.
    const LISTED_ENTRIES: usize = 2_000_000;

    pub fn of(context: &Context, conflicts: &Conflicts) -> Self {
        let graph = &conflicts.graph;
        Self {
            vertices: conflicts.len() as u64,
            has_equal_demands: conflicts.equal_demand().is_some(),
            has_few_colours: context.bounds().cover <= FEW_CLIQUES,
            has_sparse_complement: graph.edge_count() as u64 > CONFLICTS_PER_EDGE * graph.complement_edge_count(),
        }
    }

    pub fn is_tiny(&self) -> bool {
        self.vertices < Self::TINY_VERTICES
    }

    /// Whether the searches on the conflicts tend to find better colourings than those on a matrix.
    fn suits_searches(&self) -> bool {
        self.has_equal_demands && !self.has_sparse_complement
    }

    /// The most entries that a listing is worth beside those searches.
    pub fn listing_budget(&self) -> usize {
        if self.suits_searches() { Self::LISTED_ENTRIES } else { usize::MAX }
    }

    /// The work on the conflicts before a listing. Many colours under unequal demands are for the linear program.
    pub fn early_work(&self) -> u64 {
        let work = Self::EARLY_WORK.0.saturating_mul(self.vertices.pow(2)).min(Self::EARLY_WORK.1);
        if self.has_few_colours {
            Self::FEW_COLOURS_FACTOR * work
        } else if self.suits_searches() {
            work
        } else {
            0
        }
    }
}

/// One part of a kernel.
pub struct PartFeatures {
    rows: usize,
    entries: usize,
    /// Whether its weights are small enough for floating point to resolve a unit.
    pub fits_floating_point: bool,
}

impl PartFeatures {
    /// Parts with fewer entries than this in all are opened before another thread has started.
    pub const SERIAL_ENTRIES: usize = 2000;
    /// A part with more entries than this is opened by all the threads together, and gets no quick searches.
    pub const LARGE_ENTRIES: usize = 300_000;
    /// On a part with at most this many rows, a short search often meets the packing before a linear program is set up.
    const TINY_ROWS: usize = 100;
    /// On a part with fewer rows than this, copies of a search would all find the same.
    const COPIED_ROWS: usize = 500;
    /// HiGHS is never given more entries than this: it would need gigabytes.
    pub const MAX_INTEGER_ENTRIES: usize = 6_000_000;
    /// Past this many entries, HiGHS does not get through its root node in a usual time limit.
    pub const PROMISING_INTEGER_ENTRIES: usize = 600_000;
    /// The work for each row of the quick searches before and after the linear program.
    const QUICK_SEARCH: (u64, u64) = (1000, 20_000);
    /// The further work that wins back the units which floating point loses from huge weights.
    const ROUNDING_SEARCH: u64 = TURN / 10;

    pub fn of(goal: Goal, matrix: &Matrix) -> Self {
        Self {
            rows: matrix.rows.len(),
            entries: matrix.entries(),
            fits_floating_point: highs::is_trustworthy(goal, matrix),
        }
    }

    pub fn is_large(&self) -> bool {
        self.entries > Self::LARGE_ENTRIES
    }

    pub fn is_tiny(&self) -> bool {
        self.rows <= Self::TINY_ROWS
    }

    pub fn rewards_copies(&self) -> bool {
        self.rows > Self::COPIED_ROWS
    }

    pub fn fits_highs(&self) -> bool {
        self.entries <= Self::MAX_INTEGER_ENTRIES
    }

    pub fn suits_highs(&self) -> bool {
        self.entries <= Self::PROMISING_INTEGER_ENTRIES
    }

    pub fn unguided_search_work(&self) -> u64 {
        Self::QUICK_SEARCH.0 * self.rows as u64
    }

    pub fn guided_search_work(&self) -> u64 {
        Self::QUICK_SEARCH.1 * self.rows as u64 + if self.fits_floating_point { 0 } else { Self::ROUNDING_SEARCH }
    }
}

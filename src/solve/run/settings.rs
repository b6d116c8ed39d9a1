//! What a solve is asked to do.

use std::time::Duration;

use crate::method::Method;
use crate::problem::Goal;

/// What to optimise, how, and for how long.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub goal: Goal,
    pub method: Method,
    pub reduce: bool,
    pub time_limit: Duration,
    /// At least 1.
    pub threads: usize,
    pub seed: u64,
}

impl Settings {
    /// Whether the named method must get the problem even if the bounds have met, as `reduce=false` promises.
    pub fn must_confirm(&self) -> bool {
        self.method.is_named() && !self.reduce
    }

    /// Whether a search that has long found nothing ends, so that the solve can end before its limit.
    pub fn gives_up(&self) -> bool {
        self.method == Method::Heuristic
    }
}

/// How much may be listed. Tests lower these, so that small graphs take the ways meant for large ones.
#[derive(Clone, Copy, Debug)]
pub struct ListingLimits {
    /// The most open t-cliques, for t > 2. Each takes up to 3 bytes while it is being covered and packed.
    pub rows: usize,
    /// The most rows and vertices that the columns may hold in all. A matrix takes 8 bytes an entry, and is copied once.
    pub column_entries: usize,
}

impl Default for ListingLimits {
    fn default() -> Self {
        Self { rows: 600_000_000, column_entries: 160_000_000 }
    }
}

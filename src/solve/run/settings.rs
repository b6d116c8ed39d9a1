//! What a solve is asked to do.

use std::time::Duration;

use super::checked::Checked;
use super::stopping_rule::StoppingRule;
use crate::method::Method;
use crate::problem::Goal;
use crate::progress::StoppedBy;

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
    pub stopping_rule: StoppingRule,
}

impl Settings {
    /// Whether the named method must get the problem even if the bounds have met, as `reduce=false` promises.
    pub fn must_confirm(&self) -> bool {
        self.method.is_named() && !self.reduce
    }

    /// Why there is nothing to search for, if `start` is optimal or good enough as it is.
    pub fn settled_by(&self, start: &Checked) -> Option<StoppedBy> {
        let (value, bound) = (start.proved.value, start.proved.certified_bound);
        let optimal = (value == bound && !self.must_confirm()).then_some(StoppedBy::Exhausted);
        self.stopping_rule.reason(self.goal, value, bound).or(optimal).filter(|_| start.has_both_sides())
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

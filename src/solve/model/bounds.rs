//! What is known of the best cover and the best packing.

use crate::problem::Goal;

/// packing ≤ best packing ≤ packing_bound, and cover_bound ≤ best cover ≤ cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The cost of the best cover found.
    pub cover: u64,
    pub cover_bound: u64,
    /// The value of the best packing found.
    pub packing: u64,
    pub packing_bound: u64,
}

impl Bounds {
    /// Nothing is known yet.
    pub const NONE: Self = Self { cover: u64::MAX, cover_bound: 0, packing: 0, packing_bound: u64::MAX };

    /// A cover and a packing of the same size.
    pub fn exact(value: u64) -> Self {
        Self { cover: value, cover_bound: value, packing: value, packing_bound: value }
    }

    /// The best of both, and what follows from it: no packing outweighs a cover.
    pub fn best(self, other: Self) -> Self {
        let (cover, packing) = (self.cover.min(other.cover), self.packing.max(other.packing));
        Self {
            cover,
            packing,
            cover_bound: self.cover_bound.max(other.cover_bound).max(packing),
            packing_bound: self.packing_bound.min(other.packing_bound).min(cover),
        }
    }

    /// Applies `combine` to each of the four numbers.
    pub fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            cover: combine(self.cover, other.cover),
            cover_bound: combine(self.cover_bound, other.cover_bound),
            packing: combine(self.packing, other.packing),
            packing_bound: combine(self.packing_bound, other.packing_bound),
        }
    }

    /// The goal's value, and the bound on it.
    pub fn of(self, goal: Goal) -> (u64, u64) {
        match goal {
            Goal::Cover => (self.cover, self.cover_bound),
            Goal::Packing => (self.packing, self.packing_bound),
        }
    }

    /// How far the goal's value is from its bound.
    pub fn gap(self, goal: Goal) -> u64 {
        let (value, bound) = self.of(goal);
        value.abs_diff(bound)
    }

    /// Only that the goal cannot be better than `bound`.
    pub fn limit(goal: Goal, bound: u64) -> Self {
        match goal {
            Goal::Cover => Self { cover_bound: bound, ..Self::NONE },
            Goal::Packing => Self { packing_bound: bound, ..Self::NONE },
        }
    }
}

//! What is known of the best cover and the best packing.

use crate::problem::Goal;

/// packing ≤ best packing ≤ ceiling, and floor ≤ best cover ≤ cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The cost of the best cover found.
    pub cover: u64,
    pub floor: u64,
    /// The value of the best packing found.
    pub packing: u64,
    pub ceiling: u64,
}

impl Bounds {
    /// Nothing is known yet.
    pub const NONE: Self = Self { cover: u64::MAX, floor: 0, packing: 0, ceiling: u64::MAX };

    /// A cover and a packing of the same size.
    pub fn exact(value: u64) -> Self {
        Self { cover: value, floor: value, packing: value, ceiling: value }
    }

    /// The best of both, and what follows from it: no packing outweighs a cover.
    pub fn best(self, other: Self) -> Self {
        let (cover, packing) = (self.cover.min(other.cover), self.packing.max(other.packing));
        Self {
            cover,
            packing,
            floor: self.floor.max(other.floor).max(packing),
            ceiling: self.ceiling.min(other.ceiling).min(cover),
        }
    }

    /// Applies `combine` to each of the four numbers.
    pub fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            cover: combine(self.cover, other.cover),
            floor: combine(self.floor, other.floor),
            packing: combine(self.packing, other.packing),
            ceiling: combine(self.ceiling, other.ceiling),
        }
    }

    /// The goal's value, and the bound on it.
    pub fn of(self, goal: Goal) -> (u64, u64) {
        match goal {
            Goal::Cover => (self.cover, self.floor),
            Goal::Packing => (self.packing, self.ceiling),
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
            Goal::Cover => Self { floor: bound, ..Self::NONE },
            Goal::Packing => Self { ceiling: bound, ..Self::NONE },
        }
    }
}

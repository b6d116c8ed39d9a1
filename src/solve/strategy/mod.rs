//! Decides which techniques get time.
//!
//! `features.rs` names what is measured of a problem, and holds every threshold. `graph.rs` chooses between listing
//! cliques and working on the graph, and picks the techniques for the graph; `part.rs` picks those for each part of a
//! kernel, and `colouring.rs` those for a graph of conflicts. A technique is one line in one of them, with a priority from here.

mod colouring;
mod features;
mod graph;
mod part;

pub use self::colouring::ColouringStrategy;
pub use self::graph::{GraphStrategy, is_colouring, listing_budget};
pub use self::part::{open_kernel, open_parts};

use super::run::context::Context;
use crate::problem::Goal;

/// The warning when a named method cannot have the matrix that it needs.
const TOO_MANY_CLIQUES: &str = "the maximal cliques were too many for the chosen method, and local search ran instead";

/// More copies of one search than this find little that the others do not.
const MAX_COPIES: usize = 8;

/// A task's priority when the goal is a cover, and when it is a packing. Its share of the threads is this times its gap.
pub struct Priority {
    cover: f64,
    packing: f64,
}

impl Priority {
    /// Bounds and exact solvers on a part work for both goals, and set the scale.
    const EVEN: Self = Self { cover: 1.0, packing: 1.0 };
    /// A part's cover bounds its packings only loosely.
    const PART_COVER: Self = Self { cover: 1.0, packing: 0.1 };
    /// Searches on the graph run where the linear program guides badly, so they outrank those on parts.
    /// The leading one keeps a thread to itself, since it goes on gaining long after the bounds have settled.
    const GRAPH_COVER: Self = Self { cover: 12.0, packing: 3.0 };
    /// Further copies of that search seldom overtake the first.
    const SPARE_COVER: Self = Self { cover: 1.0, packing: 0.5 };
    /// Dives do not run for a packing. Where they tend to win, they get as much as the leading search.
    const WINNING_DIVES: Self = Self { cover: 12.0, packing: 0.0 };
    const DIVES: Self = Self { cover: 4.0, packing: 0.0 };
    /// For a cover, a packing mostly serves to choose the rows of the linear program.
    const GRAPH_PACKING: Self = Self { cover: 2.0, packing: 4.0 };
    /// The same linear program bounds covers and packings.
    const FRACTIONAL_PACKING: Self = Self { cover: 4.0, packing: 6.0 };
    /// Colouring gains from every thread, and the clique that bounds it is mostly found at once.
    const COLOURING: Self = Self { cover: 8.0, packing: 2.0 };
    /// The largest clique of conflicts is mostly found at once, and proving it largest helps only a packing.
    const CONFLICT_CLIQUE: Self = Self { cover: 0.4, packing: 8.0 };

    fn of(&self, context: &Context) -> f64 {
        if context.settings.goal == Goal::Cover { self.cover } else { self.packing }
    }
}

/// A seed for each of at most `most` copies of a search, and for no more than there are threads.
fn seeds(context: &Context, first: u64, most: usize) -> impl ExactSizeIterator<Item = u64> + use<> {
    let copies = most.min(context.settings.threads).clamp(1, MAX_COPIES);
    (0..copies).map(move |copy| first.wrapping_add(1 + copy as u64))
}

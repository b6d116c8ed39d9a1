//! The bound on a colouring: a clique of the graph of conflicts, which is a packing.

use std::sync::Arc;

use crate::graph::max_clique::CliqueProblem;
use crate::graph::{Lists, Vertex};
use crate::problem::Goal;
use crate::solve::model::conflicts::Conflicts;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const CLIQUE_SEARCH: Technique = Technique::new("clique search", "clique_search");
/// The work of the first run, within which most graphs give up a heaviest clique.
const FIRST_WORK: u64 = TURN / 2;
/// Each run starts afresh with this many times the work of the last. A run cannot be broken off for another task.
const GROWTH: u64 = 2;
/// Where searches give up, this one does after a run of this much work.
const PATIENCE: u64 = 50 * TURN;

/// Looks for a heavier clique of conflicts, for longer each time.
pub struct ConflictCliqueSearch {
    conflicts: Arc<Conflicts>,
    order: Vec<Vertex>,
    /// In the numbering of `conflicts`.
    pub best: Vec<Vertex>,
    is_heaviest: bool,
    work: u64,
}

impl ConflictCliqueSearch {
    /// Makes a first, short run, from those vertices of a known packing that `conflicts` has.
    pub fn start(context: &Context, conflicts: Arc<Conflicts>, known: &Lists) -> Self {
        let _timer = context.start(CLIQUE_SEARCH);
        let best = known.items().iter().filter_map(|&v| conflicts.find(v)).collect();
        let order = conflicts.sparsest_first();
        let mut search = Self { conflicts, order, best, is_heaviest: false, work: FIRST_WORK };
        search.run(context);
        search
    }

    /// Offers the best clique after one more run.
    fn run(&mut self, context: &Context) {
        let problem =
            CliqueProblem { graph: &self.conflicts.graph, weights: &self.conflicts.demands, order: &self.order };
        self.is_heaviest = problem.improve(&mut self.best, self.work, &|| context.is_over());
        let packing = self.best.iter().map(|&v| [self.conflicts.original[v as usize]]).collect();
        context.offer_packing(packing, problem.weight(&self.best));
    }
}

impl Task for ConflictCliqueSearch {
    fn turn(&mut self, context: &Context) -> Turn {
        let _timer = context.start(CLIQUE_SEARCH);
        if self.is_heaviest {
            if context.settings.goal == Goal::Packing {
                context.offer_bound(self.best.iter().map(|&v| self.conflicts.demands[v as usize]).sum());
            }
            return Turn::give_up(context, CLIQUE_SEARCH, "no clique of conflicts is heavier than its best");
        } else if context.settings.gives_up() && self.work > PATIENCE {
            return Turn::stalled(context, CLIQUE_SEARCH);
        }
        self.work = self.work.saturating_mul(GROWTH);
        self.run(context);
        Turn::Worked { work: if self.is_heaviest { 0 } else { self.work }, share: context.share() }
    }
}

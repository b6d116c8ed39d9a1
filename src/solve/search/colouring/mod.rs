//! The search for a colouring with fewer colours. `portfolio.rs` lets three techniques take turns at it.

mod crossover;
mod kernel;
mod member;
mod memetic;
mod moves;
mod partial;
mod portfolio;
mod tabu;
mod technique;
mod weighting;

use std::sync::{Arc, Mutex};

use portfolio::{ColouringSearch, Outcome};

use crate::parallel::lock;
use crate::solve::model::conflict_graph::ConflictGraph;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const COLOURING: Technique = Technique::new("colouring search", "tabu");
/// A turn's work for each vertex, so that a small graph gets short turns.
const WORK_PER_VERTEX: u64 = 20_000;
/// Where searches give up, this one does after this much work for each pair of vertices without a gain.
const PATIENCE_PER_PAIR: u64 = 100_000;

/// One copy of the search. It goes on from the best colouring that any copy has found.
pub struct Recolouring {
    conflicts: Arc<ConflictGraph>,
    best: Arc<Mutex<Vec<u32>>>,
    search: ColouringSearch,
    /// Work since its last gain.
    idle: u64,
}

impl Recolouring {
    /// A copy for each seed, from a proper colouring.
    pub fn copies(conflicts: &Arc<ConflictGraph>, colours: Vec<u32>, seeds: impl Iterator<Item = u64>) -> Vec<Self> {
        let (graph, cores) = (Arc::new(conflicts.ordered.graph.clone()), Arc::<[u32]>::from(&conflicts.cores[..]));
        let best = Arc::new(Mutex::new(colours.clone()));
        let copy = |(copy, seed)| {
            let search = ColouringSearch::new(Arc::clone(&graph), Arc::clone(&cores), colours.clone(), copy, seed);
            Self { conflicts: Arc::clone(conflicts), best: Arc::clone(&best), search, idle: 0 }
        };
        seeds.enumerate().map(copy).collect()
    }
}

impl Task for Recolouring {
    fn turn(&mut self, context: &Context) -> Turn {
        let (_timer, vertices) = (context.start(COLOURING), self.conflicts.owners.len() as u64);
        self.search.adopt(&lock(&self.best));
        let work = (WORK_PER_VERTEX * vertices).min(TURN);
        match self.search.run(work, &|| context.is_over()) {
            Outcome::Impossible => Turn::give_up(context, COLOURING, "no colour can be spared"),
            Outcome::Improved { work } => {
                let (colours, best) = (self.search.colours(), &mut *lock(&self.best));
                if kernel::palette(colours) < kernel::palette(best) {
                    colours.clone_into(best);
                    context.offer_cover(self.conflicts.cover(colours));
                }
                self.idle = 0;
                Turn::Worked { work, share: context.share() }
            }
            Outcome::Searching
                if context.settings.gives_up() && self.idle / vertices / vertices > PATIENCE_PER_PAIR =>
            {
                Turn::stalled(context, COLOURING)
            }
            Outcome::Searching => {
                self.idle += work;
                Turn::Worked { work, share: context.share() }
            }
        }
    }
}

//! The search for a colouring with fewer colours.

mod tabu;

use std::sync::Arc;

use fastrand::Rng;

use self::tabu::Tabu;
use crate::graph::Vertex;
use crate::solve::greedy::dsatur::BLANK;
use crate::solve::model::conflict_graph::{self, ConflictGraph};
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const TABU: Technique = Technique::new("colouring search", "tabu");
/// The most pairs of a vertex and a colour that the tabu search keeps tables for.
const MAX_TABLE: usize = 30_000_000;

/// Looks for a colouring with one colour fewer.
pub struct Recolouring {
    conflicts: Arc<ConflictGraph>,
    colours: Vec<u32>,
    /// The search on the core, and the core's vertices. The others have so few conflicts that a colour is always free.
    attempt: Option<(Tabu, Vec<Vertex>)>,
    rng: Rng,
    /// The work of the present attempt, and how much it may do before it starts afresh.
    idle: u64,
    patience: u64,
}

impl Recolouring {
    pub fn new(conflicts: &Arc<ConflictGraph>, colours: &[u32], seed: u64) -> Self {
        let (conflicts, colours, rng) = (Arc::clone(conflicts), colours.to_vec(), Rng::with_seed(seed));
        Self { conflicts, colours, attempt: None, rng, idle: 0, patience: TURN }
    }

    fn attempt(&mut self, palette: usize, afresh: bool) -> Option<(Tabu, Vec<Vertex>)> {
        let graph = &self.conflicts.ordered.graph;
        let core: Vec<Vertex> =
            graph.vertices().filter(|&v| self.conflicts.cores[v as usize] as usize >= palette).collect();
        let colours = core.iter().map(|&v| if afresh { BLANK } else { self.colours[v as usize] }).collect();
        (palette > 0 && core.len() * palette <= MAX_TABLE)
            .then(|| (Tabu::new(graph.induced(&core), palette, colours, &mut self.rng), core))
    }

    /// Takes the core's colours, and gives each other vertex, from last to first, the least colour that is free.
    fn extend(&mut self, tabu: &Tabu, core: &[Vertex]) {
        let graph = &self.conflicts.ordered.graph;
        self.colours.fill(BLANK);
        core.iter().zip(&tabu.colours).for_each(|(&v, &colour)| self.colours[v as usize] = colour);
        let mut seen_by = vec![BLANK; graph.vertex_count() + 1];
        for v in graph.vertices().rev() {
            if self.colours[v as usize] == BLANK {
                let seen =
                    graph.neighbours(v).iter().map(|&u| self.colours[u as usize]).filter(|&colour| colour != BLANK);
                seen.for_each(|colour| seen_by[colour as usize] = v);
                self.colours[v as usize] = seen_by.iter().position(|&by| by != v).unwrap_or(0) as u32;
            }
        }
    }
}

impl Task for Recolouring {
    fn turn(&mut self, context: &Context) -> Turn {
        let _timer = context.start(TABU);
        let work = (20_000 * self.colours.len() as u64).min(TURN);
        let attempt = self
            .attempt
            .take()
            .or_else(|| self.attempt(conflict_graph::palette(&self.colours).saturating_sub(1), self.idle > 0));
        let Some((mut tabu, core)) = attempt else { return Turn::Done };
        if tabu.run(work, &mut self.rng, &|| context.is_over()) {
            self.extend(&tabu, &core);
            context.offer_cover(self.conflicts.cover(&self.colours));
            self.idle = 0;
            return Turn::Worked { work: work / 16, share: context.share() };
        }
        self.idle += work;
        if self.idle < self.patience {
            self.attempt = Some((tabu, core));
        } else if context.settings.gives_up() && self.idle > 100_000 * (core.len() as u64).pow(2) {
            return Turn::Done;
        } else {
            self.patience += self.patience / 2;
        }
        Turn::Worked { work, share: context.share() }
    }
}

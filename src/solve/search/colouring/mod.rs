//! The searches for a colouring with fewer colours. `portfolio.rs` lets three techniques take turns at it, and
//! `iterated_greedy.rs` serves large dense graphs.

mod crossover;
mod iterated_greedy;
mod kernel;
mod member;
mod memetic;
mod moves;
mod partial;
mod portfolio;
mod tabu;
mod technique;
mod weighting;

use std::sync::Arc;

pub use self::iterated_greedy::IteratedGreedy;
use self::portfolio::{ColouringSearch, Outcome};
use crate::certificate::Cover;
use crate::graph::{CompactGraph, Vertex};
use crate::solve::greedy::colouring::dsatur;
use crate::solve::model::conflicts::UNCOLOURED;
use crate::solve::model::copies::Copies;
use crate::solve::model::pieces::Pieces;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const COLOURING: Technique = Technique::new("colouring search", "tabu");
/// A turn's work for each vertex, so that a small graph gets short turns.
const WORK_PER_VERTEX: u64 = 20_000;
/// Where searches give up, this one does after this much work for each pair of vertices without a gain.
const PATIENCE_PER_PAIR: u64 = 100_000;
/// The search needs lists of neighbours, several times over. For a dense graph with more edges, they would take 400 MB.
const MAX_DENSE_CONFLICTS: usize = 10_000_000;

/// One copy of the search. It works on the dearest piece, from the best colouring that any technique has found.
pub struct Recolouring<'a> {
    pieces: &'a Pieces,
    /// Its place among the copies, and its seed.
    copy: usize,
    seed: u64,
    under_way: Option<UnderWay>,
    /// Work since its last gain.
    idle: u64,
}

struct UnderWay {
    piece: usize,
    copies: Arc<Copies>,
    search: ColouringSearch,
    /// The cost of the last cover that it has seen.
    seen: u64,
}

impl<'a> Recolouring<'a> {
    pub fn new(pieces: &'a Pieces, copy: usize, seed: u64) -> Self {
        Self { pieces, copy, seed, under_way: None, idle: 0 }
    }

    /// Makes the search one on `piece` that knows of its best cover. `None` if stopped.
    fn catch_up(&mut self, context: &Context, piece: usize) -> Option<&mut UnderWay> {
        let best = self.pieces.best(piece);
        self.under_way.take_if(|under_way| under_way.piece != piece);
        match &mut self.under_way {
            Some(under_way) if best.cost() < under_way.seen => {
                under_way.search.adopt(&colours_of(context, &under_way.copies, &best)?);
                under_way.seen = best.cost();
            }
            Some(_) => {}
            None => {
                let copies = self.pieces.copies(piece);
                let colours = colours_of(context, &copies, &best)?;
                let graph = Arc::clone(&copies.graph);
                let mut search = ColouringSearch::new(graph, Arc::clone(&copies.cores), colours, self.copy, self.seed);
                if copies.conflicts.equal_demand().is_none() {
                    // DSATUR has not seen these copies yet.
                    search.adopt(&colours_of(context, &copies, &Cover::default())?);
                }
                context.offer_cover(copies.cover(search.colours()));
                self.under_way = Some(UnderWay { piece, copies, search, seen: best.cost() });
            }
        }
        self.under_way.as_mut()
    }
}

/// The colouring of all the copies that a cover leads to. `None` if stopped.
fn colours_of(context: &Context, copies: &Copies, cover: &Cover) -> Option<Vec<u32>> {
    let given = copies.colours(cover);
    if !given.contains(&UNCOLOURED) {
        return Some(given);
    }
    let neighbours = |v: Vertex| copies.graph.neighbours(v).iter().copied();
    dsatur(&given, |v| copies.graph.degree(v), neighbours, &context.stop)
}

impl Task for Recolouring<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        let pieces = self.pieces;
        let Some(piece) = pieces.dearest() else { return Turn::Done };
        let graph = &pieces.graph(piece).graph;
        if matches!(graph, CompactGraph::Bits(_)) && graph.edge_count() > MAX_DENSE_CONFLICTS {
            context.log.skipped(COLOURING, "a piece has too many conflicts for its tables");
            return Turn::Waiting;
        }
        let _timer = context.start(COLOURING);
        let Some(UnderWay { copies, search, seen, .. }) = self.catch_up(context, piece) else { return Turn::Done };
        let vertices = copies.graph.vertex_count() as u64;
        let work = (WORK_PER_VERTEX * vertices).min(TURN);
        match search.run(work, &|| context.is_over()) {
            Outcome::Impossible if pieces.dearest() != Some(piece) => Turn::Worked { work: 0, share: 1.0 },
            Outcome::Impossible => Turn::give_up(context, COLOURING, "no colour can be spared"),
            Outcome::Improved { work } => {
                let cover = copies.cover(search.colours());
                *seen = cover.cost().min(*seen);
                context.offer_cover(cover);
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

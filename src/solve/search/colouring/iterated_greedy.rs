//! Culberson's iterated greedy colouring: colour the vertices again, class by class in another order.
//!
//! That never takes more colours, and on bits a round is so quick that it suits graphs too large for a tabu search.

use std::cmp::Reverse;

use fastrand::Rng;

use crate::graph::{BitGraph, CompactGraph, Lists, Vertex, first_fit};
use crate::solve::model::conflicts::{Conflicts, colour_classes};
use crate::solve::model::pieces::Pieces;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const ITERATED_GREEDY: Technique = Technique::new("iterated greedy", "regrow");
/// The most rounds in one turn, so that a small graph gets short turns.
const ROUNDS_PER_TURN: u64 = 100;
/// Its claim on the threads falls as its last gain recedes, down to this.
const LEAST_PROSPECTS: f64 = 0.02;

/// Works on the dearest piece, if that is dense and has equal demands.
pub struct IteratedGreedy<'a> {
    pieces: &'a Pieces,
    /// The piece that it last worked on, and its colour classes there.
    piece: Option<usize>,
    classes: Lists,
    /// Its work in all, and up to its last gain.
    work: u64,
    gained_at: u64,
    rng: Rng,
}

impl<'a> IteratedGreedy<'a> {
    pub fn new(pieces: &'a Pieces, seed: u64) -> Self {
        Self { pieces, piece: None, classes: Lists::default(), work: 0, gained_at: 0, rng: Rng::with_seed(seed) }
    }

    /// Goes on from the piece's best cover, unless its own classes are as few.
    fn catch_up(&mut self, piece: usize, conflicts: &Conflicts, demand: u64) {
        let best = self.pieces.best(piece);
        if self.piece == Some(piece) && best.cost() >= demand * self.classes.len() as u64 {
            return;
        }
        self.piece = Some(piece);
        self.classes.clear();
        let mut is_placed = vec![false; conflicts.len()];
        for clique in best.cliques.iter() {
            let members = clique.iter().filter_map(|&v| conflicts.find(v));
            self.classes.push_iter(members.filter(|&v| !std::mem::replace(&mut is_placed[v as usize], true)));
        }
    }

    /// Colours once more, and gives the colours.
    fn round(&mut self, graph: &BitGraph) -> Vec<u32> {
        let mut classes: Vec<&[Vertex]> = self.classes.iter().collect();
        // Culberson and Luo's mixture: mostly the reverse order or the largest first, and now and then any order.
        match self.rng.u32(..13) {
            0..5 => classes.reverse(),
            5..10 => classes.sort_by_key(|class| Reverse(class.len())),
            _ => self.rng.shuffle(&mut classes),
        }
        let colours = first_fit(graph, &classes.concat());
        self.classes = colour_classes(&colours, 0..);
        self.work += (colours.len() * (20 + self.classes.len() / 2 + colours.len() / 100)) as u64;
        colours
    }
}

impl Task for IteratedGreedy<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        let Some(piece) = self.pieces.dearest() else { return Turn::Done };
        let conflicts = self.pieces.graph(piece);
        let (CompactGraph::Bits(graph), Some(demand)) = (&conflicts.graph, conflicts.equal_demand()) else {
            return Turn::Waiting;
        };
        if context.settings.gives_up() && self.work - self.gained_at > PATIENCE_PER_ROW * conflicts.len() as u64 {
            return Turn::stalled(context, ITERATED_GREEDY);
        }
        let _timer = context.start(ITERATED_GREEDY);
        self.catch_up(piece, &conflicts, demand);
        let before = self.work;
        for _ in 0..ROUNDS_PER_TURN {
            let count = self.classes.len();
            let colours = self.round(graph);
            if self.classes.len() < count {
                context.offer_cover(conflicts.cover(&colours, demand));
                self.gained_at = self.work;
            }
            if self.work - before > TURN || context.is_over() {
                break;
            }
        }
        let prospects = (self.gained_at as f64 / self.work as f64).powi(2).max(LEAST_PROSPECTS);
        Turn::Worked { work: self.work - before, share: prospects * context.share() }
    }
}

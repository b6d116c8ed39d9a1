//! What peeling leaves of a colouring: pieces, each with its best cover. They share their colours, so the whole costs
//! as much as the dearest piece, and a lower bound for any piece holds for the whole.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, OnceLock};

use super::conflicts::Conflicts;
use super::copies::Copies;
use super::peeling::Peeling;
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::parallel::lock;

/// The pieces of a graph of conflicts.
pub struct Pieces {
    whole: Arc<Conflicts>,
    /// Its number of colours is a lower bound.
    peeling: Peeling,
    /// For each vertex of `whole`, its piece, unless it was peeled.
    homes: Vec<Option<u32>>,
    /// Each is built when it is first asked for.
    graphs: Vec<OnceLock<Arc<Conflicts>>>,
    /// The copies of the piece that was last searched.
    copies: Mutex<Option<(usize, Arc<Copies>)>>,
    best: Mutex<Best>,
}

struct Best {
    covers: Vec<Option<Arc<Cover>>>,
    /// The pieces with their costs: the dearest first, and of those the smallest.
    ranking: BTreeSet<(Reverse<u64>, usize)>,
}

impl Best {
    fn cost(&self, piece: usize) -> u64 {
        self.covers[piece].as_ref().map_or(u64::MAX, |cover| cover.cost())
    }
}

impl Pieces {
    pub fn new(whole: Arc<Conflicts>, peeling: Peeling) -> Self {
        let count = peeling.pieces.len();
        let mut homes = vec![None; whole.len()];
        for (vertices, piece) in peeling.pieces.iter().zip(0..) {
            vertices.iter().for_each(|&v| homes[v as usize] = Some(piece));
        }
        let ranking = (0..count).map(|piece| (Reverse(u64::MAX), piece)).collect();
        let best = Mutex::new(Best { covers: vec![None; count], ranking });
        Self { whole, peeling, homes, graphs: vec![OnceLock::new(); count], copies: Mutex::default(), best }
    }

    /// Whether a piece has every vertex.
    pub fn is_whole(&self, piece: usize) -> bool {
        self.peeling.pieces[piece].len() == self.whole.len()
    }

    pub fn graph(&self, piece: usize) -> Arc<Conflicts> {
        if self.is_whole(piece) {
            return Arc::clone(&self.whole);
        }
        Arc::clone(self.graphs[piece].get_or_init(|| Arc::new(self.whole.induced(&self.peeling.pieces[piece]))))
    }

    /// All the pieces together.
    pub fn union(&self) -> Arc<Conflicts> {
        if self.graphs.len() == 1 {
            return self.graph(0);
        }
        let left: Vec<Vertex> = self.whole.graph.vertices().filter(|&v| self.homes[v as usize].is_some()).collect();
        Arc::new(self.whole.induced(&left))
    }

    /// A piece as a plain colouring. Searches that run side by side get the same.
    pub fn copies(&self, piece: usize) -> Arc<Copies> {
        let mut kept = lock(&self.copies);
        kept.take_if(|(other, _)| *other != piece);
        let (_, copies) = kept.get_or_insert_with(|| (piece, Arc::new(Copies::new(self.graph(piece)))));
        Arc::clone(copies)
    }

    /// The piece that the next colour must be saved on, if there is one.
    pub fn dearest(&self) -> Option<usize> {
        lock(&self.best).ranking.first().map(|&(_, piece)| piece)
    }

    /// Each piece after its cost, the dearest first.
    pub fn ranking(&self) -> Vec<(u64, usize)> {
        lock(&self.best).ranking.iter().map(|&(Reverse(cost), piece)| (cost, piece)).collect()
    }

    /// The best cover of a piece.
    pub fn best(&self, piece: usize) -> Arc<Cover> {
        lock(&self.best).covers[piece].clone().unwrap_or_default()
    }

    /// Takes a cover of some whole pieces, and keeps it for those whose best it beats. Gives the cost of the whole.
    pub fn offer(&self, cover: &Cover) -> u64 {
        let shares = self.split(cover);
        let mut best = lock(&self.best);
        for (piece, share) in shares {
            let before = best.cost(piece);
            if share.cost() < before {
                best.ranking.remove(&(Reverse(before), piece));
                best.ranking.insert((Reverse(share.cost()), piece));
                best.covers[piece] = Some(Arc::new(share));
            }
        }
        let dearest = best.ranking.first().map_or(0, |&(Reverse(cost), _)| cost);
        dearest.max(self.peeling.colours)
    }

    /// The best cover of the whole, once each piece has one.
    pub fn cover(&self) -> Cover {
        let covers = lock(&self.best).covers.clone();
        self.peeling.extend(&self.whole, covers.iter().flatten().map(|cover| &**cover))
    }

    /// What lies in each piece of a cover.
    fn split(&self, cover: &Cover) -> BTreeMap<usize, Cover> {
        let home = |v: Vertex| self.homes[self.whole.find(v)? as usize];
        let mut shares: BTreeMap<usize, Cover> = BTreeMap::new();
        for (clique, times) in cover.iter() {
            let mut members: Vec<(u32, Vertex)> = clique.iter().filter_map(|&v| Some((home(v)?, v))).collect();
            members.sort_unstable();
            for together in members.chunk_by(|a, b| a.0 == b.0) {
                let share = shares.entry(together[0].0 as usize).or_default();
                share.cliques.push_iter(together.iter().map(|&(_, v)| v));
                share.multiplicities.push(times);
            }
        }
        shares
    }
}

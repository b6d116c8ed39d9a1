//! The greedy cover, and the regrowing search, which needs no list of cliques and never gets worse.
//!
//! A round visits the cover's cliques in a new order, keeps of each the vertices of its still open rows, and grows it
//! again. A clique with no open row is dropped.

use fastrand::Rng;

use super::growers::{EdgeGrower, Grower, RowGrower};
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::solve::board::Board;
use crate::solve::remainder::Remainder;
use crate::solve::stop::Stop;

/// A cover of the remainder that is being regrown.
pub struct Regrow<'a> {
    remainder: &'a Remainder,
    grower: Box<dyn Grower + 'a>,
    /// In the remainder's numbering, with sorted cliques.
    pub cover: Cover,
    rng: Rng,
}

impl<'a> Regrow<'a> {
    /// Starts from no cover.
    pub fn new(remainder: &'a Remainder, t: usize, seed: u64) -> Self {
        let grower: Box<dyn Grower> =
            if t == 2 { Box::new(EdgeGrower::new(remainder)) } else { Box::new(RowGrower::new(remainder)) };
        Self { remainder, grower, cover: Cover::default(), rng: Rng::with_seed(seed) }
    }

    /// Grows a clique from each row that is still open, and gives those rows. `None` if stopped.
    pub fn greedy(&mut self, stop: &Stop) -> Option<Vec<u32>> {
        let (mut seeds, mut clique, mut work) = (Vec::new(), Vec::new(), 0);
        for (row, vertices) in self.remainder.rows.cliques.iter().enumerate() {
            let times = self.grower.left(row);
            if times > 0 {
                vertices.clone_into(&mut clique);
                self.place(&mut clique, times, &mut work, stop)?;
                self.cover.push(&clique, times);
                seeds.push(row as u32);
            }
        }
        Some(seeds)
    }

    fn place(&mut self, clique: &mut Vec<Vertex>, times: u64, work: &mut u64, stop: &Stop) -> Option<()> {
        let before = *work;
        *work += self.grower.grow(clique, &mut self.rng);
        self.grower.take(clique, times);
        (before >> 17 == *work >> 17 || !stop.is_due()).then_some(())
    }

    /// One round, in reversed order or else a random one. Gives the work done; if stopped, the cover stays as it was.
    pub fn round(&mut self, reversed: bool, stop: &Stop) -> u64 {
        let old = std::mem::take(&mut self.cover);
        let mut order: Vec<usize> = (0..old.cliques.len()).rev().collect();
        if !reversed {
            self.rng.shuffle(&mut order);
        }
        self.grower.reset();
        let (mut clique, mut work) = (Vec::new(), 10 * self.remainder.rows.len() as u64);
        for index in order {
            old.cliques[index].clone_into(&mut clique);
            let times = self.grower.keep(&mut clique).min(old.multiplicities[index]);
            if times > 0 {
                if self.place(&mut clique, times, &mut work, stop).is_none() {
                    self.cover = old;
                    break;
                }
                self.cover.push(&clique, times);
            }
        }
        work
    }

    /// Runs rounds for about `work`, offers the cover, and gives the work done.
    pub fn improve(&mut self, board: &Board<'_>, work: u64) -> u64 {
        board.note("regrow");
        let mut done = 0;
        while done < work && !board.is_over() {
            let reversed = done == 0 || self.rng.bool();
            done += self.round(reversed, board.stop);
            self.offer(board);
        }
        done
    }

    pub fn into_cover(self) -> Cover {
        self.cover
    }

    pub fn offer(&self, board: &Board<'_>) {
        if self.cover.cost() < board.bounds().cover {
            let cliques = self.remainder.originals(self.cover.cliques.iter());
            board.offer_cover(Cover { cliques, multiplicities: self.cover.multiplicities.clone() });
        }
    }
}

//! The regrowing search, which needs no list of cliques and never gets worse.
//!
//! A round visits the cover's cliques in a new order, keeps of each the vertices of its still open rows, and grows it
//! again. A clique with no open row is dropped.

use fastrand::Rng;

use crate::certificate::Cover;
use crate::solve::greedy::grow::{self, Grower};
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::stop::Stop;
use crate::solve::run::technique::Technique;

pub const REGROW: Technique = Technique::new("regrowing", "regrow");

/// A cover of the remainder that is being regrown.
pub struct Regrow<'a> {
    remainder: &'a Remainder,
    grower: Box<dyn Grower + 'a>,
    /// In the remainder's numbering, with sorted cliques.
    pub cover: Cover,
    rng: Rng,
}

impl<'a> Regrow<'a> {
    pub fn new(remainder: &'a Remainder, t: usize, cover: Cover, seed: u64) -> Self {
        Self { remainder, grower: grow::grower(remainder, t), cover, rng: Rng::with_seed(seed) }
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
                if self.grower.place(&mut clique, times, &mut self.rng, &mut work, stop).is_none() {
                    self.cover = old;
                    break;
                }
                self.cover.push(&clique, times);
            }
        }
        work
    }

    /// Runs rounds for about `work`, offers the cover, and gives the work done.
    pub fn improve(&mut self, context: &Context, work: u64) -> u64 {
        let _timer = context.start(REGROW);
        let mut done = 0;
        while done < work && !context.is_over() {
            let reversed = done == 0 || self.rng.bool();
            done += self.round(reversed, &context.stop);
            self.offer(context);
        }
        done
    }

    pub fn offer(&self, context: &Context) {
        if self.cover.cost() < context.bounds().cover {
            context.offer_cover(self.remainder.original_cover(&self.cover));
        }
    }
}

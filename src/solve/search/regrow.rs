//! The regrowing search, which needs no list of cliques and never gets worse.
//!
//! A round visits the cover's cliques in a new order, keeps of each the vertices of its still open rows, and grows it
//! again. A clique with no open row is dropped.

use fastrand::Rng;

use crate::certificate::Cover;
use crate::solve::greedy;
use crate::solve::greedy::grow::Grower;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::stop::Stop;
use crate::solve::run::technique::Technique;

pub const REGROW: Technique = Technique::new("regrowing", "regrow");
/// One round in this many, the first among them, goes in reversed order, which drops most from a greedy cover. The others
/// go in a random order: reversing alone soon goes round in a circle.
const REVERSED_EVERY: u64 = 8;

/// A cover of the remainder that is being regrown.
pub struct Regrow<'a> {
    remainder: &'a Remainder,
    grower: Box<dyn Grower + 'a>,
    /// In the remainder's numbering, with sorted cliques.
    pub cover: Cover,
    rounds: u64,
    rng: Rng,
}

impl<'a> Regrow<'a> {
    pub fn new(remainder: &'a Remainder, cover: Cover, seed: u64) -> Self {
        Self { remainder, grower: greedy::grower(remainder, 1), cover, rounds: 0, rng: Rng::with_seed(seed) }
    }

    /// One round. Gives the work done; if stopped, the cover stays as it was.
    fn round(&mut self, stop: &Stop) -> u64 {
        let old = std::mem::take(&mut self.cover);
        let mut order: Vec<usize> = (0..old.cliques.len()).rev().collect();
        if !self.rounds.is_multiple_of(REVERSED_EVERY) {
            self.rng.shuffle(&mut order);
        }
        self.rounds += 1;
        self.grower.reset();
        let (mut start, mut work) =
            (order.into_iter().map(|index| (&old.cliques[index], old.multiplicities[index])), 0);
        let new = self.grower.cover(&mut start, &mut self.rng, &mut work, stop);
        self.cover = new.filter(|new| new.cost() <= old.cost()).unwrap_or(old);
        work
    }

    /// Runs rounds for about `work`, offers the cover, and gives the work done.
    pub fn improve(&mut self, context: &Context, work: u64) -> u64 {
        let _timer = context.start(REGROW);
        let mut done = 0;
        while done < work && !context.is_over() {
            done += self.round(&context.stop);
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

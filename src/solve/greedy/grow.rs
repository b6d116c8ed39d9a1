//! Growing a clique by whichever vertex covers the most open rows. The greedy cover and regrowing are made of this.

use fastrand::Rng;

use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::solve::run::stop::{Stop, WORK_PER_LOOK};

/// The work of looking at one clique of a start.
const WORK_PER_CLIQUE: u64 = 100;

/// Keeps what each row still needs while cliques are taken. All cliques are sorted.
pub trait Grower: Send {
    /// Opens all rows again.
    fn reset(&mut self);
    /// Makes `clique` the first row that is still open, and gives what it needs.
    fn next_open(&mut self, clique: &mut Vec<Vertex>) -> Option<u64>;
    /// Shrinks `clique` to the vertices of its open rows, and says how often to take it: what one of those needs, but
    /// where it can, no more than `offered`. Unless that is 0, `grow` must come next.
    fn keep(&mut self, clique: &mut Vec<Vertex>, offered: u64) -> u64;
    /// Extends `clique` until no open row is within its reach, and takes it `times` times. Gives the work done.
    fn grow(&mut self, clique: &mut Vec<Vertex>, times: u64, rng: &mut Rng) -> u64;

    /// Covers all the rows, which must be open: first with what is needed of `start`, and then from each row still open.
    /// It adds to `work`. `None` if stopped.
    fn cover(
        &mut self,
        start: &mut dyn Iterator<Item = (&[Vertex], u64)>,
        rng: &mut Rng,
        work: &mut u64,
        stop: &Stop,
    ) -> Option<Cover> {
        let (mut cover, mut clique) = (Cover::default(), Vec::new());
        for (vertices, most) in start {
            vertices.clone_into(&mut clique);
            let times = self.keep(&mut clique, most);
            *work += WORK_PER_CLIQUE;
            if times > 0 {
                self.place(&mut clique, times, rng, work, stop)?;
                cover.push(&clique, times);
            }
        }
        while let Some(times) = self.next_open(&mut clique) {
            self.place(&mut clique, times, rng, work, stop)?;
            cover.push(&clique, times);
        }
        Some(cover)
    }

    /// Grows and takes `clique`, adding to `work`. `None` if stopped.
    fn place(
        &mut self,
        clique: &mut Vec<Vertex>,
        times: u64,
        rng: &mut Rng,
        work: &mut u64,
        stop: &Stop,
    ) -> Option<()> {
        let before = *work;
        *work += self.grow(clique, times, rng);
        (before / WORK_PER_LOOK == *work / WORK_PER_LOOK || !stop.is_due()).then_some(())
    }
}

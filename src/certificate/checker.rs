//! The checker's way in, and how a check is stopped.

use super::Fault;
use crate::problem::Problem;

/// A loop whose steps are short asks whether to stop once in this many.
const STEPS_PER_POLL: usize = 256;

/// Says whether a check must stop. It is told the work that the checker has spent on searching cliques since it last
/// asked, which adds up to the same on any number of threads.
pub type Interrupt<'a> = &'a (dyn Fn(u64) -> bool + Sync);

/// Checks certificates against a graph and its weights, in exact arithmetic. Every check ends soon after it is
/// interrupted, with [`Fault::Stopped`].
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub problem: &'a Problem,
    interrupt: Interrupt<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(problem: &'a Problem, interrupt: Interrupt<'a>) -> Self {
        Self { problem, interrupt }
    }

    /// The same for another problem.
    pub(super) fn of(self, problem: &'a Problem) -> Self {
        Self { problem, ..self }
    }

    /// Reports some work, and fails if the check must stop.
    pub(super) fn spend(self, work: u64) -> Result<(), Fault> {
        if (self.interrupt)(work) { Err(Fault::Stopped) } else { Ok(()) }
    }

    /// Fails if the check must stop.
    pub(super) fn poll(self) -> Result<(), Fault> {
        self.spend(0)
    }

    /// Polls now and then, given the number of a loop's step.
    #[inline]
    pub(super) fn poll_at(self, step: usize) -> Result<(), Fault> {
        if step.is_multiple_of(STEPS_PER_POLL) { self.poll() } else { Ok(()) }
    }
}

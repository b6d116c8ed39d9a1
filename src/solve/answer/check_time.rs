//! Keeps back time for checking the cover and the packing, which at t > 2 the graph's size does not foretell.

use std::time::{Duration, Instant};

use super::board::Board;
use super::stop::{Check, Stop};
use crate::certificate::{Certificates, check};

/// Finding the first cover usually takes at least this many times as long as checking one.
const FINDING_PER_CHECKING: u32 = 2;

/// Guesses that time from how long the first cover takes, and measures it halfway to the deadline.
pub struct Reserve<'a> {
    stop: &'a Stop,
    begun: Instant,
    finding: Duration,
    is_measured: bool,
}

impl<'a> Reserve<'a> {
    pub fn new(stop: &'a Stop) -> Self {
        Self { stop, begun: Instant::now(), finding: Duration::ZERO, is_measured: false }
    }

    /// To be called often, with the board once it has a cover.
    pub fn update(&mut self, board: Option<Board<'_>>) {
        let (elapsed, left) = (self.begun.elapsed(), self.stop.seconds_left());
        let Some(board) = board else {
            self.finding = elapsed;
            self.stop.leave(Check::Cover, elapsed / FINDING_PER_CHECKING);
            return;
        };
        // A trial that is under way at the deadline would delay the answer.
        if self.is_measured || !(self.finding.as_secs_f64()..elapsed.as_secs_f64()).contains(&left) {
            return;
        }
        self.is_measured = true;
        if let Some(answer) = board.answer() {
            let certificates = Certificates { fractional_packing: None, proof: None, ..answer.certificates };
            // Only the time matters: the final answer is checked afresh.
            let _ = check(board.problem, board.settings.goal, &certificates);
            self.stop.leave(Check::Cover, self.begun.elapsed() - elapsed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::Control;

    #[test]
    fn a_slow_first_cover_brings_the_deadline_forward() {
        let stop = Stop::new(&Control::default(), Duration::from_secs(9000));
        let mut reserve = Reserve::new(&stop);
        reserve.begun -= Duration::from_secs(4000);
        reserve.update(None);
        assert!((6500.0..7001.0).contains(&stop.seconds_left()));
    }
}

//! Keeps back time for checking the cover and the packing, which at t > 2 the graph's size does not foretell.

use std::time::{Duration, Instant};

use crate::certificate::{Certificates, check};
use crate::problem::Problem;
use crate::solve::run::context::Context;
use crate::solve::run::stop::{Check, Stop};
use crate::solve::run::technique::Technique;

const TRIAL_CHECK: Technique = Technique::unlisted("trial check");
/// Finding the first cover usually takes about this many times as long as checking one.
const FINDING_PER_CHECKING: u32 = 3;

/// The trial shares the cores with the searches. The last check, which has them alone, takes this share of its time.
const ALONE: f64 = 0.6;
/// Assembling and checking the answer takes about this many nanoseconds for each edge.
const NANOSECONDS_PER_EDGE: u64 = 600;
/// The size of the graph alone never keeps back more than one part in this many of the limit.
const LEAST_PARTS: u32 = 8;

/// How long the searches may run within `limit`, as far as the graph's size tells.
pub fn search_time(problem: &Problem, limit: Duration) -> Duration {
    limit - Duration::from_nanos(NANOSECONDS_PER_EDGE * problem.graph.edge_count() as u64).min(limit / LEAST_PARTS)
}

/// Guesses that time from how long the first cover takes, and measures it halfway to the deadline.
pub struct CheckTime<'a> {
    stop: &'a Stop,
    begun: Instant,
    finding: Duration,
    is_measured: bool,
}

impl<'a> CheckTime<'a> {
    pub fn new(stop: &'a Stop) -> Self {
        Self { stop, begun: Instant::now(), finding: Duration::ZERO, is_measured: false }
    }

    /// To be called often, with the context once it has a cover.
    pub fn update(&mut self, context: Option<&Context>) {
        let (elapsed, left) = (self.begun.elapsed(), self.stop.seconds_left());
        let Some(context) = context else {
            self.finding = elapsed;
            self.stop.leave(Check::Cover, elapsed / FINDING_PER_CHECKING);
            return;
        };
        // A trial that is under way at the deadline would delay the answer.
        if self.is_measured || !(self.finding.as_secs_f64()..elapsed.as_secs_f64()).contains(&left) {
            return;
        }
        self.is_measured = true;
        let _timer = context.log.time(TRIAL_CHECK);
        if let Some(answer) = super::so_far(context) {
            let certificates = Certificates { fractional_packing: None, proof: None, ..answer.certificates };
            // Only the time matters: the final answer is checked afresh.
            let _ = check(&context.problem, context.settings.goal, &certificates);
            self.stop.replace(
                Check::Cover,
                (self.begun.elapsed() - elapsed).mul_f64(if context.settings.threads > 1 { ALONE } else { 1.0 }),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::run::control::Control;

    #[test]
    fn a_slow_first_cover_brings_the_deadline_forward() {
        let stop = Stop::new(&Control::default(), Duration::from_secs(9000));
        let mut reserve = CheckTime::new(&stop);
        reserve.begun -= Duration::from_secs(4000);
        reserve.update(None);
        assert!((7500.0..7668.0).contains(&stop.seconds_left()));
    }
}

//! The one way to tell a search to end.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::control::Control;
use crate::progress::StoppedBy;

/// The work between two looks at the clock.
pub const WORK_PER_LOOK: u64 = 1 << 17;
/// How long the first cover may go on after the solve was told to end.
const GRACE: Duration = Duration::from_millis(450);
/// How long a check may go on after the time limit, and after a cancel. What follows it must fit in a second, or in two.
const CHECK_AFTER_LIMIT: Duration = Duration::from_millis(700);
const CHECK_AFTER_CANCEL: Duration = Duration::from_millis(1200);

/// Says when to give up: at a deadline, or when the solve is stopped. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    control: Control,
    limit: Option<Instant>,
    /// The nanoseconds before the limit that are left for the check, for all clones.
    reserve: Arc<AtomicU64>,
    /// Why and when the answer became good enough. It is not kept in `control`, which may serve another solve.
    settled: Arc<OnceLock<(StoppedBy, Instant)>>,
    grace: Duration,
}

impl Stop {
    /// Due after `limit`, or when `control` is stopped.
    pub fn new(control: &Control, limit: Duration) -> Self {
        Self { control: control.clone(), limit: Instant::now().checked_add(limit), ..Self::default() }
    }

    /// Due a little later, for the work without which there would be no answer at all.
    pub fn with_grace(&self) -> Self {
        self.delayed(GRACE)
    }

    /// Due this much later.
    pub fn delayed(&self, grace: Duration) -> Self {
        Self { grace, ..self.clone() }
    }

    /// Leaves `time` before the limit for checking the answer. A deadline that has passed stays passed.
    pub fn leave(&self, time: Duration) {
        if !self.is_due() {
            self.reserve.store(time.as_nanos() as u64, Relaxed);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.limit.map(|limit| limit - Duration::from_nanos(self.reserve.load(Relaxed)))
    }

    /// Whether a check must end now.
    pub fn is_check_due(&self) -> bool {
        self.is_check_cancelled() || self.limit.is_some_and(|limit| limit.elapsed() > CHECK_AFTER_LIMIT)
    }

    /// Whether a check must end now, even if it need not heed the time limit.
    pub fn is_check_cancelled(&self) -> bool {
        self.control.cancelled_at().is_some_and(|cancelled| cancelled.elapsed() > CHECK_AFTER_CANCEL)
    }

    /// Ends the search, since its answer meets the stopping rule.
    pub fn settle(&self, reason: StoppedBy) {
        self.settled.get_or_init(|| (reason, Instant::now()));
    }

    pub fn is_settled(&self) -> bool {
        self.settled.get().is_some()
    }

    /// Why the search must end now, if it must.
    pub fn reason(&self) -> Option<StoppedBy> {
        let limit = self.deadline().map(|deadline| (StoppedBy::TimeLimit, deadline));
        let reasons = [self.control.stopped(), limit, self.settled.get().copied()];
        let (reason, since) = reasons.into_iter().flatten().min_by_key(|&(_, since)| since)?;
        (Instant::now().checked_duration_since(since)? >= self.grace).then_some(reason)
    }

    /// Whether the search must end now. It reads the clock, so hot loops ask only now and then.
    pub fn is_due(&self) -> bool {
        self.reason().is_some()
    }

    /// The seconds until the deadline.
    pub fn seconds_left(&self) -> f64 {
        self.deadline()
            .map_or(f64::INFINITY, |deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// The handle that can stop this solve.
    pub fn control(&self) -> &Control {
        &self.control
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_that_is_left_for_the_check_ends_the_search_and_not_the_check() {
        let stop = Stop::new(&Control::default(), Duration::from_secs(9000));
        let clone = stop.with_grace();
        stop.leave(Duration::from_secs(5000));
        assert!((3500.0..4001.0).contains(&clone.seconds_left()));
        stop.leave(Duration::from_secs(9500));
        stop.leave(Duration::ZERO);
        assert!(clone.is_due() && !clone.is_check_due());
    }
}

//! The one way to tell a search to end.

use std::time::{Duration, Instant};

use super::{Control, StoppedBy};

/// How long the first cover may go on after the solve was told to end.
const GRACE: Duration = Duration::from_millis(450);

/// Says when to give up: at a deadline, or when the solve is stopped. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    control: Control,
    deadline: Option<Instant>,
    grace: Duration,
}

impl Stop {
    /// Due after `limit`, or when `control` is stopped.
    pub fn new(control: &Control, limit: Duration) -> Self {
        Self { control: control.clone(), deadline: Instant::now().checked_add(limit), grace: Duration::ZERO }
    }

    /// Due a little later, for the work without which there would be no answer at all.
    pub fn with_grace(&self) -> Self {
        self.delayed(GRACE)
    }

    /// Due this much later.
    pub fn delayed(&self, grace: Duration) -> Self {
        Self { grace, ..self.clone() }
    }

    /// Why the search must end now, if it must.
    pub fn reason(&self) -> Option<StoppedBy> {
        let limit = self.deadline.map(|deadline| (StoppedBy::TimeLimit, deadline));
        let (reason, since) = self.control.stopped().into_iter().chain(limit).min_by_key(|&(_, since)| since)?;
        (Instant::now().checked_duration_since(since)? >= self.grace).then_some(reason)
    }

    /// Whether the search must end now. It reads the clock, so hot loops ask only now and then.
    pub fn is_due(&self) -> bool {
        self.reason().is_some()
    }

    /// The seconds until the deadline.
    pub fn seconds_left(&self) -> f64 {
        self.deadline.map_or(f64::INFINITY, |deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// The handle that can stop this solve.
    pub fn control(&self) -> &Control {
        &self.control
    }
}

//! The one way to tell a search to end.

use std::time::Instant;

use super::Control;

/// Says when to give up: at a deadline, or when the solve is stopped. The default never does.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    control: Control,
    deadline: Option<Instant>,
}

impl Stop {
    /// Whether the search must end now. It reads the clock, so hot loops ask only now and then.
    pub fn is_due(&self) -> bool {
        self.control.stopped_by().is_some() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The seconds until the deadline.
    pub fn seconds_left(&self) -> f64 {
        self.deadline.map_or(f64::INFINITY, |deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64())
    }
}

//! Passing the solver's log to the parent without ever making the solver wait.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::parallel::lock;
use crate::solver_log;

/// How often the lines that wait are sent: too soon for a reader of the log to notice the delay.
const SEND_INTERVAL: Duration = Duration::from_millis(20);
/// Far more than a solve logs between two sendings, so lines are dropped only while the parent does not read.
const MAX_WAITING_LINES: usize = 1000;

#[derive(Default)]
struct Waiting {
    lines: Vec<String>,
    dropped: usize,
}

impl Waiting {
    fn push(&mut self, line: String) {
        if self.lines.len() < MAX_WAITING_LINES { self.lines.push(line) } else { self.dropped += 1 }
    }
}

/// Runs `solve`, while another thread calls `send` with each line of its log. All are sent before this returns.
pub fn forwarded<R>(send: impl Fn(String) + Send, solve: impl FnOnce() -> R) -> R {
    let (waiting, (finished, solving)) = (Arc::new(Mutex::new(Waiting::default())), mpsc::channel::<()>());
    let shared = waiting.clone();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut is_solving = true;
            while is_solving {
                is_solving = solving.recv_timeout(SEND_INTERVAL) == Err(RecvTimeoutError::Timeout);
                let Waiting { lines, dropped } = std::mem::take(&mut *lock(&waiting));
                lines.into_iter().for_each(&send);
                if dropped > 0 {
                    send(format!("lines left out, because they came faster than they could be logged: {dropped}"));
                }
            }
        });
        let _finished = finished;
        solver_log::listen(move |line| lock(&shared).push(line), solve)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parent_that_does_not_read_holds_up_no_solve_and_learns_what_it_missed() {
        let sent = Mutex::new(Vec::new());
        let (sending, is_sending) = mpsc::channel();
        let send = |line| {
            sending.send(()).unwrap();
            lock(&sent).push(line);
        };
        forwarded(send, || {
            let _stalled = lock(&sent);
            tracing::info!(target: solver_log::TARGET, "first");
            is_sending.recv().unwrap();
            (0..MAX_WAITING_LINES + 7).for_each(|number| tracing::info!(target: solver_log::TARGET, "{number}"));
        });
        let mut sent = sent.into_inner().unwrap();
        assert!(sent.pop().unwrap().ends_with("logged: 7"));
        assert_eq!(sent.remove(0), "first");
        assert_eq!(sent, (0..MAX_WAITING_LINES).map(|number| number.to_string()).collect::<Vec<_>>());
    }
}

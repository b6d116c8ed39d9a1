//! Watching and stopping a solve, or stopping a check, from another thread.

use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::parallel::lock;
use crate::progress::{Progress, StoppedBy};

/// A handle on one solve or check. Its clones refer to the same solve.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    stopped: OnceLock<(StoppedBy, Instant)>,
    /// A cancel ends the checks too, even after another reason has ended the search.
    cancelled: OnceLock<Instant>,
    progress: Mutex<Progress>,
    threads: Mutex<usize>,
    thread_ended: Condvar,
}

impl Control {
    /// Makes the solve return its best checked answer so far, or the check give up.
    pub fn cancel(&self) {
        self.0.cancelled.get_or_init(Instant::now);
        self.stop(StoppedBy::Cancel);
    }

    /// How far the solve has come.
    pub fn progress(&self) -> Progress {
        lock(&self.0.progress).clone()
    }

    /// After the solve has returned, waits at most `timeout` for the threads that it left running, and says whether all
    /// have ended. [`Instance::solve`](crate::Instance::solve) says when there are any.
    pub fn wait_for_threads(&self, timeout: Duration) -> bool {
        let waited = self.0.thread_ended.wait_timeout_while(lock(&self.0.threads), timeout, |threads| *threads > 0);
        *waited.unwrap_or_else(PoisonError::into_inner).0 == 0
    }

    /// Makes the solve return its best answer so far. The first reason given is the one reported.
    pub(crate) fn stop(&self, reason: StoppedBy) {
        self.0.stopped.get_or_init(|| (reason, Instant::now()));
    }

    /// Whether it has been cancelled.
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled_at().is_some()
    }

    pub(in crate::solve) fn cancelled_at(&self) -> Option<Instant> {
        self.0.cancelled.get().copied()
    }

    /// Why and when the solve was stopped.
    pub(in crate::solve) fn stopped(&self) -> Option<(StoppedBy, Instant)> {
        self.0.stopped.get().copied()
    }

    pub(in crate::solve) fn set_phase(&self, phase: &str) {
        phase.clone_into(&mut lock(&self.0.progress).phase);
    }

    /// Sets the value and the bound. They are read under the lock, so that a slow thread cannot put back older ones.
    pub(in crate::solve) fn set_bounds(&self, known: impl FnOnce() -> [Option<u64>; 2]) {
        let mut progress = lock(&self.0.progress);
        [progress.value, progress.bound] = known();
    }

    /// Counts a thread as running until the guard is dropped.
    pub(in crate::solve) fn count_thread(&self) -> RunningThread {
        *lock(&self.0.threads) += 1;
        RunningThread(self.clone())
    }
}

pub(in crate::solve) struct RunningThread(Control);

impl Drop for RunningThread {
    fn drop(&mut self) {
        *lock(&self.0.0.threads) -= 1;
        self.0.0.thread_ended.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_ends_with_the_last_thread_or_at_the_timeout() {
        let control = Control::default();
        let [first, second] = [control.count_thread(), control.count_thread()];
        drop(first);
        assert!(!control.wait_for_threads(Duration::from_millis(1)));
        std::thread::spawn(move || drop(second));
        assert!(control.wait_for_threads(Duration::MAX));
    }
}

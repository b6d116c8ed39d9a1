//! Watching and stopping a solve from another thread.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use crate::parallel::lock;
use crate::progress::{Progress, StoppedBy};

/// A handle on one solve. Its clones refer to the same solve.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    stopped: OnceLock<(StoppedBy, Instant)>,
    progress: Mutex<Progress>,
    threads: AtomicUsize,
}

impl Control {
    /// Makes the solve return its best answer so far.
    pub fn cancel(&self) {
        self.stop(StoppedBy::Cancel);
    }

    /// How far the solve has come.
    pub fn progress(&self) -> Progress {
        lock(&self.0.progress).clone()
    }

    /// Makes the solve return its best answer so far. The first reason given is the one reported.
    pub(crate) fn stop(&self, reason: StoppedBy) {
        self.0.stopped.get_or_init(|| (reason, Instant::now()));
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
        self.0.threads.fetch_add(1, Ordering::AcqRel);
        RunningThread(self.clone())
    }

    /// Whether a thread of this solve still runs. HiGHS can go on long after the solve has returned, and then only
    /// ending the process frees its core.
    pub(crate) fn has_threads(&self) -> bool {
        self.0.threads.load(Ordering::Acquire) > 0
    }
}

pub(in crate::solve) struct RunningThread(Control);

impl Drop for RunningThread {
    fn drop(&mut self) {
        self.0.0.threads.fetch_sub(1, Ordering::AcqRel);
    }
}

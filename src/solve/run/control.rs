//! Watching and stopping a solve from another thread.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::parallel::lock;

/// Why a solve ended before its value met its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StoppedBy {
    /// The time limit passed.
    TimeLimit,
    /// The user stopped it.
    Cancel,
    /// It reached its memory cap.
    MemoryLimit,
    /// The chosen method had nothing left to try.
    Exhausted,
}

/// How far a solve has come.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct Progress {
    /// What the solver is doing, in a word.
    pub phase: String,
    /// The best value so far.
    pub value: Option<u64>,
    /// The best bound so far.
    pub bound: Option<u64>,
}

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
    pub(super) fn stopped(&self) -> Option<(StoppedBy, Instant)> {
        self.0.stopped.get().copied()
    }

    pub(super) fn set_phase(&self, phase: &str) {
        phase.clone_into(&mut lock(&self.0.progress).phase);
    }

    pub(super) fn set_bounds(&self, value: Option<u64>, bound: Option<u64>) {
        let mut progress = lock(&self.0.progress);
        (progress.value, progress.bound) = (value, bound);
    }

    /// Counts a thread as running until the guard is dropped.
    pub(super) fn count_thread(&self) -> RunningThread {
        self.0.threads.fetch_add(1, Ordering::AcqRel);
        RunningThread(self.clone())
    }

    /// Whether a thread of this solve still runs. HiGHS can go on long after the solve has returned, and then only
    /// ending the process frees its core.
    pub(crate) fn has_threads(&self) -> bool {
        self.0.threads.load(Ordering::Acquire) > 0
    }
}

pub(super) struct RunningThread(Control);

impl Drop for RunningThread {
    fn drop(&mut self) {
        self.0.0.threads.fetch_sub(1, Ordering::AcqRel);
    }
}

//! Stored jobs, their queue and their workers.
//!
//! The database is the queue. A worker holds a job by a lease that it keeps renewing, and every write that it makes
//! names that lease, so a job ends once however many workers have tried it. Whatever touches a user's graph runs in a
//! child process, which has a memory cap and can be killed.

mod admission;
mod attempt;
pub mod child;
mod claim;
mod content;
mod context;
mod database;
mod fetch;
mod flush;
mod handover;
mod id;
mod job;
mod lease;
mod line;
pub mod metrics;
mod owners;
mod pieces;
mod signals;
mod start;
mod store;
mod trial;
mod worker;

use tokio::sync::watch;

pub use admission::{Admission, Idempotency, NewJob, Room};
pub use content::Content;
pub use context::WorkerSettings;
pub use database::{StoreError, ascii_json, migrate};
pub use id::JobId;
pub use job::{Description, Failure, FailureKind, Job, JobState, Owner, Parameters, Submission};
pub use pieces::Pieces;
pub use store::{Cursor, Store};
pub use worker::run_workers;

/// Tells every task of the process that it is shutting down.
#[derive(Clone, Debug)]
pub struct Shutdown(watch::Sender<bool>);

impl Shutdown {
    pub fn new() -> Self {
        Self(watch::Sender::new(false))
    }

    pub fn begin(&self) {
        self.0.send_replace(true);
    }

    pub fn has_begun(&self) -> bool {
        *self.0.borrow()
    }

    /// Returns once the shutdown has begun.
    pub async fn begun(&self) {
        // This cannot fail, as `self` is a sender.
        let _ = self.0.subscribe().wait_for(|&begun| begun).await;
    }
}

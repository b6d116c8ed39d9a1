//! What the workers of one process share.

use std::sync::Arc;
use std::time::Duration;

use super::Shutdown;
use super::child::Children;
use super::store::Store;

#[derive(Clone, Debug)]
pub struct WorkerSettings {
    /// How many jobs run at once.
    pub workers: usize,
    pub lease: Duration,
    pub max_attempts: u32,
    /// How long jobs are kept after they end.
    pub retention: Option<Duration>,
}

/// All that a worker needs to attempt a job.
#[derive(Debug)]
pub struct WorkerContext {
    pub store: Arc<Store>,
    pub children: Arc<Children>,
    pub settings: WorkerSettings,
    pub shutdown: Shutdown,
}

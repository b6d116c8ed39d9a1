//! What the workers of one process share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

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
    /// Held for a claim. Two workers that chose at the same time would both give the turn to the same key. And on
    /// PostgreSQL a worker passes over a job whose row a trial is claiming, so it would take a later job first.
    pub claiming: tokio::sync::Mutex<()>,
    load: Mutex<Load>,
}

impl WorkerContext {
    pub fn new(store: Arc<Store>, children: Arc<Children>, settings: WorkerSettings, shutdown: Shutdown) -> Self {
        Self { store, children, settings, shutdown, claiming: tokio::sync::Mutex::new(()), load: Mutex::default() }
    }

    pub fn load(&self) -> MutexGuard<'_, Load> {
        self.load.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The running jobs, and the threads that they were given.
#[derive(Debug, Default)]
pub struct Load {
    pub jobs: usize,
    threads: usize,
    latest_start: Option<Instant>,
}

impl Load {
    /// The threads for one more job. By default it gets the free cores, but no less than an equal share: those ahead of
    /// it may end at any time.
    pub fn share(&self, wanted: Option<usize>, cores: usize) -> usize {
        wanted.unwrap_or(cores.saturating_sub(self.threads).max(cores / (self.jobs + 1))).clamp(1, cores)
    }

    pub fn add(&mut self, wanted: Option<usize>, cores: usize) -> usize {
        let threads = self.share(wanted, cores);
        self.jobs += 1;
        self.latest_start = Some(Instant::now());
        self.threads += threads;
        threads
    }

    /// The time since a worker last took a job.
    pub fn since_latest_start(&self) -> Duration {
        self.latest_start.map_or(Duration::MAX, |start| start.elapsed())
    }

    pub fn remove(&mut self, threads: usize) {
        self.jobs -= 1;
        self.threads -= threads;
    }
}

#[cfg(test)]
mod tests {
    use super::Load;

    #[test]
    fn a_job_gets_the_free_cores_or_an_equal_share() {
        let mut load = Load::default();
        assert_eq!(load.add(Some(1), 8), 1);
        assert_eq!(load.add(None, 8), 7);
        assert_eq!(load.add(None, 8), 2);
        load.remove(7);
        assert_eq!(load.add(None, 8), 5);
        assert_eq!(load.add(Some(1000), 8), 8);
    }
}

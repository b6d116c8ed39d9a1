//! The workers of one process, and the upkeep of the queue.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use tokio::task::JoinSet;

use super::child::Children;
use super::context::{WorkerContext, WorkerSettings};
use super::metrics::METRICS;
use super::{Shutdown, Store, StoreError, attempt, cores};

/// How often an idle process looks for jobs that no signal told it of.
const POLL: Duration = Duration::from_millis(250);
/// How often the queue is tidied and SQLite's log synced. A power cut loses at most this much of the workers' writes.
const UPKEEP: Duration = Duration::from_secs(1);
/// The heartbeats for which a lease that has run out is left alone, so that a worker that is alive can renew it.
const GRACE_HEARTBEATS: u32 = 3;

/// The running jobs, and the threads that they were given.
#[derive(Debug, Default)]
struct Load {
    jobs: usize,
    threads: usize,
}

impl Load {
    /// By default a job gets the free cores, but no less than an equal share: those ahead of it may end at any time.
    fn add(&mut self, wanted: Option<usize>, cores: usize) -> usize {
        self.jobs += 1;
        let threads = wanted.unwrap_or(cores.saturating_sub(self.threads).max(cores / self.jobs)).clamp(1, cores);
        self.threads += threads;
        threads
    }

    fn remove(&mut self, threads: usize) {
        self.jobs -= 1;
        self.threads -= threads;
    }
}

/// Runs jobs until the shutdown, and then returns the running ones to the queue.
pub async fn run_workers(store: Arc<Store>, children: Arc<Children>, settings: WorkerSettings, shutdown: Shutdown) {
    METRICS.set_workers(settings.workers);
    let context = Arc::new(WorkerContext { store, children, settings, shutdown });
    let load = Arc::new(Mutex::default());
    let workers: JoinSet<()> = (0..context.settings.workers).map(|_| work(context.clone(), load.clone())).collect();
    tokio::select! {
        () = keep_up(&context) => {}
        () = poll(&context.store) => {}
        () = context.shutdown.begun() => {}
    }
    workers.join_all().await;
}

async fn work(context: Arc<WorkerContext>, load: Arc<Mutex<Load>>) {
    let load = || load.lock().unwrap_or_else(PoisonError::into_inner);
    while !context.shutdown.has_begun() {
        match context.store.claim(context.settings.lease).await {
            Ok(Some(lease)) => {
                // One signal may stand for many jobs.
                context.store.signals.queued.notify_one();
                let threads = load().add(lease.description.threads(), cores());
                let _busy = METRICS.busy_worker();
                attempt::run(&context, &lease, threads).await;
                load().remove(threads);
                continue;
            }
            Ok(None) => {}
            Err(error) => tracing::debug!(%error, "no job could be claimed"),
        }
        tokio::select! {
            () = context.store.signals.queued.notified() => {}
            () = context.shutdown.begun() => {}
        }
    }
}

async fn poll(store: &Store) {
    loop {
        tokio::time::sleep(POLL).await;
        store.signals.queued.notify_one();
    }
}

async fn keep_up(context: &WorkerContext) {
    let mut last_outage: Option<Instant> = None;
    let mut is_down = false;
    loop {
        // After an outage, the workers that lived through it get time to renew their leases.
        let reclaim = last_outage.is_none_or(|outage| outage.elapsed() > context.settings.lease);
        let outcome = tidy(context, reclaim).await;
        match &outcome {
            Err(error) if !is_down => tracing::error!(%error, "the database is unavailable"),
            Ok(()) if is_down => tracing::info!("the database is available again"),
            _ => {}
        }
        is_down = outcome.is_err();
        if is_down {
            last_outage = Some(Instant::now());
        }
        tokio::time::sleep(UPKEEP).await;
    }
}

async fn tidy(context: &WorkerContext, reclaim: bool) -> Result<(), StoreError> {
    let WorkerContext { store, settings, .. } = context;
    if store.has_abandoned().await? && reclaim {
        // A lease also runs out while a laptop sleeps, or while a long write holds up every heartbeat. So this waits its
        // turn to write, and then for the workers that are alive.
        store.probe().await?;
        tokio::time::sleep(GRACE_HEARTBEATS * attempt::HEARTBEAT).await;
        store.retry_abandoned(settings.max_attempts).await?;
    }
    if let Some(retention) = settings.retention {
        store.delete_ended(retention).await?;
    }
    // Workers do not wait for the disk: a result that a power cut takes is only computed again.
    store.database.flush().await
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

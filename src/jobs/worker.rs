//! The workers of one process, and the upkeep of the queue.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::task::JoinSet;

use super::child::Children;
use super::context::{WorkerContext, WorkerSettings};
use super::metrics::METRICS;
use super::{Shutdown, Store, StoreError, attempt, trial};
use crate::parallel::cores;

/// How often an idle process looks for jobs that no signal told it of.
const POLL: Duration = Duration::from_millis(250);
/// How often the queue is tidied and SQLite's log synced. A power cut loses at most this much of the workers' writes.
const UPKEEP: Duration = Duration::from_secs(1);
/// The heartbeats for which a lease that has run out is left alone, so that a worker that is alive can renew it.
const GRACE_HEARTBEATS: u32 = 3;

/// Runs jobs until the shutdown, and then returns the running ones to the queue.
pub async fn run_workers(store: Arc<Store>, children: Arc<Children>, settings: WorkerSettings, shutdown: Shutdown) {
    METRICS.set_workers(settings.workers);
    let context = Arc::new(WorkerContext::new(store, children, settings, shutdown));
    let mut workers: JoinSet<()> = (0..context.settings.workers).map(|_| work(context.clone())).collect();
    if !workers.is_empty() {
        for kind in &trial::KINDS {
            workers.spawn(trial::run_trials(context.clone(), kind));
        }
    }
    tokio::select! {
        () = keep_up(&context) => {}
        () = poll(&context.store) => {}
        () = context.shutdown.begun() => {}
    }
    workers.join_all().await;
}

async fn work(context: Arc<WorkerContext>) {
    while !context.shutdown.has_begun() {
        let claimed = {
            let _alone = context.claiming.lock().await;
            context.store.claim(context.settings.lease).await
        };
        match claimed {
            Ok(Some(lease)) => {
                // One signal may stand for many jobs.
                context.store.signals.queued.notify_one();
                let threads = context.load().add(lease.description.threads(), cores());
                let _busy = METRICS.busy_worker();
                attempt::run(&context, &lease, threads).await;
                context.load().remove(threads);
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
        context.store.database.tend().await;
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
    // This comes first, since on a full disk it makes the room for the rest.
    if let Some(retention) = settings.retention {
        store.delete_ended(retention).await?;
    }
    if store.has_abandoned().await? && reclaim {
        // A lease also runs out while a laptop sleeps, or while a long write holds up every heartbeat. So this waits its
        // turn to write, and then for the workers that are alive.
        store.probe().await?;
        tokio::time::sleep(GRACE_HEARTBEATS * attempt::HEARTBEAT).await;
        store.retry_abandoned(settings.max_attempts).await?;
    }
    // Workers do not wait for the disk: a result that a power cut takes is only computed again.
    store.database.flush().await
}

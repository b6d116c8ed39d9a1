//! Lets quick jobs past long ones.
//!
//! Nobody can tell from a request how long it will take. So while every worker is busy, further children try the waiting
//! jobs for a short time. A trial solves exactly as a worker would, under the job's own time limit. If the solve ends by
//! itself, so does the job. If not, the child is killed, and nothing of its work is kept: the job has stayed queued all
//! along, so a trial needs no heartbeat, and a process that dies during one leaves nothing to recover.

use std::sync::Arc;
use std::time::Duration;

use sqlx::Row;
use tokio::time::{Instant, sleep, timeout_at};

use super::child::{Children, Event, Output};
use super::claim::{Lease, NEVER_RUN, microseconds};
use super::content::REQUEST_FORMAT;
use super::context::WorkerContext;
use super::id::JobId;
use super::job::{Answer, Failure, FailureKind, Owner, now};
use super::lease::Ending;
use super::metrics::METRICS;
use super::store::job_id;
use super::{Store, StoreError};
use crate::parallel::cores;

/// How long a job waits for a worker before it is tried, and the pause between two looks for such jobs. Workers that are
/// busy with small jobs come to it sooner than this.
const PATIENCE: Duration = Duration::from_millis(100);
/// A trial's memory cap, unless the jobs' own is lower. The operator has planned for the workers' memory, not for this.
const MEMORY_LIMIT: u64 = 256 << 20;
/// The largest request that is tried. A larger one would hardly be read within that cap.
const MAX_REQUEST_BYTES: i64 = 16 << 20;

/// One of a job's trials. Each kind has a child of its own, so that a short trial never waits for a long one.
#[derive(Debug)]
pub struct Kind {
    /// How many trials the job has had before.
    earlier: i64,
    /// How long it may solve, and before that, how long it may take to fetch and read its graph.
    length: Duration,
    /// It is held only if no worker has taken a job for this long. A queue that moves serves its jobs in their order.
    standstill: Duration,
}

/// The first is so short that a job of milliseconds, which may wait for two others, still ends at once. The second costs
/// a job with the default time limit a twelfth as much again.
pub static KINDS: [Kind; 2] = [
    Kind { earlier: 0, length: Duration::from_millis(500), standstill: Duration::ZERO },
    Kind { earlier: 1, length: Duration::from_secs(5), standstill: Duration::from_secs(5) },
];

/// Tries waiting jobs until the shutdown.
pub async fn run_trials(context: Arc<WorkerContext>, kind: &'static Kind) {
    let children = context.children.with_lower_cap(MEMORY_LIMIT);
    let mut trials = Trials { context: &context, kind, children, last_owner: None, newest: false };
    let endless = async {
        loop {
            let outcome = if trials.are_due() { trials.try_next().await } else { Ok(false) };
            if !outcome.inspect_err(|error| tracing::debug!(%error, "a trial broke down")).unwrap_or(false) {
                sleep(PATIENCE).await;
            }
        }
    };
    tokio::select! {
        () = endless => {}
        () = context.shutdown.begun() => {}
    }
}

struct Trials<'a> {
    context: &'a WorkerContext,
    kind: &'static Kind,
    children: Children,
    /// Keys take turns, in the order of their hashes.
    last_owner: Option<Owner>,
    /// In one round each key's smallest job is tried, and in the next its newest. A quick job is most often one or the
    /// other, and so does not wait for the trials of a batch of long ones.
    newest: bool,
}

impl Trials<'_> {
    fn are_due(&self) -> bool {
        let load = self.context.load();
        load.jobs == self.context.settings.workers && load.since_latest_start() >= self.kind.standstill
    }

    /// Tells whether there was a job to try.
    async fn try_next(&mut self) -> Result<bool, StoreError> {
        let Some(id) = self.choose().await? else { return Ok(false) };
        let store = &self.context.store;
        let claimed = {
            let _alone = self.context.claiming.lock().await;
            store.claim_trial(id, self.kind.earlier, self.kind.length).await?
        };
        let Some(lease) = claimed else { return Ok(true) };
        tracing::debug!(job = %id, "trial started");
        let ending = match self.solve(&lease).await {
            Some(Ok(answer)) => Some(Ending::Succeeded(answer)),
            // Any other failure may come of the trial's limits.
            Some(Err(failure)) if failure.kind == FailureKind::Input => Some(Ending::Failed(failure)),
            _ => None,
        };
        METRICS.trial_ended();
        match ending {
            Some(ending) => drop(store.finish(&lease, &ending).await?),
            None => tracing::debug!(job = %id, "trial given up: the job waits for a worker"),
        }
        Ok(true)
    }

    async fn choose(&mut self) -> Result<Option<JobId>, StoreError> {
        loop {
            let last_owner = self.last_owner.take();
            let found = self.context.store.untried(self.kind, last_owner.as_ref(), self.newest).await?;
            if let Some((id, owner)) = found {
                self.last_owner = Some(owner);
                return Ok(Some(id));
            }
            if last_owner.is_none() {
                return Ok(None);
            }
            self.newest = !self.newest;
        }
    }

    /// The outcome of a solve that ended by itself, untouched by the trial's limits.
    async fn solve(&self, lease: &Lease) -> Option<Result<Answer, Failure>> {
        let mut deadline = Instant::now() + self.kind.length;
        let submission = timeout_at(deadline, self.context.store.submission(lease)).await.ok()?.ok()??;
        let mut child = self.children.take().ok()?;
        let threads = self.context.load().share(lease.description.threads(), cores());
        child.start(lease.task(threads), submission, None);
        loop {
            match timeout_at(deadline, child.next()).await.ok()? {
                Event::Solving => deadline = Instant::now() + self.kind.length,
                Event::Log(line) => tracing::debug!(job = %lease.id, source = "solver", "{line}"),
                Event::ReadDifferently | Event::Progress(_) | Event::Checkpoint(_) | Event::TimeLimit(_) => {}
                Event::Done(output) => {
                    self.children.put_back(child);
                    return Some(output.and_then(Output::into_answer));
                }
                Event::ShortOfMemory | Event::OutOfMemory | Event::Died { .. } => return None,
            }
        }
    }
}

impl Store {
    /// A job that is due for a trial of this kind: the newest or the smallest of the first owner after `after` with one.
    async fn untried(
        &self,
        kind: &Kind,
        after: Option<&Owner>,
        newest: bool,
    ) -> Result<Option<(JobId, Owner)>, StoreError> {
        let order = if newest { "created_at DESC" } else { "request_bytes, created_at" };
        let beyond = if after.is_some() { ">" } else { ">=" };
        let statement = self.database.sql(&format!(
            "SELECT id, owner FROM jobs WHERE {NEVER_RUN} AND owner {beyond} $1 AND trials = $2 AND created_at < $3
                AND request_bytes <= {MAX_REQUEST_BYTES} AND request_format <= {REQUEST_FORMAT}
                AND coalesce(lease_expires_at, 0) < {{now}}
            ORDER BY owner, {order} LIMIT 1"
        ));
        let statement = statement.bind(after.cloned().unwrap_or_default().0).bind(kind.earlier);
        let rows = self.database.read(statement.bind(now() - microseconds(PATIENCE))).await?;
        rows.first().map(|row| Ok((job_id(row)?, Owner(row.try_get("owner")?)))).transpose()
    }
}

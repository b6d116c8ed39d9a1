//! One attempt at one job: a child process solves it, while this one keeps the lease and the best answer.

mod settle;

use std::convert::Infallible;
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::StoreError;
use super::child::{Child, Event, Output};
use super::claim::Lease;
use super::context::WorkerContext;
use super::job::{Answer, Failure, FailureKind, Submission, keep_best};
use super::lease::Standing;
use super::signals::Signal;
use crate::solve::{Progress, StoppedBy};

/// How often the lease is renewed and progress stored: several times within the shortest lease, which is 1 s.
pub const HEARTBEAT: Duration = Duration::from_millis(200);
/// How long a child may take to read its graph.
const READING_LIMIT: Duration = Duration::from_secs(600);
/// How long a child may run past the time limit.
const OVERRUN_LIMIT: Duration = Duration::from_secs(10);
/// How long a child may take to hand over its answer when it is told to stop.
const STOPPING_LIMIT: Duration = Duration::from_secs(3);
/// The least time between two stored checkpoints. Each rewrites a whole result, which may be large.
const CHECKPOINT_PAUSE: Duration = Duration::from_secs(1);
/// The wait after a failure of the database or the system, so that a lasting one is not retried in a busy loop.
const RETRY_PAUSE: Duration = Duration::from_millis(500);

/// How a child's work ended.
enum Outcome {
    Solved(Answer),
    Refused(Failure),
    /// It was killed at a limit.
    Killed(StoppedBy),
    /// It died, for this reason.
    Died(String),
    /// Its request could not be fetched, for this reason, from a database that answered otherwise.
    NotFetched(String),
    /// It could not be started, through no fault of the job.
    NotStarted,
    LeaseLost,
}

struct Attempt<'a> {
    context: &'a WorkerContext,
    lease: &'a Lease,
    progress: watch::Sender<Progress>,
    best: watch::Sender<Option<Answer>>,
    /// The value and the bound of the answer in the database.
    saved: watch::Sender<Option<(u64, u64)>>,
    cancelled: watch::Sender<bool>,
}

pub async fn run(context: &WorkerContext, lease: &Lease, threads: usize) {
    tracing::info!(job = %lease.id, attempt = lease.attempt, threads, "job started");
    let attempt = Attempt {
        context,
        lease,
        progress: watch::Sender::new(lease.progress.clone()),
        best: watch::Sender::new(None),
        saved: watch::Sender::new(None),
        cancelled: watch::Sender::new(false),
    };
    let outcome = tokio::select! {
        outcome = attempt.solve(threads) => outcome,
        () = attempt.hold_lease() => Outcome::LeaseLost,
        never = attempt.save_checkpoints() => match never {},
    };
    attempt.settle(outcome).await;
}

impl Attempt<'_> {
    async fn solve(&self, threads: usize) -> Outcome {
        let fetched = tokio::select! {
            biased;
            fetched = self.fetch() => fetched,
            () = self.told_to_stop() => return Outcome::Killed(StoppedBy::Cancel),
        };
        let submission = match fetched {
            Ok(Some(submission)) => submission,
            Ok(None) => return Outcome::LeaseLost,
            Err(error) => return self.not_fetched(error).await,
        };
        match self.context.children.take() {
            Ok(child) => {
                child.start(self.lease.task(threads), submission, None);
                self.supervise(child).await
            }
            Err(error) => self.not_started(&error.to_string()).await,
        }
    }

    /// Fetches the request, and the best answer so far.
    async fn fetch(&self) -> Result<Option<Submission>, StoreError> {
        let store = &self.context.store;
        if self.lease.has_answer
            && let Some(answer) = store.fetch_answer(self.lease.id).await?
        {
            self.saved.send_replace(Some((answer.value, answer.bound)));
            self.offer(answer);
        }
        store.submission(self.lease).await
    }

    /// An outage is not the job's fault. Any other failure counts, or the job could head the queue for ever.
    async fn not_fetched(&self, error: StoreError) -> Outcome {
        match (self.heartbeat().await, error) {
            (Ok(Standing::Lost), _) => Outcome::LeaseLost,
            (_, error @ StoreError::Unreadable(_)) => {
                Outcome::Refused(FailureKind::Internal.because(error.to_string()))
            }
            (Ok(_), error) => {
                sleep(RETRY_PAUSE).await;
                Outcome::NotFetched(format!("its request could not be fetched: {error}"))
            }
            (Err(_), error) => self.not_started(&error.to_string()).await,
        }
    }

    async fn not_started(&self, error: &str) -> Outcome {
        tracing::error!(job = %self.lease.id, error, "the job could not be started");
        sleep(RETRY_PAUSE).await;
        Outcome::NotStarted
    }

    async fn told_to_stop(&self) {
        let mut cancelled = self.cancelled.subscribe();
        tokio::select! {
            _ = cancelled.wait_for(|&cancelled| cancelled) => {}
            () = self.context.shutdown.begun() => {}
        }
    }

    async fn supervise(&self, mut child: Child) -> Outcome {
        let time_limit = Duration::try_from_secs_f64(self.lease.description.time_limit()).unwrap_or_default();
        let (mut deadline, mut stopping) = (Instant::now() + READING_LIMIT, false);
        loop {
            let event = tokio::select! {
                event = child.next() => event,
                () = self.told_to_stop(), if !stopping => {
                    child.stop();
                    (deadline, stopping) = (Instant::now() + STOPPING_LIMIT, true);
                    continue;
                }
                () = sleep_until(deadline) => {
                    return Outcome::Killed(if stopping { StoppedBy::Cancel } else { StoppedBy::TimeLimit });
                }
            };
            match event {
                Event::ReadDifferently => {
                    self.best.send_replace(None);
                    self.saved.send_replace(None);
                    self.progress.send_replace(Progress::default());
                }
                Event::Solving if stopping => {}
                Event::Solving => deadline = Instant::now() + time_limit + OVERRUN_LIMIT,
                Event::Progress(Progress { phase, value, bound }) => self.progress.send_modify(|progress| {
                    progress.phase = phase;
                    keep_best(progress, self.lease.description.problem, value, bound);
                }),
                Event::ShortOfMemory | Event::TimeLimit(_) => {}
                Event::Log(line) => tracing::debug!(job = %self.lease.id, source = "solver", "{line}"),
                Event::Checkpoint(answer) => self.offer(answer),
                Event::Done(output) => {
                    self.context.children.put_back(child);
                    return output.and_then(Output::into_answer).map_or_else(Outcome::Refused, Outcome::Solved);
                }
                Event::OutOfMemory => return Outcome::Killed(StoppedBy::MemoryLimit),
                Event::Died { reason, .. } => return Outcome::Died(reason),
            }
        }
    }

    /// Keeps an answer, unless a better one is known.
    fn offer(&self, answer: Answer) {
        if !self.is_beaten(&answer) {
            let goal = self.lease.description.problem;
            self.progress.send_modify(|progress| keep_best(progress, goal, Some(answer.value), Some(answer.bound)));
            self.best.send_replace(Some(answer));
        }
    }

    fn is_beaten(&self, answer: &Answer) -> bool {
        self.best.borrow().as_ref().is_some_and(|best| best.beats(answer, self.lease.description.problem))
    }

    async fn heartbeat(&self) -> Result<Standing, StoreError> {
        let progress = self.progress.borrow().clone();
        self.context.store.heartbeat(self.lease, &progress).await
    }

    /// Returns when the lease is lost. While the database cannot be reached, the solve goes on.
    async fn hold_lease(&self) {
        let store = &self.context.store;
        let (mut withdrawals, mut recorded) = (store.signals.withdrawals(), None);
        loop {
            let _ = timeout(HEARTBEAT, withdrawals.changed()).await;
            let progress = self.progress.borrow().clone();
            match store.heartbeat(self.lease, &progress).await {
                Ok(Standing::Lost) => return,
                Ok(Standing::CancelRequested) => drop(self.cancelled.send_replace(true)),
                Ok(Standing::Held) if recorded.as_ref() != Some(&progress) => {
                    store.signals.send(Signal::changed(self.lease.id));
                    recorded = Some(progress);
                }
                Ok(Standing::Held) => {}
                Err(error) => tracing::debug!(job = %self.lease.id, %error, "a heartbeat failed"),
            }
        }
    }

    async fn save_checkpoints(&self) -> Infallible {
        let mut best = self.best.subscribe();
        loop {
            let _ = best.changed().await;
            self.save_checkpoint().await;
            sleep(CHECKPOINT_PAUSE).await;
        }
    }

    async fn save_checkpoint(&self) {
        let Some(answer) = self.best.borrow().clone() else { return };
        let (score, progress) = (Some((answer.value, answer.bound)), self.progress.borrow().clone());
        if *self.saved.borrow() == score {
            return;
        }
        match self.context.store.checkpoint(self.lease, &progress, answer).await {
            Ok(()) => drop(self.saved.send_replace(score)),
            Err(error) => tracing::debug!(job = %self.lease.id, %error, "a checkpoint could not be stored"),
        }
    }
}

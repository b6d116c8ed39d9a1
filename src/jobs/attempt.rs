//! One attempt at one job: a child process solves it, while this one keeps the lease and the best answer.

use std::convert::Infallible;
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::StoreError;
use super::child::{Child, Event, Output, Task};
use super::context::WorkerContext;
use super::job::{Answer, Failure, FailureKind, Submission};
use super::lease::{Ending, Lease, Standing};
use super::metrics::METRICS;
use super::signals::Signal;
use crate::report::{Report, Status};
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
    /// It could not be started, through no fault of the job.
    NotStarted,
    LeaseLost,
}

struct Attempt<'a> {
    context: &'a WorkerContext,
    lease: &'a Lease,
    progress: watch::Sender<Progress>,
    best: watch::Sender<Option<Answer>>,
    cancelled: watch::Sender<bool>,
}

pub async fn run(context: &WorkerContext, lease: &Lease, threads: usize) {
    tracing::info!(job = %lease.id, attempt = lease.attempt, threads, "job started");
    let attempt = Attempt {
        context,
        lease,
        progress: watch::Sender::new(Progress { phase: "reading".to_owned(), ..Progress::default() }),
        best: watch::Sender::new(None),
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
        let (submission, child) = match self.prepare().await {
            Ok(Some(prepared)) => prepared,
            Ok(None) => return Outcome::LeaseLost,
            Err(error) if matches!(error.downcast_ref(), Some(StoreError::Unreadable(_))) => {
                return Outcome::Refused(FailureKind::Internal.because(error.to_string()));
            }
            Err(error) => {
                tracing::error!(job = %self.lease.id, %error, "the job could not be started");
                sleep(RETRY_PAUSE).await;
                return Outcome::NotStarted;
            }
        };
        let description = &self.lease.description;
        let logged = tracing::enabled!(tracing::Level::DEBUG);
        let task = Task::Solve { goal: description.problem, threads, time_limit: description.time_limit(), logged };
        child.start(task, submission, None);
        self.supervise(child).await
    }

    async fn prepare(&self) -> Result<Option<(Submission, Child)>, Box<dyn std::error::Error + Send + Sync>> {
        let store = &self.context.store;
        let Some(submission) = store.submission(self.lease.id).await? else { return Ok(None) };
        if self.lease.has_answer {
            self.best.send_replace(store.answer(self.lease.id).await?);
        }
        Ok(Some((submission, self.context.children.take()?)))
    }

    async fn supervise(&self, mut child: Child) -> Outcome {
        let time_limit = Duration::try_from_secs_f64(self.lease.description.time_limit()).unwrap_or_default();
        let (mut deadline, mut stopping) = (Instant::now() + READING_LIMIT, false);
        let mut cancelled = self.cancelled.subscribe();
        loop {
            let told_to_stop = async {
                tokio::select! {
                    _ = cancelled.changed() => {}
                    () = self.context.shutdown.begun() => {}
                }
            };
            let event = tokio::select! {
                event = child.next() => event,
                () = told_to_stop, if !stopping => {
                    child.stop();
                    (deadline, stopping) = (Instant::now() + STOPPING_LIMIT, true);
                    continue;
                }
                () = sleep_until(deadline) => {
                    return Outcome::Killed(if stopping { StoppedBy::Cancel } else { StoppedBy::TimeLimit });
                }
            };
            match event {
                Event::Solving if stopping => {}
                Event::Solving => deadline = Instant::now() + time_limit + OVERRUN_LIMIT,
                Event::Progress(progress) => drop(self.progress.send_replace(progress)),
                Event::Log(line) => tracing::debug!(job = %self.lease.id, source = "solver", "{line}"),
                Event::Checkpoint(answer) => self.offer(answer),
                Event::Done(output) => {
                    self.context.children.put_back(child);
                    return output.and_then(Output::into_answer).map_or_else(Outcome::Refused, Outcome::Solved);
                }
                Event::OutOfMemory => return Outcome::Killed(StoppedBy::MemoryLimit),
                Event::Died(reason) => return Outcome::Died(reason),
            }
        }
    }

    /// Keeps an answer, unless a better one is known.
    fn offer(&self, answer: Answer) {
        if !self.is_beaten(&answer) {
            self.best.send_replace(Some(answer));
        }
    }

    fn is_beaten(&self, answer: &Answer) -> bool {
        self.best.borrow().as_ref().is_some_and(|best| best.beats(answer, self.lease.description.problem))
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
        if let Err(error) = self.context.store.checkpoint(self.lease, &answer).await {
            tracing::debug!(job = %self.lease.id, %error, "a checkpoint could not be stored");
        }
    }

    async fn settle(&self, outcome: Outcome) {
        let (store, lease) = (&self.context.store, self.lease);
        let cancelled = *self.cancelled.borrow();
        let interrupted = cancelled || self.context.shutdown.has_begun() || matches!(outcome, Outcome::NotStarted);
        let ending = match outcome {
            Outcome::LeaseLost => return tracing::info!(job = %lease.id, "job dropped: it was deleted or taken over"),
            outcome if interrupted => {
                if let Outcome::Solved(answer) = outcome {
                    self.offer(answer);
                }
                if !cancelled {
                    self.save_checkpoint().await;
                    return self.insist(|| store.release(lease)).await;
                }
                Ending::Cancelled(self.best.borrow().clone())
            }
            Outcome::Solved(answer) if self.is_beaten(&answer) => self.fall_back(StoppedBy::TimeLimit).await,
            Outcome::Solved(answer) => Ending::Succeeded(answer),
            Outcome::Refused(Failure { kind: FailureKind::NoAnswer, .. }) if self.best.borrow().is_some() => {
                self.fall_back(StoppedBy::TimeLimit).await
            }
            Outcome::Refused(failure) => Ending::Failed(failure),
            Outcome::Killed(reason) => self.fall_back(reason).await,
            Outcome::NotStarted => return,
            Outcome::Died(reason) => {
                METRICS.solver_died();
                self.context.children.dismiss_idle();
                self.save_checkpoint().await;
                return self.insist(|| store.retry(lease, self.context.settings.max_attempts, &reason)).await;
            }
        };
        if let Ending::Failed(failure) = &ending {
            tracing::warn!(job = %lease.id, reason = failure.detail, "job failed");
        }
        let finish = || async {
            if !store.finish(lease, &ending).await? {
                tracing::info!(job = %lease.id, "result dropped: the job was deleted or taken over");
            }
            Ok(())
        };
        self.insist(finish).await;
    }

    /// Ends the job with its best checkpoint.
    async fn fall_back(&self, reason: StoppedBy) -> Ending {
        let Some(answer) = self.best.borrow().clone() else {
            return Ending::Failed(match reason {
                StoppedBy::MemoryLimit => self.context.children.out_of_memory(),
                _ => FailureKind::NoAnswer.because("the time limit passed before there was any answer"),
            });
        };
        let restamp = move || {
            let mut report: Report = serde_json::from_slice(&answer.document).ok()?;
            report.stopped_by = (report.status != Status::Optimal).then_some(reason);
            Some(Answer { document: serde_json::to_vec(&report).ok()?.into(), ..answer })
        };
        match tokio::task::spawn_blocking(restamp).await {
            Ok(Some(answer)) => Ending::Succeeded(answer),
            _ => Ending::Failed(FailureKind::Internal.because("the job's best answer could not be read back")),
        }
    }

    /// Repeats a write until the database takes it. At a shutdown, the lease is left to run out instead.
    async fn insist<F: Future<Output = Result<(), StoreError>>>(&self, write: impl Fn() -> F) {
        let mut logged = false;
        while let Err(error) = write().await {
            if !std::mem::replace(&mut logged, true) {
                tracing::error!(job = %self.lease.id, %error, "the job's outcome cannot be stored yet");
            }
            sleep(RETRY_PAUSE).await;
            // On a nearly full disk, a heartbeat may fit where a result does not.
            let progress = self.progress.borrow().clone();
            let standing = self.context.store.heartbeat(self.lease, &progress).await;
            if self.context.shutdown.has_begun() || matches!(standing, Ok(Standing::Lost)) {
                return;
            }
        }
    }
}

//! The parent's side: starting, reusing and killing children.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::Stdio;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::body::Bytes;
use tokio::io::{AsyncReadExt, BufReader, BufWriter};
use tokio::process::{ChildStderr, Command};
use tokio::sync::mpsc;

use super::OUT_OF_MEMORY;
use super::protocol::{Frame, Note, Order, Output, Task};
use crate::jobs::job::{Answer, Failure, FailureKind, Submission};
use crate::solve::Progress;

/// How much of a dead child's standard error goes into the reason.
const LAST_WORDS: usize = 400;
/// How many children may die on one request. One can be killed from outside, so one death says little.
const MAX_TRIES: u32 = 3;
/// How many of a child's events may wait to be taken. They are few, because each may hold a whole result.
const MAX_WAITING_EVENTS: usize = 4;

/// The children that have nothing to do, and the way to make more.
#[derive(Debug)]
pub struct Children {
    program: PathBuf,
    memory_limit: u64,
    idle: Mutex<Vec<Child>>,
    max_idle: usize,
}

/// A child process. Dropping it kills the process.
#[derive(Debug)]
pub struct Child {
    orders: mpsc::UnboundedSender<Frame<Order>>,
    events: mpsc::Receiver<Event>,
}

/// What a child reports. The last three end its task.
#[derive(Debug)]
pub enum Event {
    ReadDifferently,
    Solving,
    /// The time limit of a verification.
    TimeLimit(Duration),
    Progress(Progress),
    /// A line of the solver's log.
    Log(String),
    Checkpoint(Answer),
    /// The task is near the memory cap, and has been told to stop.
    ShortOfMemory,
    Done(Result<Output, Failure>),
    OutOfMemory,
    Died {
        reason: String,
        by_sigkill: bool,
    },
}

impl Children {
    pub fn new(memory_limit: u64, max_idle: usize) -> io::Result<Self> {
        // This name leads to the running program even after its file has been replaced or removed.
        let own = PathBuf::from("/proc/self/exe");
        let program = if own.exists() { own } else { std::env::current_exe()? };
        Ok(Self { program, memory_limit, idle: Mutex::default(), max_idle })
    }

    /// A pool of one child, whose memory cap is `memory_limit` if that is lower than this pool's.
    pub(in crate::jobs) fn with_lower_cap(&self, memory_limit: u64) -> Self {
        let memory_limit = memory_limit.min(self.memory_limit);
        Self { program: self.program.clone(), memory_limit, idle: Mutex::default(), max_idle: 1 }
    }

    /// Does a task that gives one document. If the returned future is dropped, the work stops.
    ///
    /// `limit` is the server's. `on_time_limit` is told the request's own, if the task is a verification.
    pub async fn run(
        &self,
        task: Task,
        submission: &Submission,
        attachment: Option<Bytes>,
        limit: Duration,
        on_time_limit: impl Fn(Duration),
    ) -> Result<Output, Failure> {
        let tries = async {
            let (mut reason, mut by_sigkill) = (String::new(), false);
            for _ in 0..MAX_TRIES {
                let unavailable =
                    |error| FailureKind::Unavailable.because(format!("no process can be started: {error}"));
                let mut child = self.take().map_err(unavailable)?;
                child.start(task.clone(), submission.clone(), attachment.clone());
                (reason, by_sigkill) = loop {
                    match child.next().await {
                        Event::ReadDifferently | Event::Solving | Event::Progress(_) | Event::Log(_) => {}
                        Event::Checkpoint(_) | Event::ShortOfMemory => {}
                        Event::TimeLimit(limit) => on_time_limit(limit),
                        Event::Done(output) => {
                            self.put_back(child);
                            return output;
                        }
                        Event::OutOfMemory => return Err(self.out_of_memory()),
                        Event::Died { reason, by_sigkill } => break (reason, by_sigkill),
                    }
                };
                self.dismiss_idle();
            }
            // SIGKILL comes from an operator, or from a system that is short of memory. Neither is the request's fault.
            Err(if by_sigkill { FailureKind::Unavailable } else { FailureKind::Crash }.because(reason))
        };
        tokio::time::timeout(limit, tries).await.unwrap_or_else(|_| {
            let seconds = limit.as_secs_f64();
            Err(FailureKind::TooLarge
                .because(format!("the request needs more than this server's limit of {seconds} s")))
        })
    }

    pub(in crate::jobs) fn out_of_memory(&self) -> Failure {
        let limit = self.memory_limit >> 20;
        FailureKind::TooLarge
            .because(format!("the memory limit of {limit} MiB was reached before there was any answer"))
    }

    pub(in crate::jobs) fn take(&self) -> io::Result<Child> {
        let idle = {
            let mut idle = self.idle();
            idle.retain(Child::is_ready);
            idle.pop()
        };
        idle.map_or_else(|| self.spawn(), Ok)
    }

    /// Keeps a child that has done its task for the next one.
    pub(in crate::jobs) fn put_back(&self, child: Child) {
        let mut idle = self.idle();
        if child.is_ready() && idle.len() < self.max_idle {
            idle.push(child);
        }
    }

    /// Whatever killed one child may have killed the idle ones too, unnoticed so far. The next try gets a new one.
    pub(in crate::jobs) fn dismiss_idle(&self) {
        self.idle().clear();
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Child>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn spawn(&self) -> io::Result<Child> {
        let mut command = Command::new(&self.program);
        command.arg0("ktcover").args(["child", env!("CARGO_PKG_VERSION"), &self.memory_limit.to_string()]);
        let is_secret = |name: &[u8]| name.starts_with(b"KTCOVER_") || name.starts_with(b"PG");
        for (name, _) in std::env::vars_os().filter(|(name, _)| is_secret(name.as_encoded_bytes())) {
            command.env_remove(name);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // In a group of its own, the child does not get the terminal's Ctrl-C.
        let process = command.process_group(0).kill_on_drop(true).spawn()?;
        let ((orders, unsent), (report, events)) = (mpsc::unbounded_channel(), mpsc::channel(MAX_WAITING_EVENTS));
        tokio::spawn(attend(process, unsent, report));
        Ok(Child { orders, events })
    }
}

impl Child {
    pub(in crate::jobs) fn start(&self, task: Task, submission: Submission, attachment: Option<Bytes>) {
        let Submission { parameters, body, weights, start } = submission;
        let files = [Some(body), weights, start, attachment];
        let [_, has_weights, has_start, has_attachment] = files.each_ref().map(Option::is_some);
        let head = Order::Start { task, parameters, has_weights, has_start, has_attachment };
        // If the child has died, its next event says so.
        let _ = self.orders.send(Frame { head, parts: files.map(Option::unwrap_or_default) });
    }

    /// Asks a solve for its best answer now.
    pub(in crate::jobs) fn stop(&self) {
        let _ = self.orders.send(Frame::new(Order::Stop, Bytes::new()));
    }

    pub(in crate::jobs) async fn next(&mut self) -> Event {
        let gone = || Event::Died { reason: "the solver process has gone".to_owned(), by_sigkill: false };
        self.events.recv().await.unwrap_or_else(gone)
    }

    fn is_ready(&self) -> bool {
        !self.orders.is_closed()
    }
}

/// Carries a child's messages until it ends or its handle is dropped, and then kills and reaps it.
async fn attend(
    mut process: tokio::process::Child,
    mut orders: mpsc::UnboundedReceiver<Frame<Order>>,
    events: mpsc::Sender<Event>,
) {
    let (Some(stdin), Some(stdout), Some(stderr)) =
        (process.stdin.take(), process.stdout.take(), process.stderr.take())
    else {
        return;
    };
    let last_words = tokio::spawn(last_words(stderr));
    let (mut stdin, mut stdout) = (BufWriter::new(stdin), BufReader::new(stdout));
    let send = async {
        while let Some(order) = orders.recv().await {
            // After a failure, there may still be notes to read.
            let _ = order.send(&mut stdin).await;
        }
    };
    let receive = async {
        loop {
            let Frame { head, parts: [document, ..] } = Frame::receive(&mut stdout).await.ok()?;
            let event = match head {
                Note::ReadDifferently => Event::ReadDifferently,
                Note::Solving => Event::Solving,
                Note::TimeLimit(limit) => Event::TimeLimit(limit),
                Note::Progress(progress) => Event::Progress(progress),
                Note::Log(line) => Event::Log(line),
                Note::Checkpoint(score) => Event::Checkpoint(score.of(document)),
                Note::ShortOfMemory => Event::ShortOfMemory,
                Note::Done { outcome, reusable } => {
                    let event = Event::Done(outcome.map(|(score, warnings)| Output { document, score, warnings }));
                    if !reusable {
                        return Some(event);
                    }
                    event
                }
            };
            events.send(event).await.ok()?;
        }
    };
    let last_event = tokio::select! {
        () = send => None,
        () = events.closed() => None,
        event = receive => event,
    };
    // Closed first, so that the child is never taken for a ready one.
    orders.close();
    let _ = process.start_kill();
    let event = match last_event {
        Some(event) => event,
        None => match process.wait().await {
            Ok(status) if status.code() == Some(OUT_OF_MEMORY) => Event::OutOfMemory,
            status => {
                let by_sigkill = status.as_ref().is_ok_and(|status| status.signal() == Some(libc::SIGKILL));
                let status = status.map_or_else(|error| error.to_string(), |status| status.to_string());
                let reason = format!("the solver process ended with {status}{}", last_words.await.unwrap_or_default());
                Event::Died { reason, by_sigkill }
            }
        },
    };
    let _ = events.send(event).await;
    let _ = process.wait().await;
}

/// The end of what a child wrote to its standard error, on one line and after a colon.
async fn last_words(mut stderr: ChildStderr) -> String {
    let mut kept = Vec::new();
    while stderr.read_buf(&mut kept).await.is_ok_and(|count| count > 0) {
        kept.drain(..kept.len().saturating_sub(LAST_WORDS));
    }
    let words = String::from_utf8_lossy(&kept).split_whitespace().collect::<Vec<_>>().join(" ");
    if words.is_empty() { words } else { format!(": {words}") }
}

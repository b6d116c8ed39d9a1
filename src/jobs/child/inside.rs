//! The child's side: one thread listens to the parent, one works, and one watches memory and progress.

use std::io::{self, BufReader};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use axum::body::Bytes;

use super::OUT_OF_MEMORY;
use super::memory::resident_memory;
use super::parent::{Parent, exit};
use super::protocol::{Frame, Note, Order, Output};
use super::tasks::{self, Assignment};
use crate::jobs::job::Submission;
use crate::parallel::lock;
use crate::solve::{Control, Progress, StoppedBy};

/// How often memory and progress are looked at. A solve can pass its memory cap by what it allocates in this time.
const WATCH_INTERVAL: Duration = Duration::from_millis(10);
/// A child that holds more than this after a task is not used again.
const MAX_IDLE_MEMORY: u64 = 128 << 20;
/// Nor is one that holds more than this share of its cap, which would leave the next task too little.
const MAX_IDLE_SHARE: f64 = 0.5;
/// The share of the cap at which a solve is stopped. The rest is room to check and write its answer.
const STOPPING_SHARE: f64 = 0.875;
/// Enough for the server to answer first when every core is solving.
const NICENESS: i32 = 5;
/// The highest score that Linux allows: when memory runs out, it kills a child before the server.
const OUT_OF_MEMORY_SCORE: &str = "1000";

/// The task that is under way, and the progress that the parent has been told of.
type Watched = Mutex<Option<(Control, Progress)>>;

/// Does the parent's tasks until the parent goes away. It returns only if it cannot start.
pub fn run_child(memory_limit: u64) -> io::Result<()> {
    let parent = Arc::new(Parent::on_standard_output()?);
    step_back();
    let (assign, assignments) = mpsc::channel();
    std::thread::Builder::new().spawn(move || listen(&assign))?;
    let watched = Arc::new(Watched::default());
    let watcher = std::thread::Builder::new().spawn({
        let (parent, watched) = (parent.clone(), watched.clone());
        move || watch(&parent, &watched, memory_limit)
    })?;
    for assignment in assignments {
        let control = assignment.control.clone();
        *lock(&watched) = Some((control.clone(), Progress::default()));
        watcher.thread().unpark();
        let outcome = tasks::run(assignment, &parent);
        *lock(&watched) = None;
        let reusable = control.wait_for_threads(Duration::ZERO)
            && resident_memory() < MAX_IDLE_MEMORY.min(share_of(memory_limit, MAX_IDLE_SHARE));
        match outcome {
            Ok(Output { document, score, warnings }) => {
                parent.tell(Note::Done { outcome: Ok((score, warnings)), reusable }, document)
            }
            Err(error) => parent.tell(Note::Done { outcome: Err(error.into()), reusable }, Bytes::new()),
        }
        if !reusable {
            break;
        }
    }
    exit(0)
}

fn share_of(bytes: u64, share: f64) -> u64 {
    (bytes as f64 * share) as u64
}

/// Makes this process yield to the server: for the processor, and when memory runs out.
fn step_back() {
    // SAFETY: these calls change only this process's own settings, and the name ends in a zero.
    unsafe {
        // Whatever a library prints must not reach the line to the parent.
        libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO);
        libc::nice(NICENESS);
        #[cfg(target_os = "linux")]
        {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            libc::prctl(libc::PR_SET_NAME, c"ktcover".as_ptr());
        }
    }
    let _ = std::fs::write("/proc/self/oom_score_adj", OUT_OF_MEMORY_SCORE);
}

/// The line closes when the parent ends, however it ends.
fn listen(assign: &mpsc::Sender<Assignment>) {
    let (mut line, mut control) = (BufReader::new(io::stdin().lock()), Control::default());
    while let Ok(Frame { head, parts: [body, weights, start, attachment] }) = Frame::read(&mut line) {
        match head {
            Order::Stop => control.cancel(),
            Order::Start { task, parameters, has_weights, has_start, has_attachment } => {
                control = Control::default();
                let (weights, start) = (has_weights.then_some(weights), has_start.then_some(start));
                let submission = Submission { parameters, body, weights, start };
                let attachment = has_attachment.then_some(attachment);
                let _ = assign.send(Assignment { task, submission, attachment, control: control.clone() });
            }
        }
    }
    exit(0)
}

/// Near the memory cap, asks the solve for its best answer; at the cap, ends the process.
///
/// One thread watches all tasks, since starting one for each is a large part of a small job's time.
fn watch(parent: &Parent, watched: &Watched, memory_limit: u64) {
    loop {
        std::thread::sleep(WATCH_INTERVAL);
        // While this is held, the task cannot be reported as done.
        let mut task = lock(watched);
        let Some((control, told)) = task.as_mut() else {
            drop(task);
            std::thread::park();
            continue;
        };
        let memory = resident_memory();
        if memory > memory_limit {
            exit(OUT_OF_MEMORY);
        } else if memory > share_of(memory_limit, STOPPING_SHARE) {
            parent.tell(Note::ShortOfMemory, Bytes::new());
            control.stop(StoppedBy::MemoryLimit);
        }
        let progress = control.progress();
        if progress != *told {
            parent.tell(Note::Progress(progress.clone()), Bytes::new());
            *told = progress;
        }
    }
}

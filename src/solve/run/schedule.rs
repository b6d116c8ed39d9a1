//! Shares the threads among searches that each work in short turns.
//!
//! Turns are measured in counted work, never by the clock, so that a run on one thread repeats exactly.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, PoisonError};

use super::context::Context;
use super::technique::Technique;
use crate::parallel::{self, lock};

/// The work of an ordinary turn. A unit is roughly a nanosecond.
pub const TURN: u64 = 100_000_000;
/// Where searches give up, one does after this much work for each row without a gain. Gains rarely come later.
pub const PATIENCE_PER_ROW: u64 = 1_000_000;

/// How a turn ended.
pub enum Turn {
    /// The task has nothing more to try.
    Done,
    /// It waits for another task, and is asked again after the next turn that any task works.
    Waiting,
    /// It did this much work, and its claim on the threads is in proportion to `share`.
    Worked { work: u64, share: f64 },
}

impl Turn {
    /// Ends a task whose gap is still open, and says why in the log.
    pub fn give_up(context: &Context, technique: Technique, why: &str) -> Self {
        context.log.gave_up(technique, why);
        Self::Done
    }

    /// Ends a task that has run out of patience.
    pub fn stalled(context: &Context, technique: Technique) -> Self {
        Self::give_up(context, technique, "it has long found nothing")
    }
}

/// A search that can be put down and taken up again.
pub trait Task: Send {
    fn turn(&mut self, context: &Context) -> Turn;
}

/// A task, after the priority by which its share is multiplied.
type Entry<'a> = (f64, Box<dyn Task + 'a>);

/// Tasks with their priorities.
#[derive(Default)]
pub struct Tasks<'a>(Vec<Entry<'a>>);

impl<'a> Tasks<'a> {
    /// Adds each of `tasks` with this priority.
    pub fn add<T: Task + 'a>(&mut self, priority: f64, tasks: impl IntoIterator<Item = T>) {
        self.0.extend(tasks.into_iter().map(|task| (priority, Box::new(task) as _)));
    }

    pub fn append(&mut self, others: Self) {
        self.0.extend(others.0);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Runs the tasks on all the threads, for as long as the solve lasts.
    pub fn finish(self, context: &Context) {
        if !context.is_over() {
            context.set_phase("searching");
            context.log.step("search", format_args!("{} tasks take turns", self.len()));
            self.run(context, context.settings.threads, u64::MAX);
        }
    }

    /// Gives each task a first turn, in order, and then always the one that has had least for its share. Ends when the
    /// solve is over, when all are done, or after `budget` work. Gives back the tasks that are not done.
    pub fn run(self, context: &Context, threads: usize, budget: u64) -> Self {
        let threads = threads.min(self.len());
        let queue: BTreeMap<_, _> = self.0.into_iter().enumerate().map(|(index, task)| ((0u64, index), task)).collect();
        let state = Mutex::new(Queue { ready: queue, waiting: Vec::new(), budget, working: 0 });
        let changed = Condvar::new();
        let next = || {
            // While a task waits for one that is at work, a thread with nothing to do stays for it.
            let is_idle =
                |queue: &mut Queue<'_>| queue.ready.is_empty() && !queue.waiting.is_empty() && queue.working > 0;
            let mut queue = changed.wait_while(lock(&state), is_idle).unwrap_or_else(PoisonError::into_inner);
            if queue.budget == 0 || context.is_over() {
                return None;
            }
            let next = queue.ready.pop_first()?;
            queue.working += 1;
            Some(next)
        };
        parallel::each(threads, |_| {
            while let Some(((had, index), (priority, mut task))) = next() {
                let _working = Working { state: &state, changed: &changed };
                let turn = task.turn(context);
                let queue = &mut *lock(&state);
                match turn {
                    Turn::Waiting => queue.waiting.push((index, (priority, task))),
                    Turn::Done => queue.wake(had),
                    Turn::Worked { work, share } => {
                        queue.wake(had);
                        queue.ready.insert(
                            (had.saturating_add(1 + (work as f64 / (priority * share)) as u64), index),
                            (priority, task),
                        );
                        queue.budget = queue.budget.saturating_sub(work);
                    }
                }
            }
        });
        let queue = &mut *lock(&state);
        queue.wake(0);
        Self(std::mem::take(&mut queue.ready).into_values().collect())
    }
}

struct Queue<'a> {
    /// By what each has had for its share, and then by its place among the tasks.
    ready: BTreeMap<(u64, usize), Entry<'a>>,
    waiting: Vec<(usize, Entry<'a>)>,
    budget: u64,
    /// The turns that are under way.
    working: usize,
}

impl Queue<'_> {
    /// Makes the waiting tasks ready, as if they had `had` as much as the task whose turn has just ended.
    fn wake(&mut self, had: u64) {
        self.ready.extend(self.waiting.drain(..).map(|(index, entry)| ((had, index), entry)));
    }
}

/// Counts a turn as ended when it is dropped, by a panic too.
struct Working<'q, 'a> {
    state: &'q Mutex<Queue<'a>>,
    changed: &'q Condvar,
}

impl Drop for Working<'_, '_> {
    fn drop(&mut self) {
        lock(self.state).working -= 1;
        self.changed.notify_all();
    }
}

//! Shares the threads among searches that each work in short turns.
//!
//! Turns are measured in counted work, never by the clock, so that a run on one thread repeats exactly.

use std::collections::BTreeMap;
use std::sync::Mutex;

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

/// Tasks, each with a priority by which its share is multiplied.
#[derive(Default)]
pub struct Tasks<'a>(Vec<(f64, Box<dyn Task + 'a>)>);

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
        let state = Mutex::new((queue, budget));
        let next = || {
            let (queue, budget) = &mut *lock(&state);
            if *budget > 0 { queue.pop_first() } else { None }
        };
        parallel::each(threads, |_| {
            while let Some(((had, index), (priority, mut task))) = next().filter(|_| !context.is_over()) {
                if let Turn::Worked { work, share } = task.turn(context) {
                    let (queue, budget) = &mut *lock(&state);
                    let had = had.saturating_add(1 + (work as f64 / (priority * share)) as u64);
                    queue.insert((had, index), (priority, task));
                    *budget = budget.saturating_sub(work);
                }
            }
        });
        Self(std::mem::take(&mut lock(&state).0).into_values().collect())
    }
}

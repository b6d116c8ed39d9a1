//! Checks the best answer now and then during a long solve. So there is always a checked one to end with at once, and
//! the time that the last check will need is measured.

use std::time::{Duration, Instant};

use super::Answer;
use crate::parallel;
use crate::problem::Problem;
use crate::solve::model::bounds::Bounds;
use crate::solve::run::context::Context;
use crate::solve::run::costly::CHECKING;

/// A solve that ends sooner than this is not audited, if someone keeps its answers, and otherwise.
const FIRST_CHECKPOINT: Duration = Duration::from_millis(200);
const FIRST_AUDIT: Duration = Duration::from_secs(1);
/// The wait between audits is at least this many times what one takes.
const SPACING: u32 = 10;
/// The least wait between audits, each of which the service stores.
const LEAST_WAIT: Duration = Duration::from_secs(1);
/// The last check may take this many times as long as an audit would have with the cores to itself.
const MARGIN: f64 = 1.5;
/// This much of the last check may come after the time limit.
const LEEWAY: Duration = Duration::from_millis(300);
/// Until it is measured, assembling and checking an answer is reckoned at this many nanoseconds for each edge or vertex,
/// and at no more than one part in this many of the limit.
const NANOSECONDS_PER_EDGE: u64 = 600;
const LEAST_PARTS: u32 = 8;

/// The time to leave for the check within `limit`, as far as the graph's size tells.
pub fn first_reserve(problem: &Problem, limit: Duration) -> Duration {
    let size = problem.graph.vertex_count().max(problem.graph.edge_count()) as u64;
    Duration::from_nanos(NANOSECONDS_PER_EDGE * size).min(limit / LEAST_PARTS)
}

/// When to check next.
pub struct Auditor<'c, 'k> {
    context: &'c Context,
    /// Who keeps the answers.
    checkpoint: Option<&'k mut dyn FnMut(Answer)>,
    begun: Instant,
    next: Instant,
    /// What was known at the last audit.
    audited: Option<Bounds>,
    longest: Duration,
}

impl<'c, 'k> Auditor<'c, 'k> {
    pub fn new(context: &'c Context, checkpoint: Option<&'k mut dyn FnMut(Answer)>) -> Self {
        let begun = Instant::now();
        let wait =
            if checkpoint.is_some() { FIRST_CHECKPOINT } else { FIRST_AUDIT.min(context.settings.time_limit / 3) };
        Self { context, checkpoint, begun, next: begun + wait, audited: None, longest: Duration::ZERO }
    }

    /// Makes an audit if one is due. It is broken off if the search `has_ended` by itself.
    pub fn audit_if_due(&mut self, has_ended: &(dyn Fn() -> bool + Sync)) {
        let context = self.context;
        let started = Instant::now();
        let bounds = context.bounds();
        if started < self.next || !context.has_cover() || self.audited == Some(bounds) {
            return;
        }
        let timer = context.log.time(CHECKING);
        // At the deadline the check of a first cover goes on, as it is nearer its end than a new check would be.
        let is_needless = |has_cover: bool| match context.stop.is_due() {
            true => has_cover || context.stop.is_settled(),
            false => has_ended(),
        };
        let answer = super::so_far(context, &is_needless);
        drop(timer);
        self.audited = Some(bounds);
        self.longest = self.longest.max(started.elapsed());
        let cores = parallel::cores() as f64;
        let alone = self.longest.mul_f64(cores / (cores + context.settings.threads as f64));
        context.stop.leave(alone.mul_f64(MARGIN).saturating_sub(LEEWAY));
        if let (Some(checkpoint), Ok(answer), false) = (&mut self.checkpoint, answer, is_needless(true)) {
            checkpoint(answer);
        }
        self.next = Instant::now() + self.wait().max(SPACING * started.elapsed());
    }

    /// If nobody keeps the answers, audits thin out until the solve nears its end.
    fn wait(&self) -> Duration {
        if self.checkpoint.is_some() {
            return LEAST_WAIT;
        }
        let half_of_what_is_left = Duration::try_from_secs_f64(self.context.stop.seconds_left() / 2.0);
        self.begun.elapsed().min(half_of_what_is_left.unwrap_or(Duration::MAX)).max(LEAST_WAIT)
    }
}

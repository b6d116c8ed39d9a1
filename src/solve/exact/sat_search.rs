//! The search for the best θ, with varisat. A model improves the value, and a refutation proves a bound.

use std::sync::Arc;

use super::attempt::{Attempt, Reply};
use super::query::Query;
use crate::certificate::ProofPart;
use crate::certificate::formula::{MAX_LITERALS, Meaning};
use crate::problem::Goal;
use crate::solve::backend::derivation::MAX_REFUTATION_NUMBERS;
use crate::solve::model::bounds::Bounds;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;
use crate::solve::run::warnings::no_proof;

const SAT: Technique = Technique::new("SAT search", "sat");
/// With at most this many cliques, putting rows into them is a formula that SAT often decides at once. With more, its
/// refutations have to count, which takes them exponentially long.
pub const FEW_CLIQUES: u64 = 16;
/// The work of a first turn, within which most small queries are answered. Later turns double, up to an ordinary one.
const FIRST_WORK: u64 = TURN / 50;
/// After this much work on one θ, the search moves nearer to its own end of the gap, where queries are easier.
const PATIENCE: u64 = 5 * TURN;
/// From the bound, a step takes one part in this many of the gap, since each unit makes a refutation far longer.
const STEPS_FROM_BOUND: u64 = 64;
/// The claim on the threads at a gap of 1, with few cliques and with many. The first outweighs all other searches.
const SUITED_SHARE: f64 = 64.0;
const UNSUITED_SHARE: f64 = 2.0;
/// The claim halves once a query has taken this much work, and never falls below the least.
const HALF_LIFE: u64 = 15 * TURN;
const LEAST_SHARE: f64 = 0.5;
/// Unless SAT was asked for, a formula may have this many literals, for which it needs about 150 MB.
const UNASKED_LITERALS: u64 = 1 << 21;
/// About the literals that demand a clique for a row and keep the cliques in order, for each clique that is open to it.
pub const LITERALS_PER_CHOICE: u64 = 6;
/// The most attempts that are open at once. Each keeps a thread and a formula.
const MAX_OPEN_ATTEMPTS: usize = 32;

/// Whether the first θ to ask about is small.
pub fn suits_sat(goal: Goal, bounds: Bounds) -> bool {
    bounds.of(goal).1 <= FEW_CLIQUES
}

/// The most literals that a formula about a matrix or a remainder should have.
pub fn most_literals(context: &Context) -> u64 {
    if context.settings.method.is_named() { MAX_LITERALS as u64 } else { UNASKED_LITERALS }
}

/// Whether putting so many rows into θ cliques takes about that many at most.
pub fn has_room_to_assign(context: &Context, rows: usize, theta: u64) -> bool {
    let literals = (rows as u64 * (LITERALS_PER_CHOICE + 2 * context.problem.t as u64)).saturating_mul(theta);
    literals <= most_literals(context)
}

/// What came of asking a decision for its next query.
pub enum Posed {
    Query(Box<Query>),
    /// It found a solution without the SAT solver, and has offered it.
    Answered,
    TooLarge,
}

/// The question whether there is a solution as good as θ.
pub trait Decision: Send {
    fn bounds(&self, context: &Context) -> Bounds;
    /// The next query on the way to deciding θ.
    fn pose(&mut self, context: &Context, theta: u64) -> Posed;
    /// Takes the solution of its last query.
    fn accept(&mut self, context: &Context, query: &Query, solution: &[Meaning]);
    /// Records that no solution is better than `bound`.
    fn refute(&self, context: &Context, bound: u64, proof: Option<ProofPart>);
}

/// The end of the gap that a search works from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    /// It halves the gap, and mostly finds solutions. It leaves the last unit to a search from the bound.
    Value,
    /// It mostly finds refutations.
    Bound,
}

/// Narrows the gap from one end.
pub struct SatSearch<'a, D> {
    decision: D,
    end: End,
    /// How far from that end the next θ may lie.
    reach: u64,
    /// With how far from that end its θ lay.
    attempt: Option<(Attempt, u64)>,
    turn_work: u64,
    /// What runs instead if a formula is too large.
    fallback: Option<Box<dyn Task + 'a>>,
    is_too_large: bool,
}

impl<'a, D: Decision> SatSearch<'a, D> {
    pub fn new(decision: D, end: End) -> Self {
        Self {
            decision,
            end,
            reach: u64::MAX,
            attempt: None,
            turn_work: FIRST_WORK,
            fallback: None,
            is_too_large: false,
        }
    }

    /// The same, with a task that runs instead if a formula is too large.
    pub fn or_else(self, fallback: impl Task + 'a) -> Self {
        Self { fallback: Some(Box::new(fallback)), ..self }
    }

    /// The θ to ask about, and how far it lies from the search's end of the gap.
    fn aim(&self, goal: Goal, bounds: Bounds) -> (u64, u64) {
        let gap = bounds.gap(goal);
        let parts = if self.end == End::Value { 2 } else { STEPS_FROM_BOUND };
        let step = (gap / parts).clamp(1, self.reach);
        let from_value = if self.end == End::Value { step } else { gap + 1 - step };
        let (value, _) = bounds.of(goal);
        (if goal == Goal::Cover { value - from_value } else { value + from_value }, step)
    }

    /// Its claim on the threads. That falls as the gap widens, since only the last refutation settles anything, and as one
    /// query drags on.
    fn share(&self, context: &Context) -> f64 {
        let goal = context.settings.goal;
        let bounds = self.decision.bounds(context);
        let share = if suits_sat(goal, bounds) { SUITED_SHARE } else { UNSUITED_SHARE };
        let spent = self.attempt.as_ref().map_or(0, |(attempt, _)| attempt.work);
        (share / bounds.gap(goal).max(1) as f64 / (1.0 + spent as f64 / HALF_LIFE as f64)).max(LEAST_SHARE)
    }

    fn give_up(&mut self, context: &Context) {
        self.is_too_large = true;
        context.log.gave_up(SAT, "a formula would be too large");
        if self.fallback.is_some() {
            context.warn("a formula was too large for the SAT solver, and local search ran instead");
        }
    }

    /// Starts on the next θ, unless that needs no attempt or cannot have one.
    fn begin(&mut self, context: &Context, bounds: Bounds) {
        let (theta, step) = self.aim(context.settings.goal, bounds);
        let attempt = match self.decision.pose(context, theta) {
            Posed::Query(query) => Attempt::new(context, *query),
            Posed::Answered => return,
            Posed::TooLarge => None,
        };
        match attempt {
            Some(attempt) => self.attempt = Some((attempt, step)),
            None if context.stop.is_due() => {}
            None => self.give_up(context),
        }
    }

    /// Works on the attempt, and gives the work done.
    fn advance(&mut self, context: &Context, mut attempt: Attempt, step: u64) -> u64 {
        context.list_method(SAT);
        let before = attempt.work;
        let theta = attempt.query.theta;
        let is_needless = || context.is_over() || !is_open(context, &self.decision, theta);
        let reply = attempt.advance(context, self.turn_work, &is_needless);
        self.turn_work = (2 * self.turn_work).min(TURN);
        let work = attempt.work - before;
        match reply {
            Some(reply) => deliver(context, &mut self.decision, &attempt.query, reply),
            None if step > 1 && attempt.work > PATIENCE => self.reach = step / 2,
            None => self.attempt = Some((attempt, step)),
        }
        work
    }
}

impl<D: Decision> Task for SatSearch<'_, D> {
    fn turn(&mut self, context: &Context) -> Turn {
        if self.is_too_large {
            return self.fallback.as_mut().map_or(Turn::Done, |fallback| fallback.turn(context));
        }
        let bounds = self.decision.bounds(context);
        if bounds.gap(context.settings.goal) <= u64::from(self.end == End::Value) {
            return Turn::Done;
        }
        let _timer = context.log.time(SAT);
        self.attempt.take_if(|(attempt, _)| !is_open(context, &self.decision, attempt.query.theta));
        let mut work = FIRST_WORK / 10;
        if self.attempt.is_none() && Arc::strong_count(&context.sat_tickets) > MAX_OPEN_ATTEMPTS {
            work = TURN;
        } else if self.attempt.is_none() {
            self.begin(context, bounds);
            work += self.attempt.as_ref().map_or(0, |(attempt, _)| attempt.work);
        }
        if let Some((attempt, step)) = self.attempt.take() {
            work += self.advance(context, attempt, step);
        }
        Turn::Worked { work, share: self.share(context) }
    }
}

/// Whether it is still unknown if there is a solution as good as θ.
fn is_open(context: &Context, decision: &impl Decision, theta: u64) -> bool {
    let (value, bound) = decision.bounds(context).of(context.settings.goal);
    theta != value && (value.min(bound)..=value.max(bound)).contains(&theta)
}

fn deliver(context: &Context, decision: &mut impl Decision, query: &Query, reply: Reply) {
    match reply {
        Reply::Solved(solution) => decision.accept(context, query, &solution),
        Reply::Refuted(proof) => {
            if proof.is_none() {
                context.warn(no_proof(&format!("its refutation has more than {MAX_REFUTATION_NUMBERS} numbers")));
            }
            decision.refute(context, query.bound_if_refuted(), proof);
        }
    }
}

/// Spends up to `work` on one query about θ, whatever the bounds already say of it.
pub fn ask(context: &Context, mut decision: impl Decision, theta: u64, work: u64) {
    let _timer = context.log.time(SAT);
    let Posed::Query(query) = decision.pose(context, theta) else { return };
    let Some(mut attempt) = Attempt::new(context, *query) else { return };
    context.list_method(SAT);
    if let Some(reply) = attempt.advance(context, work, &|| context.stop.is_due()) {
        deliver(context, &mut decision, &attempt.query, reply);
    }
}

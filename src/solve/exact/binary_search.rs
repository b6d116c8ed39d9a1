//! Binary search on θ with varisat.

use super::matrix_formulas;
use crate::problem::Goal;
use crate::solve::backend::cnf::{Formula, MAX_LITERALS};
use crate::solve::backend::detached::{self, Reporter};
use crate::solve::backend::sat::{self, SatOutcome};
use crate::solve::model::bounds::Bounds;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const SAT: Technique = Technique::new("SAT binary search", "sat");
/// A first question gets this many bytes of learned clauses, about half a second's worth.
const FIRST_BYTES: u64 = 1 << 20;
/// Once even the easiest question is undecided, each gets this many times as much.
const GROWTH: u64 = 4;

/// Builds a formula, on whichever thread will solve it. `None` if it is too large.
pub type FormulaMaker = Box<dyn FnOnce() -> Option<Formula> + Send>;

/// The question whether there is a solution as good as θ.
pub trait Decision: Send {
    fn bounds(&self, context: &Context) -> Bounds;
    fn maker(&self, theta: u64) -> FormulaMaker;
    /// Offers the solution that a model gives.
    fn accept(&self, context: &Context, unknowns: &[u64]);
    /// Records that no solution is better than `bound`.
    fn refute(&self, context: &Context, bound: u64);
}

/// That question for a part of the kernel.
pub struct PartDecision {
    part: PartHandle,
    goal: Goal,
}

impl PartDecision {
    pub fn new(part: PartHandle, goal: Goal) -> Self {
        Self { part, goal }
    }
}

impl Decision for PartDecision {
    fn bounds(&self, _: &Context) -> Bounds {
        self.part.bounds()
    }

    fn maker(&self, theta: u64) -> FormulaMaker {
        let (part, best) = (self.part.clone(), self.part.best());
        let (cover, packing) = (best.cover.clone(), best.packing.clone());
        match self.goal {
            Goal::Cover => Box::new(move || matrix_formulas::cover_formula(part.matrix(), &packing, theta)),
            Goal::Packing => Box::new(move || matrix_formulas::packing_formula(part.matrix(), &cover, theta)),
        }
    }

    fn accept(&self, context: &Context, unknowns: &[u64]) {
        self.part.offer(context, self.goal, unknowns);
    }

    fn refute(&self, context: &Context, bound: u64) {
        self.part.offer_bounds(context, Bounds::limit(self.goal, bound));
    }
}

/// Halves the range between a value and its bound. A question that proves too hard is put off for an easier one.
pub struct BinarySearch<'a, D> {
    decision: D,
    /// How far from the value the next question may lie.
    reach: u64,
    bytes: u64,
    /// What runs instead if the formula is too large.
    fallback: Option<Box<dyn Task + 'a>>,
    too_large: bool,
}

impl<'a, D: Decision> BinarySearch<'a, D> {
    pub fn new(decision: D, fallback: Option<Box<dyn Task + 'a>>) -> Self {
        Self { decision, reach: u64::MAX, bytes: FIRST_BYTES, fallback, too_large: false }
    }

    /// Asks for a solution as good as the best one, which is known to be optimal.
    pub fn confirm(&self, context: &Context) {
        self.ask(context, self.decision.bounds(context).of(context.settings.goal).0, &|| false);
    }

    fn ask(&self, context: &Context, theta: u64, needless: &dyn Fn() -> bool) -> SatOutcome {
        let _timer = context.log.time(SAT);
        let (maker, bytes, mut outcome) = (self.decision.maker(theta), self.bytes, SatOutcome::Undecided);
        let work = move |reporter: &Reporter<SatOutcome>| {
            reporter.send(
                maker()
                    .map_or(SatOutcome::TooLarge, |formula| sat::decide(&formula, bytes, &|| reporter.is_abandoned())),
            );
        };
        detached::run(&context.stop, needless, work, |news| outcome = news);
        if !matches!(outcome, SatOutcome::TooLarge) {
            context.list_method(SAT);
        }
        outcome
    }
}

impl<D: Decision> Task for BinarySearch<'_, D> {
    fn turn(&mut self, context: &Context) -> Turn {
        if self.too_large {
            return self.fallback.as_mut().map_or(Turn::Done, |fallback| fallback.turn(context));
        }
        let (goal, bounds) = (context.settings.goal, self.decision.bounds(context));
        let (value, step) = (bounds.of(goal).0, bounds.gap(goal).div_ceil(2).min(self.reach));
        if step == 0 {
            return Turn::Done;
        }
        let (theta, beyond) =
            if goal == Goal::Cover { (value - step, value - step + 1) } else { (value + step, value + step - 1) };
        let outcome = self.ask(context, theta, &|| context.is_over() || self.decision.bounds(context).gap(goal) == 0);
        let work = if matches!(outcome, SatOutcome::Undecided) { 500 * self.bytes } else { TURN / 1000 };
        match outcome {
            SatOutcome::Satisfied(unknowns) => self.decision.accept(context, &unknowns),
            SatOutcome::Refuted => self.decision.refute(context, beyond),
            SatOutcome::Undecided if step > 1 => self.reach = step / 2,
            SatOutcome::Undecided => {
                (self.reach, self.bytes) = (u64::MAX, self.bytes.saturating_mul(GROWTH).min(1 << 50))
            }
            SatOutcome::TooLarge => {
                self.too_large = true;
                context.log.gave_up(SAT, format_args!("a formula would have more than {MAX_LITERALS} literals"));
                if self.fallback.is_some() {
                    context.warn("a formula was too large for the SAT solver, and local search ran instead");
                }
            }
        }
        Turn::Worked { work, share: 1.0 }
    }
}

//! Binary search on θ with varisat.

mod assignment;
mod formula;
mod programs;

use std::io;

pub use assignment::Assignment;
#[cfg(test)]
pub use assignment::assignment_formula;
pub use formula::MAX_LITERALS;
pub use programs::{Formula, cover_formula, packing_formula};
use varisat::{ProofFormat, Solver};

use super::board::Board;
use super::bounds::Bounds;
use super::detached::{self, Line};
use super::kernel::Seat;
use super::schedule::{TURN, Task, Turn};
use crate::problem::Goal;

/// Builds a formula, on whichever thread will solve it. `None` if it is too large.
pub type Maker = Box<dyn FnOnce() -> Option<Formula> + Send>;

/// The question whether there is a solution as good as θ.
pub trait Decision: Send {
    fn bounds(&self, board: &Board<'_>) -> Bounds;
    fn maker(&self, theta: u64) -> Maker;
    /// Offers the solution that a model gives.
    fn accept(&self, board: &Board<'_>, unknowns: &[u64]);
    /// Records that no solution is better than `bound`.
    fn refute(&self, board: &Board<'_>, bound: u64);
}

/// That question for a part of the kernel.
pub struct PartDecision {
    seat: Seat,
    goal: Goal,
}

impl PartDecision {
    pub fn new(seat: Seat, goal: Goal) -> Self {
        Self { seat, goal }
    }
}

impl Decision for PartDecision {
    fn bounds(&self, _: &Board<'_>) -> Bounds {
        self.seat.bounds()
    }

    fn maker(&self, theta: u64) -> Maker {
        let (seat, best) = (self.seat.clone(), self.seat.part().best());
        let (cover, packing) = (best.cover.clone(), best.packing.clone());
        match self.goal {
            Goal::Cover => Box::new(move || cover_formula(seat.matrix(), &packing, theta)),
            Goal::Packing => Box::new(move || packing_formula(seat.matrix(), &cover, theta)),
        }
    }

    fn accept(&self, _: &Board<'_>, unknowns: &[u64]) {
        self.seat.offer(self.goal, unknowns);
    }

    fn refute(&self, _: &Board<'_>, bound: u64) {
        self.seat.offer_bounds(Bounds::limit(self.goal, bound));
    }
}

/// What a run of varisat came to.
pub enum Outcome {
    /// The value of each unknown.
    Satisfied(Vec<u64>),
    Refuted,
    Undecided,
    TooLarge,
}

/// varisat has no limits and no interrupt, but it stops when it cannot write its proof. So this takes the proof, and
/// fails once it has had enough, or once nobody waits.
struct Fuse<'a> {
    bytes: u64,
    abandoned: &'a dyn Fn() -> bool,
}

impl io::Write for Fuse<'_> {
    fn write(&mut self, proof: &[u8]) -> io::Result<usize> {
        self.bytes =
            self.bytes.checked_sub(proof.len() as u64).filter(|_| !(self.abandoned)()).ok_or(io::ErrorKind::Other)?;
        Ok(proof.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Solves `formula`, giving up after `bytes` of learned clauses.
pub fn decide(formula: &Formula, bytes: u64, abandoned: &dyn Fn() -> bool) -> Outcome {
    let mut solver = Solver::new();
    solver.write_proof(Fuse { bytes, abandoned }, ProofFormat::BinaryDrat);
    solver.add_formula(&formula.cnf);
    match solver.solve().map(|_| solver.model()) {
        Ok(Some(model)) => {
            let mut values = vec![false; formula.cnf.var_count()];
            model.iter().for_each(|literal| values[literal.index()] = literal.is_positive());
            let value =
                |terms: &formula::Terms| terms.iter().filter(|term| values[term.0.index()]).map(|term| term.1).sum();
            Outcome::Satisfied(formula.unknowns.iter().map(value).collect())
        }
        Ok(None) => Outcome::Refuted,
        Err(_) => Outcome::Undecided,
    }
}

/// Halves the range between a value and its bound. A question that proves too hard is put off for an easier one.
pub struct Bisection<'a, D> {
    decision: D,
    /// How far from the value the next question may lie.
    reach: u64,
    bytes: u64,
    /// What runs instead if the formula is too large.
    fallback: Option<Box<dyn Task + 'a>>,
    too_large: bool,
}

impl<'a, D: Decision> Bisection<'a, D> {
    pub fn new(decision: D, fallback: Option<Box<dyn Task + 'a>>) -> Self {
        Self { decision, reach: u64::MAX, bytes: 1 << 20, fallback, too_large: false }
    }

    /// Asks for a solution as good as the best one, which is known to be optimal.
    pub fn confirm(&self, board: &Board<'_>) {
        self.ask(board, self.decision.bounds(board).of(board.settings.goal).0, &|| false);
    }

    fn ask(&self, board: &Board<'_>, theta: u64, needless: &dyn Fn() -> bool) -> Outcome {
        let (maker, bytes, mut outcome) = (self.decision.maker(theta), self.bytes, Outcome::Undecided);
        let work = move |line: &Line<Outcome>| {
            line.send(maker().map_or(Outcome::TooLarge, |formula| decide(&formula, bytes, &|| line.is_abandoned())));
        };
        detached::run(board.stop, needless, work, |news| outcome = news);
        if !matches!(outcome, Outcome::TooLarge) {
            board.note("sat");
        }
        outcome
    }
}

impl<D: Decision> Task for Bisection<'_, D> {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        if self.too_large {
            return self.fallback.as_mut().map_or(Turn::Done, |fallback| fallback.turn(board));
        }
        let (goal, bounds) = (board.settings.goal, self.decision.bounds(board));
        let (value, step) = (bounds.of(goal).0, bounds.gap(goal).div_ceil(2).min(self.reach));
        if step == 0 {
            return Turn::Done;
        }
        let (theta, beyond) =
            if goal == Goal::Cover { (value - step, value - step + 1) } else { (value + step, value + step - 1) };
        let outcome = self.ask(board, theta, &|| board.is_over() || self.decision.bounds(board).gap(goal) == 0);
        let work = if matches!(outcome, Outcome::Undecided) { 500 * self.bytes } else { TURN / 1000 };
        match outcome {
            Outcome::Satisfied(unknowns) => self.decision.accept(board, &unknowns),
            Outcome::Refuted => self.decision.refute(board, beyond),
            Outcome::Undecided if step > 1 => self.reach = step / 2,
            Outcome::Undecided => (self.reach, self.bytes) = (u64::MAX, self.bytes.saturating_mul(4).min(1 << 50)),
            Outcome::TooLarge => {
                self.too_large = true;
                if self.fallback.is_some() {
                    board.warn("a formula was too large for the SAT solver, and local search ran instead");
                }
            }
        }
        Turn::Worked { work, share: 1.0 }
    }
}

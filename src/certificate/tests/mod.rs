//! The checker against brute force, and on inputs that are too large to list.

mod agreement;
mod large;
mod small;
mod stopping;

pub use small::{Small, lists, vertices};

use super::{Certificates, Checker, Fault, Proved};
use crate::problem::{Goal, Problem};

/// A checker that is never interrupted.
pub fn checker(problem: &Problem) -> Checker<'_> {
    Checker::new(problem, &|_| false)
}

pub fn check(problem: &Problem, goal: Goal, certificates: &Certificates) -> Result<Proved, Fault> {
    checker(problem).check(goal, certificates)
}

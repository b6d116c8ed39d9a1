//! The solver and each of its techniques against brute force, on small random problems.

mod colourings;
mod dropping;
mod formulas;
mod graph_bounds;
mod graph_searches;
mod layout;
mod log;
mod methods;
mod pricing;
mod searches;
mod steering;

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::certificate::Proved;
use crate::certificate::tests::{Small, check, checker};
use crate::graph::Vertex;
use crate::method::Method;
use crate::problem::Goal;
use crate::solve::model::kernel::Extent;

fn settings(goal: Goal, method: Method, reduce: bool) -> Settings {
    let (time_limit, stopping_rule) = (Duration::from_secs(120), StoppingRule::default());
    Settings { goal, method, reduce, time_limit, threads: 1, seed: 0, stopping_rule }
}

fn solve(
    problem: &Problem,
    settings: &Settings,
    control: &Control,
    checkpoint: Option<&mut dyn FnMut(Answer)>,
) -> Result<Answer, SolveError> {
    super::solve(&Arc::new(problem.clone()), None, settings, control, &|_| (), checkpoint).map(|(answer, ())| answer)
}

/// The best answer of a solve that is under way.
fn so_far(context: &Context) -> Answer {
    answer::so_far(context, &|_| false).unwrap()
}

/// The context of a solve that has no deadline.
fn context_of(problem: &Problem, settings: &Settings) -> Context {
    Context::new(Arc::new(problem.clone()), *settings, Stop::default())
}

/// All the rows of a problem, with nothing reduced.
fn remainder_of(problem: &Problem) -> model::remainder::Remainder {
    use reduce::leftover::{Leftover, ReduceSettings, what_is_left};
    let how = ReduceSettings { reduce: false, max_rows: 1 << 24, threads: 1, stop: &Stop::default() };
    let vertices: Vec<Vertex> = problem.graph.vertices().collect();
    match what_is_left(problem, &vertices, &mut Default::default(), &how) {
        Leftover::Listed(remainder) => remainder,
        Leftover::Unlisted(..) => panic!("not listed"),
    }
}

/// Solves, and checks the certificates.
fn solved(problem: &Problem, settings: &Settings) -> (Answer, Proved) {
    let answer = solve(problem, settings, &Control::default(), None).unwrap();
    let proved = check(problem, settings.goal, &answer.checked.certificates)
        .unwrap_or_else(|fault| panic!("{fault:?}: {problem:?}"));
    assert_eq!(proved, answer.checked.proved);
    (answer, proved)
}

/// A problem of middling density, or a few edges short of complete, where the reductions often leave something.
fn stubborn(rng: &mut Rng, heaviest: u64) -> Small {
    let (size, t) = (rng.u32(5..=8), rng.usize(1..=4));
    let density = [0.0, 0.45, 0.7, 0.8, 0.85][t];
    let edges: Vec<_> = (0..size).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|_| rng.f64() < density).collect();
    explicit(Small::with_random_weights(rng, size, &edges, t, heaviest))
}

fn explicit(mut small: Small) -> Small {
    small.problem = small.problem.built().unwrap().into_owned();
    small
}

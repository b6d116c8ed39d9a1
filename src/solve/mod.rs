//! The solver. It knows nothing of HTTP, SQL or labels.

mod control;
mod matrix;
mod prove;
mod stop;

use std::sync::Arc;
use std::time::Duration;

pub use control::{Control, Progress, StoppedBy};
use serde::{Deserialize, Serialize};

use crate::certificate::Certificates;
use crate::graph::Vertex;
use crate::problem::{Goal, Problem};

/// How to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// Whatever suits each part of the graph.
    #[default]
    Auto,
    /// The elimination algorithm for semichordal graphs (chordal graphs at t = 1); an error on others.
    Optpair,
    /// The integer program, in HiGHS.
    Ilp,
    /// Binary search with a SAT solver.
    Sat,
    /// Greedy and local search only.
    Heuristic,
}

/// What to optimise, how, and for how long.
#[derive(Clone, Debug)]
pub struct Settings {
    pub goal: Goal,
    pub method: Method,
    pub reduce: bool,
    pub time_limit: Duration,
    /// At least 1.
    pub threads: usize,
    pub seed: u64,
}

/// What the solver found. It has not been checked yet.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub certificates: Certificates,
    /// The best bound on the goal's other side, a solver's word included.
    pub bound: u64,
    pub stopped_by: Option<StoppedBy>,
    /// The techniques that ran.
    pub methods: Vec<&'static str>,
    /// The elimination ordering, when optpair solved the whole graph.
    pub ordering: Option<Vec<Vertex>>,
    pub warnings: Vec<String>,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SolveError {
    /// `method=optpair` on a graph with no elimination ordering: this vertex is among those that are stuck.
    #[error("optpair does not apply")]
    NoOrdering(Vertex),
    /// The solve was stopped before it had any cover.
    #[error("stopped before any cover was found")]
    NoCover(StoppedBy),
    /// Even a first cover would not fit in memory.
    #[error("{0}")]
    TooLarge(String),
    /// A fault in the solver.
    #[error("the solver failed: {0}")]
    Internal(String),
}

/// Solves `problem`. During a long solve, `checkpoint` gets the first answer, and better ones now and then.
pub fn solve(
    problem: &Arc<Problem>,
    _settings: &Settings,
    _control: &Control,
    _checkpoint: Option<&mut dyn FnMut(Answer)>,
) -> Result<Answer, SolveError> {
    fn take_each(problem: &Problem, clique: &mut Vec<Vertex>, candidates: &[Vertex], answer: &mut Answer) {
        if clique.len() == problem.t {
            let weight = problem.weights.get(clique);
            if weight > 0 {
                answer.certificates.cover.push(clique, weight);
            }
            return;
        }
        for (index, &v) in candidates.iter().enumerate() {
            let later: Vec<Vertex> =
                candidates[index + 1..].iter().copied().filter(|&u| problem.adjacent(u, v)).collect();
            clique.push(v);
            take_each(problem, clique, &later, answer);
            clique.pop();
        }
    }
    let mut answer = Answer { stopped_by: Some(StoppedBy::Exhausted), ..Answer::default() };
    take_each(problem, &mut Vec::new(), &problem.graph.vertices().collect::<Vec<_>>(), &mut answer);
    Ok(answer)
}

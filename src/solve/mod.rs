//! The solver. It knows nothing of HTTP, SQL or labels.

mod anneal;
mod assemble;
mod board;
mod bounds;
mod certify;
mod colouring;
mod control;
mod detached;
mod forced;
mod highs;
mod kernel;
mod listing;
mod matrix;
mod optpair;
mod part;
mod pipeline;
mod plan;
mod prove;
mod reduce;
mod remainder;
mod reserve;
pub mod sat;
mod schedule;
mod stop;
mod supervise;
mod taken;
#[cfg(test)]
mod tests;
mod union_find;
mod unlisted;
mod walk;

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use board::Board;
pub use certify::NO_PROOF;
pub use control::{Control, Progress, StoppedBy};
pub use listing::{Listed, list_all};
pub use matrix::Matrix;
pub use part::greedy;
use pipeline::{Pipeline, SERIAL_EDGES};
use serde::{Deserialize, Serialize};
pub use stop::Stop;

use crate::certificate::Certificates;
use crate::graph::Vertex;
use crate::graph::cliques::subsets;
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
    /// Local search guided by the linear program, with no exact solver.
    Heuristic,
}

impl Method {
    /// Whether it names one of the two outside solvers.
    fn is_named(self) -> bool {
        matches!(self, Self::Ilp | Self::Sat)
    }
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
#[derive(Clone, Debug)]
pub struct Answer {
    pub certificates: Certificates,
    /// The best bound on the goal's other side, a solver's word included.
    pub bound: u64,
    /// Why it ended, in case the bound was not met.
    pub stopped_by: StoppedBy,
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
    settings: &Settings,
    control: &Control,
    checkpoint: Option<&mut dyn FnMut(Answer)>,
) -> Result<Answer, SolveError> {
    // The answer must still be assembled and checked, which on a large graph takes seconds.
    let reserve = Duration::from_nanos(600 * problem.graph.edge_count() as u64).min(settings.time_limit / 8);
    let stop = Stop::new(control, settings.time_limit - reserve);
    let record = Arc::new(OnceLock::new());
    let ordering = if checkpoint.is_none() && is_small(problem) {
        Pipeline { problem, settings, stop: &stop, budgets: None, record: &record }.run()?
    } else {
        supervise::run(problem, settings, &stop, &record, checkpoint)?
    };
    let record = Arc::unwrap_or_clone(record).into_inner();
    let board = record.map(|record| Board { problem, settings, stop: &stop, record });
    let answer = board.inspect(|board| board.set_phase("checking")).and_then(Board::into_answer);
    Ok(Answer { ordering, ..answer.ok_or_else(|| SolveError::Internal("it ended without a cover".to_owned()))? })
}

/// Whether every step is so short that the solve needs no watching.
fn is_small(problem: &Problem) -> bool {
    let edges = problem.graph.edge_count();
    // No graph has more t-cliques than a complete one with as many edges.
    let size = (2 * edges).isqrt() + 2;
    edges < SERIAL_EDGES && !problem.implicit_complement && (size < problem.t || subsets(size, problem.t) < 1e5)
}

/// The greatest common divisor.
fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

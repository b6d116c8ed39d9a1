//! Why a solve can end without an answer.

use crate::certificate::Fault;
use crate::diagnostic::Diagnostic;
use crate::graph::Vertex;
use crate::progress::StoppedBy;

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
    TooLarge(Box<Diagnostic>),
    /// One of its certificates does not hold, which is a fault in the solver.
    #[error("the solver's answer failed its check")]
    Wrong(Fault),
    /// Another fault in the solver.
    #[error("the solver failed: {0}")]
    Internal(String),
}

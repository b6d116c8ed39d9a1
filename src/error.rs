//! The library's one error type.

/// Why a graph could not be read, solved or verified. The message names the line, field or vertex at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph, an option or a weight is wrong.
    #[error("{0}")]
    Input(String),
    /// The input is past a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// The solve ended before it had any cover, or a check was stopped before it ended.
    #[error("{0}")]
    NoAnswer(String),
    /// A claim of the result to verify does not hold.
    #[error("{0}")]
    FalseClaim(String),
    /// A fault in ktcover itself, or a failure to write its output.
    #[error("{0}")]
    Internal(String),
}

//! How far a solve has come, and why it ended.

use serde::{Deserialize, Serialize};

/// Why a solve ended before its value met its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StoppedBy {
    /// The time limit passed.
    TimeLimit,
    /// The user stopped it.
    Cancel,
    /// It reached its memory cap.
    MemoryLimit,
    /// The chosen method had nothing left to try.
    Exhausted,
}

/// How far a solve has come.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[non_exhaustive]
pub struct Progress {
    /// What the solver is doing, in a word.
    pub phase: String,
    /// The best value so far.
    pub value: Option<u64>,
    /// The best bound so far.
    pub bound: Option<u64>,
}

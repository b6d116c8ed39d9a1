//! The `method` option.

use serde::{Deserialize, Serialize};

/// How to solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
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
    /// A search for the best size with a SAT solver, whose refutations are the proof.
    Sat,
    /// Local search guided by the linear program, with no exact solver.
    Heuristic,
}

impl Method {
    /// Its name as an option's value.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Optpair => "optpair",
            Self::Ilp => "ilp",
            Self::Sat => "sat",
            Self::Heuristic => "heuristic",
        }
    }

    /// Whether it names one of the two outside solvers.
    pub(crate) fn is_named(self) -> bool {
        matches!(self, Self::Ilp | Self::Sat)
    }
}

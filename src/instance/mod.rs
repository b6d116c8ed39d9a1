//! A labelled graph with its options: the library's way in.

mod analyze;
mod letters;
mod model;
mod read;
mod refutations;
mod solve;
mod start;
mod verify;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use read::{PValues, Request};
pub use verify::Verdict;
pub(crate) use verify::Verification;

use crate::graph::{Graph, Labels};
use crate::options::Options;
use crate::problem::Problem;

/// A graph, its labels and weights, and the options to solve it with.
#[derive(Debug)]
pub struct Instance {
    pub(crate) problem: Arc<Problem>,
    pub(crate) labels: Labels,
    pub(crate) options: Options,
    pub(crate) p_values: PValues,
    /// What was odd about the input.
    pub(crate) warnings: Vec<String>,
}

impl Instance {
    /// The graph as it was given, before `complement` was applied.
    pub(crate) fn input_graph(&self) -> Cow<'_, Graph> {
        match &self.problem.conflicts {
            Some(conflicts) => conflicts.lists(),
            None if self.options.complement => Cow::Owned(self.problem.graph.complement()),
            None => Cow::Borrowed(&self.problem.graph),
        }
    }
}

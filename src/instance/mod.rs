//! A labelled graph with its options: the library's way in.

mod analyze;
mod letters;
mod model;
mod preview;
mod read;
mod refutations;
mod room;
mod solve;
mod start;
mod stored;
mod verify;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use preview::Preview;
pub(crate) use read::{PValues, Request};
pub(crate) use stored::Stored;
pub use verify::Verdict;
pub(crate) use verify::Verification;

use crate::diagnostic::Diagnostic;
use crate::formats::InputReport;
use crate::graph::{Graph, Labels};
use crate::options::Options;
use crate::problem::Problem;
use crate::report::GraphSize;

/// A graph, its labels and weights, and the options to solve it with.
#[derive(Debug)]
pub struct Instance {
    pub(crate) problem: Arc<Problem>,
    pub(crate) labels: Labels,
    pub(crate) options: Options,
    pub(crate) p_values: PValues,
    /// How the file was read, if there was one.
    pub(crate) input: Option<InputReport>,
    /// What was odd about the input.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Instance {
    /// The size of the graph to cover.
    pub(crate) fn size(&self) -> GraphSize {
        GraphSize { vertices: self.problem.graph.vertex_count(), edges: self.problem.edge_count() }
    }

    /// The graph as it was given, before `complement` was applied.
    pub(crate) fn input_graph(&self) -> Cow<'_, Graph> {
        match &self.problem.conflicts {
            Some(conflicts) => conflicts.lists(),
            None if self.options.complement => Cow::Owned(self.problem.graph.complement()),
            None => Cow::Borrowed(&self.problem.graph),
        }
    }
}

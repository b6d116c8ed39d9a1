//! A job's graph, for the page to draw.

use serde::Serialize;

use crate::graph::{Label, Vertex};
use crate::instance::Instance;
use crate::jobs::job::{Failure, FailureKind};
use crate::report::Report;

/// The most edges that a drawing holds.
const MAX_DRAWN_EDGES: u64 = 2_000_000;

/// A job's graph.
#[derive(Debug, Serialize, utoipa::ToSchema)]
pub struct Drawing {
    /// The vertices' labels, in the order of the file.
    vertices: Vec<Label>,
    /// Each edge once, as two positions in `vertices`, counted from 0.
    #[schema(value_type = Vec<Vec<u32>>)]
    edges: Vec<(Vertex, Vertex)>,
    /// Present if the job's file is no longer read as it was, and its result shows only these vertices and edges.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

impl Drawing {
    /// With `input`, the graph as it was before `complement`.
    pub(super) fn of(instance: &Instance, input: bool, report: Option<&Report>) -> Self {
        Self {
            vertices: instance.labels.all().to_vec(),
            edges: instance.known_graph(input, report).edges().collect(),
            partial: report.is_some_and(|report| instance.is_part_of(report)),
        }
    }

    /// Refuses a graph that has too many edges.
    pub fn admit(edges: u64) -> Result<(), Failure> {
        if edges <= MAX_DRAWN_EDGES {
            return Ok(());
        }
        Err(FailureKind::TooLarge.because(format!("the graph has {edges} edges, past the limit of {MAX_DRAWN_EDGES}")))
    }
}

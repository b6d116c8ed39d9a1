//! From a file's edges to a simple graph, with a count of all that was dropped on the way.

use crate::diagnostic::Diagnostic;
use crate::formats::input::InputReport;
use crate::formats::words::counted;
use crate::graph::cache::CACHED_EDGES;
use crate::graph::{BitGraph, CompactGraph, Graph, Label, Labels, Lists, Vertex};
use crate::parallel;

/// With fewer edges than this, the graph is built before another thread has woken.
const SERIAL_EDGES: usize = if cfg!(test) { 8 } else { 20_000 };

/// What an attribute belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Vertex,
    Edge,
}

/// The weight that the file gives an edge, or a vertex if both ends are the same.
#[derive(Clone, Copy, Debug)]
pub struct FileWeight {
    /// The smaller end comes first.
    pub ends: [Vertex; 2],
    pub weight: u64,
    /// Where in the file.
    pub at: usize,
}

/// What a file says. It borrows nothing, so the text can be freed before the graph is built.
#[derive(Debug)]
pub struct Parsed {
    pub(super) labels: Vec<Label>,
    pub(super) edges: Vec<(Vertex, Vertex)>,
    pub(super) edge_bits: Option<BitGraph>,
    pub(super) weights: Vec<FileWeight>,
    pub(super) weighted: Option<Holder>,
    pub(super) warnings: Vec<Diagnostic>,
    pub input: InputReport,
    pub(super) directed: usize,
    pub(super) mirrored: bool,
}

/// A file's graph.
#[derive(Debug, Default)]
pub struct Loaded {
    pub graph: CompactGraph,
    pub labels: Labels,
    /// In increasing order of their ends, each once.
    pub weights: Vec<FileWeight>,
    pub warnings: Vec<Diagnostic>,
    pub input: InputReport,
}

impl Parsed {
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub fn into_graph(self) -> Loaded {
        let Self { labels, edges, edge_bits, weights, mut warnings, input, .. } = self;
        if let Some(graph) = edge_bits {
            return Loaded { graph: CompactGraph::Bits(graph), labels: Labels::new(labels), weights, warnings, input };
        }
        // Where the edges fit the cache, a spare thread counts the repeats before it is known that there are any.
        let is_early = (SERIAL_EDGES..CACHED_EDGES).contains(&edges.len());
        let (count, loops) = (labels.len(), || edges.iter().filter(|(u, v)| u == v).count());
        let tally = || (loops(), is_early.then(|| repeated_arcs(count, &edges)));
        let (graph, (loops, repeats)) = parallel::both(is_early, || Graph::from_edges(count, &edges), tally);
        let merged = edges.len() - loops - graph.edge_count();
        let repeats = if merged == 0 { 0 } else { repeats.unwrap_or_else(|| repeated_arcs(count, &edges)) };
        let both_ways = merged - repeats;
        let one_way = graph.edge_count() - both_ways;
        let mut warn = |cause: String| warnings.push(cause.into());
        if self.directed > 0 && both_ways > 0 {
            let (edges, pairs) = (counted(self.directed, "edge"), counted(both_ways, "opposite pair"));
            warn(format!("ignored the direction of {edges}, and merged {pairs}"));
        } else if self.directed > 0 {
            warn(format!("ignored the direction of {}", counted(self.directed, "edge")));
        } else if self.mirrored && both_ways > 0 && one_way > 0 {
            warn(format!("ignored direction: kept {} listed from one end only", counted(one_way, "edge")));
        } else if !self.mirrored && both_ways > 0 {
            warn(format!("ignored direction: merged {} repeated in both directions", counted(both_ways, "edge")));
        }
        if loops > 0 {
            warn(format!("dropped {}", counted(loops, "self-loop")));
        }
        if repeats > 0 {
            warn(format!("merged {}", counted(repeats, "repeated edge")));
        }
        let unweighted = match self.weighted {
            Some(Holder::Edge) => Some((graph.edge_count() - weights.len(), "edge")),
            Some(Holder::Vertex) => Some((labels.len() - weights.len(), "vertex")),
            None => None,
        };
        if let Some((count @ 1.., noun)) = unweighted {
            warn(format!("gave the default weight to {} with no weight", counted(count, noun)));
        }
        Loaded { graph: CompactGraph::Lists(graph), labels: Labels::new(labels), weights, warnings, input }
    }
}

/// How many edges repeat an earlier one in the same direction, self-loops apart.
fn repeated_arcs(vertices: usize, edges: &[(Vertex, Vertex)]) -> usize {
    // Most files keep each source's edges together, and need no regrouping.
    let mut seen = vec![false; vertices];
    let is_grouped =
        edges.chunk_by(|a, b| a.0 == b.0).all(|run| !std::mem::replace(&mut seen[run[0].0 as usize], true));
    let mut last_source = vec![Vertex::MAX; vertices];
    let mut is_repeat = |u: Vertex, v: Vertex| u != v && std::mem::replace(&mut last_source[v as usize], u) == u;
    if is_grouped {
        return edges.iter().filter(|&&(u, v)| is_repeat(u, v)).count();
    }
    let targets = Lists::grouped(vertices, edges.iter().copied());
    targets.iter().zip(0..).map(|(list, u)| list.iter().filter(|&&v| is_repeat(u, v)).count()).sum()
}

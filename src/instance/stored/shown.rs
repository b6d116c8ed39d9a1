//! As much of an instance as its result shows. A cover of all edges shows the whole graph, and other results a part.

use std::borrow::Cow;

use super::order;
use crate::error::Error;
use crate::formats::Loaded;
use crate::graph::{CompactGraph, Graph, Label, Labels, Lists, Vertex};
use crate::instance::{Instance, Request};
use crate::options::{CliqueWeight, Options};
use crate::report::Report;

impl Instance {
    /// An instance to write the result with, and never to solve. Its edges are those within the cover's cliques, or for a
    /// colouring those of the clique that bounds it.
    pub(super) fn shown_by(report: &Report, options: Options, request: Request<'_>) -> Result<Self, Error> {
        let labels = Labels::new(order::vertices(report, request, &options));
        let cover = numbered(&labels, report.cover.cliques.iter().map(|clique| &clique.vertices));
        let packing = numbered(&labels, report.packing.cliques.iter());
        let (complement, is_colouring) = (options.complement, options.complement && options.t == 1);
        let graph = if is_colouring { joined(&labels, [packing.items()]) } else { joined(&labels, cover.iter()) };
        let build = |options: Options, weights_file| {
            let labels = Labels::new(labels.all().to_vec());
            let loaded = Loaded { graph: CompactGraph::Lists(graph.clone()), labels, ..Loaded::default() };
            let mut instance =
                Self::build(loaded, Options { complement: is_colouring, ..options }, None, weights_file)?;
            instance.options.complement = complement;
            Ok(instance)
        };
        // Weights that were given outside the file are still at hand.
        if options.weight.is_none()
            && let Ok(instance) = build(options.clone(), request.weights_file)
            && instance.bears_out(report)
        {
            return Ok(instance);
        }
        let weighted: Lists = match options.t {
            1 => graph.vertices().map(|v| [v]).collect(),
            2 => graph.edges().map(|(u, v)| [u, v]).collect(),
            _ => packing,
        };
        let weights = times_held(&weighted, &cover, report, &labels);
        build(Options { weights, default_weight: 0, ..options }, None)
    }

    /// Whether this is only a part of the graph that the result answers.
    pub(crate) fn is_part_of(&self, report: &Report) -> bool {
        self.size() != report.graph
    }

    /// The graph to cover, or with `input` the one before `complement`, with only the edges that it is known to have.
    pub(crate) fn known_graph(&self, input: bool, report: Option<&Report>) -> Cow<'_, Graph> {
        let is_colouring = self.problem.conflicts.is_some();
        // The complement of a part of a graph has edges that the complement of the whole lacks.
        match report.filter(|report| self.is_part_of(report)) {
            Some(report) if is_colouring && !input => {
                let cover = numbered(&self.labels, report.cover.cliques.iter().map(|clique| &clique.vertices));
                Cow::Owned(joined(&self.labels, cover.iter()))
            }
            Some(report) if !is_colouring && input && self.options.complement && !self.has_all_edges(report) => {
                Cow::Owned(joined(&self.labels, []))
            }
            _ if input => self.input_graph(),
            _ => self.problem.built_graph(),
        }
    }

    /// Whether it lacks at most some isolated vertices of the graph that the result answers.
    pub(crate) fn has_all_edges(&self, report: &Report) -> bool {
        self.size().edges == report.graph.edges
    }
}

fn numbered<'a>(labels: &Labels, sets: impl Iterator<Item = &'a Vec<Label>>) -> Lists {
    sets.map(|set| set.iter().filter_map(|label| labels.find(label)).collect::<Vec<_>>()).collect()
}

/// The graph in which just these sets are cliques.
fn joined<'a>(labels: &Labels, cliques: impl IntoIterator<Item = &'a [Vertex]>) -> Graph {
    let mut edges = Vec::new();
    for clique in cliques {
        for (index, &u) in clique.iter().enumerate() {
            edges.extend(clique[..index].iter().map(|&v| (u, v)));
        }
    }
    Graph::from_edges(labels.all().len(), &edges)
}

/// How often the cover holds each t-clique. That is at least its weight, and for a packed one just its weight if cover
/// and packing are equal.
fn times_held(t_cliques: &Lists, cover: &Lists, report: &Report, labels: &Labels) -> Vec<CliqueWeight> {
    let holders = cover.transposed(labels.all().len());
    let weigh = |t_clique: &[Vertex]| {
        let holds_all = |holder: &&u32| t_clique.iter().all(|&v| holders[v as usize].binary_search(holder).is_ok());
        let holding = holders[t_clique[0] as usize].iter().filter(holds_all);
        let weight = holding.map(|&holder| report.cover.cliques[holder as usize].multiplicity).sum();
        CliqueWeight { clique: labels.of(t_clique), weight }
    };
    t_cliques.iter().map(weigh).collect()
}

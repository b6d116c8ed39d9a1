//! Stands in for the library's `Instance`, which needs the solver. The vertices are small numbers.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::certificate::Cover;
use crate::error::Error;
use crate::graph::{CompactGraph, Graph, Label, Labels, Lists, Vertex};
use crate::problem::{Problem, Weights};
use crate::report::{CoverClique, Report};

#[derive(Deserialize)]
pub struct Request {
    graph: Edges,
    t: u8,
    #[serde(default)]
    complement: bool,
    #[serde(default)]
    weights: Vec<Weight>,
    pub result: Report,
}

#[derive(Deserialize)]
struct Edges {
    edges: Vec<(u8, u8)>,
}

#[derive(Deserialize)]
struct Weight {
    clique: Vec<Vertex>,
    weight: u32,
}

pub struct Instance {
    pub problem: Problem,
    pub labels: Labels,
}

impl Instance {
    /// `None` for a request that the library would refuse, or that has `complement` above t = 1.
    pub fn of(request: &Request) -> Option<Self> {
        let edges: Vec<(Vertex, Vertex)> = request.graph.edges.iter().map(|&(u, v)| (u.into(), v.into())).collect();
        let count = edges.iter().map(|&(u, v)| u.max(v) + 1).max()?;
        let graph = Graph::from_edges(count as usize, &edges);
        let mut problem = match (request.t, request.complement) {
            (1, true) => Problem::colouring(CompactGraph::Lists(graph), Weights::uniform(1)),
            (1.., false) => Problem::new(graph, request.t.into(), Weights::uniform(1)),
            _ => return None,
        };
        let mut weights = BTreeMap::new();
        for Weight { clique, weight } in &request.weights {
            let is_set =
                clique.len() == problem.t && clique.is_sorted_by(|u, v| u < v) && clique[problem.t - 1] < count;
            if !is_set || !clique.iter().all(|&u| clique.iter().all(|&v| u == v || problem.adjacent(u, v))) {
                return None;
            }
            weights.insert(&clique[..], u64::from(*weight));
        }
        let values: Vec<u64> = weights.values().copied().collect();
        problem.weights = Weights::new(1, &weights.into_keys().collect(), &values);
        Some(Self { problem, labels: Labels::new((0..count).map(Label::from).collect()) })
    }

    pub fn sets_named<'a>(&self, sets: impl IntoIterator<Item = &'a Vec<Label>>, field: &str) -> Result<Lists, Error> {
        let vertex = |label| self.labels.find(label).ok_or_else(|| Error::false_claim(field));
        sets.into_iter().map(|set| set.iter().map(vertex).collect::<Result<Vec<_>, _>>()).collect()
    }

    pub fn cover_named(&self, cliques: &[CoverClique], field: &str) -> Result<Cover, Error> {
        let multiplicities = cliques.iter().map(|clique| clique.multiplicity).collect();
        Ok(Cover { cliques: self.sets_named(cliques.iter().map(|clique| &clique.vertices), field)?, multiplicities })
    }
}

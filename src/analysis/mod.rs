//! What can be said of a graph without solving it: counts, elimination orderings, 3-wheels and upper bounds.

mod bounds;
mod counts;
mod document;
mod eliminated;
mod wheel;

use std::time::{Duration, Instant};

pub use bounds::{BoundStatus, UpperBound};
pub use document::{Analysis, Wheel, WheelCondition};
use eliminated::Eliminated;

use crate::diagnostic::{self, Diagnostic};
use crate::graph::degeneracy::{Degeneracy, Ordered};
use crate::graph::elimination::Rule;
use crate::graph::{Graph, Labels};
use crate::problem::Weights;

/// Describes `graph`. What is not settled within `time_limit` is left unknown, with a warning.
pub fn analyze(graph: &Graph, t: usize, weights: &Weights, labels: &Labels, time_limit: Duration) -> Analysis {
    let deadline = Deadline::after(time_limit);
    let mut warnings = Vec::new();

    let simplicial = Eliminated::by(graph, Rule::Simplicial);
    let chordal = simplicial.is_whole();
    let wider = (!chordal).then(|| Eliminated::by(graph, Rule::Semichordal));
    let eliminated = wider.as_ref().unwrap_or(&simplicial);
    let (elimination, semichordal) = (&eliminated.elimination, eliminated.is_whole());
    let stuck = Ordered::new(graph, &elimination.stuck);

    // Each search may use half of the time that is left, so that a slow one does not starve the rest.
    let short_rim = match &eliminated.triangle_rim {
        Some(found) => Ok(Some(found.clone())),
        None => wheel::with_triangle_rim(&stuck, &deadline.half()),
    };
    let long_rim = wheel::with_long_rim(graph, &simplicial.elimination.stuck, &deadline.half());
    let any_rim = match (&long_rim, &short_rim) {
        (Ok(Some(_)), _) | (_, Ok(None)) => long_rim.clone(),
        _ => short_rim,
    };
    let mut condition = |found: Result<Option<wheel::Found>, Unknown>, what: &str| {
        let found = known(found, what, &mut warnings);
        let label =
            |found: wheel::Found| Wheel { centre: labels.get(found.centre).clone(), rim: labels.of(&found.rim) };
        WheelCondition { free: found.as_ref().map(Option::is_none), witness: found.flatten().map(label) }
    };
    let three_wheel = condition(any_rim, "whether there is a 3-wheel");
    let long_three_wheel = condition(long_rim, "whether there is a 3-wheel with a rim of 4 or more");

    let cliques = |size: usize| counts::cliques(graph, eliminated, &stuck, size, &deadline.half());
    let triangles = cliques(3);
    let t_cliques = if t == 3 { triangles } else { cliques(t) };
    let maximal = counts::maximal_cliques(eliminated, &stuck, &deadline);
    let maximal = known(maximal, "the number of maximal cliques", &mut warnings);

    let degrees = || graph.vertices().map(|v| graph.degree(v));
    let min_degree = degrees().min().unwrap_or(0);
    let max_weight = weights.listed().map(|(_, weight)| weight).fold(weights.default_weight(), u64::max);
    Analysis {
        t,
        vertices: graph.vertex_count(),
        edges: graph.edge_count() as u64,
        components: counts::components(graph),
        min_degree,
        max_degree: degrees().max().unwrap_or(0),
        degeneracy: Degeneracy::of(graph).cores.into_iter().max().unwrap_or(0) as usize,
        triangles: known(triangles, "the number of triangles", &mut warnings),
        t_cliques: known(t_cliques, "the number of t-cliques", &mut warnings),
        maximal_cliques: maximal.map(|(count, _)| count),
        clique_number: maximal.map(|(_, largest)| largest),
        chordal,
        semichordal,
        optpair_applies: if t == 1 { chordal } else { semichordal },
        ordering: semichordal.then(|| labels.of(&elimination.ordering)),
        stuck: (!semichordal).then(|| labels.of(&elimination.stuck)),
        three_wheel,
        long_three_wheel,
        max_weight,
        bounds: bounds::all(graph, min_degree, t, max_weight),
        input: None,
        warnings: diagnostic::texts(&warnings),
        diagnostics: warnings,
    }
}

/// Why a question is left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
enum Unknown {
    #[error("the time limit passed")]
    OutOfTime,
    #[error("there are too many")]
    TooMany,
}

fn known<T>(answer: Result<T, Unknown>, what: &str, warnings: &mut Vec<Diagnostic>) -> Option<T> {
    answer.map_err(|why| warnings.push(format!("{what} is unknown: {why}").into())).ok()
}

/// When a search gives up.
#[derive(Clone, Copy)]
struct Deadline {
    start: Instant,
    allowed: Duration,
}

impl Deadline {
    fn after(allowed: Duration) -> Self {
        Self { start: Instant::now(), allowed }
    }

    fn half(&self) -> Self {
        Self::after(self.allowed.saturating_sub(self.start.elapsed()) / 2)
    }

    fn check(&self) -> Result<(), Unknown> {
        if self.start.elapsed() < self.allowed { Ok(()) } else { Err(Unknown::OutOfTime) }
    }
}

//! The analysis document, and its forms as text.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::bounds::{BoundStatus, UpperBound};
use crate::diagnostic::Diagnostic;
use crate::formats::InputReport;
use crate::graph::Label;

/// How many labels of a list the summary shows.
const SHOWN: usize = 20;

/// What is known of a graph without solving it. A null count is unknown, and a warning says why.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Analysis {
    /// The size of the cliques that `t_cliques`, `optpair_applies` and `bounds` are about.
    pub t: usize,
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges.
    pub edges: u64,
    /// The number of connected components.
    pub components: usize,
    /// The smallest degree.
    pub min_degree: usize,
    /// The largest degree.
    pub max_degree: usize,
    /// The largest minimum degree of any subgraph.
    pub degeneracy: usize,
    /// The number of triangles.
    pub triangles: Option<u64>,
    /// The number of cliques of t vertices.
    pub t_cliques: Option<u64>,
    /// The number of maximal cliques, isolated vertices included.
    pub maximal_cliques: Option<usize>,
    /// The size of the largest clique; unknown when `maximal_cliques` is.
    pub clique_number: Option<usize>,
    /// Whether every cycle of four or more vertices has a chord.
    pub chordal: bool,
    /// Whether the vertices have an order in which each one's later neighbours form a disjoint union of cliques.
    pub semichordal: bool,
    /// Whether optpair solves it, so that cover and packing are equal: if semichordal, or at t = 1 if chordal.
    pub optpair_applies: bool,
    /// Such an order, if semichordal. If chordal, each vertex's later neighbours are one clique.
    pub ordering: Option<Vec<Label>>,
    /// If not semichordal, the vertices of an induced subgraph in which none can be eliminated.
    pub stuck: Option<Vec<Label>>,
    /// Whether there is an induced 3-wheel. The rim may be a triangle, so K4 is one.
    pub three_wheel: WheelCondition,
    /// Whether there is an induced 3-wheel whose rim has four or more vertices.
    pub long_three_wheel: WheelCondition,
    /// The largest of the listed weights and the default weight. Each bound is multiplied by it.
    pub max_weight: u64,
    /// The upper bounds on the cover that apply.
    pub bounds: Vec<UpperBound>,
    /// How the file was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "service", schema(nullable = false))]
    pub input: Option<InputReport>,
    /// What was odd about the input, and what is unknown.
    pub warnings: Vec<String>,
    /// The same warnings, as data. It is absent if there are none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
}

/// Whether a graph is free of 3-wheels, which makes it semichordal.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct WheelCondition {
    /// True if it has none; null if the time limit passed first.
    pub free: Option<bool>,
    /// One that it has.
    pub witness: Option<Wheel>,
}

/// A chordless cycle, and a vertex adjacent to three consecutive vertices of it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Wheel {
    /// The vertex, which is adjacent to the first three of `rim`.
    pub centre: Label,
    /// The cycle, in order.
    pub rim: Vec<Label>,
}

impl Analysis {
    /// The main facts on one line, as tab-separated `name=value` fields.
    pub(crate) fn one_line(&self) -> String {
        let mut line = format!(
            "vertices={}\tedges={}\tt_cliques={}\tdegeneracy={}\tchordal={}\tsemichordal={}\tthree_wheel_free={}",
            self.vertices,
            self.edges,
            or_unknown(self.t_cliques),
            self.degeneracy,
            self.chordal,
            self.semichordal,
            or_unknown(self.three_wheel.free)
        );
        line.extend(self.bounds.iter().map(|bound| format!("\t{}={}", bound.name, amount(bound))));
        line
    }
}

impl Display for Analysis {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut row = |name: &str, value: &dyn Display| writeln!(out, "{name:<18}{value}");
        let yes_or_no = |yes: bool| if yes { "yes" } else { "no" };
        for (index, line) in self.input.iter().flat_map(InputReport::lines).enumerate() {
            row(if index == 0 { "read" } else { "" }, &line)?;
        }
        row("vertices", &self.vertices)?;
        row("edges", &self.edges)?;
        row("components", &self.components)?;
        row("degrees", &format!("{} to {}", self.min_degree, self.max_degree))?;
        row("degeneracy", &self.degeneracy)?;
        row("triangles", &or_unknown(self.triangles))?;
        if self.t > 3 {
            row(&format!("{}-cliques ", self.t), &or_unknown(self.t_cliques))?;
        }
        row("maximal cliques", &or_unknown(self.maximal_cliques))?;
        row("clique number", &or_unknown(self.clique_number))?;
        row("chordal", &yes_or_no(self.chordal))?;
        row("semichordal", &yes_or_no(self.semichordal))?;
        if let Some(ordering) = &self.ordering {
            row("  ordering", &list(ordering))?;
        }
        if let Some(stuck) = &self.stuck {
            row("  stuck subgraph", &list(stuck))?;
        }
        row("3-wheel", &self.three_wheel)?;
        if self.long_three_wheel != self.three_wheel {
            row("  rim of 4 or more", &format!(" {}", self.long_three_wheel))?;
        }
        row("optpair applies", &yes_or_no(self.optpair_applies))?;

        writeln!(out, "\nUpper bounds on the cover at t = {}:", self.t)?;
        let width = self.bounds.iter().map(|bound| amount(bound).len()).max().unwrap_or(0);
        self.bounds.iter().try_for_each(|bound| {
            let status = if bound.status == BoundStatus::Proved { "proved" } else { "conjectured" };
            writeln!(out, "  {:>width$}  {}, {status} ({})", amount(bound), bound.name, bound.source)
        })
    }
}

impl Display for WheelCondition {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match (&self.witness, self.free) {
            (Some(wheel), _) => write!(out, "centre {}, rim {}", word(&wheel.centre), list(&wheel.rim)),
            (None, Some(_)) => out.write_str("none"),
            (None, None) => out.write_str("unknown"),
        }
    }
}

fn or_unknown(value: Option<impl Display>) -> String {
    value.map_or_else(|| "unknown".to_owned(), |value| value.to_string())
}

fn amount(bound: &UpperBound) -> String {
    bound.value.map_or_else(|| bound.formula.clone(), |value| value.to_string())
}

/// A label, in quotes unless it is plainly one word.
fn word(label: &Label) -> String {
    let text = label.to_string();
    let plain = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    if plain { text } else { format!("{text:?}") }
}

fn list(labels: &[Label]) -> String {
    let words = labels.iter().take(SHOWN).map(word).collect::<Vec<_>>().join(" ");
    if labels.len() > SHOWN { format!("{words} … ({} in all)", labels.len()) } else { words }
}

//! Upper bounds on the cover number that follow from the numbers of vertices and edges and the minimum degree.
//!
//! The theorems are about weight 1. Taking each clique of such a cover w times serves every weight up to w.

use serde::Serialize;

use crate::graph::Graph;

const PAPER: &str = "Dau, Milenkovic and Puleo";

/// An upper bound on the cost of the smallest cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct UpperBound {
    /// One of `erdos_goodman_posa`, `lovasz`, `minimum_degree`, `minimum_degree_above_half` and `turan`.
    pub name: &'static str,
    /// The bound, times the largest weight; null if that takes more than 64 bits.
    pub value: Option<u64>,
    /// The same number as an expression, however large it is. Division rounds down.
    pub formula: String,
    /// Whether it is a theorem.
    pub status: BoundStatus,
    /// Whose result it is.
    pub source: String,
}

/// Whether a bound is a theorem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BoundStatus {
    /// It holds for every graph.
    Proved,
    /// No proof is known.
    Conjectured,
}

/// Each bound that applies to covering the `t`-cliques of `graph`, none of which weighs more than `max_weight`.
pub fn all(graph: &Graph, min_degree: usize, t: usize, max_weight: u64) -> Vec<UpperBound> {
    let n = graph.vertex_count() as u64;
    let mut bounds = match t {
        2 => edge_bounds(n, graph.complement_edge_count(), min_degree as u64),
        _ => vec![turan(n, t as u64)],
    };
    for bound in bounds.iter_mut().filter(|_| max_weight != 1) {
        bound.value =
            if max_weight == 0 { Some(0) } else { bound.value.and_then(|value| value.checked_mul(max_weight)) };
        bound.formula = format!("{max_weight} * ({})", bound.formula);
    }
    bounds
}

fn proved(name: &'static str, value: u64, formula: String, source: &str) -> UpperBound {
    UpperBound { name, value: Some(value), formula, status: BoundStatus::Proved, source: source.to_owned() }
}

/// Vertices are numbered in 32 bits, so nothing here overflows.
fn edge_bounds(n: u64, missing_edges: u64, min_degree: u64) -> Vec<UpperBound> {
    let mut bounds = vec![proved("erdos_goodman_posa", n * n / 4, format!("{n}^2 / 4"), "Erdős, Goodman and Pósa")];
    if n == 0 {
        return bounds;
    }
    // The greatest s with s² − s ≤ k is the root of k or one more.
    let root = missing_edges.isqrt();
    let s = root + u64::from(root * (root + 1) <= missing_edges);
    bounds.push(proved("lovasz", missing_edges + s, format!("{missing_edges} + {s}"), "Lovász"));

    let parts = n - min_degree;
    let formula = format!("{parts} + {n} * {} / 2", parts - 1);
    bounds.push(proved("minimum_degree", parts + n * (parts - 1) / 2, formula, &format!("{PAPER}, Lemma 1")));

    let sharper = match (2 * min_degree).checked_sub(n) {
        Some(1) => Some(((n - 1) * (n - 1) / 4, format!("({n} - 1)^2 / 4"))),
        Some(2) => Some((n * n / 4 + 2 - n, format!("{n}^2 / 4 - {n} + 2"))),
        _ => None,
    };
    let source = format!("{PAPER}, Lemma 2");
    bounds.extend(sharper.map(|(value, formula)| proved("minimum_degree_above_half", value, formula, &source)));
    bounds
}

/// The number of t-cliques of the Turán graph T(n, t): the product of the sizes of its parts.
fn turan(n: u64, t: u64) -> UpperBound {
    let (size, larger) = (n / t, n % t);
    let (value, formula) = if size == 0 {
        (Some(0), "0".to_owned())
    } else {
        let power = |base: u64, exponent: u64| base.checked_pow(exponent as u32);
        let value = power(size, t - larger).zip(power(size + 1, larger)).and_then(|(a, b)| a.checked_mul(b));
        let rest = if larger == 0 { String::new() } else { format!(" * {}^{larger}", size + 1) };
        (value, format!("{size}^{}{rest}", t - larger))
    };
    let (status, source) = match t {
        1 => (BoundStatus::Proved, "one clique for each vertex".to_owned()),
        3 => (BoundStatus::Proved, format!("{PAPER}, Theorem 3")),
        4 => (BoundStatus::Proved, "Chen, He and Xie, arXiv 2506.10478".to_owned()),
        _ => (BoundStatus::Conjectured, format!("{PAPER}, Conjecture 1")),
    };
    UpperBound { name: "turan", value, formula, status, source }
}

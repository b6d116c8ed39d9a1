//! Counting components and cliques.
//!
//! Cliques are counted without being listed, by pivoting (Jain and Seshadhri, "The power of pivoting for exact clique
//! counting", 2020): a vertex adjacent to all remaining candidates is optional, and enters a binomial coefficient.

use std::ops::ControlFlow;

use super::eliminated::Eliminated;
use super::{Deadline, Unknown};
use crate::graph::bits::{self, Sets};
use crate::graph::cliques::{Lister, load_neighbourhood};
use crate::graph::degeneracy::Ordered;
use crate::graph::{Graph, Places};

/// Maximal cliques are counted one by one, and only this far.
const MAX_MAXIMAL_CLIQUES: usize = 10_000_000;

/// The number of connected components.
pub fn components(graph: &Graph) -> usize {
    let mut seen = vec![false; graph.vertex_count()];
    let mut first_visit = |v: u32| !std::mem::replace(&mut seen[v as usize], true);
    let (mut count, mut stack) = (0, Vec::new());
    for start in graph.vertices() {
        if first_visit(start) {
            count += 1;
            stack.push(start);
            while let Some(v) = stack.pop() {
                stack.extend(graph.neighbours(v).iter().copied().filter(|&u| first_visit(u)));
            }
        }
    }
    count
}

/// The number of maximal cliques, and the size of the largest. `stuck` is what `eliminated` leaves.
pub fn maximal_cliques(
    eliminated: &Eliminated,
    stuck: &Ordered,
    deadline: &Deadline,
) -> Result<(usize, usize), Unknown> {
    let mut lister = Lister::new(stuck, 1);
    let mut count = eliminated.maximal_cliques;
    let mut largest = eliminated.part_sizes.len().max(usize::from(count > 0));
    for root in stuck.graph.vertices() {
        let listed = lister.list(root, &|| deadline.check().is_err(), &mut |clique| {
            count += usize::from(!eliminated.extends(stuck.originals(clique)));
            largest = largest.max(clique.len());
            if count > MAX_MAXIMAL_CLIQUES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        deadline.check()?;
        listed.continue_value().ok_or(Unknown::TooMany)?;
    }
    Ok((count, largest))
}

/// The number of cliques of `t` vertices. `stuck` is what `eliminated` leaves.
pub fn cliques(
    graph: &Graph,
    eliminated: &Eliminated,
    stuck: &Ordered,
    t: usize,
    deadline: &Deadline,
) -> Result<u64, Unknown> {
    match t {
        1 => return Ok(graph.vertex_count() as u64),
        2 => return Ok(graph.edge_count() as u64),
        _ => {}
    }
    let mut total: u64 = 0;
    for (size, &parts) in eliminated.part_sizes.iter().enumerate().skip(t - 1).filter(|(_, parts)| **parts > 0) {
        let found = binomial(size as u64, t as u64 - 1).and_then(|each| each.checked_mul(parts));
        total = found.and_then(|found| total.checked_add(found)).ok_or(Unknown::TooMany)?;
    }
    let (mut places, mut adjacency) = (Places::new(stuck.graph.vertex_count()), Sets::default());
    for root in stuck.graph.vertices().filter(|&root| stuck.later(root).len() >= t - 1) {
        load_neighbourhood(stuck, root, &mut places, &mut adjacency);
        let mut everyone = Vec::new();
        bits::fill(&mut everyone, stuck.later(root).len());
        add_cliques(&adjacency, everyone, 0, t as u64 - 1, deadline, &mut total)?;
    }
    Ok(total)
}

/// Adds to `total` the cliques of `need` ≥ 2 vertices among `candidates` and `optional` others, which are adjacent to
/// each other and to every candidate.
fn add_cliques(
    adjacency: &Sets,
    mut candidates: Vec<u64>,
    mut optional: u64,
    need: u64,
    deadline: &Deadline,
    total: &mut u64,
) -> Result<(), Unknown> {
    let mut degrees = Vec::new();
    loop {
        deadline.check()?;
        let members: Vec<u32> = bits::members(&candidates).map(|a| a as u32).collect();
        let count = members.len() as u64;
        if count + optional < need {
            return Ok(());
        }
        adjacency.overlaps(&members, &candidates, &mut degrees);
        let missing_edges = degrees.iter().map(|&degree| count - 1 - u64::from(degree)).sum::<u64>() / 2;
        if missing_edges == 0 || need == 2 {
            let found = binomial(count + optional, need).map(|sets| sets - missing_edges);
            *total = found.and_then(|found| total.checked_add(found)).ok_or(Unknown::TooMany)?;
            return Ok(());
        }
        let by_degree = degrees.iter().zip(&members).map(|(&degree, &a)| (u64::from(degree), a as usize));
        let (most, pivot) = by_degree.clone().max().unwrap_or_default();
        if most + 1 == count {
            for (_, universal) in by_degree.filter(|&(degree, _)| degree == most) {
                bits::remove(&mut candidates, universal);
                optional += 1;
            }
            continue;
        }
        // First the cliques that hold a non-neighbour of the pivot; for all the others, the pivot is optional.
        bits::remove(&mut candidates, pivot);
        for a in members.iter().map(|&a| a as usize).filter(|&a| a != pivot && !bits::contains(adjacency.get(pivot), a))
        {
            bits::remove(&mut candidates, a);
            let mut beside = candidates.clone();
            bits::intersect(&mut beside, adjacency.get(a));
            add_cliques(adjacency, beside, optional, need - 1, deadline, total)?;
        }
        optional += 1;
    }
}

/// `n` choose `k`, for `k` ≤ `n`, if it fits.
fn binomial(n: u64, k: u64) -> Option<u64> {
    let step = |value: u64, i: u64| u64::try_from(u128::from(value) * u128::from(n - i) / u128::from(i + 1)).ok();
    (0..k.min(n - k)).try_fold(1, step)
}

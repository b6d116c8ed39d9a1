//! Each check ends when it is asked to. No test here reads a clock: without the interrupt, each would run for years.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::certificate::{Argument, Checker, Cover, Fault, FractionalPacking, Proof, ProofPart, Tree};
use crate::graph::{CompactGraph, Graph, Lists};
use crate::problem::{Goal, Problem, Weights};

/// The checks may ask this often before they are told to stop. Their first, quick passes ask less often.
const POLLS: u64 = 60;

/// Runs `check` with an interrupt that fires after some polls, and asserts that the check then ends.
fn assert_stops<T: std::fmt::Debug>(problem: &Problem, check: impl FnOnce(Checker<'_>) -> Result<T, Fault>) {
    let polls = AtomicU64::new(0);
    let interrupt = |_| polls.fetch_add(1, Relaxed) >= POLLS;
    assert_eq!(check(Checker::new(problem, &interrupt)).unwrap_err(), Fault::Stopped);
    // Each thread of the checker asks once more at most.
    assert!((POLLS + 1..=POLLS + 1 + rayon::current_num_threads() as u64).contains(&polls.into_inner()));
}

/// An odd cycle to colour, numbered so that the checker's colour classes say little of its independent sets.
fn scrambled_cycle(size: u32) -> Problem {
    let edges: Vec<_> = (0..size).map(|v| (v, (v + 22) % size)).collect();
    Problem::colouring(CompactGraph::Lists(Graph::from_edges(size as usize, &edges)), Weights::uniform(1))
}

fn each_vertex(size: u32) -> Lists {
    (0..size).map(|v| [v]).collect()
}

#[test]
fn the_search_for_an_overloaded_clique_stops() {
    let shares = FractionalPacking { denominator: 250, cliques: each_vertex(501), numerators: vec![1; 501] };
    assert_stops(&scrambled_cycle(501), |checker| checker.fractional_bound(&shares));
}

#[test]
fn the_same_search_within_a_proof_stops() {
    let leaf = format!("leaf 250 {}", (0..501).map(|row| row.to_string()).collect::<Vec<_>>().join(" "));
    let argument = Argument::Tree(Tree { steps: vec![leaf.parse().unwrap()] });
    let part = ProofPart { rows: each_vertex(501), columns: Lists::default(), argument };
    let proof = Proof { parts: vec![part], ..Proof::default() };
    assert_stops(&scrambled_cycle(501), |checker| checker.proof_bound(Goal::Cover, &proof));
}

#[test]
fn the_search_for_an_uncovered_clique_stops() {
    // A random graph this dense has no clique of 70 vertices, but it takes an exhaustive search to know that.
    let mut rng = fastrand::Rng::with_seed(1);
    let pairs = (0..600).flat_map(|v| (0..v).map(move |u| (u, v)));
    let edges: Vec<_> = pairs.filter(|_| rng.f64() < 0.9).collect();
    let problem = Problem::new(Graph::from_edges(600, &edges), 70, Weights::uniform(1));
    assert_stops(&problem, |checker| checker.cover_cost(&Cover::default()));
}

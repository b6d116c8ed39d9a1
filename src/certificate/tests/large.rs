//! Inputs that would never finish if the checker listed t-cliques, cliques or pairs of a hub's neighbours.

use super::check;
use crate::certificate::{Certificates, Cover, Fault, FractionalPacking};
use crate::graph::{CompactGraph, Graph, Lists};
use crate::problem::{Goal, Problem, Weights};

fn graph_where(size: u32, adjacent: impl Fn(u32, u32) -> bool) -> Graph {
    let pairs = (0..size).flat_map(|v| (0..v).map(move |u| (u, v)));
    Graph::from_edges(size as usize, &pairs.filter(|&(u, v)| adjacent(u, v)).collect::<Vec<_>>())
}

fn covered_by(cliques: impl IntoIterator<Item = Vec<u32>>) -> Certificates {
    let cliques: Lists = cliques.into_iter().collect();
    Certificates { cover: Cover { multiplicities: vec![1; cliques.len()], cliques }, ..Certificates::default() }
}

fn all_but(size: u32, left_out: u32) -> Vec<u32> {
    (0..size).filter(|&v| v != left_out).collect()
}

#[test]
fn the_one_uncovered_five_clique_of_a_large_clique_is_found() {
    let problem = Problem::new(graph_where(300, |_, _| true), 5, Weights::uniform(1));
    let missed = [7, 50, 130, 200, 299];
    let outcome = check(&problem, Goal::Cover, &covered_by(missed.map(|v| all_but(300, v))));
    assert!(matches!(outcome, Err(Fault::Uncovered { clique, .. }) if clique == missed));
    let outcome = check(&problem, Goal::Cover, &covered_by((0..6).map(|v| all_but(300, v * 50))));
    assert_eq!(outcome.unwrap().cost, 6);
}

#[test]
fn a_dense_graph_with_no_t_clique_has_the_empty_cover() {
    let problem = Problem::new(graph_where(300, |u, v| u % 10 != v % 10), 11, Weights::uniform(1));
    assert_eq!(check(&problem, Goal::Cover, &Certificates::default()).unwrap().cost, 0);
}

#[test]
fn a_huge_t_needs_no_deep_call_stack() {
    let problem = Problem::new(graph_where(200, |_, _| true), 200, Weights::uniform(1));
    let small_stack = std::thread::Builder::new().stack_size(64 << 10);
    let outcome = small_stack.spawn(move || check(&problem, Goal::Cover, &Certificates::default())).unwrap().join();
    assert!(matches!(outcome, Ok(Err(Fault::Uncovered { clique, .. })) if clique.len() == 200));
}

#[test]
fn two_hubs_cost_no_more_than_their_edges() {
    let edges: Vec<_> = (2..200_000).flat_map(|v| [(0, v), (1, v)]).chain([(0, 1)]).collect();
    let problem = Problem::new(Graph::from_edges(200_000, &edges), 2, Weights::uniform(1));
    let mut certificates = covered_by((2..200_000).map(|v| vec![0, 1, v]));
    certificates.packing = (2..200_000).map(|v| [0, v]).collect();
    let cliques: Lists = (2..200_000).flat_map(|v| [[0, v], [1, v]]).collect();
    let numerators = vec![1; cliques.len()];
    certificates.fractional_packing = Some(FractionalPacking { denominator: 2, cliques, numerators });
    let proved = check(&problem, Goal::Cover, &certificates).unwrap();
    assert_eq!([proved.cost, proved.packing_value, proved.fractional_bound], [199_998; 3]);
}

#[test]
fn a_colouring_is_checked_without_building_the_complement() {
    let size = 200_001;
    let cycle = Graph::from_edges(size as usize, &(0..size).map(|v| (v, (v + 1) % size)).collect::<Vec<_>>());
    let problem = Problem::colouring(CompactGraph::Lists(cycle), Weights::uniform(1));
    let class = |first: u32, end: u32| (first..end).step_by(2).collect::<Vec<_>>();
    let mut certificates = covered_by([class(0, size - 1), class(1, size), vec![size - 1]]);
    certificates.packing = [[5], [6]].into_iter().collect();
    let proved = check(&problem, Goal::Cover, &certificates).unwrap();
    assert_eq!((proved.cost, proved.certified_bound), (3, 2));
    let outcome = check(&problem, Goal::Cover, &covered_by([class(0, size), class(1, size)]));
    assert!(matches!(outcome, Err(Fault::NotAClique { pair: [0, 200_000], .. })));
}

#[test]
fn shares_are_checked_on_a_graph_with_a_trillion_maximal_cliques() {
    let problem = Problem::new(graph_where(80, |u, v| u / 2 != v / 2), 1, Weights::uniform(1));
    let mut certificates = covered_by([0, 1].map(|first| (first..80).step_by(2).collect()));
    let mut with_denominator = |denominator| {
        let cliques = (0..80).map(|v| [v]).collect();
        certificates.fractional_packing = Some(FractionalPacking { denominator, cliques, numerators: vec![1; 80] });
        check(&problem, Goal::Cover, &certificates)
    };
    assert_eq!(with_denominator(40).unwrap().fractional_bound, 2);
    assert!(matches!(with_denominator(39), Err(Fault::Overloaded { load: 40, .. })));
}

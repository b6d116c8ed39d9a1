//! The pipeline on the graph of conflicts.

use super::searches::random_graph;
use super::*;
use crate::certificate::Cover;
use crate::graph::{BitGraph, CompactGraph, Graph, Lists};
use crate::problem::Weights;
use crate::solve::kernel::columns;
use crate::solve::model::conflicts::Conflicts;
use crate::solve::reduce::peel::peel;

fn colouring(rng: &mut Rng, size: u32, edges: impl IntoIterator<Item = (u32, u32)>, weights: Weights) -> Problem {
    let mut names: Vec<u32> = (0..size).collect();
    if weights.is_uniform() {
        rng.shuffle(&mut names);
    }
    let edges: Vec<_> = edges.into_iter().map(|(u, v)| (names[u as usize], names[v as usize])).collect();
    Problem::colouring(CompactGraph::Lists(Graph::from_edges(size as usize, &edges)).compacted(), weights)
}

fn cycle(first: u32, size: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..size).map(move |v| (first + v, first + (v + 1) % size))
}

fn vertex_weights(weights: &[u64]) -> Weights {
    let vertices: Lists = (0..weights.len() as u32).map(|v| [v]).collect();
    Weights::new(1, &vertices, weights)
}

fn certified(problem: &Problem, method: Method) -> u64 {
    let (_, proved) = solved(problem, &settings(Goal::Cover, method, true));
    assert_eq!(proved.certified_bound, proved.value, "{method:?}");
    proved.value
}

#[test]
fn every_exact_method_colours_as_brute_force_does() {
    let mut rng = Rng::with_seed(5);
    for round in 0..150 {
        // A pentagon of conflicts, which no clique bounds, and random ones around it.
        let density = rng.f64() / 2.0;
        let is_conflict =
            |rng: &mut Rng, u: u32, v: u32| if u < 5 { matches!(u - v, 1 | 4) } else { rng.f64() < density };
        let pairs = (0..9).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges: Vec<_> = pairs.filter(|&(u, v)| !is_conflict(&mut rng, u, v)).collect();
        let small = Small::with_random_weights(&mut rng, 9, &edges, 1, 3).into_colouring(round % 2 == 0);
        for goal in [Goal::Cover, Goal::Packing] {
            let optimum = small.optimum(goal);
            for method in [Method::Auto, Method::Ilp, Method::Sat] {
                let (answer, proved) = solved(&small.problem, &settings(goal, method, round % 3 > 0));
                let found = (proved.value, answer.bound, proved.certified_bound);
                assert_eq!(found, (optimum, optimum, optimum), "round {round}: {goal:?} {method:?}");
            }
        }
    }
}

#[test]
fn peeled_vertices_find_colours_without_a_new_one() {
    let mut rng = Rng::with_seed(6);
    let (mut peeled, mut split) = (0, 0);
    for round in 0..400 {
        let size = rng.u32(2..40);
        let density = rng.f64() * 5.0 / f64::from(size);
        let lists = random_graph(&mut rng, size, density);
        let graph =
            if round % 2 == 0 { CompactGraph::Bits(BitGraph::from_lists(&lists)) } else { CompactGraph::Lists(lists) };
        let heaviest = [1, 5, 1 << 40][round % 3];
        let demands: Vec<u64> = (0..size).map(|_| rng.u64(1..=heaviest)).collect();
        let problem = Problem::colouring(graph.clone(), vertex_weights(&demands));
        let conflicts = Conflicts { graph, original: (0..size).collect(), demands };
        let colours = rng.u64(..=3 * heaviest);
        let peeling = peel(&conflicts, colours, &Stop::default());
        // Each vertex of a piece gets colours of its own, and more than it needs.
        let mut covers = Vec::new();
        for piece in peeling.pieces.iter() {
            let mut cover = Cover::default();
            piece.iter().for_each(|&v| cover.push(&[v], conflicts.demands[v as usize] + rng.u64(..2)));
            covers.push(cover);
        }
        let most = covers.iter().map(Cover::cost).fold(colours, u64::max);
        let cost = checker(&problem).cover_cost(&peeling.extend(&conflicts, covers.iter())).unwrap();
        assert!(cost <= most, "round {round}: {cost} for {most}");
        peeled += peeling.removed.len();
        split += usize::from(covers.len() > 1);
    }
    assert!(peeled > 2000 && split > 20, "{peeled}, {split}");
}

#[test]
fn odd_cycles_are_certified_in_any_order_and_at_any_size() {
    let mut rng = Rng::with_seed(7);
    let one = Weights::uniform(1);
    for method in [Method::Auto, Method::Sat] {
        for size in [5, 113, 5001] {
            assert_eq!(certified(&colouring(&mut rng, size, cycle(0, size), one.clone()), method), 3);
        }
        let pentagons = (0..17).flat_map(|index| cycle(5 * index, 5));
        assert_eq!(certified(&colouring(&mut rng, 85, pentagons, one.clone()), method), 3);
        let wheel = cycle(0, 2001).chain((0..2001).map(|v| (v, 2001)));
        assert_eq!(certified(&colouring(&mut rng, 2002, wheel, one.clone()), method), 4);
    }
}

#[test]
fn a_small_hard_subgraph_proves_the_bound_of_a_large_graph() {
    // Grötzsch's graph needs 4 colours and has no triangle. A long cycle hangs from it.
    let twins = (0..5).flat_map(|v| [(5 + v, (v + 1) % 5), (5 + v, (v + 4) % 5), (5 + v, 10)]);
    let edges = cycle(0, 5).chain(twins).chain(cycle(10, 20_001));
    let problem = colouring(&mut Rng::with_seed(8), 20_011, edges, Weights::uniform(1));
    let (answer, proved) = solved(&problem, &settings(Goal::Cover, Method::Auto, true));
    assert_eq!((proved.value, proved.certified_bound), (4, 4));
    assert_eq!(answer.checked.certificates.proof.unwrap().parts[0].rows.len(), 11);
}

#[test]
fn heavy_conflicts_among_many_vertices_get_their_optimum() {
    let mut rng = Rng::with_seed(9);
    for base in [500, 1_000_003, 1 << 59] {
        let weights = [base, base + 1, base + 2, base - 7, 2 * base - 9, 11];
        let edges = colouring(&mut rng, 3500, [(0, 1), (2, 3), (4, 5)], vertex_weights(&weights));
        assert_eq!(certified(&edges, Method::Auto), 2 * base + 2);
        // A pentagon needs half of its weight, as a colour serves two of its vertices.
        let weights = [base, base + 1, base + 3, base + 2, base + 5];
        let pentagon = colouring(&mut rng, 3500, cycle(0, 5).chain(cycle(5, 3001)), vertex_weights(&weights));
        assert_eq!(certified(&pentagon, Method::Auto), (5 * base + 11).div_ceil(2));
    }
}

#[test]
fn a_piece_that_is_too_large_to_list_hides_no_other() {
    // The long cycle's first colouring is the dearer, but the pentagon's bound is the one that can be proved.
    let weights: Vec<u64> = [1000; 5].into_iter().chain([1001; 3001]).collect();
    let problem = colouring(&mut Rng::with_seed(11), 3006, cycle(0, 5).chain(cycle(5, 3001)), vertex_weights(&weights));
    let stopping_rule = StoppingRule { gap: 0.0, target: Some(2499) };
    let (_, proved) = solved(&problem, &Settings { stopping_rule, ..settings(Goal::Cover, Method::Auto, true) });
    assert_eq!(proved.certified_bound, 2500);
}

#[test]
fn a_dense_graph_has_a_cover_before_its_conflicts_are_built() {
    let problem = Problem::new(random_graph(&mut Rng::with_seed(12), 60, 0.3), 1, Weights::uniform(1));
    let stopping_rule = StoppingRule { gap: 0.0, target: Some(60) };
    let (answer, _) = solved(&problem, &Settings { stopping_rule, ..settings(Goal::Cover, Method::Auto, true) });
    assert!(answer.methods.contains(&"greedy") && !answer.methods.contains(&"clique_search"), "{:?}", answer.methods);
}

#[test]
fn the_greedy_rules_colour_a_dense_graph_well() {
    let mut rng = Rng::with_seed(10);
    let target = StoppingRule { gap: 0.0, target: Some(30) };
    let problem =
        Problem::colouring(CompactGraph::Lists(random_graph(&mut rng, 200, 0.5)).compacted(), Weights::uniform(1));
    let (answer, proved) =
        solved(&problem, &Settings { stopping_rule: target, ..settings(Goal::Cover, Method::Heuristic, true) });
    assert!(proved.value <= 30 && answer.methods.contains(&"dsatur"), "{proved:?}");
}

#[test]
fn a_listing_that_meets_no_maximal_clique_gives_up_by_itself() {
    let conflicts = CompactGraph::Lists(random_graph(&mut Rng::with_seed(9), 1000, 0.1));
    let problem = Problem::colouring(conflicts.clone(), Weights::uniform(1));
    let remainder = Conflicts::of_problem(&problem, &conflicts).complemented();
    let stop = Stop::new(&Control::default(), Duration::from_secs(600));
    assert!(columns::list(&remainder, 10_000, 1, &stop).is_none());
    assert!(!stop.is_due());
}

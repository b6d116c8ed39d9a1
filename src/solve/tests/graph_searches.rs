//! Listing the rows, growing cliques and swapping vertices, on graphs whose neighbourhoods fill more than one word.

use super::graph_bounds::{begun, multipartite, proved, weighted};
use super::searches::random_graph;
use super::*;
use crate::certificate::Certificates;
use crate::graph::{Graph, Lists};
use crate::problem::Weights;
use crate::solve::reduce::leftover::{Leftover, ReduceSettings, what_is_left};
use crate::solve::run::schedule::Tasks;
use crate::solve::search::graph_search::GraphSearch;
use crate::solve::search::regrow::Regrow;

#[test]
fn the_rows_are_the_triangles_that_the_forced_steps_leave_open() {
    let mut rng = Rng::with_seed(1);
    let graph = random_graph(&mut rng, 80, 0.93);
    let triples = graph.edges().flat_map(|(u, v)| (v + 1..80).map(move |w| [u, v, w]));
    let triangles: Vec<[Vertex; 3]> =
        triples.filter(|&[u, v, w]| graph.has_edge(u, w) && graph.has_edge(v, w)).collect();
    for (default, listed) in [(1, 0), (2, 3000), (0, 3000)] {
        let listed: Lists = triangles.iter().filter(|_| rng.usize(..triangles.len()) < listed).collect();
        let weights = Weights::new(default, &listed, &(0..listed.len()).map(|_| rng.u64(0..6)).collect::<Vec<_>>());
        let (problem, mut forced) = (Problem::new(graph.clone(), 3, weights), model::forced::Forced::default());
        for start in 0..6 {
            let clique = graph.vertices().skip(start).fold(Vec::new(), |mut clique, v| {
                clique.extend(clique.iter().all(|&u| graph.has_edge(u, v)).then_some(v));
                clique
            });
            forced.push(clique[..3].to_vec(), clique, if listed.is_empty() { default } else { rng.u64(1..4) });
        }
        let held = |row: &[Vertex]| {
            forced
                .cliques
                .iter()
                .filter(|(clique, _)| row.iter().all(|v| clique.contains(v)))
                .map(|taken| taken.1)
                .sum()
        };
        let left = triangles.iter().map(|row| (row.to_vec(), problem.weights.get(row).saturating_sub(held(row))));
        let expected: Vec<_> = left.filter(|&(_, demand)| demand > 0).collect();
        let how = ReduceSettings { reduce: false, max_rows: 1 << 24, threads: 2, stop: &Stop::default() };
        let Leftover::Listed(remainder) = what_is_left(&problem, &Vec::from_iter(0..80), &mut forced, &how) else {
            panic!("not listed")
        };
        let mut cliques = remainder.originals(remainder.rows.cliques().iter());
        cliques.sort_and_dedup();
        let mut found: Vec<_> = cliques.iter().map(<[Vertex]>::to_vec).zip(remainder.rows.demands()).collect();
        found.sort();
        assert!(found == expected && found.len() < triangles.len(), "{} for {}", found.len(), expected.len());
    }
}

fn searched(problem: &Problem, work: u64) -> (u64, u64) {
    let ((context, remainder, cover, _), mut tasks) = (begun(problem, Goal::Cover), Tasks::default());
    let greedy = proved(&context).cost;
    tasks.add(1.0, [GraphSearch::new(&remainder, cover, 0)]);
    tasks.run(&context, 1, work);
    (greedy, proved(&context).cost)
}

#[test]
fn the_search_finds_the_smallest_covering_arrays_of_a_few_factors() {
    let mut rng = Rng::with_seed(2);
    for (sizes, t, smallest) in [(&[3; 4][..], 2, 9), (&[2; 5], 3, 10), (&[3; 4], 3, 27), (&[2; 6], 4, 21)] {
        assert_eq!(searched(&multipartite(&mut rng, sizes, t), 40_000_000).1, smallest, "{sizes:?} at t = {t}");
    }
}

#[test]
fn the_search_comes_close_to_the_optimum_at_any_t_and_under_weights() {
    let mut rng = Rng::with_seed(3);
    for (t, size, density, heaviest) in
        [(1, 40, 0.4, 4), (2, 18, 0.55, 5), (3, 14, 0.75, 1), (3, 13, 0.75, 4), (4, 12, 0.85, 2)]
    {
        let problem = weighted(&mut rng, size, density, t, heaviest);
        let (optimum, (greedy, found)) =
            (solved(&problem, &settings(Goal::Cover, Method::Ilp, true)).1.cost, searched(&problem, 30_000_000));
        assert!(found <= greedy && found <= optimum + optimum / 40, "t = {t}: {greedy}, {found}, {optimum}");
    }
}

#[test]
fn regrowing_keeps_a_cover_whose_cliques_are_taken_less_often_than_their_equal_weights() {
    let mut rng = Rng::with_seed(4);
    for t in 1..=4 {
        let problem = Problem { weights: Weights::uniform(3), ..multipartite(&mut rng, &[2, 2, 2, 2, 3, 3], t) };
        let (context, remainder, whole, _) = begun(&problem, Goal::Cover);
        let mut single = crate::certificate::Cover::default();
        whole.iter().for_each(|(clique, times)| (0..times).for_each(|_| single.push(clique, 1)));
        let mut regrow = Regrow::new(&remainder, single, 0);
        regrow.improve(&context_of(&problem, &context.settings), 1_000_000);
        let certificates = Certificates { cover: remainder.original_cover(&regrow.cover), ..Certificates::default() };
        assert!(check(&problem, Goal::Cover, &certificates).unwrap().cost <= whole.cost());
    }
}

#[test]
fn a_core_whose_cliques_are_too_many_gets_both_greedy_answers_checked() {
    // 70 vertices that are all adjacent but for 30 disjoint pairs have 2³⁰ maximal cliques.
    let edges: Vec<_> =
        (0..70).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|&(u, v)| u >= 60 || u / 2 != v / 2).collect();
    let (context, ..) = begun(&Problem::new(Graph::from_edges(70, &edges), 3, Weights::uniform(1)), Goal::Cover);
    let Proved { cost, packing_value, .. } = proved(&context);
    assert!(packing_value == 8 && cost < 60, "{packing_value} {cost}");
}

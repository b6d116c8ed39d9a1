//! Problems too large for brute force, where independent methods must agree and the checker has the last word.

use super::*;
use crate::graph::{Graph, Lists};
use crate::problem::Weights;
use crate::solve::backend::highs;
use crate::solve::bound::first_order::FirstOrder;
use crate::solve::model::dual;

pub fn random_graph(rng: &mut Rng, size: u32, density: f64) -> Graph {
    let edges: Vec<_> = (0..size).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|_| rng.f64() < density).collect();
    Graph::from_edges(size as usize, &edges)
}

/// Many small overlapping cliques, as in a network of co-authors.
pub fn collaborations(rng: &mut Rng, size: u32, groups: usize) -> Graph {
    let mut edges = Vec::new();
    for _ in 0..groups {
        let centre = rng.u32(..size);
        let members: Vec<u32> = (0..rng.usize(2..7)).map(|_| (centre + rng.u32(..25)) % size).collect();
        edges.extend(members.iter().flat_map(|&u| members.iter().map(move |&v| (u, v))));
    }
    Graph::from_edges(size as usize, &edges)
}

#[test]
fn reductions_and_folds_keep_the_optimum_of_the_whole_program() {
    let mut rng = Rng::with_seed(9);
    for round in 0..24 {
        let (graph, t) = (collaborations(&mut rng, 70, 50), 1 + round % 3);
        let edges: Lists = graph.edges().map(|(u, v)| [u, v]).filter(|_| t == 2 && round % 2 == 0).collect();
        let weights = Weights::new(1, &edges, &(0..edges.len()).map(|_| rng.u64(0..5)).collect::<Vec<_>>());
        let problem = Problem::new(graph, t, weights);
        for goal in [Goal::Cover, Goal::Packing] {
            let [plain, reduced, auto] =
                [(Method::Ilp, false), (Method::Ilp, true), (Method::Auto, true)].map(|(method, reduce)| {
                    let (answer, proved) = solved(&problem, &Settings { threads: 2, ..settings(goal, method, reduce) });
                    (proved.value, answer.bound)
                });
            assert_eq!((plain.0, reduced, auto), (plain.1, plain, plain));
        }
    }
}

#[test]
fn the_first_order_bound_is_the_linear_programs() {
    let problem = Problem::new(collaborations(&mut Rng::with_seed(10), 150, 220), 2, Weights::uniform(1));
    let stop = Stop::default();
    let matrix = list_all(&problem, 1 << 20, &stop).unwrap().matrix;
    assert!(matrix.rows.len() > 400, "HiGHS would solve it");
    let optimum: f64 = highs::relaxation(&matrix, &stop).unwrap().1.iter().sum();
    let mut method = FirstOrder::new(&matrix, &greedy::matrix_cover(&matrix, &[], |_| 1.0));
    (0..20).for_each(|_| _ = method.epoch(&matrix, 300, 1, &stop));
    let proved = dual::FeasibleDual::repaired(&matrix, method.dual(), 1).value as f64 / f64::from(dual::DENOMINATOR);
    assert!((optimum - 0.05..optimum + 1e-6).contains(&proved), "{proved} of {optimum}");
    assert!(
        (optimum as u64..=optimum as u64 + 1)
            .contains(&dual::FeasiblePrimal::repaired(&matrix, &method.primal()).bound())
    );
}

#[test]
fn one_thread_repeats_itself() {
    let problem = Problem::new(random_graph(&mut Rng::with_seed(11), 40, 0.3), 2, Weights::uniform(1));
    let [first, second] = [(); 2].map(|()| solved(&problem, &settings(Goal::Cover, Method::Auto, true)).0);
    assert!(first.methods.contains(&"local_search"));
    assert_eq!(format!("{first:?}"), format!("{second:?}"));
}

#[test]
fn every_checkpoint_of_a_dense_graph_is_valid_and_no_worse_than_the_last() {
    for (t, size, density) in [(1, 150, 0.5), (2, 110, 0.7), (3, 50, 0.8)] {
        let problem = Problem::new(random_graph(&mut Rng::with_seed(12), size, density), t, Weights::uniform(1));
        let (control, mut costs) = (Control::default(), Vec::new());
        let mut checkpoint = |answer: Answer| {
            costs.push(check(&problem, Goal::Cover, &answer.checked.certificates).unwrap().cost);
            if costs.len() == 2 {
                control.cancel();
            }
        };
        let settings =
            Settings { threads: 2, time_limit: Duration::from_secs(6), ..settings(Goal::Cover, Method::Auto, true) };
        let answer = solve(&problem, &settings, &control, Some(&mut checkpoint)).unwrap();
        costs.push(check(&problem, Goal::Cover, &answer.checked.certificates).unwrap().cost);
        assert!(costs.len() > 1 && costs.is_sorted_by(|a, b| a >= b), "{costs:?}");
    }
}

#[test]
fn too_many_t_cliques_to_list_are_still_covered_optimally() {
    // K(2,2,2,2) joined to a clique of 200, which needs what K(2,2,2,2) needs at t = 4: each of its 16 maximal cliques.
    let pairs = (0..208).flat_map(|u| (0..u).map(move |v| (u, v)));
    let edges: Vec<_> = pairs.filter(|&(u, v)| u >= 8 || u / 2 != v / 2).collect();
    let problem = Problem::new(Graph::from_edges(208, &edges), 6, Weights::uniform(1));
    let (answer, proved) = solved(&problem, &settings(Goal::Cover, Method::Auto, true));
    assert_eq!((proved.cost, proved.certified_bound, answer.bound), (16, 16, 16));
}

#[test]
fn few_edges_are_watched_when_they_can_hold_many_t_cliques() {
    let graph = random_graph(&mut Rng::with_seed(14), 60, 0.95);
    let small = [1, 2, 3, 4, 8, 100].map(|t| supervise::is_small(graph.edge_count(), t));
    assert_eq!(small, [true, true, true, false, false, true]);
}

#[test]
fn one_thread_repeats_itself_when_highs_only_confirms() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..10 {
        let problem = Problem::new(random_graph(&mut rng, 16, 0.4), 2, Weights::uniform(1));
        let runs = [(); 4].map(|()| format!("{:?}", solved(&problem, &settings(Goal::Packing, Method::Ilp, false)).0));
        assert!(runs.iter().all(|run| *run == runs[0]));
    }
}

//! The bounds that need no listing, against the linear program of the whole matrix.

use super::searches::random_graph;
use super::*;
use crate::graph::{Graph, Lists};
use crate::problem::Weights;
use crate::solve::backend::highs;
use crate::solve::bound::clique_number::CountingBound;
use crate::solve::bound::fractional_packing::FractionalPackingSearch;
use crate::solve::bound::graph_packing::{GraphPackingSearch, SharedPacking};
use crate::solve::bound::partite;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::schedule::Tasks;

/// A random graph whose t-cliques weigh from 1 to `heaviest`.
pub fn weighted(rng: &mut Rng, size: u32, density: f64, t: usize, heaviest: u64) -> Problem {
    let graph = random_graph(rng, size, density);
    let rows: Lists =
        list_all(&Problem::new(graph.clone(), t, Weights::uniform(1)), 1 << 24, &Stop::default()).unwrap().row_cliques;
    let weights: Vec<u64> = (0..rows.len()).map(|_| rng.u64(1..=heaviest)).collect();
    Problem::new(graph, t, Weights::new(1, &rows, &weights))
}

/// The complete multipartite graph with parts of these sizes, its vertices in a random order.
pub fn multipartite(rng: &mut Rng, sizes: &[usize], t: usize) -> Problem {
    let mut parts: Vec<usize> = sizes.iter().enumerate().flat_map(|(part, &size)| vec![part; size]).collect();
    rng.shuffle(&mut parts);
    let pairs = (0..parts.len() as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
    let edges: Vec<_> = pairs.filter(|&(u, v)| parts[u as usize] != parts[v as usize]).collect();
    Problem::new(Graph::from_edges(parts.len(), &edges), t, Weights::uniform(1))
}

/// A solve that has its greedy answers.
pub fn begun(problem: &Problem, goal: Goal) -> (Context, Remainder, crate::certificate::Cover, Arc<SharedPacking>) {
    let (context, remainder) = (context_of(problem, &settings(goal, Method::Auto, false)), remainder_of(problem));
    reduce::keep(&context, Default::default());
    let first = greedy::first_answers(&context, &remainder).unwrap();
    (context, remainder, first.cover, Arc::new(SharedPacking::new(first.packing, first.keys)))
}

pub fn proved(context: &Context) -> Proved {
    check(&context.problem, context.settings.goal, &so_far(context).checked.certificates).unwrap()
}

#[test]
fn row_and_column_generation_close_in_on_the_linear_program_from_both_sides() {
    let mut rng = Rng::with_seed(1);
    for (t, size, density, heaviest) in
        [(1, 60, 0.4, 1), (2, 30, 0.5, 1), (2, 26, 0.6, 9), (3, 18, 0.75, 1), (4, 14, 0.85, 3)]
    {
        let problem = weighted(&mut rng, size, density, t, heaviest);
        let matrix = list_all(&problem, 1 << 24, &Stop::default()).unwrap().matrix;
        let optimum: f64 = highs::relaxation(&matrix, &Stop::default()).unwrap().0.iter().map(|used| used.1).sum();
        for goal in [Goal::Cover, Goal::Packing] {
            let ((context, remainder, _, shared), mut tasks) = (begun(&problem, goal), Tasks::default());
            tasks.add(1.0, [FractionalPackingSearch::new(&remainder, &shared, 0)]);
            tasks.run(&context, 1, 25_000_000);
            let bound = proved(&context).certified_bound as f64;
            let range = if goal == Goal::Cover {
                0.98 * optimum..=optimum + 3.0
            } else {
                optimum.floor() - 1.0..=1.06 * optimum
            };
            assert!(range.contains(&bound), "t = {t}, {goal:?}: {bound} for {optimum}");
        }
    }
}

#[test]
fn the_packing_search_reaches_what_the_integer_program_proves() {
    let (mut rng, mut improved) = (Rng::with_seed(2), 0);
    for (t, size, density, heaviest) in
        [(1, 50, 0.2, 5), (2, 22, 0.5, 1), (2, 20, 0.5, 5), (3, 15, 0.75, 1), (3, 15, 0.7, 4)]
    {
        let problem = weighted(&mut rng, size, density, t, heaviest);
        let ((context, remainder, _, shared), mut tasks) = (begun(&problem, Goal::Packing), Tasks::default());
        let greedy = context.bounds().packing;
        tasks.add(1.0, [GraphPackingSearch::new(&remainder, &shared, 0)]);
        tasks.run(&context, 1, 10_000_000);
        let optimum = solved(&problem, &settings(Goal::Packing, Method::Ilp, true)).1.value;
        assert_eq!(proved(&context).value, optimum, "t = {t}");
        improved += usize::from(greedy < optimum);
    }
    assert!(improved >= 2, "{improved}");
}

#[test]
fn a_multipartite_graph_is_bounded_by_the_product_of_its_largest_parts() {
    let mut rng = Rng::with_seed(3);
    for (sizes, t, product) in [(&[5, 5, 5, 5, 5, 5][..], 2, 25), (&[2, 4, 3, 4, 3, 3], 3, 48), (&[3; 5], 4, 81)] {
        let (context, remainder, _, shared) = begun(&multipartite(&mut rng, sizes, t), Goal::Cover);
        partite::offer(&context, &remainder, &shared);
        assert_eq!(proved(&context).packing_value, product);
    }
}

#[test]
fn the_counting_bound_is_the_rows_over_those_of_a_largest_clique_and_no_more_is_accepted() {
    // The Paley graph on 37 vertices has 333 edges, and cliques of at most 4 vertices.
    let pairs = (0..37).flat_map(|u| (1..19).map(move |step| (u, (u + step * step) % 37)));
    for (t, bound, denominator) in [(1, 10, 4), (2, 56, 6)] {
        let problem = Problem::new(Graph::from_edges(37, &pairs.clone().collect::<Vec<_>>()), t, Weights::uniform(1));
        let ((context, remainder, cover, _), mut tasks) = (begun(&problem, Goal::Cover), Tasks::default());
        tasks.add(1.0, CountingBound::new(&context, &remainder, &cover));
        tasks.run(&context, 1, u64::MAX);
        assert_eq!(proved(&context).certified_bound, bound);
        let mut certificates = so_far(&context).checked.certificates;
        let shares = certificates.fractional_packing.as_mut().unwrap();
        assert_eq!(std::mem::replace(&mut shares.denominator, denominator - 1), denominator);
        assert!(matches!(
            check(&problem, Goal::Cover, &certificates),
            Err(crate::certificate::Fault::Overloaded { .. })
        ));
    }
}

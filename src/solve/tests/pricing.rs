//! Column generation, where the maximal cliques are not listed.

use super::searches::random_graph;
use super::*;
use crate::graph::{Graph, Lists};
use crate::problem::Weights;
use crate::solve::backend::highs;
use crate::solve::model::matrix::Matrix;

use crate::solve::bound::pricing::{ONE, Pricer};
use crate::solve::run::schedule::Tasks;
use crate::solve::search::diving::Diving;
use crate::solve::search::regrow::Regrow;

fn cliques_of(graph: &Graph) -> Vec<Vec<Vertex>> {
    let sets = (1u32..1 << graph.vertex_count()).map(|set| graph.vertices().filter(|v| set >> v & 1 == 1).collect());
    sets.filter(|set: &Vec<Vertex>| set.iter().all(|&u| set.iter().all(|&v| u == v || graph.has_edge(u, v)))).collect()
}

#[test]
fn pricing_gives_maximal_cliques_with_their_true_loads_and_finds_the_fullest() {
    let (mut rng, mut found) = (Rng::with_seed(1), 0);
    for round in 0..150 {
        let (graph, t) = (random_graph(&mut rng, 10, 0.7), 1 + round % 3);
        let cliques = cliques_of(&graph);
        let rows: Vec<_> = cliques.iter().filter(|row| row.len() == t).map(|row| (&row[..], rng.i64(0..16))).collect();
        let load = |clique: &[Vertex]| {
            rows.iter().filter(|row| row.0.iter().all(|v| clique.contains(v))).map(|row| row.1 * ONE / 16).sum::<i64>()
        };
        let mut pricer = Pricer::new(&graph, rows.iter().map(|&(row, share)| (row, share as f64 / 16.0)));
        let (mut clique, mut most) = (Vec::new(), 0);
        for &(row, _) in &rows {
            let claimed = pricer.search(row, &mut rng, &mut clique);
            assert_eq!(claimed, load(&clique));
            assert_eq!(cliques.iter().filter(|other| clique.iter().all(|v| other.contains(v))).count(), 1);
            most = most.max(claimed);
        }
        found += usize::from(Some(most) == cliques.iter().map(|clique| load(clique)).max());
    }
    assert!(found >= 147, "{found}");
}

#[test]
fn diving_beats_regrowing_under_weights_of_any_size() {
    for (t, size, heaviest) in [(2, 30, 10), (2, 30, 1 << 50), (3, 20, 5), (1, 50, 1000)] {
        let mut rng = Rng::with_seed(2);
        let graph = random_graph(&mut rng, size, 0.7);
        let plain = Problem::new(graph.clone(), t, Weights::uniform(1));
        let rows: Lists = list_all(&plain, 1 << 20, &Stop::default()).unwrap().row_cliques;
        let weights: Vec<u64> = (0..rows.len()).map(|_| rng.u64(1..=heaviest)).collect();
        let problem = Problem::new(graph, t, Weights::new(0, &rows, &weights));
        let (context, stop) = (context_of(&problem, &settings(Goal::Cover, Method::Auto, false)), Stop::default());
        let remainder = remainder_of(&problem);
        reduce::keep(&context, Default::default());
        let mut regrow = Regrow::new(&remainder, greedy::cover::first(&context, &remainder).unwrap(), 0);
        regrow.improve(&context, 10_000_000);
        let (regrown, mut tasks) = (context.bounds().cover, Tasks::default());
        tasks.add(1.0, Diving::copies(&context, &remainder, &regrow.cover, 1));
        tasks.run(&context, 1, 60_000_000);
        let dived = check(&problem, Goal::Cover, &so_far(&context).checked.certificates).unwrap().cost;
        let matrix = list_all(&problem, 1 << 20, &stop).unwrap().matrix;
        let scaled =
            Matrix { demands: matrix.demands.iter().map(|d| d.div_ceil(1 + heaviest / 10_000)).collect(), ..matrix };
        let amounts = highs::relaxation(&scaled, &stop).unwrap().0;
        let least = amounts.iter().map(|used| used.1).sum::<f64>() * (1 + heaviest / 10_000) as f64;
        assert!(dived < regrown && (dived as f64) < 1.08 * least, "t = {t}: {least} {dived} {regrown}");
    }
}

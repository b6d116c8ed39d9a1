//! Known optima of named graphs, through the public interface.

mod writers;

use ktcover::{Error, Goal, Instance, Method, Options, Report, Status};

type Edges = Vec<(i64, i64)>;

fn pairs(size: i64, adjacent: impl Fn(i64, i64) -> bool) -> Edges {
    (0..size).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|&(u, v)| adjacent(u, v)).collect()
}

fn cycle() -> Edges {
    (0..5).map(|v| (v, (v + 1) % 5)).collect()
}

fn petersen() -> Edges {
    (0..5).flat_map(|v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)]).collect()
}

fn icosahedron() -> Edges {
    let around =
        |v: i64| [(10, v), (11, v + 5), (v, (v + 1) % 5), (v + 5, (v + 1) % 5 + 5), (v, v + 5), (v, (v + 1) % 5 + 5)];
    (0..5).flat_map(around).collect()
}

fn cocktail_party(couples: i64) -> Edges {
    pairs(2 * couples, |u, v| u / 2 != v / 2)
}

fn solve(edges: &Edges, t: usize, method: Method, goal: Goal) -> Result<Report, Error> {
    let mut options = Options::default();
    (options.t, options.method, options.time_limit) = (t, method, 600.0);
    let instance = Instance::from_edges([], edges.iter().copied(), &options)?;
    let report = instance.solve(goal)?;
    instance.verify(&report)?;
    Ok(report)
}

#[test]
fn named_graphs_have_their_known_covers_and_packings() {
    for (edges, t, cover, packing) in [
        (cycle(), 1, 3, 2),
        (petersen(), 1, 5, 4),
        (petersen(), 2, 15, 15),
        (icosahedron(), 1, 4, 3),
        (icosahedron(), 2, 12, 10),
        (icosahedron(), 3, 20, 20),
        (cocktail_party(4), 2, 5, 4),
        (cocktail_party(4), 3, 8, 8),
        (cocktail_party(5), 2, 6, 4),
        (cocktail_party(5), 3, 10, 8),
        (cocktail_party(6), 2, 6, 4),
    ] {
        for method in [Method::Auto, Method::Ilp, Method::Sat] {
            for (goal, optimum) in [(Goal::Cover, cover), (Goal::Packing, packing)] {
                let report = solve(&edges, t, method, goal).unwrap();
                assert_eq!((report.value, report.status), (optimum, Status::Optimal), "t = {t}, {method:?}, {goal:?}");
            }
        }
    }
}

#[test]
fn optpair_refuses_the_five_cycle_only_at_t_1() {
    let Err(Error::Input(message)) = solve(&cycle(), 1, Method::Optpair, Goal::Cover) else { panic!("not refused") };
    assert!(message.cause.contains("not chordal") && message.cause.contains("vertex 0"), "{message}");
    let report = solve(&cycle(), 2, Method::Optpair, Goal::Cover).unwrap();
    assert_eq!((report.value, report.certified, report.ordering.unwrap().len()), (5, true, 5));
}

#[test]
fn a_graph_with_no_t_clique_has_the_empty_cover() {
    for (edges, t) in
        [(Vec::new(), 1), (Vec::new(), 2), (petersen(), 3), (icosahedron(), 4), (icosahedron(), usize::MAX >> 12)]
    {
        for method in [Method::Auto, Method::Ilp, Method::Sat, Method::Heuristic] {
            let report = solve(&edges, t, method, Goal::Cover).unwrap();
            assert_eq!((report.value, report.certified, report.cover.cliques.len()), (0, true, 0));
        }
    }
}

#[test]
fn a_large_clique_is_covered_without_listing_its_t_cliques() {
    let report = solve(&pairs(300, |_, _| true), 8, Method::Auto, Goal::Cover).unwrap();
    assert_eq!((report.value, report.certified, report.cover.cliques[0].vertices.len()), (1, true, 300));
}

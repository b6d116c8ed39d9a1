use std::collections::HashSet;
use std::io::Write;

use serde_json::Value;

/// A triangle with a tail. Two cliques cover its edges.
pub const PAW: &str = "a b\nb c\na c\nc d\n";

/// With this query, a job on [`hard`] runs until it is stopped.
pub const LONG: &str = "/cover?time_limit=600&threads=1";

/// Above 3 vertices, it takes one clique for each edge.
pub fn cycle(vertices: usize) -> String {
    (0..vertices).map(|v| format!("v{v} v{}\n", (v + 1) % vertices)).collect()
}

pub fn random(vertices: usize, percent: u8) -> String {
    let mut random = fastrand::Rng::with_seed(vertices as u64);
    let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
    pairs.filter(|_| random.u8(..100) < percent).map(|(u, v)| format!("v{u} v{v}\n")).collect()
}

/// A graph that has a cover at once, and whose best cover no solver can prove.
pub fn hard() -> String {
    random(80, 50)
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Checks that a result's cliques hold the edges of `graph` and no other pair, and add up to its value.
#[track_caller]
pub fn assert_covers(result: &Value, graph: &str) {
    let both_ways = |(u, v)| [(u, v), (v, u)];
    let edges: HashSet<_> = graph.lines().flat_map(|line| both_ways(line.split_once(' ').unwrap())).collect();
    let (mut pairs, mut cost) = (HashSet::new(), 0);
    for clique in result["cover"]["cliques"].as_array().unwrap_or_else(|| panic!("no cover in {result}")) {
        let vertices: Vec<_> = clique["vertices"].as_array().unwrap().iter().map(|v| v.as_str().unwrap()).collect();
        pairs.extend(vertices.iter().flat_map(|&u| vertices.iter().map(move |&v| (u, v))).filter(|(u, v)| u != v));
        cost += clique["multiplicity"].as_u64().unwrap();
    }
    assert!(pairs == edges, "the cliques are no cover");
    assert_eq!(result["value"], cost);
}

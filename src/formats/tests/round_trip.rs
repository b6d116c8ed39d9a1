//! Random graphs, written in each format, are detected and read back as they were.

use fastrand::Rng;

use super::render::Drawn;
use super::{Picture, ends, picture, read};
use crate::formats::number::leading_integer;

/// Which labels a format can hold.
#[derive(Clone, Copy)]
enum Naming {
    From(usize),
    Integers,
    Words,
    Anything,
}

fn label(rng: &mut Rng, naming: Naming, v: usize) -> String {
    let mut text = |letters: &str| -> String {
        let letters: Vec<char> = letters.chars().collect();
        (0..rng.usize(1..20)).map(|_| letters[rng.usize(..letters.len())]).collect()
    };
    match naming {
        Naming::From(first) => (first + v).to_string(),
        Naming::Integers => rng.u64(..10u64.pow(v as u32 % 18 + 1)).to_string(),
        Naming::Words => text("abzé東-_.0179"),
        Naming::Anything => format!("{}{}{}", text("a\"<#0[="), text("b ,;|'\"\\&<>#%{}()é東-="), text("c\"\\}0")),
    }
}

fn random_graph(rng: &mut Rng, naming: Naming) -> Drawn {
    let (n, mut labels) = (if rng.u8(..8) == 0 { rng.usize(4..80) } else { rng.usize(4..12) }, Vec::new());
    while labels.len() < n {
        let label = label(rng, naming, labels.len());
        labels.extend((!labels.contains(&label)).then_some(label));
    }
    let density = rng.f64() * (8.0 / n as f64);
    let mut edges: Vec<_> = (0..n)
        .flat_map(|v| (0..v).map(move |u| (u, v, 0)))
        .filter(|&(_, v, _)| v == 1 || rng.f64() < density)
        .collect();
    edges.iter_mut().for_each(|edge| edge.2 = rng.u64(1..2000));
    rng.shuffle(&mut edges);
    Drawn { labels, edges }
}

#[track_caller]
fn round_trips<F: AsRef<[u8]>>(naming: Naming, is_weighted: bool, write: impl Fn(&Drawn) -> F) {
    for seed in 0..100 {
        let graph = random_graph(&mut Rng::with_seed(seed), naming);
        let edge = |&(u, v, weight): &(usize, usize, u64)| {
            (ends(&graph.labels[u], &graph.labels[v]), if is_weighted { weight } else { 1 })
        };
        let mut expected = Picture { vertices: graph.labels.clone(), edges: graph.edges.iter().map(edge).collect() };
        let file = write(&graph);
        let query = if is_weighted { "weight=weight" } else { "" };
        let mut found = read(&file, query);
        // Random labels may look like a header or like code, and then the option that the refusal names must settle it.
        if found.as_ref().is_err_and(|error| {
            ["header_in_doubt", "label_is_code", "damaged_label", "ambiguous_columns", "missing_end"]
                .contains(&&*error.diagnostic().code)
        }) {
            found = read(&file, &format!("{query}&format=edgelist"));
        }
        let mut found = found.map(|instance| picture(&instance));
        if let (Naming::Words, Ok(found)) = (naming, &mut found) {
            // In a list of neighbours, a vertex may appear before its own line.
            found.vertices.sort();
            expected.vertices.sort();
        }
        assert_eq!(found, Ok(expected), "seed {seed}:\n{}", String::from_utf8_lossy(file.as_ref()));
    }
}

#[test]
fn edge_lists_round_trip() {
    for naming in [Naming::Integers, Naming::Words] {
        round_trips(naming, true, Drawn::edge_list);
        round_trips(naming, false, Drawn::edge_list);
    }
}

#[test]
fn tables_round_trip() {
    for mark in [",", ";", "\t", ", ", "|"] {
        round_trips(Naming::Anything, true, |graph| graph.table(mark));
    }
    round_trips(Naming::Anything, true, Drawn::xlsx);
}

#[test]
fn matrices_round_trip() {
    round_trips(Naming::Anything, true, Drawn::matrix);
    round_trips(Naming::Integers, true, Drawn::matrix);
}

#[test]
fn neighbour_lists_round_trip() {
    round_trips(Naming::Words, false, Drawn::adjacency_list);
    round_trips(Naming::Words, true, Drawn::multiline_list);
    round_trips(Naming::Words, true, Drawn::lgl);
}

#[test]
fn numbered_formats_round_trip() {
    for write in [Drawn::metis, Drawn::dimacs, Drawn::matrix_market] {
        round_trips(Naming::From(1), true, write);
    }
}

#[test]
fn formats_with_names_round_trip() {
    for write in [Drawn::pajek, Drawn::leda, Drawn::gml, Drawn::graphml, Drawn::gexf, Drawn::dot] {
        round_trips(Naming::Anything, true, write);
    }
}

#[test]
fn json_round_trips() {
    for write in [Drawn::request, Drawn::node_link, Drawn::neighbour_map] {
        round_trips(Naming::Anything, true, write);
        round_trips(Naming::Integers, true, write);
    }
}

#[test]
fn graph6_and_sparse6_round_trip() {
    round_trips(Naming::From(0), false, Drawn::graph6);
    round_trips(Naming::From(0), false, Drawn::sparse6);
}

#[test]
fn the_fast_integer_parser_agrees_with_the_standard_one() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let digits: String = (0..rng.usize(..18)).map(|_| rng.digit(10)).collect();
        let end = std::iter::repeat_with(|| rng.u8(..)).find(|byte| !byte.is_ascii_digit()).unwrap();
        let bytes = [digits.as_bytes(), &[end], &rng.u64(..).to_le_bytes()].concat();
        let expected = digits.parse::<u64>().ok().filter(|number| number.to_string() == digits && digits.len() <= 15);
        assert_eq!(leading_integer(&bytes, 0), expected.map(|number| (number, digits.len())), "{bytes:?}");
    }
}

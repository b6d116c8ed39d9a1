use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::run::ktcover;
use crate::small::{ALL, Small, documents};

fn bounds(analysis: &Value) -> impl Iterator<Item = (&str, u64)> {
    let bounds = analysis["bounds"].as_array().unwrap().iter();
    bounds.map(|bound| (bound["name"].as_str().unwrap(), bound["value"].as_u64().unwrap()))
}

#[test]
fn every_bound_holds_and_is_attained() {
    let mut attained = BTreeMap::new();
    for t in 1..=7 {
        for (graph, analysis) in documents(&format!("analyze -t {t}"), &ALL) {
            let least = graph.cover_number(t);
            for (name, value) in bounds(&analysis) {
                assert!(least <= value, "{name} is under {least}: {analysis}");
                *attained.entry(name.to_owned()).or_default() |= least == value;
            }
        }
    }
    let names = ["erdos_goodman_posa", "lovasz", "minimum_degree", "minimum_degree_above_half", "turan"];
    assert_eq!(attained, names.map(|name| (name.to_owned(), true)).into());
}

#[test]
fn the_edge_bounds_are_the_stated_formulas() {
    for (graph, analysis) in documents("analyze", &[ALL.clone(), Small::random(100)].concat()) {
        let (n, delta) = (graph.n() as f64, f64::from(graph.0.iter().map(|set| set.count_ones()).min().unwrap()));
        let k = n * (n - 1.0) / 2.0 - graph.cliques(2).len() as f64;
        let mut expected = vec![
            ("erdos_goodman_posa", n * n / 4.0),
            ("lovasz", k + (0..100).map(f64::from).rfind(|s| s * s - s <= k).unwrap()),
            ("minimum_degree", n - delta + n * (n - delta - 1.0) / 2.0),
        ];
        if delta == (n + 1.0) / 2.0 {
            expected.push(("minimum_degree_above_half", n * n / 4.0 - n / 2.0 + 0.25));
        } else if delta == n / 2.0 + 1.0 {
            expected.push(("minimum_degree_above_half", n * n / 4.0 - n + 2.0));
        }
        assert!(bounds(&analysis).eq(expected.into_iter().map(|(name, value)| (name, value as u64))), "{analysis}");
    }
}

#[test]
fn the_turan_graph_is_the_only_extremal_graph_unless_n_is_below_t() {
    for t in 1..=7 {
        let analyses = documents(&format!("analyze -t {t}"), &ALL);
        for n in 1..=7 {
            let graphs = || analyses.iter().filter(|(graph, _)| graph.n() == n);
            let extremal = graphs().filter(|(graph, it)| graph.cover_number(t) == bounds(it).next().unwrap().1);
            let extremal: Vec<&Small> = extremal.map(|&(graph, _)| graph).collect();
            if n >= t {
                assert_eq!(extremal, [&Small::turan(n, t).canonical()], "n = {n}, t = {t}");
            } else {
                assert_eq!(extremal.len(), graphs().count(), "n = {n}, t = {t}");
            }
        }
    }
}

#[test]
fn the_solver_finds_the_cover_number_of_every_small_graph() {
    for t in 1..=4 {
        for (graph, result) in documents(&format!("solve -t {t}"), &ALL) {
            assert_eq!((&result["value"], &result["status"]), (&json!(graph.cover_number(t)), &json!("optimal")));
        }
    }
}

#[test]
fn the_turan_bound_is_proved_up_to_t_4_and_conjectured_beyond() {
    for (t, status) in [(1, "proved"), (3, "proved"), (4, "proved"), (5, "conjectured"), (9, "conjectured")] {
        let analyses = ktcover(&format!("analyze - -t {t} --output json"), "0 1\n").documents();
        assert_eq!(analyses[0]["bounds"][0]["status"], status);
    }
}

#[test]
fn bounds_grow_with_the_largest_weight() {
    let request = json!({"graph": {"edges": [[0, 1], [1, 2]]}, "weights": [{"clique": [0, 1], "weight": 9}]});
    let analysis = ktcover("analyze - --output json", request.to_string()).documents().remove(0);
    let values: Vec<u64> = bounds(&analysis).map(|(_, value)| value).collect();
    assert_eq!(values, [18, 18, 27]);
}

#[test]
fn a_bound_past_64_bits_is_given_as_a_formula() {
    let path: String = (0..1000).map(|v| format!("{v} {}\n", v + 1)).collect();
    let bound = ktcover("analyze - -t 20 --output json", path).documents()[0]["bounds"][0].take();
    assert_eq!((&bound["value"], &bound["formula"]), (&Value::Null, &json!("50^19 * 51^1")));
}

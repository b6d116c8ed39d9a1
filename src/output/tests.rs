//! The writers, on reports made by hand, so that a cover can be as poor as a test needs.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Output, write};
use crate::error::Error;
use crate::formats::tests::{picture, read};
use crate::graph::Label;
use crate::instance::Instance;
use crate::report::Report;

/// A report with these cliques and no packing, changed by the members of `changes`.
pub(super) fn report(cliques: Value, changes: Value) -> Report {
    let cliques: Vec<Value> =
        cliques.as_array().unwrap().iter().map(|vertices| json!({"vertices": vertices, "multiplicity": 1})).collect();
    let mut report = json!({
        "problem": "cover", "t": 2, "status": "feasible", "value": cliques.len(), "bound": 0, "certified_bound": 0,
        "certified": false, "cover": {"cost": cliques.len(), "cliques": cliques}, "packing": {"value": 0, "cliques": []},
        "methods": ["greedy"], "graph": {"vertices": 3, "edges": 2}, "warnings": [], "seconds": 0.25,
    });
    report.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    serde_json::from_value(report).unwrap()
}

pub(super) fn written(output: Output, instance: &Instance, report: &Report) -> Result<String, Error> {
    let mut out = Vec::new();
    write(output, instance, report, &mut out).map(|()| String::from_utf8(out).unwrap())
}

#[test]
fn the_summary_claims_only_what_is_proved() {
    let instance = read("a b\nb c\n", "").unwrap();
    let summary =
        |changes| written(Output::Summary, &instance, &report(json!([["a", "b"], ["b", "c"]]), changes)).unwrap();
    let packing = json!({"value": 2, "cliques": [["a", "b"], ["b", "c"]]});
    let proved =
        summary(json!({"status": "optimal", "bound": 2, "certified_bound": 2, "certified": true, "packing": packing}));
    assert!(proved.starts_with("Cover:   2 cliques, covering all edges (optimal, certified)\n"), "{proved}");
    assert!(
        proved.contains("The packing shows that no cover has fewer than 2 cliques, so this cover is proved optimal.")
    );
    let on_trust = summary(json!({"status": "optimal", "bound": 2, "certified_bound": 1}));
    assert!(on_trust.contains("holds no proof of that") && !on_trust.contains("proved optimal"), "{on_trust}");
    let stopped = summary(json!({"bound": 1, "certified_bound": 1, "stopped_by": "time_limit"}));
    assert!(
        stopped.contains("within 1 of the best")
            && stopped.contains("The gap is 50.00%.")
            && stopped.contains("stopped by time_limit")
            && !stopped.contains("optimal")
    );
}

#[test]
fn the_summary_fits_a_screen_and_sends_no_terminal_commands() {
    let long: Vec<String> = (0..500).map(|number| format!("\x1b[2J\n{number}")).collect();
    let summary =
        written(Output::Summary, &read("a b", "").unwrap(), &report(json!(vec![long; 100]), json!({}))).unwrap();
    assert!(
        summary.lines().count() <= 24 && summary.lines().all(|line| line.len() <= 110) && !summary.contains('\x1b'),
        "{summary}"
    );
}

#[test]
fn csv_has_a_row_for_each_member_and_no_formula() {
    let instance = read(r#"[["=A1", -5, 3], [-5, "-x, \"y\"", 1]]"#, "weight=3").unwrap();
    let cliques = json!([["=A1", -5], [-5, "-x, \"y\""]]);
    let cover = written(Output::Csv, &instance, &report(cliques.clone(), json!({}))).unwrap();
    assert_eq!(cover, "clique,vertex,multiplicity\n1,'=A1,1\n1,-5,1\n2,-5,1\n2,\"'-x, \"\"y\"\"\",1\n");
    let packing = report(cliques, json!({"problem": "packing", "packing": {"value": 3, "cliques": [[-5, "=A1"]]}}));
    assert_eq!(written(Output::Csv, &instance, &packing).unwrap(), "clique,vertex,weight\n1,-5,3\n1,'=A1,3\n");
}

#[test]
fn dot_reads_back_as_the_graph_and_names_its_cliques() {
    let instance =
        read(r#"{"vertices": ["node", "a\"\\", "<b>", "x"], "edges": [["node", "a\"\\"], ["a\"\\", "<b>"]]}"#, "")
            .unwrap();
    let dot =
        written(Output::Dot, &instance, &report(json!([["node", "a\"\\"], ["a\"\\", "<b>"]]), json!({}))).unwrap();
    assert_eq!(picture(&read(&dot, "").unwrap()), picture(&instance));
    assert!(dot.contains(r#"subgraph clique_2 { multiplicity=1; "a\"\\"; "<b>" }"#), "{dot}");
}

#[test]
fn letters_follow_the_input_and_skip_no_group() {
    let instance =
        read("Low-N\nHigh N\nMid\nOdd\nLow-N,High N\nOdd,Low-N\nOdd,High N\nOdd,Mid\n", "complement=true").unwrap();
    let cover = report(json!([["Mid", "High N"], ["Mid", "Low-N"], ["Mid"]]), json!({}));
    assert_eq!(written(Output::Letters, &instance, &cover).unwrap(), "Low-N\ta\nHigh N\tb\nMid\tab\nOdd\tc\n");
}

#[test]
fn letters_hold_no_formula() {
    let instance = read(r#"[["=A1", -5], [-5, "@b"]]"#, "").unwrap();
    let cover = report(json!([["=A1", -5], [-5, "@b"]]), json!({}));
    assert_eq!(written(Output::Letters, &instance, &cover).unwrap(), "'=A1\ta\n-5\tab\n'@b\tb\n");
}

#[test]
fn letters_go_on_past_z() {
    let instance = read("p edge 54 0", "").unwrap();
    let letters = written(Output::Letters, &instance, &report(json!([]), json!({"graph": instance.size()}))).unwrap();
    let lines: Vec<&str> = letters.lines().collect();
    assert_eq!(
        [lines[25], lines[26], lines[51], lines[52], lines[53]],
        ["26\tz", "27\tA", "52\tZ", "53\taa", "54\tab"]
    );
}

#[test]
fn letters_are_right_and_all_needed_for_any_cover() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(2..10);
        let cliques: Vec<Vec<u32>> =
            (0..rng.usize(..12)).map(|_| (0..n).filter(|_| rng.u8(..3) == 0).collect()).collect();
        let edges = cliques.iter().flat_map(|clique| clique.iter().flat_map(|&u| clique.iter().map(move |&v| (u, v))));
        let instance = Instance::from_edges(0..n, edges, &Default::default()).unwrap();
        let labels: Vec<Vec<Label>> = cliques.iter().map(|clique| instance.labels.of(clique)).collect();
        let cover = report(json!(labels), json!({"graph": instance.size()}));
        let display = written(Output::Letters, &instance, &cover).unwrap();
        let letters: Vec<BTreeSet<char>> =
            display.lines().map(|line| line.split_once('\t').unwrap().1.chars().collect()).collect();
        let is_right = |letters: &[BTreeSet<char>]| {
            let share = |u: u32, v: u32| !letters[u as usize].is_disjoint(&letters[v as usize]);
            (0..n).all(|u| (0..n).all(|v| share(u, v) == (u == v || instance.problem.adjacent(u, v))))
        };
        assert!(is_right(&letters), "seed {seed}");
        for (v, letter) in letters.iter().enumerate().flat_map(|(v, own)| own.iter().map(move |letter| (v, letter))) {
            let mut fewer = letters.clone();
            fewer[v].remove(letter);
            assert!(!is_right(&fewer), "seed {seed}: vertex {v} does not need {letter}");
        }
    }
}

#[test]
fn letters_are_refused_where_they_would_mislead() {
    for (query, words) in [("t=3", "t = 2, not 3"), ("t=1", "t = 2, not 1"), ("default_weight=0", "weight 0")] {
        let refusal = written(Output::Letters, &read("a b", query).unwrap(), &report(json!([]), json!({})));
        assert!(matches!(&refusal, Err(Error::Input(message)) if message.to_string().contains(words)), "{refusal:?}");
    }
    let uncovered = report(json!([]), json!({}));
    assert!(matches!(written(Output::Letters, &read("a b\nb c", "").unwrap(), &uncovered), Err(Error::Internal(_))));
    // The report is for a graph of two edges.
    assert!(matches!(written(Output::Letters, &read("a b", "").unwrap(), &uncovered), Err(Error::Input(_))));
}

//! Groups and colourings, on reports made by hand.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use serde_json::json;

use crate::error::Error;
use crate::formats::tests::{picture, read};
use crate::graph::Label;
use crate::instance::Instance;
use crate::options::Options;
use crate::output::Output;
use crate::output::tests::{report, written};
use crate::problem::Goal;

const COLOURING: &str = "t=1&complement=true";
/// A triangle with a tail.
const PAW: &str = "a b\nb c\na c\nc d\n";

#[test]
fn groups_have_one_row_for_each_vertex_and_no_formula() {
    let instance = read(r#"[["=A1", -5], [-5, "x, \"y\""]]"#, "t=1").unwrap();
    let cover = report(json!([["=A1", -5], [-5], [-5, "x, \"y\""]]), json!({}));
    let groups = written(Output::Groups, &instance, &cover).unwrap();
    assert_eq!(groups, "vertex,group\n'=A1,1\n-5,1\n\"x, \"\"y\"\"\",2\n");
}

#[test]
fn a_vertex_of_weight_0_has_no_group() {
    let instance = read("a b\nb c\n", r#"t=1&weights=[{"clique": ["b"], "weight": 0}]"#).unwrap();
    let groups = written(Output::Groups, &instance, &report(json!([["a", "b"], ["b", "c"]]), json!({})));
    assert_eq!(groups.unwrap(), "vertex,group\na,1\nc,2\n");
}

#[test]
fn groups_are_refused_where_a_vertex_needs_several() {
    let heavy = r#"t=1&weights=[{"clique": ["b"], "weight": 2}]"#;
    for (query, words) in [("t=2", "t = 1, not 2"), (heavy, "\"b\" has 2"), ("t=1&default_weight=3", "\"a\" has 3")] {
        let refusal = Output::Groups.check(&read("a b", query).unwrap());
        assert!(matches!(&refusal, Err(Error::Input(message)) if message.to_string().contains(words)), "{refusal:?}");
    }
}

#[test]
fn a_report_that_is_no_colouring_gives_no_groups() {
    let instance = read(PAW, COLOURING).unwrap();
    for cliques in [json!([["a", "b"], ["c"], ["d"]]), json!([["a", "d"], ["b"]]), json!([["z"]])] {
        assert!(matches!(instance.groups(&report(cliques, json!({}))), Err(Error::Internal(_))));
    }
}

#[test]
fn solved_colourings_are_proper_and_have_as_many_colours_as_the_value() {
    let options = Options { t: 1, complement: true, threads: Some(1), ..Options::default() };
    for (seed, n) in (0..30).map(|seed| (seed, 1 + seed as u32 % 12)).chain([(30, 3000)]) {
        let mut rng = Rng::with_seed(seed);
        // A clique of four settles the large graph at once.
        let planted = (0..4).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|_| n > 12);
        let edges: Vec<(u32, u32)> =
            (0..n).map(|_| (rng.u32(..n), rng.u32(..n))).filter(|(u, v)| u != v).chain(planted).collect();
        let instance = Instance::from_edges(0..n, edges.clone(), &options).unwrap();
        let report = instance.solve(Goal::Cover).unwrap();
        let rows = instance.groups(&report).unwrap();
        assert!(rows.iter().map(|row| row.0.clone()).eq((0..n).map(Label::from)), "seed {seed}");
        let used: BTreeSet<usize> = rows.iter().map(|row| row.1).collect();
        assert!(used.into_iter().eq(1..=report.value as usize), "seed {seed}");
        assert!(edges.iter().all(|&(u, v)| rows[u as usize].1 != rows[v as usize].1), "seed {seed}");
        let drawn = read(written(Output::Dot, &instance, &report).unwrap(), "").unwrap();
        assert_eq!(drawn.problem.graph.edge_count(), instance.input_graph().edge_count(), "seed {seed}");
    }
}

#[test]
fn the_summary_speaks_of_colours_and_of_the_users_graph() {
    let instance = read(PAW, COLOURING).unwrap();
    let summary = written(Output::Summary, &instance, &instance.solve(Goal::Cover).unwrap()).unwrap();
    let start = "Colours: 3 colours, with no edge inside a colour (optimal, certified)\n\
        Clique:  3 vertices, every two joined by an edge\nGraph:   4 vertices, 4 edges\n";
    assert!(summary.starts_with(start), "{summary}");
    assert!(
        summary.contains("The clique shows that no colouring has fewer than 3 colours, so this colouring is proved")
    );
    let listed = summary.split_once("every vertex):\n").unwrap().1;
    assert_eq!(["a", "b", "c", "d"].map(|vertex| listed.matches(vertex).count()), [1; 4], "{summary}");

    let clique = written(Output::Summary, &instance, &instance.solve(Goal::Packing).unwrap()).unwrap();
    assert!(clique.starts_with("Clique:  3 vertices, every two joined by an edge (optimal, certified)\n"), "{clique}");
    for word in ["cover", "packing", "complement"] {
        assert!(!summary.to_lowercase().contains(word) && !clique.to_lowercase().contains(word), "{summary}{clique}");
    }
}

#[test]
fn the_summary_counts_only_the_colours_that_it_lists() {
    let cover = report(json!([["a", "d"], ["b", "d"], ["d"], ["c"]]), json!({"bound": 2, "certified_bound": 2}));
    let summary = written(Output::Summary, &read(PAW, COLOURING).unwrap(), &cover).unwrap();
    assert!(summary.starts_with("Colours: 3 colours") && summary.contains("within 1 of"), "{summary}");
    assert!(summary.ends_with("   1: a, d\n   2: b\n   3: c\n"), "{summary}");
}

#[test]
fn a_heavy_vertex_gets_several_colours() {
    let instance = read("a b\n", r#"t=1&complement=true&weights=[{"clique": ["a"], "weight": 3}]"#).unwrap();
    let summary = written(Output::Summary, &instance, &instance.solve(Goal::Cover).unwrap()).unwrap();
    assert!(summary.starts_with("Colours: 4 colours, giving each vertex at least as many as its weight"), "{summary}");
    assert!(summary.contains(": a  (× 3)\n"), "{summary}");
}

#[test]
fn dot_draws_the_users_graph_with_one_colour_on_each_vertex() {
    let packing = json!({"packing": {"value": 3, "cliques": [["c"], ["a"], ["b"]]}});
    let cover = report(json!([["a", "d"], ["b", "d"], ["c"]]), packing);
    let dot = written(Output::Dot, &read(PAW, COLOURING).unwrap(), &cover).unwrap();
    assert_eq!(picture(&read(&dot, "").unwrap()), picture(&read(PAW, "").unwrap()));
    let fills: HashMap<&str, &str> = dot
        .lines()
        .filter_map(|line| Some((line.split('"').nth(1)?, line.split("fillcolor=").nth(1)?.split(',').next()?)))
        .collect();
    assert!(fills["a"] == fills["d"] && fills.values().collect::<BTreeSet<_>>().len() == 3, "{dot}");
    assert!(dot.contains("3 colours. In heavy lines: a clique of 3 vertices.") && !dot.contains("wedged"), "{dot}");
    assert!(dot.contains("\"a\" -- \"b\" [color=black") && dot.contains("\"c\" -- \"d\"\n"), "{dot}");
}

use serde_json::{Value, json};

use crate::run::ktcover;
use crate::small::{ALL, Set, Small, documents, members, vertices};

#[test]
fn the_recogniser_finds_the_known_numbers_of_chordal_and_semichordal_graphs() {
    let analyses = documents("analyze", &ALL);
    let counts = |field: &str| -> Vec<usize> {
        (1..=7).map(|n| analyses.iter().filter(|(graph, it)| graph.n() == n && it[field] == true).count()).collect()
    };
    assert_eq!(counts("semichordal"), [1, 2, 4, 11, 33, 143, 846]);
    assert_eq!(counts("chordal"), [1, 2, 4, 10, 27, 94, 393]);
}

#[test]
fn each_verdict_comes_with_an_ordering_or_a_stuck_subgraph() {
    for (graph, analysis) in documents("analyze", &[ALL.clone(), Small::random(200)].concat()) {
        let chordal = !(0..=graph.everyone()).any(|set| set.count_ones() > 3 && graph.is_cycle(set));
        assert_eq!(analysis["chordal"], chordal, "{analysis}");
        assert_eq!(analysis["semichordal"], graph.is_semichordal(), "{analysis}");
        if analysis["semichordal"] == true {
            let mut left = graph.everyone();
            for v in vertices(&analysis["ordering"]) {
                left ^= 1 << v;
                let later = graph.0[v] & left;
                assert!(if chordal { graph.is_clique(later) } else { graph.is_union_of_cliques(later) }, "{analysis}");
            }
            assert_eq!((left, &analysis["stuck"]), (0, &Value::Null));
        } else {
            let stuck: Set = vertices(&analysis["stuck"]).iter().map(|v| 1 << v).sum();
            assert!(stuck != 0 && members(stuck).all(|v| !graph.is_union_of_cliques(graph.0[v] & stuck)), "{analysis}");
        }
    }
}

#[test]
fn optpair_gives_equal_cover_and_packing_wherever_it_is_said_to_apply() {
    for t in 1..=4 {
        let analyses = documents(&format!("analyze -t {t}"), &ALL);
        let applies = analyses.iter().filter(|(_, analysis)| analysis["optpair_applies"] == true);
        let graphs: Vec<Small> = applies.map(|&(graph, _)| graph.clone()).collect();
        assert_eq!(graphs.len(), if t == 1 { 531 } else { 1040 });
        for (graph, result) in documents(&format!("solve -t {t} --method optpair"), &graphs) {
            let least = json!(graph.cover_number(t));
            assert_eq!([&result["cover"]["cost"], &result["packing"]["value"]], [&least; 2], "{result}");
        }
    }
}

#[test]
fn duality_fails_at_t_1_on_the_semichordal_five_cycle() {
    let run = |command: &str| ktcover(&format!("{command} - -t 1 --output json"), "0 1\n1 2\n2 3\n3 4\n4 0\n");
    assert_eq!(run("analyze").documents()[0]["semichordal"], true);
    for (problem, value) in [("cover", 3), ("packing", 2)] {
        let result = run(&format!("solve --problem {problem}")).documents().remove(0);
        assert_eq!((&result["value"], &result["status"]), (&json!(value), &json!("optimal")));
    }
}

use serde_json::Value;

use crate::run::ktcover;
use crate::small::{ALL, Set, Small, documents, vertices};

#[test]
fn three_wheels_are_found_exactly_and_their_witnesses_hold() {
    for (graph, analysis) in documents("analyze", &[ALL.clone(), Small::random(400)].concat()) {
        for (field, least_rim) in [("three_wheel", 3), ("long_three_wheel", 4)] {
            let (free, witness) = (!graph.has_three_wheel(least_rim), &analysis[field]["witness"]);
            assert_eq!(analysis[field]["free"], free, "{analysis}");
            assert_eq!(witness.is_null(), free, "{analysis}");
            if !free {
                let (centre, rim) = (witness["centre"].as_u64().unwrap() as usize, vertices(&witness["rim"]));
                let set: Set = rim.iter().fold(0, |set, v| set | 1 << v);
                assert!(graph.is_cycle(set) && set.count_ones() >= least_rim && !rim.contains(&centre), "{analysis}");
                assert_eq!(set.count_ones() as usize, rim.len());
                assert!((0..rim.len()).all(|i| graph.joined(rim[i], rim[(i + 1) % rim.len()])), "{analysis}");
                assert!(rim[..3].iter().all(|&v| graph.joined(centre, v)), "{analysis}");
            }
        }
    }
}

#[test]
fn having_no_three_wheel_is_sufficient_for_being_semichordal_but_not_necessary() {
    for least_rim in [3, 4] {
        assert!(ALL.iter().all(|graph| graph.has_three_wheel(least_rim) || graph.is_semichordal()));
        assert!(ALL.iter().any(|graph| graph.has_three_wheel(least_rim) && graph.is_semichordal()));
    }
}

#[test]
fn a_long_rim_is_found_around_a_hub() {
    let rim: String = (0..500).map(|v| format!("{v} {}\n", (v + 1) % 500)).collect();
    let leaves: String = (1000..1200).map(|v| format!("600 {v}\n")).collect();
    let wheel = |spokes: &str| {
        let mut analyses = ktcover("analyze - --output json", format!("{rim}{leaves}{spokes}")).documents();
        analyses[0]["three_wheel"].take()
    };
    assert_eq!(wheel("600 7\n600 8\n600 9\n")["witness"]["rim"].as_array().unwrap().len(), 500);
    assert_eq!(wheel("600 7\n600 8\n600 10\n")["free"], true);
}

#[test]
fn what_the_time_limit_leaves_open_is_unknown() {
    let run = ktcover("analyze - -t 4 --time-limit 0.000000001 --output json", Small::turan(12, 6).graph6());
    let analysis = run.documents().remove(0);
    for open in [&analysis["three_wheel"]["free"], &analysis["t_cliques"], &analysis["maximal_cliques"]] {
        assert_eq!(open, &Value::Null);
    }
    assert!(run.errors.contains("whether there is a 3-wheel is unknown: the time limit passed"), "{}", run.errors);
    assert_eq!(analysis["edges"], 60);
}

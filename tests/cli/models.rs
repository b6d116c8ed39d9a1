use serde_json::json;

use crate::run::ktcover;
use crate::{PAW, assert_fails, legend};

/// A model's lines that are no comments, with each name replaced by its clique's letters.
fn spelled_out(options: &str) -> Vec<String> {
    let request = json!({
        "graph": {"edges": [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"], ["d", "e"]]},
        "weights": [{"clique": ["c", "d"], "weight": 3}, {"clique": ["d", "e"], "weight": 0}],
    });
    let model = ktcover(&format!("model - {options}"), request.to_string()).out;
    let names = legend::read(&model);
    let spell = |word: &str| match names.get(word.trim_end_matches(':')) {
        Some(clique) => clique.as_array().unwrap().iter().map(|label| label.as_str().unwrap()).collect(),
        None => word.to_owned(),
    };
    let lines = model.lines().filter(|line| !line.starts_with(['\\', '*']));
    lines.map(|line| line.split_whitespace().map(spell).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_programs_have_each_weighted_t_clique_and_each_maximal_clique_that_holds_one() {
    for (options, expected) in [
        ("--output lp", &["Minimize", "ab abc >= 1", "ac abc >= 1", "bc abc >= 1", "cd cd >= 3", "0 <= cd <= 3"][..]),
        ("--output lp --problem packing", &["Maximize", "cd cd <= 1", "0 <= cd <= 1"]),
        ("--output mps", &["G ab", "abc value 1", "abc bc 1", "RHS cd 3", "UP BOUND cd 3"]),
        ("--output mps --problem packing", &["N negated", "L abc", "cd negated -3", "ab abc 1", "RHS cd 1"]),
    ] {
        let lines = spelled_out(options);
        assert!(expected.iter().all(|&line| lines.contains(&line.to_owned())), "{lines:#?}");
        assert!(!lines.iter().any(|line| line.split(' ').any(|word| word == "de")), "{lines:#?}");
    }
}

#[test]
fn labels_stay_in_short_ascii_comments_and_come_back_whole() {
    let labels = json!(["x\nEnd\r\u{1b}*\\ \"é𝄞".repeat(20), -7]);
    for options in ["lp", "mps", "cnf --theta 1"] {
        let model =
            ktcover(&format!("model - --output {options}"), json!({"graph": {"edges": [labels]}}).to_string()).out;
        assert!(model.lines().all(|line| line.len() <= 80 && line.bytes().all(|byte| (32..127).contains(&byte))));
        let names = legend::read(&model);
        assert!(!names.is_empty() && names.values().all(|clique| clique == &labels), "{model}");
    }
}

#[test]
fn theta_goes_with_cnf_and_only_with_it() {
    assert_fails("model - --output cnf", PAW, 2, "give --theta");
    assert_fails("model - --output cnf --theta -1", PAW, 2, "0 or more");
    assert_fails("model - --output lp --theta 2", PAW, 2, "only with the output cnf");
    assert_fails("model -", PAW, 2, "--output");
}

#[test]
fn a_model_past_the_limit_is_refused() {
    // 2^40 maximal cliques, and one clique with 10^21 t-cliques.
    let matching: String = (0..40).map(|v| format!("{v} {}\n", v + 40)).collect();
    assert_fails("model - --complement --output lp", &matching, 3, "too large");
    assert_fails("model - --complement -t 30 --output mps", "p edge 80 0\n", 3, "too large");
}

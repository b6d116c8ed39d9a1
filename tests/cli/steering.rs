//! `--gap`, `--target` and `--start`.

use serde_json::{Value, json};

use crate::run::ktcover;
use crate::{PAW, assert_fails, document, file, random_graph};

/// The value and the certified bound.
fn numbers(result: &Value) -> [u64; 2] {
    ["value", "certified_bound"].map(|field| result[field].as_u64().unwrap())
}

/// The result of a solve from this start, which `verify` has accepted.
fn from_start(question: &str, how: &str, graph: &str, start: impl AsRef<[u8]>) -> Value {
    let start = file(start);
    let result = document(&format!("solve - {question} {how} --start {}", start.path().display()), graph);
    let saved = file(result.to_string());
    let check = ktcover(&format!("verify - {} {question}", saved.path().display()), graph);
    assert_eq!(check.code, Some(0), "{}", check.errors);
    result
}

#[test]
fn a_gap_stops_a_cover_or_a_packing_whose_result_bears_it_out() {
    for (problem, gap, share) in [("cover", "0.6", 0.6), ("packing", "90%", 0.9)] {
        let result = document(&format!("solve - --problem {problem} --gap {gap} --time-limit 600"), &random_graph(50));
        let [value, bound] = numbers(&result);
        assert_eq!((&result["stopped_by"], &result["status"]), (&json!("gap"), &json!("feasible")));
        assert!(value.abs_diff(bound) as f64 <= share * value as f64);
    }
    assert_eq!(document("solve - --gap 0.5 --target 9", PAW)["stopped_by"], Value::Null);
}

#[test]
fn a_target_stops_a_solve_that_reaches_it_or_rules_it_out() {
    let solve = |arguments: &str| {
        let result = document(&format!("solve - --time-limit 600 {arguments}"), &random_graph(60));
        assert_eq!(result["stopped_by"], "target");
        numbers(&result)
    };
    assert!(solve("--target 250")[0] <= 250 && solve("--target 60")[1] > 60);
    assert!(solve("--problem packing --target 40")[0] >= 40 && solve("--problem packing --target 250")[1] < 250);
}

#[test]
fn a_solve_with_no_time_keeps_all_that_its_start_has() {
    let graph = random_graph(50);
    for question in ["-t 2", "-t 3", "-t 2 --problem packing", "-t 2 --default-weight 3"] {
        let earlier = document(&format!("solve - {question} --gap 0.4 --time-limit 1"), &graph);
        let later = from_start(question, "--time-limit 1e-9", &graph, earlier.to_string());
        let ([value, bound], [new_value, new_bound]) = (numbers(&earlier), numbers(&later));
        let between = value.min(bound)..=value.max(bound);
        assert!(between.contains(&new_value) && between.contains(&new_bound), "{question}");
    }
}

#[test]
fn a_start_that_is_good_enough_is_returned_without_a_search() {
    let graph = random_graph(50);
    let earlier = document("solve - --gap 0.6", &graph);
    let later = from_start("", "--gap 0.6", &graph, earlier.to_string());
    assert_eq!(
        (numbers(&later), &later["methods"], &later["stopped_by"]),
        (numbers(&earlier), &json!(["start"]), &json!("gap"))
    );
}

#[test]
fn a_start_may_have_any_form_that_verify_reads_and_may_be_partial() {
    let table = ktcover("solve - --output csv", PAW).out;
    let lists =
        ["a b c\nc d\n", "a,b\n", "[]", r#"[["a"], ["c", "d"], []]"#, r#"{"cliques": [["c", "d"]], "cost": 1}"#];
    for start in lists.into_iter().chain([table.as_str()]) {
        for how in ["", "--no-reduce --method heuristic"] {
            let result = from_start("", how, PAW, start);
            assert_eq!((numbers(&result), &result["methods"][0]), ([2, 2], &json!("start")), "{start}");
        }
    }
    assert_eq!(numbers(&from_start("--problem packing", "", PAW, "c d\n")), [2, 2]);
}

#[test]
fn a_wrong_start_is_an_error_that_names_the_fault() {
    let earlier = document("solve -", PAW);
    let mut boastful = document("solve - -t 1", "a b\nb c\nc d\nd e\ne a\n");
    (boastful["fractional_packing"], boastful["proof"]) = (Value::Null, Value::Null);
    let result = earlier.to_string();
    for (arguments, graph, start, fault) in [
        ("", PAW, "a b\na c d\n", "start: {a, c, d} in the cover is not a clique: a and d are not adjacent"),
        ("", PAW, "a b\nb z\n", "start: line 2 names vertex"),
        ("", PAW, " \n", "start: it is empty"),
        ("", PAW, r#"{"cliques": [["a", "b"]], "cost": 2}"#, "cost is 2"),
        ("", PAW, r#"[{"vertices": ["a", "b"], "multiplicity": 18446744073709551615}]"#, "multiplicities"),
        ("--problem packing", PAW, "a b\nb c\n", "lie in one clique"),
        ("-t 3", PAW, &result, "for t = 2, not t = 3"),
        ("--problem packing", PAW, &result, "for problem = cover"),
        ("--default-weight 2", PAW, &result, "its weight is 2"),
        ("--complement", PAW, &result, "give --complement=false"),
        (
            "-t 1",
            "a b\nb c\nc d\nd e\ne a\n",
            &boastful.to_string(),
            "certified_bound is 3, but the result proves only 2",
        ),
        ("", "Bw\nBw\n", "0 1\n", "many graphs"),
    ] {
        let start = file(start);
        assert_fails(&format!("solve - {arguments} --start {}", start.path().display()), graph, 2, fault);
    }
    assert_fails("solve - --gap 5", PAW, 2, "0.01 for 1%");
    assert_fails("solve -", r#"{"graph": {"edges": [[1, 2]]}, "start": "some-job"}"#, 2, "only a server");
}

#[test]
fn another_tools_json_keeps_these_words_for_itself() {
    let graph =
        r#"{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}], "start": 1, "target": "x"}"#;
    assert_eq!(document("solve -", graph)["value"], 1);
}

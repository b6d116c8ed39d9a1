//! A refutation of each formula is accepted, and each way of spoiling it is rejected.

use ktcover::{Control, Error, Output, Report};
use serde_json::{Value, json};

use crate::stored::{NAMES, case, text};
use crate::{assert_false, instance, verify, with};

const REFUTATION: &str = "/proof/parts/0/refutation";

fn changed(result: &Value, field: &str, value: Value) -> Value {
    with(result, &[(&format!("{REFUTATION}/{field}"), value)])
}

fn lemmas_of(result: &Value) -> Vec<String> {
    serde_json::from_value(result.pointer(REFUTATION).unwrap()["lemmas"].clone()).unwrap()
}

fn failure_at(lemma: usize, flaw: &str) -> String {
    format!("the proof fails at parts[0].refutation.lemmas[{lemma}]: {flaw}")
}

fn report_of(result: &Value) -> Report {
    serde_json::from_value(result.clone()).unwrap()
}

fn exported(request: &Value, result: &Value, output: Output) -> Result<String, Error> {
    let mut file = Vec::new();
    instance(request.clone()).write(&report_of(result), output, &mut file)?;
    Ok(String::from_utf8(file).unwrap())
}

#[test]
fn each_stored_refutation_is_accepted_and_its_formula_is_as_it_was() {
    for name in NAMES {
        let (request, result) = case(name);
        assert!(verify(&request, &result).unwrap().certified, "{name}");
        let formula = exported(&request, &result, Output::Cnf).unwrap();
        assert_eq!(formula[formula.find("p cnf").unwrap()..], text(name, "cnf"), "{name}");
    }
}

#[test]
fn the_documented_refutation_is_accepted() {
    let page = include_str!("../../docs/refutations.md");
    let proof = serde_json::from_str(page.split("```json").nth(1).unwrap().split("```").next().unwrap()).unwrap();
    let edges = [["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"], ["e", "a"]];
    let request = json!({"graph": {"edges": edges}, "t": 1, "complement": true});
    let solved = serde_json::to_value(instance(request.clone()).solve(ktcover::Goal::Cover).unwrap()).unwrap();
    let result = with(&solved, &[("/proof", proof), ("/fractional_packing", Value::Null)]);
    assert_eq!(verify(&request, &result).unwrap().certified_bound, Some(3));
}

#[test]
fn a_wrong_hint_is_rejected() {
    for (request, result) in NAMES.map(case) {
        let lemma = lemmas_of(&result).remove(0);
        let (without_last, last) = lemma.rsplit_once(' ').unwrap();
        let (_, last_unit) = without_last.rsplit_once(' ').unwrap();
        for (wrong, flaw) in [
            (format!("{without_last} 9999"), "there is no clause 9999 at this point".to_owned()),
            (without_last.to_owned(), format!("its last hint, {last_unit}, is no false clause")),
            (
                format!("{without_last} {last_unit} {last}"),
                format!("its hint {last_unit} does not force a new literal"),
            ),
        ] {
            assert_false(&request, &changed(&result, "lemmas/0", json!(wrong)), &failure_at(0, &flaw));
        }
    }
}

#[test]
fn a_missing_clause_is_rejected() {
    for (request, result) in NAMES.map(case) {
        let lemmas = lemmas_of(&result);
        let last = lemmas.len() - 1;
        let cut_short = failure_at(last, "the lemmas end without the empty clause");
        assert_false(&request, &changed(&result, "lemmas", json!(lemmas[..last])), &cut_short);
        if last > 0 {
            assert_false(&request, &changed(&result, "lemmas", json!([lemmas[last]])), "lemmas[0]: there is no clause");
        }
    }
}

#[test]
fn an_added_clause_is_rejected() {
    for (name, (request, result)) in NAMES.map(|name| (name, case(name))) {
        let lemmas = lemmas_of(&result);
        // The formula's file has a line for each clause, after its header.
        let own_number = text(name, "cnf").lines().count();
        for (place, added, flaw) in [
            (0, "1 0".to_owned(), "it has no hints".to_owned()),
            (0, "0 1".to_owned(), "its last hint, 1, is no false clause".to_owned()),
            (0, format!("1 0 {own_number}"), format!("there is no clause {own_number} at this point")),
            (0, "1 -1 0 1".to_owned(), "it names variable 1 twice".to_owned()),
            (0, "9999 0 1".to_owned(), "the formula has no variable 9999".to_owned()),
            (lemmas.len(), lemmas.last().unwrap().clone(), "it comes after the empty clause".to_owned()),
        ] {
            let mut longer = lemmas.clone();
            longer.insert(place, added);
            assert_false(&request, &changed(&result, "lemmas", json!(longer)), &failure_at(place, &flaw));
        }
    }
}

#[test]
fn a_false_symmetry_is_rejected() {
    for (request, result) in NAMES.map(case) {
        let rows = result["proof"]["parts"][0]["rows"].as_array().unwrap().len();
        let claims = if result["problem"] == "cover" {
            [
                ("pinned", json!(rows), "in the pinned rows of the proof lie in one clique"),
                ("pinned", json!(rows + 1), "pins more rows than its part has"),
                ("blocks", json!([rows]), "a refutation of covers has no `blocks`"),
            ]
        } else {
            [
                ("blocks", json!([rows]), "does not lie in one column or clique"),
                ("blocks", json!([1]), "are not positive sizes that add up to its rows"),
                ("pinned", json!(1), "a refutation of packings has no `pinned`"),
            ]
        };
        for (field, value, message) in claims {
            assert_false(&request, &changed(&result, field, value), message);
        }
    }
}

#[test]
fn a_theta_that_can_be_reached_is_rejected() {
    for (request, result) in NAMES.map(case) {
        let reached = changed(&result, "theta", result["value"].clone());
        assert_false(&request, &reached, "the proof fails at parts[0].refutation.lemmas[");
    }
}

#[test]
fn a_formula_past_the_limit_is_rejected() {
    let (request, result) = case("assignment");
    assert_false(&request, &changed(&result, "theta", json!(u64::MAX)), "past the limit of 16777216 on its size");
}

#[test]
fn a_refutation_for_another_graph_is_rejected() {
    let bad_lemma = "the proof fails at parts[0].refutation.lemmas[";
    for (name, pair, message) in [
        ("assignment", [2, 3], bad_lemma),
        ("assignment-edges", [0, 1], "in the pinned rows of the proof lie in one clique"),
        ("columns", [0, 2], "the proof overlooks the clique"),
        ("packing-columns", [2, 3], "{2, 3} in the proof is not a clique"),
        ("packing-pairs", [1, 2], bad_lemma),
    ] {
        let (mut request, result) = case(name);
        let edges = request["graph"]["edges"].as_array_mut().unwrap();
        match edges.iter().position(|edge| *edge == json!(pair)) {
            Some(place) => drop(edges.remove(place)),
            None => edges.push(json!(pair)),
        }
        let goal = serde_json::from_value(result["problem"].clone()).unwrap();
        let other = serde_json::to_value(instance(request.clone()).solve(goal).unwrap()).unwrap();
        assert_false(&request, &with(&other, &[("/proof", result["proof"].clone())]), message);
    }
}

#[test]
fn an_unreadable_refutation_is_bad_input() {
    let (request, result) = case("assignment");
    let assert_bad = |result: Value, start: &str| {
        let outcome = verify(&request, &result);
        assert!(
            matches!(&outcome, Err(Error::Input(message)) if message.to_string().starts_with(start)),
            "{outcome:?}"
        );
    };
    for lemma in ["", "1 2", "-0 1", "+1 0 1", "01 0 1", "0  1", "0 -1", "0 1 0", "2147483648 0 1", "-2147483648 0 1"] {
        assert_bad(changed(&result, "lemmas/0", json!(lemma)), "proof.parts[0].refutation.lemmas[0]: ");
    }
    assert_bad(with(&result, &[("/proof/version", json!(2))]), "proof.parts[].refutation needs proof.version 3");
    assert_bad(with(&result, &[("/proof/parts/0/tree", json!(["leaf 1 0"]))]), "proof.parts[0] has both a tree and");
}

#[test]
fn a_cancelled_check_gives_no_answer() {
    for (request, result) in NAMES.map(case) {
        let (instance, report, control) = (instance(request), report_of(&result), Control::default());
        assert!(instance.verify_with(&report, &control).unwrap().certified);
        control.cancel();
        assert!(matches!(instance.verify_with(&report, &control), Err(Error::NoAnswer(_))));
    }
}

#[test]
fn only_a_valid_refutation_is_exported() {
    let (request, result) = case("assignment");
    for output in [Output::Cnf, Output::Lrat] {
        let spoiled = changed(&result, "lemmas", json!([]));
        assert!(matches!(exported(&request, &spoiled, output), Err(Error::FalseClaim(_))));
        let unproved = [("/proof", Value::Null), ("/certified_bound", json!(0)), ("/certified", json!(false))];
        let outcome = exported(&request, &with(&result, &unproved), output);
        assert!(
            matches!(&outcome, Err(Error::Input(why)) if why.to_string().contains("has no refutation")),
            "{outcome:?}"
        );
    }
}

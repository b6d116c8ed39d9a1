//! Results that the released build wrote still open and verify.

use ktcover::Report;
use serde_json::Value;

use crate::fixtures::{assert_holds, assert_verifies, documents, text, verify};

/// Each result, after the fixture that gives its request.
fn results() -> impl Iterator<Item = (Value, Value)> {
    documents("results.jsonl").into_iter().map(|fixture| {
        let result = text(&format!("results/{}.json", fixture["name"].as_str().unwrap()));
        (fixture, serde_json::from_str(&result).unwrap())
    })
}

#[test]
fn the_library_reads_every_field_of_a_released_result() {
    for (fixture, result) in results() {
        let report: Report = serde_json::from_value(result.clone()).unwrap();
        assert_holds(&serde_json::to_value(report).unwrap(), &result, fixture["name"].as_str().unwrap());
    }
}

#[test]
fn released_results_are_still_certified() {
    for (fixture, result) in results() {
        assert_eq!(result["certified"], true);
        assert_verifies(&fixture, &result);
    }
}

#[test]
fn it_is_their_proofs_and_fractional_packings_that_certify_them() {
    for (problem, evidence) in [("cover", "proof"), ("packing", "proof"), ("cover", "fractional_packing")] {
        let rests_on_it =
            |result: &Value| result[evidence].is_object() && (evidence == "proof" || result["proof"].is_null());
        let mut seen = 0;
        for (fixture, mut result) in results().filter(|(_, result)| result["problem"] == problem && rests_on_it(result))
        {
            result[evidence] = Value::Null;
            let refusal = verify(&fixture, &result).unwrap_err();
            assert!(refusal.contains("proves only"), "{}: {refusal}", fixture["name"]);
            seen += 1;
        }
        assert!(seen >= 2, "too few results of a {problem} rest on a {evidence}");
    }
}

//! Results that a release wrote still open and verify.

use ktcover::Report;
use serde_json::Value;

use crate::fixtures::{RELEASES, Release, assert_holds};

/// A result, with the fixture that gives its request.
struct Solved {
    release: Release,
    fixture: Value,
    result: Value,
}

fn results() -> Vec<Solved> {
    let mut results = Vec::new();
    for release in RELEASES {
        for fixture in release.documents("results.jsonl") {
            let text = release.text(&format!("results/{}.json", fixture["name"].as_str().unwrap()));
            results.push(Solved { release, fixture, result: serde_json::from_str(&text).unwrap() });
        }
    }
    results
}

/// The field that holds a result's strongest evidence, with the version if it is a proof.
fn evidence(result: &Value) -> (&'static str, Option<u64>) {
    if result["proof"].is_object() {
        ("proof", result["proof"]["version"].as_u64())
    } else if result["fractional_packing"].is_object() {
        ("fractional_packing", None)
    } else {
        ("packing", None)
    }
}

#[test]
fn the_library_reads_every_field_of_a_released_result() {
    for Solved { release, fixture, result } in results() {
        let report: Report = serde_json::from_value(result.clone()).unwrap();
        assert_holds(&serde_json::to_value(report).unwrap(), &result, &release.name(&fixture));
    }
}

#[test]
fn released_results_still_prove_their_bounds() {
    for Solved { release, fixture, result } in results() {
        release.assert_verifies(&fixture, &result);
    }
}

#[test]
fn it_is_their_proofs_and_fractional_packings_that_give_those_bounds() {
    for (problem, field, version) in [
        ("cover", "proof", Some(1)),
        ("packing", "proof", Some(1)),
        ("packing", "proof", Some(2)),
        ("cover", "fractional_packing", None),
    ] {
        let mut resting = results();
        resting.retain(|solved| solved.result["problem"] == problem && evidence(&solved.result) == (field, version));
        assert!(resting.len() >= 2, "too few results of a {problem} rest on a {field} of version {version:?}");
        for Solved { release, fixture, mut result } in resting {
            result[field] = Value::Null;
            let refusal = release.verify(&fixture, &result).unwrap_err();
            assert!(refusal.contains("proves only"), "{}: {refusal}", release.name(&fixture));
        }
    }
}

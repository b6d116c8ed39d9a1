//! The proofs that `docs/certificates.md` shows are accepted, and each way of spoiling them is rejected.

use ktcover::Error;
use serde_json::{Value, json};

use crate::{assert_false, certified, tadpole, tadpole_result, verify, with};

/// The certified results for the cover and for the packing.
fn documented() -> [Value; 2] {
    let mut blocks = include_str!("../../docs/certificates.md").split("```json").skip(1);
    [("cover", 4), ("packing", 3)].map(|(problem, value)| {
        let proof = serde_json::from_str(blocks.next().unwrap().split("```").next().unwrap()).unwrap();
        certified(&with(
            &tadpole_result(),
            &[("/problem", json!(problem)), ("/value", json!(value)), ("/proof", proof)],
        ))
    })
}

#[track_caller]
fn assert_each_is_false(result: &Value, changes: &[(&str, Value, &str)]) {
    for (pointer, value, message) in changes {
        assert_false(&tadpole(), &with(result, &[(&format!("/proof{pointer}"), value.clone())]), message);
    }
}

#[test]
fn the_documented_proofs_are_accepted() {
    for result in documented() {
        assert!(verify(&tadpole(), &result).unwrap().certified);
    }
}

#[test]
fn a_fractional_cover_bounds_packings_only_if_it_covers() {
    let text = include_str!("../../docs/certificates.md").split("```json").nth(3).unwrap().split("```").next().unwrap();
    let proof: Value = serde_json::from_str(text).unwrap();
    let [cover, packing] = documented().map(|result| with(&result, &[("/proof", proof.clone())]));
    assert!(verify(&tadpole(), &packing).unwrap().certified);
    assert_each_is_false(
        &packing,
        &[
            ("/denominator", json!(3), "uncovered"),
            ("/denominator", json!(1), "proves only 4"),
            ("/denominator", json!(0), "a denominator is 0"),
            ("/taken/0/multiplicity", json!(1), "the proof leaves the 1-clique {f} uncovered"),
            ("/taken/1/vertices", json!(["a", "b", "c"]), "clique"),
            ("/parts", json!([{"rows": [["a"]], "tree": ["leaf 1 0"]}]), "has only `taken`"),
        ],
    );
    assert_false(&tadpole(), &cover, "bounds packings");
    let outcome = verify(&tadpole(), &with(&packing, &[("/proof/version", json!(1))]));
    assert!(matches!(outcome, Err(Error::Input(it)) if it.cause == "proof.denominator needs proof.version 2"));
}

#[test]
fn a_proof_that_is_cut_short_is_rejected() {
    let [cover, packing] = documented();
    assert_each_is_false(
        &cover,
        &[
            ("/parts/0/tree", json!(["branch 0 0", "leaf 1 0 1 3 5"]), "parts[0].tree[2]: the tree is cut short"),
            ("/parts/0/tree", json!([]), "parts[0].tree[0]: the tree is cut short"),
            ("/parts/0/tree/2", json!("leaf 1 2 4"), "proves only 3"),
            ("/parts", json!([]), "proves only 3"),
            ("/peeled", json!([]), "proves only 3"),
        ],
    );
    assert_each_is_false(
        &packing,
        &[
            ("/parts/0/tree", json!(["cut 2 0 1 2 3 4"]), "the tree is cut short"),
            ("/parts", json!([]), "the proof leaves the 1-clique {a} uncovered"),
            ("/taken", json!([]), "the proof leaves the 1-clique {f} uncovered"),
        ],
    );
}

#[test]
fn an_altered_tree_is_rejected() {
    let [cover, packing] = documented();
    let huge = format!("cut 1 0*{}", u64::MAX);
    assert_each_is_false(
        &cover,
        &[
            ("/parts/0/tree/0", json!("leaf 2 0 1 2 3 4"), "tree[1]: it comes after the last leaf"),
            ("/parts/0/tree/0", json!("branch 1 0"), "proves only 3"),
            ("/parts/0/tree/0", json!("branch 0 1"), "tree[1]: the leaf's multipliers exceed the cost of variable 0"),
            ("/parts/0/tree/0", json!("branch 0 5"), "tree[0]: there is no variable 5"),
            ("/parts/0/tree/0", json!(huge), "tree[0]: its numbers, or the constraints in force, are past"),
            ("/parts/0/tree/1", json!("leaf 0 0"), "tree[1]: its denominator is 0"),
            // The second case cannot use the first one's constraint, nor its cuts.
            (
                "/parts/0/tree/2",
                json!("leaf 1 0 1 3 5"),
                "tree[2]: the leaf's multipliers exceed the cost of variable 0",
            ),
            (
                "/parts/0/tree",
                json!(["branch 0 0", "cut 1 0 1 3 5", "leaf 1 6", "leaf 1 6"]),
                "there is no constraint 6",
            ),
        ],
    );
    assert_each_is_false(
        &packing,
        &[
            (
                "/parts/0/tree/0",
                json!("cut 2 0 1 2 3"),
                "tree[1]: the leaf's multipliers exceed the cost of variable 0",
            ),
            ("/parts/0/tree/1", json!("leaf 1 5*2"), "proves only 4"),
        ],
    );
}

#[test]
fn an_altered_reduction_or_split_is_rejected() {
    let [cover, packing] = documented();
    let alone = |vertex: &str| json!({"rows": [[vertex]], "tree": ["leaf 1 0"]});
    assert_each_is_false(
        &cover,
        &[
            ("/peeled", json!([["f"]]), "proves only 3"),
            ("/peeled", json!([["g"], ["g"]]), "the proof lists {g} twice"),
            ("/peeled", json!([["g"], ["a"]]), "the proof lists {a} twice"),
            ("/parts", json!([alone("a"), alone("c"), alone("d")]), "{c} and {d} in the proof lie in one clique"),
            (
                "/parts",
                json!([{"rows": [["c"], ["d"]], "tree": ["leaf 1 0 1"]}]),
                "the proof overloads the clique {c, d}",
            ),
            ("/parts/0/columns/2", json!(["c"]), "the proof overlooks the clique {c, d}"),
            ("/parts/0/columns", json!([]), "a part without columns is not a single leaf"),
        ],
    );
    assert_each_is_false(
        &packing,
        &[
            ("/taken/0/vertices", json!(["a", "f", "g"]), "{a, f, g} in the proof is not a clique"),
            ("/parts/0/columns/0", json!(["a", "b", "c"]), "{a, b, c} in the proof is not a clique"),
            ("/parts/0/columns", json!([["a", "b"]]), "a row lies in none of its part's columns"),
            ("/parts/0/rows", json!([["a"], ["b"], ["c"], ["d"]]), "the proof leaves the 1-clique {e} uncovered"),
        ],
    );
    assert_false(&tadpole(), &with(&cover, &[("/proof", packing["proof"].clone())]), "it bounds the other problem");
    assert_false(&tadpole(), &with(&packing, &[("/proof", cover["proof"].clone())]), "it bounds the other problem");
}

/// Two rows that may each stand in for a t-clique do not add up to its weight.
#[test]
fn a_stand_in_must_weigh_enough_by_itself() {
    let request =
        json!({"graph": {"edges": [[1, 2], [2, 3], [1, 3]]}, "t": 1, "weights": [{"clique": [3], "weight": 2}]});
    let result = json!({
        "problem": "packing", "t": 1, "value": 1, "packing": {"value": 1, "cliques": [[1]]},
        "cover": {"cost": 2, "cliques": [{"vertices": [1, 2, 3], "multiplicity": 2}]},
        "proof": {"version": 1, "parts": [{"rows": [[1], [2]], "columns": [[1, 2, 3]], "tree": ["leaf 1 0"]}]},
        "methods": [], "graph": {"vertices": 3, "edges": 3}, "warnings": [], "seconds": 0,
    });
    assert_false(&request, &certified(&result), "the proof leaves the 1-clique {3} uncovered: its weight is 2");
}

#[test]
fn a_proof_for_another_graph_or_other_weights_is_rejected() {
    let [cover, packing] = documented();
    let mut chord = tadpole();
    chord["graph"]["edges"].as_array_mut().unwrap().push(json!(["b", "e"]));
    assert_false(&chord, &with(&cover, &[("/graph/edges", json!(8))]), "the proof overlooks the clique");

    let weighted = |vertex, weight| with(&tadpole(), &[("/weights", json!([{"clique": [vertex], "weight": weight}]))]);
    assert_false(&weighted("b", 0), &cover, "certified_bound is 4, but the result proves only 3");
    assert_false(&weighted("d", 2), &packing, "the leaf's multipliers exceed the cost of variable 3");
}

#[test]
fn a_proof_attached_to_a_larger_bound_is_rejected() {
    let [cover, packing] = documented();
    let costlier = [("/cover/cliques/0/multiplicity", json!(2)), ("/cover/cost", json!(5)), ("/value", json!(5))];
    assert_false(
        &tadpole(),
        &certified(&with(&cover, &costlier)),
        "certified_bound is 5, but the result proves only 4",
    );
    let lighter = [("/packing", json!({"value": 2, "cliques": [["a"], ["c"]]})), ("/value", json!(2))];
    assert_false(
        &tadpole(),
        &certified(&with(&packing, &lighter)),
        "certified_bound is 2, but the result proves only 3",
    );
}

#[test]
fn an_unreadable_proof_is_bad_input() {
    let [cover, _] = documented();
    let steps =
        ["", "leaf", "root 1", "leaf 1 0*-1", "leaf 1 +0", "leaf 1  0", "branch 0 0*2", "leaf 18446744073709551616"];
    let changes = steps.map(|step| ("/proof/parts/0/tree/1", json!(step), "proof.parts[0].tree[1]: "));
    for (pointer, value, start) in changes.into_iter().chain([("/proof/version", json!(4), "proof.version is 4")]) {
        let outcome = verify(&tadpole(), &with(&cover, &[(pointer, value)]));
        assert!(
            matches!(&outcome, Err(Error::Input(message)) if message.to_string().starts_with(start)),
            "{outcome:?}"
        );
    }
}

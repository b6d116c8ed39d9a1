//! Each kind of falsified claim is rejected, for the right reason.

use serde_json::{Value, json};

use crate::{assert_false, certified, tadpole, tadpole_result, verify, with};

/// The example of the HTTP interface: a triangle with a pendant edge of weight 3.
fn paw() -> (Value, Value) {
    let request = json!({"graph": {"edges": [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"]]},
        "t": 2, "weights": [{"clique": ["c", "d"], "weight": 3}]});
    let result = json!({"problem": "cover", "t": 2, "status": "optimal", "stopped_by": null,
        "value": 4, "bound": 4, "certified_bound": 4, "certified": true,
        "cover": {"cost": 4, "cliques": [
            {"vertices": ["a", "b", "c"], "multiplicity": 1}, {"vertices": ["c", "d"], "multiplicity": 3}]},
        "packing": {"value": 4, "cliques": [["a", "b"], ["c", "d"]]},
        "fractional_packing": null, "proof": null, "methods": ["optpair"], "ordering": ["a", "b", "c", "d"],
        "graph": {"vertices": 4, "edges": 4}, "warnings": [], "seconds": 0.0002});
    (request, result)
}

#[test]
fn a_true_result_is_accepted_as_a_cover_and_as_a_packing() {
    let (request, result) = paw();
    assert_eq!(verify(&request, &result).unwrap().to_string(), "valid: a cover of cost 4 at t = 2, certified optimal");
    let verdict = verify(&request, &with(&result, &[("/problem", json!("packing"))])).unwrap();
    assert_eq!(verdict.to_string(), "valid: a packing of value 4 at t = 2, certified optimal");
}

#[test]
fn each_falsified_field_is_named() {
    let (request, result) = paw();
    for (pointer, value, message) in [
        ("/t", json!(3), "the result is for t = 3, not t = 2"),
        ("/graph/vertices", json!(5), "a graph of 5 vertices and 4 edges, but this one has 4 and 4"),
        ("/graph/edges", json!(2), "give complement=true"),
        ("/cover/cliques/0/vertices", json!(["a", "b"]), "the cover leaves the 2-clique {a, c} uncovered"),
        (
            "/cover/cliques/1/multiplicity",
            json!(2),
            "{c, d} uncovered: its weight is 3, but the cliques that hold it count 2",
        ),
        ("/cover/cliques/1/vertices", json!(["c", "d", "b"]), "{b, c, d} in the cover is not a clique: b and d"),
        ("/cover/cliques/1/vertices", json!(["c", "d", "c"]), "the cover repeats vertex c"),
        ("/cover/cliques/1/vertices/1", json!("e"), "cover.cliques[1] names vertex \"e\""),
        ("/cover/cliques/0/multiplicity", json!(0), "the cover takes {a, b, c} 0 times"),
        ("/cover/cliques/0/multiplicity", json!(u64::MAX), "the numbers of the cover are too large"),
        ("/cover/cost", json!(3), "cost is 3, but the cover's cliques add up to 4"),
        ("/packing/cliques/1", json!(["b", "c"]), "{a, b} and {b, c} in the packing lie in one clique"),
        ("/packing/cliques/1", json!(["b", "a"]), "the packing lists {a, b} twice"),
        ("/packing/cliques/1", json!(["a", "d"]), "{a, d} in the packing is not a clique"),
        ("/packing/cliques/1", json!(["d"]), "{d} in the packing has 1 vertices, but t is 2"),
        ("/packing/value", json!(5), "packing.value is 5, but its t-cliques weigh 4"),
        ("/value", json!(3), "value is 3, but the cover costs 4"),
        ("/certified_bound", json!(5), "certified_bound is 5, but the result proves only 4"),
        ("/bound", json!(5), "bound is 5, which is not between"),
        ("/bound", json!(3), "bound is 3, which is not between"),
        ("/status", json!("feasible"), "status is feasible, but value is 4 and bound is 4"),
        ("/certified", json!(false), "certified is false, but value is 4 and certified_bound is 4"),
        ("/ordering", json!(["a", "b", "c"]), "the ordering leaves out vertex d"),
        ("/ordering/3", json!("a"), "the ordering repeats vertex a"),
    ] {
        assert_false(&request, &with(&result, &[(pointer, value)]), message);
    }
}

#[test]
fn an_ordering_must_eliminate() {
    let ordering = json!(["g", "f", "a", "b", "c", "d", "e"]);
    let result = with(&tadpole_result(), &[("/ordering", ordering)]);
    assert_false(&tadpole(), &result, "the neighbours of a that come after it are not a clique");
}

#[test]
fn a_bound_beyond_the_certified_one_is_called_a_solvers_word() {
    let optimal = with(&tadpole_result(), &[("/bound", json!(4)), ("/status", json!("optimal"))]);
    assert_eq!(
        verify(&tadpole(), &optimal).unwrap().to_string(),
        "valid: a cover of cost 4 at t = 1; it is proved that no cover costs less than 3; \
         the bound of 4 is a solver's word, and was not checked"
    );
    assert_false(&tadpole(), &with(&optimal, &[("/certified", json!(true))]), "certified is true");
    assert_false(&tadpole(), &with(&optimal, &[("/bound", json!(3))]), "status is optimal");
    assert_false(&tadpole(), &certified(&optimal), "certified_bound is 4, but the result proves only 3");
}

#[test]
fn a_packing_jobs_bounds_lie_above_its_value() {
    let claims =
        [("/problem", json!("packing")), ("/value", json!(3)), ("/bound", json!(4)), ("/certified_bound", json!(4))];
    let result = with(&tadpole_result(), &claims);
    assert_eq!(verify(&tadpole(), &result).unwrap().certified_bound, Some(4));
    assert_false(&tadpole(), &with(&result, &[("/value", json!(4))]), "value is 4, but the packing is worth 3");
    assert_false(&tadpole(), &with(&result, &[("/bound", json!(5))]), "bound is 5, which is not between");
    assert_false(&tadpole(), &certified(&result), "certified_bound is 3, but the result proves only 4");
}

#[test]
fn a_fractional_packing_proves_its_bound_unless_it_is_falsified() {
    let shares = ["a", "b", "c", "d", "e", "g"].map(|vertex| json!({"vertices": [vertex], "numerator": 1}));
    let packing = json!({"denominator": 2, "cliques": shares});
    let result = with(&certified(&tadpole_result()), &[("/fractional_packing", packing)]);
    // The cycle's 5/2 and the tail's 1/2 are each rounded up.
    assert!(verify(&tadpole(), &result).unwrap().certified);
    for (pointer, value, message) in [
        ("/denominator", json!(3), "proves only 3"),
        ("/denominator", json!(0), "its denominator is 0"),
        ("/cliques/5/vertices", json!(["f"]), "proves only 3"),
        ("/cliques/5/vertices", json!(["a"]), "the fractional packing lists {a} twice"),
        ("/cliques/5/numerator", json!(3), "overloads the clique {g}, which carries 3/2"),
        ("/cliques/0/numerator", json!(2), "overloads the clique {a, b}, which carries 3/2"),
        ("/cliques/0/numerator", json!(0), "takes {a} 0 times"),
    ] {
        assert_false(&tadpole(), &with(&result, &[(&format!("/fractional_packing{pointer}"), value)]), message);
    }
}

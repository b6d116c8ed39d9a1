//! The solver's own proofs, on graphs where both packings fall short.

use ktcover::Goal;
use serde_json::{Value, json};

use crate::{assert_false, instance, verify, with};

fn cocktail_party() -> Vec<[u32; 2]> {
    (0..10).flat_map(|u| (0..u).map(move |v| [u, v])).filter(|[u, v]| u / 2 != v / 2).collect()
}

/// The Mycielski graph that has no triangle and needs this many colours.
fn mycielski(colours: u32) -> Vec<[u32; 2]> {
    let grow = |(size, edges): (u32, Vec<[u32; 2]>), _| {
        let copies = edges.iter().flat_map(|&[u, v]| [[u, v], [u + size, v], [u, v + size]]);
        (2 * size + 1, copies.chain((size..2 * size).map(|copy| [copy, 2 * size])).collect())
    };
    (2..colours).fold((2, vec![[0, 1]]), grow).1
}

/// Two 5-cycles joined by an edge, whose fractional packing is 5, as is their cover; the packing is 4.
fn dumbbell() -> Vec<[u32; 2]> {
    (0..10).map(|v| [v, v / 5 * 5 + (v + 1) % 5]).chain([[0, 5]]).collect()
}

#[test]
fn the_solver_certifies_what_packings_cannot_and_needs_every_step() {
    for (request, goal, optimum) in [
        (json!({"graph": {"edges": cocktail_party()}, "t": 2}), Goal::Cover, 6),
        (json!({"graph": {"edges": cocktail_party()}, "t": 3}), Goal::Cover, 10),
        (json!({"graph": {"edges": mycielski(5)}, "t": 1, "complement": true}), Goal::Cover, 5),
        (json!({"graph": {"edges": dumbbell()}, "t": 1}), Goal::Packing, 4),
    ] {
        let result = serde_json::to_value(instance(request.clone()).solve(goal).unwrap()).unwrap();
        let verdict = verify(&request, &result).unwrap();
        assert_eq!((verdict.value, verdict.certified), (optimum, true));

        assert_false(&request, &with(&result, &[("/proof", Value::Null)]), "proves only");
        let (pointer, message) = if result["proof"]["parts"][0]["refutation"].is_object() {
            ("/proof/parts/0/refutation/lemmas", "the lemmas end without the empty clause")
        } else {
            ("/proof/parts/0/tree", "the tree is cut short")
        };
        let mut steps = result.pointer(pointer).unwrap().as_array().unwrap().clone();
        steps.pop();
        assert_false(&request, &with(&result, &[(pointer, steps.into())]), message);
    }
}

//! What `verify` accepts and rejects, through the library's public interface.

mod claims;
mod independence;
mod mutations;
mod proofs;
mod refutations;
mod solved;
mod stored;

use ktcover::{Error, Instance, Options, Verdict};
use serde_json::{Value, json};

/// The instance of a request's `graph` and options.
fn instance(mut request: Value) -> Instance {
    let graph = request.as_object_mut().unwrap().remove("graph").unwrap();
    let options: Options = serde_json::from_value(request).unwrap();
    Instance::read(json!({ "graph": graph }).to_string().as_bytes(), &options).unwrap()
}

fn verify(request: &Value, result: &Value) -> Result<Verdict, Error> {
    instance(request.clone()).verify(&serde_json::from_value(result.clone()).unwrap())
}

/// The document with the value at each JSON pointer replaced, or added to its object.
fn with(document: &Value, changes: &[(&str, Value)]) -> Value {
    let mut document = document.clone();
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match document.pointer_mut(parent).unwrap() {
            Value::Array(items) => items[key.parse::<usize>().unwrap()] = value.clone(),
            object => object[key] = value.clone(),
        }
    }
    document
}

#[track_caller]
fn assert_false(request: &Value, result: &Value, expected: &str) {
    match verify(request, result) {
        Err(Error::FalseClaim(message)) if message.to_string().contains(expected) => {}
        outcome => panic!("expected a false claim about \"{expected}\", but got {outcome:?}"),
    }
}

/// A 5-cycle with a tail at t = 1: the example of `docs/certificates.md`.
fn tadpole() -> Value {
    let edges = [["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"], ["e", "a"], ["a", "f"], ["f", "g"]];
    json!({"graph": {"edges": edges}, "t": 1})
}

/// Its cover of 4 and packing of 3, with no claim beyond them.
fn tadpole_result() -> Value {
    let cliques =
        [["f", "g"], ["a", "b"], ["c", "d"], ["d", "e"]].map(|set| json!({"vertices": set, "multiplicity": 1}));
    json!({
        "problem": "cover", "t": 1, "status": "feasible", "value": 4, "bound": 3, "certified_bound": 3,
        "certified": false, "cover": {"cost": 4, "cliques": cliques},
        "packing": {"value": 3, "cliques": [["g"], ["a"], ["c"]]},
        "methods": [], "graph": {"vertices": 7, "edges": 7}, "warnings": [], "seconds": 0,
    })
}

/// The result, claiming that its value is proved optimal.
fn certified(result: &Value) -> Value {
    let value = &result["value"];
    let bounds = [("/bound", value.clone()), ("/certified_bound", value.clone())];
    with(&with(result, &bounds), &[("/status", json!("optimal")), ("/certified", json!(true))])
}

//! The released routes, parameters, JSON fields and metrics are all still served.

use serde_json::{Value, json};

use crate::fixtures::{FIRST, RELEASES, Release};
use crate::harness::process::server;
use crate::spec::breaks;

/// The limits that every release enforced with a 422, though its spec did not state them.
const ALWAYS_ENFORCED: [&str; 10] = [
    "t/minimum was 0, and is 1",
    "t/maximum was null, and is 9223372036854775807",
    "threads/minimum was 0, and is 1",
    "threads/maximum was null, and is 1024",
    "time_limit/maximum was null, and is 3600",
    "seed/maximum was null, and is 18446744073709551615",
    "target/maximum was null, and is 9223372036854775807",
    "weight/maximum was null, and is 9223372036854775807",
    "clique/minItems was null, and is 1",
    "start/oneOf/minLength was null, and is 1",
];

fn spec_of(release: Release) -> Value {
    serde_json::from_str(&release.text("openapi.json")).unwrap()
}

#[test]
fn the_served_spec_only_adds_to_the_released_ones() {
    let served = server("").get("/openapi.json").expect(200).json();
    for release in RELEASES {
        let mut breaks = breaks(&spec_of(release), &served);
        breaks.retain(|found| !ALWAYS_ENFORCED.iter().any(|limit| found.replace("\"/schema", "").contains(limit)));
        assert_eq!(breaks, [""; 0], "{release}");
    }
}

#[test]
fn the_routes_outside_the_spec_and_the_metrics_are_still_there() {
    let server = server("");
    for route in ["/", "/docs"] {
        assert!(server.get(route).expect(200).header("content-type").starts_with("text/html"), "{route}");
    }
    let today = server.get("/metrics").expect(200).text();
    for release in RELEASES {
        let released = release.text("metrics.txt");
        assert!(!released.is_empty());
        for metric in released.lines() {
            assert!(today.lines().any(|line| line == metric), "{release}: {metric} is gone");
        }
    }
}

/// The breaks after one value of the first release's spec is replaced or added, or with null removed.
fn breaks_after(pointer: &str, value: Value) -> Vec<String> {
    let (mut spec, (parent, key)) = (spec_of(FIRST), pointer.rsplit_once('/').unwrap());
    let key = &key.replace("~1", "/");
    match (spec.pointer_mut(parent).unwrap(), value) {
        (Value::Array(items), Value::Null) => drop(items.remove(key.parse().unwrap())),
        (Value::Array(items), value) => items.push(value),
        (object, Value::Null) => drop(object.as_object_mut().unwrap().remove(key).unwrap()),
        (object, value) => object[key] = value,
    }
    breaks(&spec_of(FIRST), &spec)
}

#[test]
fn the_comparison_refuses_removals_and_changes() {
    for (pointer, value, culprit) in [
        ("/paths/~1verify", Value::Null, "/verify"),
        ("/paths/~1jobs~1{id}/delete", Value::Null, "delete"),
        ("/paths/~1cover/post/parameters/0", Value::Null, "wait"),
        ("/paths/~1cover/post/parameters/0/required", json!(true), "wait"),
        ("/paths/~1cover/post/parameters/-", json!({"in": "query", "name": "new", "required": true}), "new"),
        ("/paths/~1cover/post/parameters/0/schema/maximum", json!(10), "maximum"),
        ("/paths/~1cover/post/responses/202", Value::Null, "202"),
        ("/components/schemas/Report/properties/proof", Value::Null, "proof"),
        ("/components/schemas/Report/properties/value/type", json!("string"), "value/type"),
        ("/components/schemas/Report/required/0", Value::Null, "problem"),
        ("/components/schemas/Share/properties/numerator", Value::Null, "fractional_packing"),
        ("/components/schemas/Request/required/-", json!("t"), "required"),
        ("/components/schemas/Request/properties/t/default", json!(3), "default"),
        ("/components/schemas/Request/properties/t/default", Value::Null, "default"),
        (
            "/components/schemas/Request/properties/t",
            json!({"type": "integer", "description": "Default: `3`."}),
            "default",
        ),
        ("/components/schemas/Label/oneOf", Value::Null, "oneOf"),
        ("/paths/~1cover/post/requestBody/content/application~1octet-stream", Value::Null, "octet-stream"),
        ("/paths/~1model/post/responses/200/content/text~1plain", Value::Null, "text/plain"),
        ("/components/schemas/Method/enum/4", Value::Null, "heuristic"),
        ("/components/securitySchemes/key", Value::Null, "key"),
    ] {
        let breaks = breaks_after(pointer, value);
        assert!(breaks.iter().any(|found| found.contains(culprit)), "{pointer}: {breaks:?}");
    }
}

#[test]
fn the_comparison_allows_additions() {
    for (pointer, value) in [
        ("/paths/~1new", json!({"get": {}})),
        ("/paths/~1cover/post/summary", json!("Other words")),
        ("/paths/~1cover/post/parameters/-", json!({"in": "query", "name": "new"})),
        ("/components/schemas/Report/properties/new", json!({"type": "string"})),
        ("/components/schemas/Job/required/-", json!("name")),
        ("/components/schemas/Method/enum/-", json!("new")),
        ("/components/schemas/Request/properties/t", json!({"type": "integer", "description": "Default: `2`."})),
    ] {
        assert_eq!(breaks_after(pointer, value), [""; 0], "{pointer}");
    }
}

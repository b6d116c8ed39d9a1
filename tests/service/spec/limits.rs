//! A value that the server refuses whatever the graph is lies outside the option's schema.

use serde_json::{Value, json};

use crate::harness::process::server;

/// Whether a number or a text meets a schema's limits.
fn allows(schema: &Value, value: &Value) -> bool {
    if let Some(text) = value.as_str() {
        return schema["pattern"]
            .as_str()
            .is_none_or(|pattern| regex_lite::Regex::new(pattern).unwrap().is_match(text));
    }
    let order = |keyword: &str| {
        let limit = schema.get(keyword)?;
        match (value.as_u64(), limit.as_u64()) {
            (Some(value), Some(limit)) => Some(value.cmp(&limit)),
            _ => value.as_f64().partial_cmp(&limit.as_f64()),
        }
    };
    order("minimum").is_none_or(|order| order.is_ge())
        && order("maximum").is_none_or(|order| order.is_le())
        && order("exclusiveMinimum").is_none_or(|order| order.is_gt())
        && order("exclusiveMaximum").is_none_or(|order| order.is_lt())
}

fn values_to_try(name: &str, schema: &Value) -> Value {
    match (name, schema["type"].as_str()) {
        ("format", _) => json!(["", " ", "nonsense", "auto", "csv", "edgelist"]),
        ("columns", _) => json!(["", " ", "1", "1,", ",2", "1,2,3", "1,2", "2, 1"]),
        // Whether other values will do depends on the file.
        (_, Some("string")) => json!(["", " "]),
        ("alpha", _) => json!([-1, 0, 1, 2]),
        (_, Some("number")) => json!([-1, 0, 0.5, 1, 1.5, 100, 100.5, 1e10]),
        (_, Some("integer")) => json!([-1, 0, 1, 1024, 1025, i64::MAX, 1u64 << 63, u64::MAX, 1e20]),
        _ => json!([]),
    }
}

#[test]
fn an_options_schema_allows_exactly_the_values_that_the_server_takes() {
    let server = server("--workers 0 --max-time-limit 100s");
    let spec = server.get("/openapi.json").json();
    let members = &spec["components"]["schemas"]["Request"]["properties"];
    let mut refusals = 0;
    for parameter in spec["paths"]["/cover"]["post"]["parameters"].as_array().unwrap() {
        let (name, schema) = (parameter["name"].as_str().unwrap(), &parameter["schema"]);
        let Some(member) = members.get(name) else { continue };
        for value in values_to_try(name, schema).as_array().unwrap() {
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let text = text.replace(' ', "%20").replace('+', "%2B");
            let reply = server.post(&format!("/cover?{name}={text}"), "a,b\n");
            let is_taken = reply.status == 202;
            assert_eq!(allows(schema, value), is_taken, "{name}={value}: {}", reply.text());
            assert!(name == "start" || allows(member, value) == is_taken, "{name}: {value} in a request");
            refusals += usize::from(reply.status == 422);
        }
    }
    assert!(refusals > 40, "{refusals}");
    for name in ["t", "threads"] {
        assert!(!allows(&spec["components"]["schemas"]["Options"]["properties"][name], &json!(0)), "{name}");
    }
}

//! The options, as members of a request and as query parameters.

use std::time::Duration;

use serde_json::{Map, Value, json};

use super::parameter;
use crate::formats::Format;
use crate::formats::number::MAX_WEIGHT;
use crate::options::{MAX_THREADS, MAX_TIME_LIMIT};

/// A text that is not blank.
const WORD: &str = "^ *[^ ]";
/// Two cells of CSV.
const TWO_COLUMNS: &str = r#"^ *(".+"|[^, ][^,]*) *, *(".+"|[^, ][^,]*) *$"#;

/// The options' schemas for a request, each with its default in its description and not as `default`.
///
/// Swagger UI and generated clients send a schema's default as if the user had given it. That changes the question: the
/// query overrules the body and a continued job, and any `t` overrules that of a result to be verified.
pub fn without_defaults(options: &Value) -> Map<String, Value> {
    let mut properties = options["properties"].as_object().cloned().unwrap_or_default();
    for (name, property) in &mut properties {
        let default = property.as_object_mut().and_then(|property| property.remove("default"));
        if let Some(default) = default.filter(|default| !default.is_null()) {
            let exception = if name == "t" { ", or for `/verify` the result's" } else { "" };
            let description = property["description"].as_str().unwrap_or_default();
            property["description"] = format!("{description} Default: `{default}`{exception}.").into();
        }
    }
    properties
}

/// Rules out the values that are refused whatever the graph is.
pub fn add_limits(options: &mut Map<String, Value>, max_time_limit: Duration) {
    let formats: Vec<&str> = Format::names().collect();
    let limits = [
        ("t", json!({"maximum": MAX_WEIGHT})),
        ("threads", json!({"maximum": MAX_THREADS})),
        ("time_limit", json!({"exclusiveMinimum": 0, "maximum": max_time_limit.as_secs_f64().min(MAX_TIME_LIMIT)})),
        ("target", json!({"maximum": MAX_WEIGHT})),
        ("default_weight", json!({"maximum": MAX_WEIGHT})),
        ("seed", json!({"maximum": u64::MAX})),
        ("format", json!({"pattern": format!("^(auto|{})$", formats.join("|"))})),
        ("columns", json!({"pattern": TWO_COLUMNS})),
    ];
    let words = ["start", "weight", "p_column", "sheet"].map(|name| (name, json!({"pattern": WORD})));
    for (name, keywords) in limits.into_iter().chain(words) {
        for (keyword, value) in keywords.as_object().into_iter().flatten() {
            options[name][keyword] = value.clone();
        }
    }
}

/// An option as a query parameter, which cannot be null.
pub fn in_query((name, property): (&String, &Value)) -> Value {
    let mut schema = property.as_object().cloned().unwrap_or_default();
    // A reference with a description or a null is wrapped in a `oneOf`.
    if let Some(Value::Array(choices)) = schema.remove("oneOf") {
        let choice = choices.iter().find(|choice| choice["type"] != "null");
        schema.extend(choice.and_then(Value::as_object).cloned().unwrap_or_default());
    }
    if let Some(Value::Array(types)) = schema.get("type") {
        schema.insert("type".to_owned(), types[0].clone());
    }
    let description = schema.remove("description").unwrap_or_default();
    parameter(name, "query", description.as_str().unwrap_or_default(), schema.into())
}

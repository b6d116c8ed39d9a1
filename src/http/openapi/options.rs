//! The options, as members of a request and as query parameters.

use serde_json::{Map, Value};

use super::parameter;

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

//! The bodies that hold a graph: JSON, a raw file or a form.

use serde_json::{Map, Value, json};

use super::{examples, schema};

const GRAPH_FILE: &str = "A graph file of any format, which may be compressed or in an archive.";

/// The schemas that the bodies name.
///
/// A clique is a list of `Label` or a `CoverClique`. It cannot be put so simply, because the code that typescript-fetch
/// writes for a `oneOf` does not compile if that holds a list of another `oneOf`.
pub fn schemas(options: Map<String, Value>) -> [(&'static str, Value); 6] {
    let (text, integer) = (json!({"type": "string"}), json!({"type": "integer", "format": "int64"}));
    let description = "A clique's labels, perhaps with how often it is taken.";
    let clique = json!([
        {"type": "array", "items": text},
        {"type": "array", "items": integer, "minItems": 1},
        {"type": "array", "items": schema("MixedLabel"), "contains": integer, "not": {"items": integer}},
        schema("CoverClique"),
    ]);
    let start_clique = json!([{"type": "array", "items": schema("Label")}, schema("CoverClique")]);
    [
        ("Request", request(options)),
        ("Clique", json!({"description": description, "oneOf": clique})),
        ("MixedLabel", json!({"description": "A label in a list of both kinds.", "anyOf": [integer, text]})),
        ("StartClique", json!({"description": description, "anyOf": start_clique})),
        ("GraphForm", form(false)),
        ("VerifyForm", form(true)),
    ]
}

fn request(mut properties: Map<String, Value>) -> Value {
    let labels = json!({"type": "array", "items": schema("Label")});
    let edge = json!({"type": "array", "items": schema("Label"), "minItems": 2, "maxItems": 2});
    let graph = json!({
        "type": "object",
        "required": ["edges"],
        "properties": {"vertices": labels, "edges": {"type": "array", "items": edge}},
    });
    properties.insert("graph".to_owned(), graph);
    // The objects are named, because typescript-fetch sends one of no particular type as `{}`.
    let starts = json!([
        {"type": "null"},
        {"type": "string", "minLength": 1, "description": "A job's id, or the text of a file."},
        schema("Report"),
        schema("Job"),
        schema("CoverReport"),
        {"type": "array", "items": schema("StartClique")},
    ]);
    properties["start"] = json!({"description": properties["start"]["description"], "oneOf": starts});
    json!({"type": "object", "description": "A graph with its options.", "required": ["graph"], "properties": properties})
}

fn file(description: &str) -> Value {
    json!({"type": "string", "format": "binary", "description": description})
}

pub fn form(has_result: bool) -> Value {
    let mut files = json!({
        "graph": file(GRAPH_FILE),
        "weights": file("One `v1 … vt n` on each line."),
        "start": file("What a solve begins from: a result, or a list of cliques as JSON or one on each line."),
    });
    if has_result {
        files["result"] =
            file("A result as JSON or CSV, a job that has one, or a list of cliques as JSON or one on each line.");
    }
    json!({"type": "object", "required": ["graph"], "properties": files})
}

pub fn request_body(has_result: bool) -> Value {
    let (mut request, mut form) = (schema("Request"), schema("GraphForm"));
    let mut content = json!({});
    if has_result {
        let cliques = json!({"type": "array", "items": schema("Clique")});
        let members = json!({"result": schema("Report"), "problem": schema("Goal"), "cliques": cliques});
        request = json!({"allOf": [request, {"type": "object", "properties": members}]});
        form = schema("VerifyForm");
    } else {
        content["application/octet-stream"] = json!({"schema": file(GRAPH_FILE)});
    }
    let description = "JSON, a form, or a graph file of any format and with any `Content-Type`. Options in the query win \
        over those in the body. With a job's id as `start` in the query, an empty body stands for that job's graph, \
        weights and options.";
    content["application/json"] = json!({"schema": request, "example": examples::request(has_result)});
    content["multipart/form-data"] = json!({"schema": form});
    json!({"required": true, "description": description, "content": content})
}

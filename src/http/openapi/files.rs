//! Each route that takes a graph has a twin, `…/file`, whose only declared body is a form.
//!
//! OpenAPI Generator's clients send only the first kind of body that a route declares, so they could upload no file.

use serde_json::{Value, json};

use super::bodies::form;

/// The path and the operation of a route's twin.
pub fn twin(path: &str, operation: &Value) -> (String, Value) {
    let (mut twin, mut form) = (operation.clone(), form(path == "/verify"));
    twin["operationId"] = format!("{}_file", operation["operationId"].as_str().unwrap_or_default()).into();
    twin["tags"] = json!(["files"]);
    twin["description"] = format!("`POST {path}`, for a generated client that has files to upload.").into();

    // A client's method has one argument of each name, and the query has a `start` too.
    let start = form["properties"].as_object_mut().and_then(|files| files.remove("start"));
    if matches!(path, "/cover" | "/packing") {
        form["properties"]["start_file"] = start.into();
        form["required"] = json!([]);
        let graph = &mut form["properties"]["graph"]["description"];
        *graph = format!("{} Leave it out to continue the job that `start` names.", graph.as_str().unwrap_or_default())
            .into();
    }
    if path == "/analyze" {
        // The summary has its own route, so that each method has one type of answer.
        twin["parameters"].as_array_mut().into_iter().for_each(|list| list.retain(|given| given["name"] != "output"));
        twin["responses"]["200"]["content"].as_object_mut().and_then(|content| content.remove("text/plain"));
    }
    twin["requestBody"] = json!({"required": true, "content": {"multipart/form-data": {"schema": form}}});
    (format!("{path}/file"), twin)
}

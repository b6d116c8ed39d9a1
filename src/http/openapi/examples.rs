//! The worked example: the guide at the top of the page, its request, and what each route answers to that request.
//!
//! `examples.json` is recorded from a server by `UPDATE_OPENAPI=1 cargo test --test service spec`, and a second run
//! brings it into the committed spec. Without that variable, the same tests fail if a server answers otherwise.

use serde_json::Value;

pub const GUIDE: &str = include_str!("guide.md");

/// For each operation's id, its answers by their status and then by their media type.
const ANSWERS: &str = include_str!("examples.json");

/// The guide's request. To be verified, it also has the cliques of the guide's cover.
pub fn request(has_result: bool) -> Value {
    let mut request = block(0);
    if has_result {
        request["cliques"] = block(1)["cover"]["cliques"].take();
    }
    request
}

fn block(index: usize) -> Value {
    let rest = GUIDE.split("```json").nth(index + 1).expect("the guide has a request and a result");
    serde_json::from_str(rest.split("```").next().unwrap_or_default()).expect("the guide's blocks are JSON")
}

/// Gives the operations, and the problems that they share, their recorded answers.
pub fn add_answers(spec: &mut Value) {
    let answers: Value = serde_json::from_str(ANSWERS).expect("the recorded answers are JSON");
    for item in spec["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut()) {
        for operation in item.as_object_mut().into_iter().flat_map(|item| item.values_mut()) {
            let own = &answers[operation["operationId"].as_str().unwrap_or_default()];
            add(own, &mut operation["responses"]);
        }
    }
    add(&answers["problems"], &mut spec["components"]["responses"]);
}

fn add(answers: &Value, responses: &mut Value) {
    for (status, forms) in answers.as_object().into_iter().flatten() {
        for (media_type, body) in forms.as_object().into_iter().flatten() {
            responses[status]["content"][media_type]["example"] = body.clone();
        }
    }
}

//! The OpenAPI spec: what each handler declares, completed with what many routes share.

mod bodies;
mod examples;
mod files;
mod options;

use std::time::Duration;

use serde_json::{Map, Value, json};
use utoipa::OpenApi;

use super::problem::{Code, PROBLEM_TYPE, Problem};
use super::results::TextOutput;
use super::submit::MAX_KEY_BYTES;
use super::tools::AnalysisOutput;
use super::upload::MAX_NAME_BYTES;
use super::warnings;
use crate::formats::number::MAX_WEIGHT;
use crate::model::ModelFormat;
use crate::options::Options;
use crate::output::Output;

#[derive(OpenApi)]
#[openapi(
    info(title = "ktcover"),
    components(schemas(AnalysisOutput, ModelFormat, Options, Output, Problem, TextOutput)),
    tags(
        (name = "solve", description = "Submit a graph."),
        (name = "jobs", description = "Follow a job and fetch its result."),
        (name = "tools", description = "Work that is done while the client waits."),
        (name = "files", description = "The routes that take a graph, with a form as their only body: for generated clients."),
        (name = "operate", description = "Watch the server."),
    )
)]
struct Base;

/// Each status, the code of its example, and its description.
const PROBLEMS: [(&str, Code, &str); 13] = [
    ("400", Code::BadRequest, "A parameter, a header or the form is malformed."),
    ("401", Code::KeyNeeded, "The server needs an API key."),
    (
        "403",
        Code::ForeignPage,
        "Another site's page sent the request, or another account did and the server has no API keys.",
    ),
    ("404", Code::NotFound, "There is no such job, or it is another key's."),
    (
        "406",
        Code::NotAcceptable,
        "`Accept-Encoding` allows neither gzip nor an uncompressed response. Nothing was done.",
    ),
    ("408", Code::SlowClient, "The body arrived too slowly."),
    ("409", Code::NoResult, "The job has not ended or has no result, or a result that had to be certified is not."),
    (
        "413",
        Code::TooLarge,
        "The request is past one of the server's limits, or a check could not decide within its time limit.",
    ),
    ("415", Code::UnsupportedEncoding, "The body's `Content-Encoding` is neither gzip nor deflate."),
    ("422", Code::InvalidInput, "The graph, an option, a weight or a claim is wrong, or they do not fit together."),
    ("429", Code::QueueFull, "The queue has no room for this key."),
    ("500", Code::Internal, "A fault in ktcover."),
    ("503", Code::Unavailable, "The database cannot be used, or the server is busy."),
];

/// `max_time_limit` is the most that this server lets a job ask for.
pub fn complete(routes: utoipa::openapi::OpenApi, max_time_limit: Duration) -> Value {
    let mut spec = json!(Base::openapi().merge_from(routes));
    spec["info"]["description"] = examples::GUIDE.into();
    spec["security"] = json!([{}, {"key": []}]);
    spec["components"]["securitySchemes"] = json!({"key": {"type": "http", "scheme": "bearer"}});
    let mut options = options::without_defaults(&spec["components"]["schemas"]["Options"]);
    options::add_limits(&mut options, max_time_limit);
    let weight = &mut spec["components"]["schemas"]["CliqueWeight"]["properties"];
    weight["weight"]["maximum"] = MAX_WEIGHT.into();
    weight["clique"]["minItems"] = 1.into();
    for (name, schema) in bodies::schemas(options.clone()) {
        spec["components"]["schemas"][name] = schema;
    }
    // No answer is a form, so this rules nothing out. But typescript-fetch imports a form's model, and writes it only if
    // something other than a form names it.
    for (answer, form) in [("Job", "GraphForm"), ("Verdict", "VerifyForm")] {
        spec["components"]["schemas"][answer]["not"] = schema(form);
    }
    for (status, code, description) in PROBLEMS {
        // Without an example, Swagger UI shows the first code under every status.
        let content = json!({"schema": schema("Problem"), "example": code.because(description)});
        let mut response = json!({"description": description, "content": {PROBLEM_TYPE: content}});
        if matches!(status, "429" | "503") {
            response["headers"] = json!({"Retry-After": {"description": "Seconds.", "schema": {"type": "integer"}}});
        }
        spec["components"]["responses"][status] = response;
    }
    let mut twins = Vec::new();
    for (path, item) in spec["paths"].as_object_mut().into_iter().flatten() {
        for (method, operation) in item.as_object_mut().into_iter().flatten() {
            complete_operation(method, path, operation, &options);
            twins.extend(operation.get("requestBody").map(|_| files::twin(path, operation)));
        }
    }
    for (path, operation) in twins {
        spec["paths"][path]["post"] = operation;
    }
    examples::add_answers(&mut spec);
    spec
}

fn complete_operation(method: &str, path: &str, operation: &mut Value, options: &Map<String, Value>) {
    let (is_submission, names_job) = (matches!(path, "/cover" | "/packing"), path.contains("{id}"));
    let takes_graph = method == "post" && !names_job;
    let mut parameters = operation["parameters"].as_array().cloned().unwrap_or_default();
    if names_job {
        let id = json!({"type": "string", "format": "uuid"});
        parameters.insert(0, json!({"name": "id", "in": "path", "required": true, "schema": id}));
    }
    let gives_result = path.starts_with("/jobs/{id}/result");
    if is_submission || gives_result || matches!((method, path), ("get", "/jobs/{id}") | (_, "/jobs/{id}/cancel")) {
        let description =
            "Seconds to wait for the job to end, up to an hour. The header `Prefer: wait=SECONDS` does the same.";
        let mut wait = parameter("wait", "query", description, json!({"type": "number", "minimum": 0}));
        wait["example"] = 10.into();
        parameters.push(wait);
    }
    if takes_graph {
        parameters.extend(options.iter().filter(|(name, _)| *name != "weights").map(options::in_query));
        let description = "The name of a raw body's file: a hint to its format.";
        parameters.push(parameter(
            "name",
            "query",
            description,
            json!({"type": "string", "maxLength": MAX_NAME_BYTES}),
        ));
        operation["requestBody"] = bodies::request_body(path == "/verify");
    }
    if is_submission {
        let description = "A request that is sent again with the same key gets the same job.";
        let key = json!({"type": "string", "minLength": 1, "maxLength": MAX_KEY_BYTES});
        parameters.push(parameter("Idempotency-Key", "header", description, key));
        for id in ["show_job", "job_result", "job_result_text", "job_graph", "job_events", "cancel_job", "delete_job"] {
            let link = json!({"operationId": id, "parameters": {"id": "$response.body#/id"}});
            operation["responses"]["200"]["links"][id] = link.clone();
            operation["responses"]["202"]["links"][id] = link;
        }
    }
    if gives_result || path == "/model" {
        let description = "A JSON list of `Diagnostic`s, if there are warnings and the body is not JSON. The code \
            `unproved` says that the answer is not proved optimal.";
        let header = json!({"description": description, "schema": {"type": "string"}});
        operation["responses"]["200"]["headers"][warnings::HEADER] = header;
    }
    if let Some(stream) = operation.pointer_mut("/responses/200/content/text~1event-stream") {
        // Without a schema, generated clients drop the body. It has no type, as tools differ on whether it describes
        // the whole stream or each event.
        stream["schema"] = json!({"description": "Server-sent events, as text."});
    }
    if !parameters.is_empty() {
        operation["parameters"] = parameters.into();
    }

    let statuses = match path {
        "/healthz" => "403",
        "/readyz" => "403 503",
        "/metrics" => "401 403",
        "/jobs" => "400 401 403 503",
        _ if gives_result => "400 401 403 404 409 413 422 500 503",
        "/jobs/{id}/graph" => "400 401 403 404 413 500 503",
        _ if names_job => "400 401 403 404 503",
        _ if is_submission => "400 401 403 408 413 415 422 429 500 503",
        "/verify" => "400 401 403 408 409 413 415 422 500 503",
        _ => "400 401 403 408 413 415 422 500 503",
    };
    for status in statuses.split(' ').chain(["406"]) {
        operation["responses"][status] = json!({"$ref": format!("#/components/responses/{status}")});
    }
    if !statuses.contains("401") {
        operation["security"] = json!([]);
    }
}

fn schema(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn parameter(name: &str, place: &str, description: &str, schema: Value) -> Value {
    json!({"name": name, "in": place, "description": description, "schema": schema})
}

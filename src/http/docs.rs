//! `/openapi.json`, Swagger UI at `/docs` from files in the binary, and the rules of the certificates.

mod rules;

use std::sync::Arc;

use axum::Router;
use axum::body::Bytes;
use axum::http::{Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use utoipa_swagger_ui::Config;

use super::App;
use super::download::json;
use super::problem::{Code, Problem};

const PAGE: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>ktcover API</title>
<link rel="icon" href="/docs/favicon-32x32.png">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="swagger-ui"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/swagger-ui-standalone-preset.js"></script>
<script src="/docs/swagger-initializer.js"></script>
</html>
"#;

pub fn routes(spec: &serde_json::Value) -> Router<Arc<App>> {
    let spec = Bytes::from(format!("{spec:#}\n"));
    let page = get(async || axum::response::Html(PAGE));
    let rules = Bytes::from(rules::page());
    Router::new()
        .route("/openapi.json", get(async move || json(spec)))
        .route("/docs", page.clone())
        .route("/docs/", page)
        .route("/docs/certificates", get(async move || axum::response::Html(rules)))
        .route("/docs/{file}", get(file))
}

async fn file(uri: Uri) -> Result<Response, Problem> {
    // With a validator, the page would call another site.
    let config = Config::from("/openapi.json").validator_url("none").use_base_layout();
    let file = utoipa_swagger_ui::serve(uri.path().trim_start_matches("/docs/"), Arc::new(config)).ok().flatten();
    let file = file.ok_or_else(|| Code::NotFound.because(format!("there is no file {}", uri.path())))?;
    let encoding = file.gzpipped.then_some([(header::CONTENT_ENCODING, "gzip")]);
    Ok(([(header::CONTENT_TYPE, file.content_type)], encoding, file.bytes.into_owned()).into_response())
}

//! The page at `/`, from files in the binary. It needs no key: it holds no data, and asks for one when the API does.

use std::sync::Arc;

use axum::Router;
use axum::http::header;
use axum::routing::{MethodRouter, get};

use super::App;

/// The page runs only its own scripts, talks only to this server, and cannot turn text into markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'; trusted-types workers";

/// Names with the contents of those files in a folder.
macro_rules! files {
    ($folder:literal: $($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!($folder, $name)))),*]
    };
}

const FILES: &[(&str, &str)] = files!["page/":
    "api.js",
    "background.js",
    "base.css",
    "bins.js",
    "caption.js",
    "catalogue-worker.js",
    "catalogue.js",
    "command.js",
    "continuing.js",
    "d3.js",
    "diagnostics.js",
    "dom.js",
    "downloads.js",
    "drawing.js",
    "errors.js",
    "examples.js",
    "explorer.css",
    "explorer.js",
    "favicon.svg",
    "form.css",
    "form.js",
    "groups.js",
    "input.js",
    "job.css",
    "job.js",
    "json.js",
    "key.js",
    "layout-worker.js",
    "letters.js",
    "main.js",
    "neighbourhood.js",
    "options.js",
    "palette.js",
    "panel.js",
    "picture.css",
    "picture.js",
    "presets.js",
    "preview-controls.js",
    "preview-rows.js",
    "preview.css",
    "preview.js",
    "progress.js",
    "question.js",
    "recent.js",
    "result.js",
    "scale.js",
    "scene.js",
    "search.js",
    "sentence.js",
    "session.js",
    "sizes.js",
    "source.js",
    "table.js",
    "words.js",
    "vendor/d3.min.js",
    "vendor/d3.LICENSE",
    "examples/karate.txt",
];

const SHARED_EXAMPLES: &[(&str, &str)] = files!["../../":
    "examples/compatible-crops.csv",
    "examples/exams.txt",
    "examples/keywords.txt",
    "examples/triple-tests.json",
    "examples/tukey.txt",
];

pub fn routes() -> Router<Arc<App>> {
    let page = Router::new()
        .route("/", file("index.html", include_str!("page/index.html")))
        // Browsers ask for this one beside documents that name no icon, such as the API's JSON.
        .route("/favicon.ico", file("favicon.svg", include_str!("page/favicon.svg")));
    let files = FILES.iter().chain(SHARED_EXAMPLES);
    files.fold(page, |page, (name, content)| page.route(&format!("/page/{name}"), file(name, content)))
}

fn file(name: &str, content: &'static str) -> MethodRouter<Arc<App>> {
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    let headers = [(header::CONTENT_TYPE, media_type), (header::CONTENT_SECURITY_POLICY, POLICY)];
    get(async move || (headers, content))
}

//! The HTTP routes.

mod accept_encoding;
mod access;
mod account;
mod body;
mod content_encoding;
mod docs;
mod download;
mod events;
mod health;
mod job;
mod jobs;
mod lanes;
mod openapi;
mod page;
mod problem;
mod query;
mod results;
mod server;
mod start;
mod submit;
mod task_runner;
mod tools;
mod upload;
mod warnings;

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::{DefaultBodyLimit, MatchedPath, Request};
use axum::http::{HeaderValue, Method, Uri, header};
use axum::middleware::{Next, from_fn, from_fn_with_state};
use axum::response::Response;
use axum::routing::post;
use tokio::sync::Semaphore;
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{DefaultPredicate, Predicate, SizeAbove};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use access::{Access, Users, owner_of};
pub use account::Account;
pub use server::serve;

use crate::jobs::child::Children;
use crate::jobs::metrics::METRICS;
use crate::jobs::{Shutdown, Store};
use problem::Code;
use task_runner::TaskRunner;

/// A response of fewer bytes fits one packet as it is, so compressing it would save nothing.
const MIN_COMPRESSED_BYTES: u16 = 512;

/// What one client may ask of the server.
#[derive(Clone, Debug)]
pub struct Limits {
    pub max_body_bytes: u64,
    pub max_expanded_bytes: u64,
    pub max_time_limit: Duration,
    pub max_queued: u32,
    /// The longest that the server works on a request that is not a job.
    pub request_timeout: Duration,
    /// The longest that the server waits for a client.
    pub client_timeout: Duration,
    pub max_connections: u32,
}

/// What every route works with.
#[derive(Debug)]
pub struct App {
    store: Arc<Store>,
    access: Access,
    limits: Limits,
    shutdown: Shutdown,
    tasks: TaskRunner,
    /// The KiB of request bodies that may still be held in memory.
    body_budget: Arc<Semaphore>,
    /// The turns at fetching a large job whole, to give it another form.
    conversions: Semaphore,
}

type Routes = OpenApiRouter<Arc<App>>;

impl App {
    pub fn new(
        store: Arc<Store>,
        children: Arc<Children>,
        access: Access,
        limits: Limits,
        shutdown: Shutdown,
    ) -> Arc<Self> {
        let (tasks, body_budget) = (TaskRunner::new(children, limits.request_timeout), body::budget(&limits));
        Arc::new(Self { store, access, limits, shutdown, tasks, body_budget, conversions: results::conversions() })
    }

    /// Every route.
    pub fn api(self: &Arc<Self>) -> Router {
        let keyed = Routes::new()
            .routes(routes!(submit::cover))
            .routes(routes!(submit::packing))
            .routes(routes!(jobs::list))
            .routes(routes!(jobs::show, jobs::delete))
            .routes(routes!(jobs::cancel))
            .routes(routes!(results::result))
            .routes(routes!(results::result_text))
            .routes(routes!(results::graph))
            .routes(routes!(events::events))
            .routes(routes!(tools::verify))
            .routes(routes!(tools::preview))
            .routes(routes!(tools::analyze))
            .routes(routes!(tools::analyze_summary))
            .routes(routes!(tools::model))
            // `openapi::files` describes these.
            .route("/cover/file", post(submit::cover))
            .route("/packing/file", post(submit::packing))
            .route("/verify/file", post(tools::verify))
            .route("/preview/file", post(tools::preview))
            .route("/analyze/file", post(tools::analyze))
            .route("/analyze/summary/file", post(tools::analyze_summary))
            .route("/model/file", post(tools::model))
            .route_layer(from_fn(server::require_place))
            .route_layer(from_fn_with_state(self.clone(), access::require_account));
        let (router, spec) = self.with_health(keyed).split_for_parts();
        // What is merged here needs no key.
        self.finish(
            router.merge(docs::routes(&openapi::complete(spec, self.limits.max_time_limit))).merge(page::routes()),
        )
    }

    /// Only the routes by which a worker is watched.
    pub fn status(self: &Arc<Self>) -> Router {
        self.finish(self.with_health(Routes::new()).into())
    }

    fn with_health(self: &Arc<Self>, keyed: Routes) -> Routes {
        keyed
            .routes(routes!(health::metrics))
            .route_layer(from_fn_with_state(self.clone(), access::require_key))
            .routes(routes!(health::healthz))
            .routes(routes!(health::readyz))
    }

    fn finish(self: &Arc<Self>, router: Router<Arc<Self>>) -> Router {
        let compression = CompressionLayer::new()
            .quality(CompressionLevel::Fastest)
            .compress_when(DefaultPredicate::new().and(SizeAbove::new(MIN_COMPRESSED_BYTES.into())));
        router
            .fallback(async |uri: Uri| Code::NotFound.because(format!("there is no route {}; see /docs", uri.path())))
            .method_not_allowed_fallback(async |method: Method, uri: Uri| {
                Code::MethodNotAllowed.because(format!("{} does not take {method}", uri.path()))
            })
            .layer(from_fn_with_state(self.clone(), access::refuse_foreign_pages))
            .layer(compression)
            .layer(from_fn(accept_encoding::negotiate))
            .layer(from_fn(observe))
            // `body` has the limit.
            .layer(DefaultBodyLimit::disable())
            .with_state(self.clone())
    }
}

/// Counts and logs a request, and adds the headers that every response has.
async fn observe(route: Option<MatchedPath>, request: Request, next: Next) -> Response {
    let (started, method) = (Instant::now(), request.method().clone());
    let mut response = next.run(request).await;
    // The pattern and not the path, which is a client's text and may hold a key.
    let (route, status) = (route.as_ref().map_or("other", MatchedPath::as_str), response.status().as_u16());
    METRICS.request_answered(route, status, started.elapsed());
    tracing::debug!(%method, route, status, seconds = started.elapsed().as_secs_f64(), "request answered");
    let defaults = [
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "DENY"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    for (name, value) in defaults {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

//! The routes for those who run the server.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use serde::Serialize;

use super::App;
use super::problem::{Code, Problem};
use crate::jobs::metrics::METRICS;

/// The server is well.
#[derive(Debug, Serialize, utoipa::ToSchema)]
pub struct Health {
    /// Always `ok`.
    status: &'static str,
    version: &'static str,
}

const WELL: Health = Health { status: "ok", version: env!("CARGO_PKG_VERSION") };

/// Whether the process is alive
#[utoipa::path(get, path = "/healthz", tag = "operate", responses((status = 200, description = "It is.", body = Health)))]
pub async fn healthz() -> Json<Health> {
    Json(WELL)
}

/// Whether the database can be written
#[utoipa::path(get, path = "/readyz", tag = "operate", responses((status = 200, description = "It can.", body = Health)))]
pub async fn readyz(State(app): State<Arc<App>>) -> Result<Json<Health>, Problem> {
    app.store.check_ready().await?;
    Ok(Json(WELL))
}

/// Metrics for Prometheus
#[utoipa::path(get, path = "/metrics", tag = "operate",
    responses((status = 200, description = "The metrics.", body = String, content_type = "text/plain")))]
pub async fn metrics(State(app): State<Arc<App>>) -> Result<impl IntoResponse, Problem> {
    let census = app.store.census().await.ok();
    let text = METRICS.render(census).map_err(|error| Code::Internal.because(error.to_string()))?;
    Ok(([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text))
}

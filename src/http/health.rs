//! Routes for whoever runs the server.

use axum::Json;
use axum::http::header;
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::{App, Routes};
use crate::arena::Result;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(healthz)).routes(routes!(readyz)).routes(routes!(metrics))
}

/// The node is well.
#[derive(Serialize, ToSchema)]
struct Health {
    status: &'static str,
    version: &'static str,
}

const WELL: Json<Health> = Json(Health { status: "ok", version: env!("CARGO_PKG_VERSION") });

/// Whether the process is running
#[utoipa::path(get, path = "/healthz", tag = "operation", responses((status = 200, description = "It is", body = Health)))]
async fn healthz() -> Json<Health> {
    WELL
}

/// Whether a move could be stored now
///
/// Answers 503 while the database is unreachable, full, read-only or not committing, and during shutdown.
#[utoipa::path(get, path = "/readyz", tag = "operation", responses((status = 200, description = "It could", body = Health)))]
async fn readyz(app: App) -> Result<Json<Health>> {
    app.arena.live.check_ready().await.map(|()| WELL)
}

/// This node's metrics, for Prometheus
#[utoipa::path(get, path = "/metrics", tag = "operation",
    responses((status = 200, description = "The text format", body = String, content_type = "text/plain")))]
async fn metrics(app: App) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], app.metrics.render())
}

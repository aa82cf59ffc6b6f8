//! What can be played.

use axum::Json;
use utoipa_axum::routes;

use super::Routes;
use super::caller::Viewer;
use crate::referee::catalog::Catalog;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(catalog))
}

/// Games, algorithms, models and adversaries, with parameters and known bounds
#[utoipa::path(get, path = "/v1/catalog", tag = "catalog", responses((status = 200, description = "The catalog", body = Catalog)))]
async fn catalog(_: Viewer) -> Json<Catalog> {
    Json(Catalog::new())
}

//! A match's steps, export and optimal schedule.

use axum::body::Body;
use axum::http::header;
use axum::response::IntoResponse;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::caller::Viewer;
use super::extract::{Id, Paging, Query};
use super::written::WrittenJson;
use super::{App, Routes};
use crate::arena::read::views::{MatchView, ScheduleView};
use crate::arena::read::{ExportFormat, StepView};
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(list_steps)).routes(routes!(export_match)).routes(routes!(get_schedule))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ExportQuery {
    #[param(inline)]
    format: Option<ExportFormat>,
}

/// A whole match. `nemesis verify` checks one that is over.
#[derive(ToSchema)]
#[expect(dead_code, reason = "exports are streamed; this only describes them")]
struct Export {
    version: u64,
    r#match: MatchView,
    steps: Vec<StepView<'static>>,
    /// Moves that were taken but never served, as after a forfeit.
    pending: Vec<serde_json::Value>,
}

/// List a match's steps
///
/// The cursor is the number of the last step that is not wanted.
#[utoipa::path(get, path = "/v1/matches/{id}/steps", tag = "matches", params(("id" = i64, Path), Paging),
    responses((status = 200, description = "Up to 10,000 steps; 1,000 by default", body = Page<StepView>)))]
async fn list_steps(
    app: App,
    viewer: Viewer,
    Id(id): Id,
    Query(paging): Query<Paging>,
) -> Result<WrittenJson> {
    app.arena
        .reader
        .steps(viewer.player.as_ref(), id, paging.position()?.unwrap_or(0), paging.limit(1000, 10_000)?)
        .await
        .map(WrittenJson)
}

/// Export a match
#[utoipa::path(get, path = "/v1/matches/{id}/export", tag = "matches", params(("id" = i64, Path), ExportQuery),
    responses((status = 200, description = "The match and all its steps", content((Export = "application/json"), (String = "text/csv")))))]
async fn export_match(
    app: App,
    viewer: Viewer,
    Id(id): Id,
    Query(query): Query<ExportQuery>,
) -> Result<impl IntoResponse> {
    let format = query.format.unwrap_or_default();
    let (media_type, extension) = match format {
        ExportFormat::Json => ("application/json", "json"),
        ExportFormat::Csv => ("text/csv; charset=utf-8", "csv"),
    };
    // A download holds a page in memory for as long as it lasts, so it counts like a socket.
    let pass = app.guard.admit(viewer.client())?;
    let pieces = app.finish(app.arena.reader.clone().export(viewer.player, id, format)).await?;
    let pieces = futures_util::StreamExt::inspect(pieces, move |_| _ = &pass);
    let name = format!("attachment; filename=\"match-{id}.{extension}\"");
    Ok((
        [(header::CONTENT_TYPE, media_type.to_owned()), (header::CONTENT_DISPOSITION, name)],
        Body::from_stream(pieces),
    ))
}

/// An optimal schedule for a match that is over
#[utoipa::path(get, path = "/v1/matches/{id}/schedule", tag = "matches", params(("id" = i64, Path)),
    responses((status = 200, description = "What the optimum does at each step", body = ScheduleView)))]
async fn get_schedule(app: App, viewer: Viewer, Id(id): Id) -> Result<WrittenJson> {
    Ok(WrittenJson(app.arena.reader.schedule(viewer.player.as_ref(), id).await?.into_bytes()))
}

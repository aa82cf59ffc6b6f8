//! Leaderboards and standings.

use axum::Json;
use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::caller::Viewer;
use super::extract::{Paging, Path, Query};
use super::sheet::{Form, Sheet};
use super::{App, Routes};
use crate::arena::contest::{Leaderboard, RecordView, Standings, Window};
use crate::arena::{Page, Result};
use crate::store::Seat;

const MAX_CSV_ROWS: usize = 50_000;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(get_leaderboard))
        .routes(routes!(list_records))
        .routes(routes!(get_standings))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Around {
    /// The name of a player to have in the middle of the page. It is the first page if they are not ranked.
    around: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct OneSeat {
    /// Ranks a round robin by this seat alone.
    seat: Option<Seat>,
}

fn window(paging: &Paging, around: Around, form: &Form) -> Result<Window> {
    let limit =
        if form.is_csv() { paging.limit(MAX_CSV_ROWS, MAX_CSV_ROWS) } else { paging.limit(100, 1000) }?;
    Ok(Window { skip: paging.position()?, around: around.around, limit })
}

/// A challenge's leaderboard
///
/// The cursor is the number of rows to leave out.
#[utoipa::path(get, path = "/v1/challenges/{slug}/leaderboard", tag = "challenges",
    params(("slug" = String, Path), Paging, Around, Form),
    responses((status = 200, description = "Up to 1,000 entries, 100 by default; as CSV, up to 50,000",
        content((Leaderboard = "application/json"), (String = "text/csv")))))]
async fn get_leaderboard(
    app: App,
    viewer: Viewer,
    Path(slug): Path<String>,
    (Query(paging), Query(around), Query(form)): (Query<Paging>, Query<Around>, Query<Form>),
) -> Result<Response> {
    let page = app
        .arena
        .contests
        .leaderboard(viewer.player.as_ref(), &slug, window(&paging, around, &form)?)
        .await?;
    app.list_as(&form, Sheet("leaderboard", &["rank", "player", "score"]), page, |page| page.items).await
}

/// The history of a challenge's record, newest first
#[utoipa::path(get, path = "/v1/challenges/{slug}/records", tag = "challenges", params(("slug" = String, Path), Paging),
    responses((status = 200, description = "Up to 1,000 records; 100 by default", body = Page<RecordView>)))]
async fn list_records(
    app: App,
    viewer: Viewer,
    Path(slug): Path<String>,
    Query(paging): Query<Paging>,
) -> Result<Json<Page<RecordView>>> {
    app.arena
        .contests
        .records(viewer.player.as_ref(), &slug, paging.position()?.unwrap_or(0), paging.limit(100, 1000)?)
        .await
        .map(Json)
}

/// A tournament's standings
///
/// The cursor is the number of rows to leave out.
#[utoipa::path(get, path = "/v1/tournaments/{slug}/standings", tag = "tournaments",
    params(("slug" = String, Path), Paging, Around, OneSeat, Form),
    responses((status = 200, description = "Up to 1,000 entrants, 100 by default; as CSV, all",
        content((Standings = "application/json"), (String = "text/csv")))))]
async fn get_standings(
    app: App,
    viewer: Viewer,
    Path(slug): Path<String>,
    Query(only): Query<OneSeat>,
    (Query(paging), Query(around), Query(form)): (Query<Paging>, Query<Around>, Query<Form>),
) -> Result<Response> {
    let page = app
        .arena
        .contests
        .standings(viewer.player.as_ref(), &slug, only.seat, window(&paging, around, &form)?)
        .await?;
    app.list_as(&form, Sheet("standings", &["rank", "player", "points"]), page, |page| page.items).await
}

//! Enrolling a class from its roster.

use axum::response::Response;
use utoipa_axum::routes;

use super::caller::Caller;
use super::extract::{Query, RawBody};
use super::sheet::{Form, Sheet};
use super::{App, Routes};
use crate::arena::accounts::{Enrolled, Enrolment};
use crate::arena::{Page, Result};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(enrol))
}

/// Enrol a class, as an organiser
///
/// The body is a CSV file as a spreadsheet saved it, with up to 5,000 names. All are enrolled, or none.
#[utoipa::path(post, path = "/v1/roster", tag = "accounts", security(("token" = [])), params(Enrolment, Form),
    request_body(content = String, content_type = "text/csv", example = "name\nfirst-bot\nsecond-bot\n"),
    responses((status = 200, description = "Every name, with the token of each new account",
        content((Page<Enrolled> = "application/json"), (String = "text/csv")))))]
async fn enrol(
    app: App,
    Caller(actor): Caller,
    Query(how): Query<Enrolment>,
    Query(form): Query<Form>,
    RawBody(file): RawBody,
) -> Result<Response> {
    let page = Page {
        items: app.arena.accounts.enrol(&app.arena.contests, &actor, file.into(), how).await?,
        next: None,
    };
    app.list_as(&form, Sheet("tokens", &["name", "token"]), page, |page| page.items).await
}

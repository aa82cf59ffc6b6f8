//! Enrolling a class from its roster.

use axum::response::Response;
use utoipa_axum::routes;

use super::caller::Caller;
use super::extract::{Query, RawBody};
use super::sheet::{Form, Sheet};
use super::sign_in::Site;
use super::{App, Routes};
use crate::arena::Result;
use crate::arena::accounts::{EnrolledClass, Enrolment};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(enrol))
}

/// Enrol a class, as an organiser
///
/// The body is the file itself: CSV, a workbook or one name a line, with up to 5,000 students. All are
/// enrolled, or none. `dry_run` shows who would be.
#[utoipa::path(post, path = "/v1/roster", tag = "accounts", security(("token" = [])), params(Enrolment, Form),
    request_body(content = String, content_type = "text/csv", example = "name\nfirst-bot\nsecond-bot\n"),
    responses((status = 200, description = "Every student, with the token of each new account, and the rows that were skipped",
        content((EnrolledClass = "application/json"), (String = "text/csv")))))]
async fn enrol(
    app: App,
    Caller(actor): Caller,
    site: Site,
    Query(how): Query<Enrolment>,
    Query(form): Query<Form>,
    RawBody(file): RawBody,
) -> Result<Response> {
    let mut class = app.arena.accounts.enrol(&app.arena.contests, &actor, file.into(), how).await?;
    class.items.iter_mut().for_each(|row| row.link = row.token.as_deref().map(|token| site.link(token)));
    app.list_as(&form, Sheet("tokens", &["name", "token"]), class, |class| class.items).await
}

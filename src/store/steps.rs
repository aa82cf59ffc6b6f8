//! Reading steps.

use super::{MatchId, Result, Store, sql};

/// A page stops early once it passes this size.
const PAGE_BYTES: usize = 4 << 20;

/// A served request. Its texts are JSON.
#[derive(Clone, Debug, sqlx::FromRow)]
pub(crate) struct Answer {
    pub step: i64,
    pub request: String,
    pub action: String,
    pub cost: i64,
    pub online: i64,
    pub offline: i64,
    pub adversary: Option<i64>,
    /// The adversary's own action where it has a total; otherwise a distribution.
    pub note: Option<String>,
    /// What a remote algorithm sent.
    pub reply: Option<String>,
}

impl Answer {
    pub(crate) fn bytes(&self) -> usize {
        let optional = |text: &Option<String>| text.as_ref().map_or(0, String::len);
        self.request.len() + self.action.len() + optional(&self.note) + optional(&self.reply)
    }
}

/// A move of the adversary, as it was sent.
#[derive(Clone, Debug, sqlx::FromRow)]
pub(crate) struct Move {
    pub step: i64,
    pub input: String,
    /// How many steps were served once it was taken.
    pub served: i64,
}

impl Store {
    /// The first page of the served steps `after + 1..=through`.
    pub(crate) async fn answers(&self, id: MatchId, after: i64, through: i64) -> Result<Vec<Answer>> {
        sql("SELECT step, COALESCE(request, input) AS request, action, cost, online, offline, adversary, note, reply \
             FROM steps WHERE match_id = $1 AND step > $2 AND step <= $3 ORDER BY step")
        .bind(id)
        .bind(after)
        .bind(page_end(after, through))
        .all_within(self.read(), PAGE_BYTES, Answer::bytes)
        .await
        .and_then(|page| complete(page, after, through))
    }

    /// The first page of the moves `after + 1..=through`.
    pub(crate) async fn moves(&self, id: MatchId, after: i64, through: i64) -> Result<Vec<Move>> {
        sql("SELECT step, input, served FROM steps WHERE match_id = $1 AND step > $2 AND step <= $3 ORDER BY step")
            .bind(id)
            .bind(after)
            .bind(page_end(after, through))
            .all_within(self.read(), PAGE_BYTES, |row: &Move| row.input.len())
            .await
            .and_then(|page| complete(page, after, through))
    }
}

fn page_end(after: i64, through: i64) -> i64 {
    through.min(after.saturating_add(10_000))
}

/// Callers page until they reach `through`, which missing rows must not turn into an endless loop.
fn complete<T>(page: Vec<T>, after: i64, through: i64) -> Result<Vec<T>> {
    if page.is_empty() && after < through { Err(sqlx::Error::RowNotFound) } else { Ok(page) }
}

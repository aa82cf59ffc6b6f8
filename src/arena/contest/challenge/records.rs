//! The history of a challenge's record.

use serde::Serialize;
use utoipa::ToSchema;

use crate::arena::contest::Contests;
use crate::arena::{Page, Result, timestamp};
use crate::store::{MatchId, Player};

/// A score that beat all before it. A series is looked at each time that it has another `series` matches.
#[derive(Serialize, ToSchema)]
#[schema(as = Record)]
pub(crate) struct RecordView {
    /// The player's name.
    player: String,
    /// As on the leaderboard.
    score: f64,
    /// The match that set it.
    r#match: MatchId,
    /// When that ended.
    #[schema(format = DateTime)]
    reached_at: String,
}

impl Contests {
    /// Newest first, after the first `skip`.
    pub(crate) async fn records(
        &self,
        viewer: Option<&Player>,
        slug: &str,
        skip: i64,
        limit: usize,
    ) -> Result<Page<RecordView>> {
        let (challenge, skip) = (self.visible_challenge(viewer, slug).await?, skip.min(i32::MAX.into()));
        let records = self.store.record_history(challenge.id, skip, limit + 1).await?;
        let views = records.into_iter().map(|record| RecordView {
            player: record.player,
            score: challenge.rule().signed(record.score),
            r#match: record.match_id,
            reached_at: timestamp(record.reached_at),
        });
        Ok(Page::cut(views.collect(), limit, |_| skip + limit as i64))
    }
}

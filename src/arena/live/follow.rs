//! Following a match as it is played, on this node or another.

use std::sync::Arc;

use tokio::sync::watch;

use super::cache::News;
use super::{LiveMatches, Played, Slot};
use crate::arena::Result;
use crate::store::{MatchId, Record};

/// A reader's place in a match. It holds no queue: a slow reader just falls back on the database.
pub(crate) struct Follower {
    pub slot: Arc<Slot>,
    news: watch::Receiver<News>,
    /// The revision and the step that the reader has been told of.
    revision: i64,
    pub sent: i64,
}

impl Follower {
    /// Waits until there is something that the reader has not been told. Safe to cancel.
    pub(crate) async fn changed(&mut self) {
        let told = self.revision;
        let _ = self.news.wait_for(|news| news.revision > told).await;
    }

    /// Waits until the match is over. Safe to cancel.
    pub(crate) async fn ended(&mut self) {
        let _ = self.news.wait_for(|news| news.over).await;
    }
}

impl LiveMatches {
    /// Starts to follow a match, and returns it as it stands. Nothing after that is missed.
    pub(crate) async fn follow(&self, id: MatchId) -> Result<(Follower, Record)> {
        let slot = self.slot(id);
        let news = slot.news.subscribe();
        let record = self.record(id).await?;
        Ok((
            Follower { slot, news, revision: record.progress.revision, sent: record.progress.served },
            record,
        ))
    }

    /// The match as it stands, and a page of the steps that the reader lacks. More remain while
    /// `follower.sent` is below the record's `served`.
    pub(crate) async fn catch_up(&self, follower: &mut Follower) -> Result<Played> {
        let (sent, told) = (follower.sent, follower.revision);
        let fits = |change: &Arc<crate::store::Change>| {
            let progress = &change.record.progress;
            progress.revision > told && progress.served - change.answers.len() as i64 == sent
        };
        let change = follower.news.borrow().change.clone().filter(fits);
        let played = match change {
            Some(change) => Played { record: change.record.clone(), answers: change.answers.clone() },
            None => {
                let record = self.record(follower.slot.id).await?;
                let through = record.progress.served.min(sent.saturating_add(1000));
                Played { answers: self.store.answers(follower.slot.id, sent, through).await?, record }
            }
        };
        follower.sent += played.answers.len() as i64;
        if follower.sent >= played.record.progress.served {
            follower.revision = played.record.progress.revision;
        }
        Ok(played)
    }
}

//! Following a match as it is played, on this node or another.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Instant;

use tokio::sync::watch;

use super::command::Played;
use super::news::Update;
use super::{LiveMatches, Slot};
use crate::arena::{Error, Result};
use crate::store::{MatchId, Notice, PlayerId, Record, Running, StepList, wall_clock};

/// The most steps in one message to a follower who is behind.
const PAGE_STEPS: i64 = 1000;

/// A reader's place in a match.
pub(crate) struct Follower {
    pub slot: Arc<Slot>,
    /// The match as the reader last knew it, and the last step that they have been sent.
    pub record: Record,
    pub sent: i64,
    news: watch::Receiver<Notice>,
    interest: Option<Interest>,
}

/// Counts a follower among those who want each step.
struct Interest(Arc<Slot>);

impl Drop for Interest {
    fn drop(&mut self) {
        if self.0.news.step_followers.fetch_sub(1, SeqCst) == 1 {
            self.0.news.forget_recent();
        }
    }
}

impl Follower {
    /// From now on it wakes only when the match is over.
    pub(crate) fn want_only_the_end(&mut self) {
        self.interest = None;
    }

    /// Waits until there may be something that the reader wants and has not been told. Safe to cancel.
    pub(crate) async fn changed(&mut self) {
        if self.interest.is_some() {
            let _ = self.news.changed().await;
        } else {
            let _ = self.news.wait_for(|news| news.over).await;
        }
    }

    /// Notes that the reader knows of `record` and all its steps.
    pub(crate) fn skip_to(&mut self, record: Record) {
        (self.sent, self.record) = (record.progress.served, record);
    }

    pub(crate) fn is_behind(&self) -> bool {
        self.sent < self.record.progress.served
    }

    /// Moves on by what this node remembers, if that reaches further.
    fn recent_steps(&mut self, latest: Notice) -> Option<StepList> {
        let Update { record, steps, .. } = self.slot.news.since(self.record.progress.head)?;
        if record.progress.head.revision < latest.revision {
            self.news.mark_changed();
        }
        self.skip_to(record);
        Some(steps)
    }
}

impl LiveMatches {
    /// Starts to follow a match from where it stands. Nothing after that is missed.
    pub(crate) async fn follow(&self, id: MatchId) -> Result<Follower> {
        let slot = self.slot(id);
        slot.news.step_followers.fetch_add(1, SeqCst);
        let (interest, news) = (Some(Interest(slot.clone())), slot.news.subscribe());
        let record = self.record(id).await?;
        slot.news.clocked.store(record.header.is_remote(), SeqCst);
        Ok(Follower { slot, sent: record.progress.served, record, news, interest })
    }

    /// The match as it stands, and a page of the steps that the reader lacks. More remain while the
    /// follower is behind.
    pub(crate) async fn catch_up(&self, follower: &mut Follower) -> Result<Played> {
        let steps = if follower.is_behind() {
            self.next_page(follower).await?
        } else {
            self.advance(follower).await?
        };
        Ok(Played { record: follower.record.clone(), steps })
    }

    async fn advance(&self, follower: &mut Follower) -> Result<StepList> {
        let (slot, base) = (follower.slot.clone(), follower.record.progress.head);
        let latest = *follower.news.borrow_and_update();
        if let Some(steps) = follower.recent_steps(latest) {
            return Ok(steps);
        } else if latest.stamp == base.stamp {
            return Ok(StepList::default());
        }
        let _reading = slot.news.reading.lock().await;
        if let Some(steps) = follower.recent_steps(latest) {
            return Ok(steps);
        }
        let record = self.store.record(slot.id).await?.ok_or_else(|| Error::rewound(slot.id))?;
        if record.progress.head == base {
            return Ok(StepList::default());
        } else if base.revision > 0 && !self.store.has_head(slot.id, base).await? {
            return Err(Error::rewound(slot.id));
        }
        follower.record = record;
        let steps = self.next_page(follower).await?;
        if follower.interest.is_some() && !follower.is_behind() {
            slot.news.remember(Update { base, record: follower.record.clone(), steps: steps.clone() });
        }
        Ok(steps)
    }

    async fn next_page(&self, follower: &mut Follower) -> Result<StepList> {
        let through = follower.record.progress.served.min(follower.sent + PAGE_STEPS);
        let steps = self.store.steps(&follower.record, follower.sent, through).await?;
        follower.sent += steps.len();
        Ok(steps)
    }

    /// The tournaments that the match's `player` is in now. Followers who ask together share one query.
    pub(in crate::arena) async fn running_for_followers(
        &self,
        slot: &Slot,
        player: PlayerId,
    ) -> Result<Vec<Running>> {
        let asked = Instant::now();
        let mut kept = slot.news.reading.lock().await;
        if let Some((_, running)) = kept.as_ref().filter(|(read, _)| *read >= asked) {
            return Ok(running.clone());
        }
        let read = Instant::now();
        Ok(kept.insert((read, self.store.running_for(&[player], wall_clock()).await?)).1.clone())
    }
}

//! The latest that this node knows of a match. Nothing here queues for a reader, so nobody waits for a slow one.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::time::Instant;

use parking_lot::Mutex;
use tokio::sync::watch;

use crate::store::{Change, Head, Notice, Record, Running, StepList};

/// How much of the recent past is kept for followers. One who is further behind reads the database.
const RECENT_UPDATES: usize = 256;
const RECENT_BYTES: usize = 64 << 10;

/// What happened to a match after `base`.
#[derive(Clone)]
pub(super) struct Update {
    pub base: Head,
    pub record: Record,
    pub steps: StepList,
}

#[derive(Default)]
pub(super) struct News {
    latest: watch::Sender<Notice>,
    /// The followers who want each step, and not only the end.
    pub step_followers: AtomicU32,
    /// Whether a clock runs while they wait.
    pub clocked: AtomicBool,
    recent: Mutex<(VecDeque<Update>, usize)>,
    /// Followers take turns at the database, so that the next can use what the first has read. It
    /// keeps the tournaments that may hide the match, and when they were asked for.
    pub reading: tokio::sync::Mutex<Option<(Instant, Vec<Running>)>>,
}

impl News {
    pub(super) fn latest(&self) -> Notice {
        *self.latest.borrow()
    }

    pub(super) fn subscribe(&self) -> watch::Receiver<Notice> {
        self.latest.subscribe()
    }

    pub(super) fn is_followed(&self) -> bool {
        self.latest.receiver_count() > 0
    }

    /// Whether a bot would be charged for hearing late.
    pub(super) fn is_urgent(&self) -> bool {
        self.clocked.load(SeqCst) && self.has_step_followers()
    }

    fn has_step_followers(&self) -> bool {
        self.step_followers.load(SeqCst) > 0
    }

    /// Tells of this node's own commit.
    pub(super) fn publish(&self, change: &Arc<Change>) -> Notice {
        if self.has_step_followers() {
            self.remember(Update { base: change.base, record: change.record.clone(), steps: change.steps() });
        }
        let notice = Notice::of(&change.record);
        self.replace(notice, |_| true);
        notice
    }

    /// Tells of another node's commit, unless the notice has been overtaken.
    pub(super) fn hear(&self, notice: Notice) {
        self.replace(notice, |known| notice.revision >= known.revision);
    }

    /// Tells what the database said, unless there has been news since it was asked with `then` the latest.
    pub(super) fn correct(&self, then: Notice, stored: Notice) {
        self.replace(stored, |known| *known == then);
    }

    fn replace(&self, notice: Notice, if_known: impl FnOnce(&Notice) -> bool) {
        self.latest.send_if_modified(|known| {
            if known.stamp == notice.stamp || !if_known(known) {
                return false;
            }
            if notice.revision <= known.revision {
                // The match has gone back.
                self.forget_recent();
            }
            *known = notice;
            notice.over || self.has_step_followers()
        });
    }

    pub(super) fn remember(&self, update: Update) {
        let (updates, bytes) = &mut *self.recent.lock();
        *bytes += update.steps.size();
        updates.push_back(update);
        while (updates.len() > RECENT_UPDATES || *bytes > RECENT_BYTES)
            && let Some(oldest) = updates.pop_front()
        {
            *bytes -= oldest.steps.size();
        }
    }

    pub(super) fn forget_recent(&self) {
        *self.recent.lock() = Default::default();
    }

    /// All that is remembered to have followed `base`, as one update.
    pub(super) fn since(&self, base: Head) -> Option<Update> {
        let (updates, _) = &*self.recent.lock();
        let first = updates.iter().rposition(|update| update.base == base)?;
        let mut all = updates[first].clone();
        for next in updates.range(first + 1..) {
            if next.base == all.record.progress.head {
                all.record = next.record.clone();
                all.steps.extend(next.steps.clone());
            }
        }
        Some(all)
    }
}

//! The other nodes on the same database: whether there are any, and what they have yet to be told.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::Notify;

use crate::store::{MatchId, NodeId, Notice};

/// Each node greets the others, and itself, twice a second.
const MISSED_GREETINGS: Duration = Duration::from_millis(1200);
const GONE: Duration = Duration::from_secs(5);

pub(super) struct Peers {
    pub own_id: NodeId,
    /// When this node last heard itself, and another node.
    heard: Mutex<[Option<Instant>; 2]>,
    may_exist: AtomicBool,
    /// Only a match's latest notice matters.
    outbox: Mutex<HashMap<MatchId, Notice>>,
    posted: Notify,
}

impl Peers {
    pub(super) fn new(own_id: NodeId, shared: bool) -> Self {
        let (heard, outbox, posted) = Default::default();
        Self { own_id, heard, may_exist: AtomicBool::new(shared), outbox, posted }
    }

    pub(super) fn heard_from(&self, node: NodeId) {
        let other = node != self.own_id;
        self.heard.lock()[usize::from(other)] = Some(Instant::now());
        self.may_exist.fetch_or(other, Relaxed);
    }

    /// Whether another node has been heard lately, or this one is deaf and so cannot tell.
    pub(super) fn may_exist(&self) -> bool {
        let heard = self.heard.lock();
        let deaf = heard[0].is_none_or(|at| at.elapsed() > MISSED_GREETINGS);
        let may_exist = deaf || heard[1].is_some_and(|at| at.elapsed() < GONE);
        self.may_exist.store(may_exist, Relaxed);
        may_exist
    }

    pub(super) fn post(&self, notice: Notice) {
        if self.may_exist.load(Relaxed) {
            self.outbox.lock().insert(notice.id, notice);
            self.posted.notify_one();
        }
    }

    /// Waits until there is something to send.
    pub(super) async fn take_posted(&self) -> Vec<Notice> {
        self.posted.notified().await;
        self.outbox.lock().drain().map(|(_, notice)| notice).collect()
    }
}

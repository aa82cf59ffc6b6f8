//! Background work. Every node does all of it; a match's revision lets only one of them succeed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use futures_util::{StreamExt, stream};
use tokio::sync::Notify;

use super::{Command, LiveMatches, clock};
use crate::arena::Kind;
use crate::arena::background::repeat;
use crate::store::{MatchId, Notice};

/// Notices that are waiting to be sent to the other nodes; only a match's latest matters.
#[derive(Default)]
pub(super) struct Outbox {
    notices: Mutex<HashMap<MatchId, Notice>>,
    posted: Notify,
}

impl Outbox {
    pub(super) fn post(&self, notice: Notice) {
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).insert(notice.id, notice);
        self.posted.notify_one();
    }

    async fn take(&self) -> Vec<Notice> {
        self.posted.notified().await;
        self.notices
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .drain()
            .map(|(_, notice)| notice)
            .collect()
    }
}

pub(super) fn start(live: &Arc<LiveMatches>) {
    let second = Duration::from_secs(1);
    let idle = second * live.settings.unload_after;
    repeat(&live.stopping, live, clock::BEAT, async |live| live.uptime.beat(&live.store).await);
    repeat(&live.stopping, live, clock::BEAT, async |live| {
        live.expire(live.store.timed_out(live.uptime.settled()).await?, false).await;
        Ok(())
    });
    repeat(
        &live.stopping,
        live,
        (second * live.settings.abandon_after / 4).clamp(clock::BEAT, 60 * second),
        async |live| {
            live.expire(live.store.idle(live.abandoned_before()).await?, false).await;
            Ok(())
        },
    );
    repeat(&live.stopping, live, (idle / 2).clamp(clock::BEAT, 5 * second), move |live| async move {
        live.slots.unload(idle);
        Ok(())
    });
    // Finds what a lost notice, or a commit whose outcome was unknown, left untold.
    repeat(&live.stopping, live, 2 * second, async |live| {
        for ids in live.slots.followed().chunks(2000) {
            live.store.poll(ids).await?.into_iter().for_each(|notice| live.slots.hear(notice));
        }
        Ok(())
    });
    if live.store.is_shared() {
        // The pause gathers the notices of a busy node into few messages.
        repeat(&live.stopping, live, Duration::from_millis(20), async |live| {
            Ok(live.store.announce(&live.outbox.take().await).await?)
        });
        repeat(&live.stopping, live, second, async |live| {
            Ok(live.store.listen(|notice| live.slots.hear(notice)).await?)
        });
    }
}

impl LiveMatches {
    /// Ends those of the matches whose time is up; with `force`, all of them.
    pub(in crate::arena) async fn expire(&self, ids: Vec<(MatchId,)>, force: bool) {
        let expire = async |(id,)| {
            let slot = self.slot(id);
            let outcome = self.play(&slot, None, &Command::Expire { drain: true, force }).await;
            // The waiting requests cannot be served, as when a cost would overflow.
            if outcome.is_err_and(|error| error.kind == Kind::Invalid) {
                let _ = self.play(&slot, None, &Command::Expire { drain: false, force }).await;
            }
        };
        stream::iter(ids).for_each_concurrent(4, expire).await;
    }
}

//! Background work. Every node does all of it; a match's revision lets only one of them succeed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use futures_util::{StreamExt, stream};
use tokio::sync::Notify;

use super::{Arena, Kind, Order, Result, clock};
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

pub(super) fn start(arena: &Arc<Arena>) {
    let second = Duration::from_secs(1);
    let idle = second * arena.settings.unload_after;
    repeat(arena, clock::BEAT, async |arena| arena.uptime.beat(&arena.store).await);
    repeat(arena, clock::BEAT, async |arena| {
        arena.expire(arena.store.timed_out(arena.uptime.settled()).await?, false).await;
        Ok(())
    });
    repeat(
        arena,
        (second * arena.settings.abandon_after / 4).clamp(clock::BEAT, 60 * second),
        async |arena| {
            arena.expire(arena.store.idle(arena.abandoned_before()).await?, false).await;
            Ok(())
        },
    );
    repeat(arena, clock::BEAT, async |arena| arena.close_what_is_due().await);
    repeat(arena, (idle / 2).clamp(clock::BEAT, 5 * second), move |arena| async move {
        arena.slots.unload(idle);
        Ok(())
    });
    // Finds what a lost notice, or a commit whose outcome was unknown, left untold.
    repeat(arena, 2 * second, async |arena| {
        for ids in arena.slots.followed().chunks(2000) {
            arena.store.poll(ids).await?.into_iter().for_each(|notice| arena.slots.hear(notice));
        }
        Ok(())
    });
    if arena.store.is_shared() {
        // The pause gathers the notices of a busy node into few messages.
        repeat(arena, Duration::from_millis(20), async |arena| {
            Ok(arena.store.announce(&arena.outbox.take().await).await?)
        });
        repeat(arena, second, async |arena| {
            Ok(arena.store.listen(|notice| arena.slots.hear(notice)).await?)
        });
    }
}

/// Runs `job` again and again until the node stops. A failure was logged where it arose.
pub(super) fn repeat<F>(arena: &Arc<Arena>, pause: Duration, job: impl Fn(Arc<Arena>) -> F + Send + 'static)
where
    F: Future<Output = Result<()>> + Send + 'static,
{
    let arena = arena.clone();
    tokio::spawn(arena.stopping.clone().run_until_cancelled_owned(async move {
        loop {
            let _ = job(arena.clone()).await;
            tokio::time::sleep(pause).await;
        }
    }));
}

impl Arena {
    /// Ends those of the matches whose time is up; with `force`, all of them.
    pub(super) async fn expire(&self, ids: Vec<(MatchId,)>, force: bool) {
        let expire = async |(id,)| {
            let slot = self.slot(id);
            let outcome = self.play(&slot, None, &Order::Expire { drain: true, force }).await;
            // The waiting requests cannot be served, as when a cost would overflow.
            if outcome.is_err_and(|error| error.kind == Kind::Invalid) {
                let _ = self.play(&slot, None, &Order::Expire { drain: false, force }).await;
            }
        };
        stream::iter(ids).for_each_concurrent(4, expire).await;
    }
}

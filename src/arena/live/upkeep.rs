//! Background work. Every node does all of it; of two changes to one match, only one is stored.

use std::sync::Arc;
use std::time::Duration;

use futures_util::{StreamExt, stream};

use super::LiveMatches;
use super::command::Command;
use super::news::News;
use super::uptime::BEAT;
use crate::arena::Result;
use crate::arena::background::repeat;
use crate::store::{MatchId, Notice};

const SECOND: Duration = Duration::from_secs(1);

pub(super) fn start(live: &Arc<LiveMatches>) {
    let (stopping, idle) = (&live.stopping, SECOND * live.settings.unload_after);
    repeat(stopping, live, BEAT, async |live| live.beat().await);
    repeat(stopping, live, BEAT, async |live| {
        live.expire(live.store.timed_out(live.uptime.settled()).await?, false).await;
        Ok(())
    });
    repeat(
        stopping,
        live,
        (SECOND * live.settings.abandon_after / 4).clamp(BEAT, 60 * SECOND),
        async |live| {
            live.expire(live.store.idle(live.abandoned_before()).await?, false).await;
            Ok(())
        },
    );
    repeat(stopping, live, (idle / 2).clamp(BEAT, 5 * SECOND), move |live| async move {
        live.slots.unload(idle);
        Ok(())
    });
    // Finds what a lost notice, a failover or a commit whose outcome was unknown left untold.
    repeat(stopping, live, 2 * SECOND, async |live| live.poll(News::is_followed).await);
    if !live.store.is_shared() {
        return;
    }
    repeat(stopping, live, SECOND / 4, async |live| {
        if live.peers.may_exist() { live.poll(News::is_urgent).await } else { Ok(()) }
    });
    // The pause gathers the notices of a busy node into few messages.
    repeat(stopping, live, Duration::from_millis(20), async |live| {
        Ok(live.store.announce(live.peers.own_id, &live.peers.take_posted().await).await?)
    });
    repeat(stopping, live, SECOND / 4, async |live| {
        let hear = |sender, notices: Vec<Notice>| {
            live.peers.heard_from(sender);
            if sender != live.peers.own_id {
                notices.into_iter().for_each(|notice| live.slots.hear(notice));
            }
        };
        Ok(live.store.listen(hear).await?)
    });
}

impl LiveMatches {
    pub(super) async fn beat(&self) -> Result<()> {
        self.uptime.note_beat(self.writer.beat().await?);
        Ok(())
    }

    async fn poll(&self, wanted: fn(&News) -> bool) -> Result<()> {
        for slots in self.slots.whose_news(wanted).chunks(2000) {
            let known: Vec<Notice> = slots.iter().map(|slot| slot.news.latest()).collect();
            let mut stored = self.store.poll(&slots.iter().map(|slot| slot.id).collect::<Vec<_>>()).await?;
            stored.sort_by_key(|notice| notice.id);
            for (slot, known) in slots.iter().zip(known) {
                // A failover can lose a whole match. Its followers find that out when they look.
                let gone = Notice { id: slot.id, revision: 0, stamp: -1, over: true };
                let found = stored.binary_search_by_key(&slot.id, |notice| notice.id);
                slot.news.correct(known, found.map_or(gone, |index| stored[index]));
            }
        }
        Ok(())
    }

    /// Ends those of the matches whose time is up; with `force`, all of them.
    pub(in crate::arena) async fn expire(&self, ids: Vec<(MatchId,)>, force: bool) {
        let expire = async |(id,)| _ = self.play(&self.slot(id), None, Command::Expire { force }).await;
        stream::iter(ids).for_each_concurrent(4, expire).await;
    }
}

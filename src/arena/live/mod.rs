//! Matches that are being played. The database is the truth; all here is a cache of it.
//!
//! A [`Command`] becomes an event in `play`, the events become a change in `change_builder`, and
//! `commit` stores that. docs/architecture.md follows one move all the way.

mod cache;
mod change_builder;
pub(super) mod clock;
mod command;
mod commit;
mod create;
mod event;
mod expected;
mod follow;
mod limits;
mod live_match;
mod new_match;
mod news;
mod pause;
mod peers;
mod play;
mod readiness;
mod rebuild;
mod recorder;
mod resend;
mod upkeep;
mod uptime;

use std::sync::Arc;

pub(crate) use cache::Slot;
pub(crate) use command::{Command, Played, seat_of};
pub(super) use create::{Creation, Draft, start};
pub(crate) use follow::Follower;
pub(super) use live_match::LiveMatch;
pub(crate) use new_match::NewMatch;
use tokio_util::sync::CancellationToken;

use super::compute::Compute;
use super::{Error, Result, Settings};
use crate::store::{MatchId, Record, Store, Writer};

pub(crate) struct LiveMatches {
    pub(super) settings: Arc<Settings>,
    pub(super) compute: Arc<Compute>,
    pub(super) stopping: CancellationToken,
    pub(super) uptime: uptime::UptimeClock,
    store: Store,
    writer: Writer,
    slots: cache::Slots,
    peers: peers::Peers,
    last_probe: readiness::LastProbe,
}

impl LiveMatches {
    /// Starts the background work too, which runs until `stopping` is cancelled.
    pub(super) async fn open(
        store: Store,
        settings: Arc<Settings>,
        compute: Arc<Compute>,
        stopping: CancellationToken,
    ) -> Result<Arc<Self>> {
        let node = store.join_nodes().await?;
        let writer = Writer::start(store.clone(), node);
        let live = Arc::new(Self {
            uptime: uptime::UptimeClock::new(writer.beat().await?),
            slots: cache::Slots::new(settings.max_resident_bytes),
            peers: peers::Peers::new(node, store.is_shared()),
            last_probe: Default::default(),
            writer,
            settings,
            compute,
            stopping,
            store,
        });
        upkeep::start(&live);
        Ok(live)
    }

    /// Tells the other nodes that this one has stopped.
    pub(super) async fn close(&self) {
        let _ = self.store.leave_nodes(self.peers.own_id).await;
    }

    pub(crate) fn slot(&self, id: MatchId) -> Arc<Slot> {
        self.slots.get(id)
    }

    /// The match as it is stored.
    pub(crate) async fn record(&self, id: MatchId) -> Result<Record> {
        self.store.record(id).await?.ok_or_else(|| Error::not_found(format_args!("match {id}")))
    }
}

//! Matches that are being played. The database is the truth; all here is a cache of it.

mod cache;
mod change_builder;
pub(super) mod clock;
mod command;
mod create;
mod follow;
mod idempotency;
mod inspect;
mod limits;
mod live_match;
mod new_match;
mod rebuild;
mod upkeep;

use std::sync::Arc;

pub(crate) use cache::Slot;
pub(crate) use command::{Command, Played, seat_of};
pub(super) use create::{Draft, start};
pub(crate) use follow::Follower;
pub(super) use live_match::LiveMatch;
pub(crate) use new_match::NewMatch;
use tokio_util::sync::CancellationToken;

use super::compute::Compute;
use super::{Result, Settings};
use crate::store::{Store, Writer};

pub(crate) struct LiveMatches {
    pub(super) settings: Arc<Settings>,
    pub(super) compute: Arc<Compute>,
    pub(super) stopping: CancellationToken,
    pub(super) uptime: clock::Uptime,
    store: Store,
    writer: Writer,
    slots: cache::Slots,
    outbox: upkeep::Outbox,
}

impl LiveMatches {
    /// Starts the background work too, which runs until `stopping` is cancelled.
    pub(super) async fn open(
        store: Store,
        settings: Arc<Settings>,
        compute: Arc<Compute>,
        stopping: CancellationToken,
    ) -> Result<Arc<Self>> {
        let live = Arc::new(Self {
            writer: Writer::start(store.clone()),
            slots: cache::Slots::new(settings.max_resident_bytes),
            uptime: clock::Uptime::start(&store).await?,
            outbox: upkeep::Outbox::default(),
            settings,
            compute,
            stopping,
            store,
        });
        upkeep::start(&live);
        Ok(live)
    }
}

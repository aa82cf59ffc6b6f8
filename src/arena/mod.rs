//! Live matches, players, challenges and tournaments.

mod accounts;
mod clock;
mod compute;
pub(crate) mod contest;
mod create;
mod error;
mod export;
mod follow;
mod history;
mod load;
mod play;
mod players;
mod retry;
mod room;
mod roster;
mod rows;
mod settings;
mod slots;
mod table;
mod upkeep;
pub(crate) mod views;
mod visibility;

use std::sync::Arc;

use tokio_util::sync::CancellationToken;

pub(crate) use accounts::{Enrolled, Enrolment, SettingsView};
pub(crate) use compute::Lane;
pub(crate) use create::NewMatch;
pub(crate) use error::{Error, Kind, Result};
pub(crate) use export::ExportFormat;
pub(crate) use follow::Follower;
pub(crate) use history::MatchQuery;
pub(crate) use play::{Order, Played, seat_of};
pub(crate) use settings::Settings;
pub(crate) use slots::Slot;

use crate::store::{Player, Store, Writer};

/// One node's view of the game server. The database is the truth; all here is a cache of it.
pub(crate) struct Arena {
    pub settings: Settings,
    pub compute: compute::Compute,
    /// Cancelled when the node begins to shut down.
    pub stopping: CancellationToken,
    store: Store,
    writer: Writer,
    slots: slots::Slots,
    uptime: clock::Uptime,
    outbox: upkeep::Outbox,
    lobby: contest::Lobby,
    /// The hash of the configured administrator's token, and that player.
    administrator: Option<(String, Player)>,
}

impl Arena {
    /// Opens the arena and starts its background work, which runs until `stopping` is cancelled.
    pub(crate) async fn open(
        store: Store,
        settings: Settings,
        admin_token: Option<&str>,
    ) -> Result<Arc<Self>> {
        let arena = Arc::new(Self {
            compute: compute::Compute::new(),
            stopping: CancellationToken::new(),
            writer: Writer::start(store.clone()),
            slots: slots::Slots::new(settings.max_resident_bytes),
            uptime: clock::Uptime::start(&store).await?,
            outbox: upkeep::Outbox::default(),
            lobby: contest::Lobby::default(),
            administrator: players::administrator(&store, admin_token).await?,
            settings,
            store,
        });
        arena.ship_challenges().await?;
        upkeep::start(&arena);
        Ok(arena)
    }

    /// Succeeds only if a move could be stored now.
    pub(crate) async fn check_ready(&self) -> Result<()> {
        if self.stopping.is_cancelled() {
            return Err(Error::unavailable("shutting_down", "this node is shutting down"));
        }
        let probe = tokio::time::timeout(std::time::Duration::from_secs(2), self.store.probe()).await;
        Ok(probe
            .map_err(|_| Error::unavailable("database_unavailable", "the database does not answer"))??)
    }
}

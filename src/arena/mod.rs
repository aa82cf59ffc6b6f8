//! One node's game server: live matches, reading them, accounts and contests.

pub(crate) mod accounts;
mod background;
mod compute;
pub(crate) mod contest;
mod error;
pub(crate) mod live;
mod names;
mod page;
pub(crate) mod read;
mod roles;
mod settings;

use std::sync::Arc;

pub(crate) use compute::Lane;
pub(crate) use error::{Error, Kind, Result};
pub(crate) use page::{Page, timestamp};
pub(crate) use settings::Settings;
use tokio_util::sync::CancellationToken;

use crate::store::{Player, Store};

/// The parts of a node, wired together.
pub(crate) struct Arena {
    pub settings: Arc<Settings>,
    pub compute: Arc<compute::Compute>,
    /// Cancelled when the node begins to shut down.
    pub stopping: CancellationToken,
    pub live: Arc<live::LiveMatches>,
    pub reader: Arc<read::Reader>,
    pub accounts: accounts::Accounts,
    pub contests: Arc<contest::Contests>,
    store: Store,
}

impl Arena {
    /// Opens the arena and starts its background work, which runs until `stopping` is cancelled.
    pub(crate) async fn open(
        store: Store,
        settings: Settings,
        admin_token: Option<&str>,
    ) -> Result<Arc<Self>> {
        let (settings, compute) = (Arc::new(settings), Arc::new(compute::Compute::new()));
        let stopping = CancellationToken::new();
        let accounts =
            accounts::Accounts::open(store.clone(), settings.clone(), compute.clone(), admin_token).await?;
        let live =
            live::LiveMatches::open(store.clone(), settings.clone(), compute.clone(), stopping.clone())
                .await?;
        let reader = Arc::new(read::Reader::new(store.clone(), live.clone()));
        let contests = contest::Contests::open(store.clone(), live.clone(), reader.clone()).await?;
        Ok(Arc::new(Self { settings, compute, stopping, live, reader, accounts, contests, store }))
    }

    /// Starts a match, ranked or not.
    pub(crate) async fn create(
        &self,
        player: &Player,
        new: live::NewMatch,
    ) -> Result<read::views::MatchView> {
        self.live.check_live_matches(player).await?;
        let record = if new.challenge.is_some() || new.tournament.is_some() || new.version.is_some() {
            self.contests.create_ranked(player, new).await?
        } else {
            self.live.create_unranked(player, new).await?
        };
        self.reader.show_record(Some(player), &self.live.slot(record.header.id), record).await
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

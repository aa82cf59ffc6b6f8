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
mod student;
mod training;

use std::sync::Arc;

pub(crate) use compute::Lane;
pub(crate) use error::{Error, Kind, Result};
pub(crate) use page::{Page, timestamp};
pub(crate) use settings::Settings;
use tokio_util::sync::CancellationToken;
pub(crate) use training::HintView;

use self::live::{Creation, NewMatch};
use self::read::views::MatchView;
use crate::store::{IdempotencyKey, Player, Store};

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

    /// Starts a match, ranked or not. With a `key` that has been used, it shows the match of that time.
    pub(crate) async fn create(
        &self,
        player: &Player,
        new: NewMatch,
        key: Option<IdempotencyKey>,
    ) -> Result<MatchView> {
        let creation = &Creation { player: player.id, key };
        let earlier = async || self.live.created_before(self.store.read(), creation).await;
        if let Some(id) = earlier().await? {
            return self.reader.show(Some(player), id).await;
        }
        let created = async {
            // Checked again when the match is stored; this spares setting it up.
            self.live.check_live_matches(self.store.read(), player.id).await?;
            if new.is_on_challenge() {
                self.contests.create_on_challenge(player, new, creation).await
            } else {
                self.live.create_unranked(player, new, creation).await
            }
        };
        match created.await {
            Ok(record) => {
                self.reader.show_record(Some(player), &self.live.slot(record.header.id), record).await
            }
            // A copy of this request may have got in first, and used up a limit or the last attempt.
            Err(error) => self.reader.show(Some(player), earlier().await?.ok_or(error)?).await,
        }
    }

    /// Leaves the database, once nothing is served any more.
    pub(crate) async fn close(&self) {
        self.live.close().await;
        self.store.close().await;
    }
}

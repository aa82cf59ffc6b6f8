//! Ranked play: challenges with their leaderboards, and tournaments.

mod audit;
mod challenge;
mod draft;
mod ranked;
mod scoring;
mod text;
mod tournament;
mod window;

use std::sync::Arc;
use std::time::Duration;

pub(crate) use audit::AuditView;
pub(crate) use challenge::{
    ChallengeEdit, ChallengeQuery, ChallengeView, Leaderboard, NewChallenge, RecordView,
};
pub(super) use text::time as parse_time;
use tokio_util::sync::CancellationToken;
pub(super) use tournament::enter_all;
pub(crate) use tournament::{
    EntrantEdit, EntrantView, NewEntrant, NewTournament, NextView, Standings, TournamentEdit,
    TournamentQuery, TournamentView,
};
pub(crate) use window::Window;

use super::background::repeat;
use super::compute::Compute;
use super::live::LiveMatches;
use super::read::Reader;
use super::{Result, Settings};
use crate::store::Store;

pub(crate) struct Contests {
    store: Store,
    settings: Arc<Settings>,
    compute: Arc<Compute>,
    stopping: CancellationToken,
    live: Arc<LiveMatches>,
    reader: Arc<Reader>,
    lobby: tournament::Lobby,
    /// Held while baselines are measured, so that a crowd of readers sets that off once.
    measuring: tokio::sync::Mutex<()>,
}

impl Contests {
    /// Adds the shipped challenges, and from then on closes whatever is past its end.
    pub(super) async fn open(store: Store, live: Arc<LiveMatches>, reader: Arc<Reader>) -> Result<Arc<Self>> {
        let (settings, compute, stopping) =
            (live.settings.clone(), live.compute.clone(), live.stopping.clone());
        let (lobby, measuring) = Default::default();
        let contests = Arc::new(Self { store, settings, compute, stopping, live, reader, lobby, measuring });
        contests.ship_challenges().await?;
        contests.upgrade_challenges().await?;
        let pause = Duration::from_millis(500);
        repeat(&contests.stopping, &contests, pause, async |contests| contests.close_what_is_due().await);
        Ok(contests)
    }
}

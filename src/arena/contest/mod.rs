//! Ranked play: challenges with their leaderboards, and tournaments.

mod audit;
mod challenges;
mod closing;
mod entrants;
#[cfg(test)]
mod fairness;
mod fixture;
mod gauntlet;
mod leaderboard;
mod next;
mod ranked;
mod round_robin;
mod shipped;
mod solving;
mod standings;
mod text;
mod tournament_form;
mod tournaments;

pub(crate) use audit::DeedView;
pub(crate) use challenges::{ChallengeEdit, ChallengeView, NewChallenge};
pub(super) use entrants::enter_all;
pub(crate) use entrants::{EntrantView, NewEntrant};
pub(crate) use leaderboard::Leaderboard;
pub(crate) use next::NextView;
pub(crate) use standings::Standings;
use tokio::sync::{Mutex, broadcast};
pub(crate) use tournament_form::{NewTournament, TournamentEdit};
pub(crate) use tournaments::TournamentView;

use super::{Error, Result};
use crate::store::{Player, PlayerId, Role};

/// What a node keeps in memory for tournaments. Losing it changes no result.
pub(super) struct Lobby {
    /// Wakes a waiting bot that this node has just paired.
    paired: broadcast::Sender<PlayerId>,
    /// A tournament's bots take turns to pair, or a crowd would set up matches only to lose them to each other.
    pairing: [Mutex<()>; 16],
    standings: standings::Cache,
}

impl Default for Lobby {
    fn default() -> Self {
        Self {
            paired: broadcast::Sender::new(256),
            pairing: Default::default(),
            standings: standings::Cache::default(),
        }
    }
}

/// Whether `player` runs what `owner` made. With no owner, only administrators do.
pub(super) fn manages(player: Option<&Player>, owner: Option<PlayerId>) -> bool {
    player.is_some_and(|player| {
        player.role == Role::Administrator || (player.role == Role::Organiser && Some(player.id) == owner)
    })
}

fn check_manages(player: &Player, owner: Option<PlayerId>, what: &str) -> Result<()> {
    if manages(Some(player), owner) {
        return Ok(());
    }
    let detail = format!("only this {what}'s own organiser, or an administrator, may do that");
    Err(Error::forbidden("not_the_organiser", detail))
}

/// Which rows of a ranking are wanted.
pub(crate) struct Window {
    /// How many to leave out. It is the cursor.
    pub skip: Option<i64>,
    /// With no `skip`, the name of the player to have in the middle.
    pub around: Option<String>,
    pub limit: usize,
}

impl Window {
    /// How many rows to leave out, if so many are `above` the player in the middle.
    fn start(&self, above: Option<i64>) -> i64 {
        let centred = above.map_or(0, |above| (above - self.limit as i64 / 2).max(0));
        self.skip.unwrap_or(centred).min(i32::MAX.into())
    }
}

//! Tournaments: their entrants, matches and standings.

mod closing;
mod entrants;
mod find;
mod form;
mod freeze;
mod manage;
mod pairing;
mod rulings;
mod standings;
mod start_match;
mod status;
mod view;

pub(in crate::arena) use entrants::enter_all;
pub(crate) use entrants::{EntrantView, NewEntrant};
pub(crate) use form::{NewTournament, TournamentEdit};
pub(crate) use pairing::NextView;
pub(crate) use rulings::EntrantEdit;
pub(crate) use standings::Standings;
use tokio::sync::{Mutex, broadcast};
pub(crate) use view::{TournamentQuery, TournamentView};

use crate::store::PlayerId;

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

//! One entrant's row in a tournament's standings.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::arena::student::StudentView;
use crate::store::Entrant;

/// An entrant's place.
#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub(crate) struct Standing {
    /// From 1. Entrants who tie after the tie-break share it.
    pub(in crate::arena) rank: usize,
    /// The player's name.
    pub(in crate::arena) player: String,
    /// The sum of the points in `parts`.
    pub(in crate::arena) points: f64,
    /// How many of their matches count.
    matches: i64,
    #[serde(flatten)]
    pub(in crate::arena) student: StudentView,
    /// One for each challenge of a gauntlet, or each seat of a round robin.
    parts: Vec<Part>,
    #[serde(skip)]
    pub(in crate::arena) player_id: i64,
    /// Of equal points, the lower ranks higher.
    #[serde(skip)]
    pub(in crate::arena) tie_break: f64,
}

/// What an entrant earned on one challenge of a gauntlet, or in one seat of a round robin.
#[derive(Clone, Deserialize, Serialize, ToSchema)]
#[schema(as = StandingPart)]
pub(crate) struct Part {
    /// The challenge's slug, or the seat.
    pub(in crate::arena) name: String,
    /// From 0 to 100.
    pub(in crate::arena) points: f64,
    /// The score on the challenge, or the mean score of the seat's matches; null before the first.
    #[schema(required)]
    pub(in crate::arena) score: Option<f64>,
    /// How many matches count, forfeited ones included.
    pub(in crate::arena) matches: i64,
}

/// Rounds off the last bits, so that they cannot break a tie.
pub(in crate::arena) fn rounded(number: f64) -> f64 {
    (number * 1e6).round() / 1e6 + 0.0
}

impl Standing {
    pub(in crate::arena) fn new(entrant: &Entrant, mut parts: Vec<Part>, tie_break: f64) -> Self {
        let points = rounded(parts.iter().map(|part| part.points).sum());
        parts.iter_mut().for_each(|part| part.points = rounded(part.points));
        let matches = parts.iter().map(|part| part.matches).sum();
        let (player, player_id) = (entrant.player.clone(), entrant.player_id.0);
        Self {
            rank: 0,
            player,
            player_id,
            points,
            matches,
            student: StudentView::default(),
            parts,
            tie_break,
        }
    }
}

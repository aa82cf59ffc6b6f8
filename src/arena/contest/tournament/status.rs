//! Whether a tournament has started or ended.

use serde::Serialize;
use utoipa::ToSchema;

use crate::arena::{Error, Result, timestamp};
use crate::store::{Tournament, wall_clock};

/// Where a tournament stands. It runs until its last extension ends, and the last two are final.
#[derive(Clone, Copy, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TournamentStatus {
    Scheduled,
    Running,
    Finished,
    Cancelled,
}

impl TournamentStatus {
    pub(in crate::arena) fn of(tournament: &Tournament) -> Self {
        match wall_clock() {
            _ if tournament.cancelled => Self::Cancelled,
            _ if tournament.draft => Self::Scheduled,
            now if now >= tournament.last_end() || tournament.closed_at.is_some() => Self::Finished,
            now if now >= tournament.starts_at => Self::Running,
            _ => Self::Scheduled,
        }
    }

    pub(in crate::arena) fn is_over(self) -> bool {
        matches!(self, Self::Finished | Self::Cancelled)
    }
}

pub(in crate::arena) fn check_not_over(tournament: &Tournament) -> Result<()> {
    if !TournamentStatus::of(tournament).is_over() {
        return Ok(());
    }
    let how = if tournament.cancelled { "was cancelled" } else { "ended" };
    let detail = format!("tournament {} {how} at {}", tournament.slug, timestamp(tournament.ends_at));
    Err(Error::conflict("tournament_over", detail))
}

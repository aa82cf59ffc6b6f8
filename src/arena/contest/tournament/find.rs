//! Finding a tournament by its slug, for those who may know of it.

use super::status::TournamentStatus;
use crate::arena::contest::Contests;
use crate::arena::roles::{check_manages, manages};
use crate::arena::{Error, Result};
use crate::games::brief;
use crate::store::{Player, Tournament};

fn missing(slug: &str) -> Error {
    Error::not_found(format_args!("tournament {}", brief(&slug.into())))
}

impl Contests {
    /// A tournament. If it has just ended, it is closed first, so that what is read of it is final.
    pub(in crate::arena) async fn tournament(&self, slug: &str) -> Result<Tournament> {
        let tournament = self.store.tournament(slug).await?.ok_or_else(|| missing(slug))?;
        if tournament.closed_at.is_none() && TournamentStatus::of(&tournament).is_over() {
            return Box::pin(self.close_tournament(tournament.id)).await;
        }
        Ok(tournament)
    }

    /// A tournament that the viewer may know of.
    pub(in crate::arena) async fn visible_tournament(
        &self,
        viewer: Option<&Player>,
        slug: &str,
    ) -> Result<Tournament> {
        let tournament = self.tournament(slug).await?;
        let visible = match viewer {
            _ if manages(viewer, Some(tournament.created_by)) => true,
            _ if tournament.draft || !tournament.private => !tournament.draft,
            Some(viewer) => self.store.read().entrant(tournament.id, viewer.id).await?.is_some(),
            None => false,
        };
        if visible { Ok(tournament) } else { Err(missing(slug)) }
    }

    /// A tournament that `actor` runs and may be about to change.
    pub(in crate::arena) async fn managed_tournament(
        &self,
        actor: &Player,
        slug: &str,
    ) -> Result<Tournament> {
        let tournament = self.visible_tournament(Some(actor), slug).await?;
        check_manages(actor, Some(tournament.created_by), "tournament")?;
        self.keep_frozen_standings(&tournament).await.map(|()| tournament)
    }
}

//! Creating, changing and showing challenges.

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::json;
use utoipa::IntoParams;

use super::analysis::READER_WAIT;
use super::form::{ChallengeEdit, NewChallenge};
use super::view::ChallengeView;
use crate::arena::contest::Contests;
use crate::arena::roles::{check_manages, manages, require, restricted};
use crate::arena::{Error, Lane, Page, Result};
use crate::games::brief;
use crate::store::{Challenge, ChallengeFilter, Doomed, Player, Role, Track};

/// How long a challenge's creator waits to be told what the built-ins score.
const CREATOR_WAIT: Duration = Duration::from_secs(10);

/// Which challenges to list.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct ChallengeQuery {
    /// Only those on this track.
    track: Option<Track>,
    /// Those that are archived as well.
    archived: Option<bool>,
}

fn missing(slug: &str) -> Error {
    Error::not_found(format_args!("challenge {}", brief(&slug.into())))
}

impl Contests {
    pub(crate) async fn create_challenge(
        self: &Arc<Self>,
        actor: &Player,
        new: NewChallenge,
    ) -> Result<ChallengeView> {
        require(actor, Role::Organiser)?;
        let (spec, limits, by) = (self.settings.read_spec(&new.spec)?, self.settings.limits(), actor.clone());
        let check = move || new.checked(spec, Some(&by), &limits);
        let challenge = self.compute.run(Lane::Player(Some(actor.id)), u64::MAX, check).await??;
        let mut tx = self.store.begin().await?;
        if !tx.add_challenge(&challenge).await? {
            return Err(Error::conflict(
                "slug_taken",
                format!("there is a challenge {} already", challenge.slug),
            ));
        }
        tx.audit(Some(actor.id), None, "create_challenge", json!({"challenge": challenge.slug})).await?;
        tx.commit().await?;
        let challenge = self.challenge(&challenge.slug).await?;
        ChallengeView::new(self.analysed(challenge, CREATOR_WAIT).await?)
    }

    pub(crate) async fn edit_challenge(
        &self,
        actor: &Player,
        slug: &str,
        edit: ChallengeEdit,
    ) -> Result<ChallengeView> {
        let mut challenge = self.managed_challenge(actor, slug).await?;
        edit.apply(&mut challenge)?;
        let mut tx = self.store.begin().await?;
        tx.update_challenge(&challenge).await?;
        tx.audit(Some(actor.id), None, "edit_challenge", json!({"challenge": slug, "to": edit})).await?;
        tx.commit().await?;
        ChallengeView::new(self.challenge(slug).await?)
    }

    pub(in crate::arena) async fn challenge(&self, slug: &str) -> Result<Challenge> {
        self.store.challenge(slug).await?.ok_or_else(|| missing(slug))
    }

    /// A challenge that the viewer may know of.
    pub(in crate::arena) async fn visible_challenge(
        &self,
        viewer: Option<&Player>,
        slug: &str,
    ) -> Result<Challenge> {
        let challenge = self.challenge(slug).await?;
        if challenge.draft && !manages(viewer, challenge.created_by) {
            Err(missing(slug))
        } else {
            Ok(challenge)
        }
    }

    /// Deletes it with all its matches.
    pub(crate) async fn delete_challenge(&self, actor: &Player, slug: &str) -> Result<()> {
        let challenge = Challenge { draft: true, ..self.managed_challenge(actor, slug).await? };
        let in_use = |why| {
            Err(Error::conflict("challenge_in_use", format!("challenge {slug} {why}; archive it instead")))
        };
        if challenge.created_by.is_none() {
            return in_use("comes with the server");
        } else if self.store.is_in_tournament(challenge.id).await? {
            return in_use("is part of a tournament");
        }
        // As a draft it is out of sight and gets no more matches, even if what follows is cut short.
        let mut tx = self.store.begin().await?;
        tx.update_challenge(&challenge).await?;
        tx.commit().await?;
        self.cut_off(self.store.open_among(Doomed::OfChallenge(challenge.id)).await?).await;
        let matches = self.store.delete_matches(Doomed::OfChallenge(challenge.id)).await?;
        let mut tx = self.store.begin().await?;
        tx.delete_challenge(challenge.id).await?;
        tx.audit(Some(actor.id), None, "delete_challenge", json!({"challenge": slug, "matches": matches}))
            .await?;
        Ok(tx.commit().await?)
    }

    pub(super) async fn managed_challenge(&self, actor: &Player, slug: &str) -> Result<Challenge> {
        let challenge = self.visible_challenge(Some(actor), slug).await?;
        check_manages(actor, challenge.created_by, "challenge").map(|()| challenge)
    }

    pub(crate) async fn show_challenge(
        self: &Arc<Self>,
        viewer: Option<&Player>,
        slug: &str,
    ) -> Result<ChallengeView> {
        ChallengeView::new(self.analysed(self.visible_challenge(viewer, slug).await?, READER_WAIT).await?)
    }

    pub(crate) async fn list_challenges(
        self: &Arc<Self>,
        viewer: Option<&Player>,
        query: ChallengeQuery,
        after: i64,
        limit: usize,
    ) -> Result<Page<ChallengeView>> {
        let filter = ChallengeFilter {
            open_to: restricted(viewer),
            track: query.track,
            archived: query.archived.unwrap_or_default(),
        };
        let (mut challenges, mut more) = self.store.challenges(filter, after, limit).await?;
        if self.solve_briefly(&challenges).await {
            (challenges, more) = self.store.challenges(filter, after, limit).await?;
        }
        let next = challenges.last().filter(|_| more).map(|challenge| challenge.id.to_string());
        Ok(Page { items: challenges.into_iter().map(ChallengeView::new).collect::<Result<_>>()?, next })
    }
}

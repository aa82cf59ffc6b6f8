//! Creating, editing, cancelling and deleting tournaments.

use serde_json::json;

use super::entrants::check_size;
use super::form::{NewTournament, TournamentEdit};
use super::status::{TournamentStatus, check_not_over};
use super::view::TournamentView;
use crate::arena::contest::draft::rules_in;
use crate::arena::contest::{Contests, text};
use crate::arena::live::start;
use crate::arena::roles::{manages, require};
use crate::arena::{Error, Lane, Result, timestamp};
use crate::games::brief;
use crate::referee::Seed;
use crate::store::{ChallengeId, Doomed, Player, Role, Tournament, wall_clock};

const MAX_CHALLENGES: usize = 50;

impl Contests {
    pub(crate) async fn create_tournament(
        &self,
        actor: &Player,
        new: NewTournament,
    ) -> Result<TournamentView> {
        require(actor, Role::Organiser)?;
        let (tournament, slugs) = new.checked(actor)?;
        let challenges = self.checked_programme(actor, &tournament, &slugs).await?;
        let mut tx = self.store.begin().await?;
        let taken =
            || Error::conflict("slug_taken", format!("there is a tournament {} already", tournament.slug));
        let id = tx.add_tournament(&tournament).await?.ok_or_else(taken)?;
        tx.set_programme(id, &challenges).await?;
        let (starts_at, ends_at) = (timestamp(tournament.starts_at), timestamp(tournament.ends_at));
        let detail = json!({"challenges": slugs, "starts_at": starts_at, "ends_at": ends_at});
        tx.audit(Some(actor.id), Some(id), "create_tournament", detail).await?;
        tx.commit().await?;
        self.show_tournament(Some(actor), &tournament.slug).await
    }

    /// The challenges of these slugs, if each can be played in the tournament.
    async fn checked_programme(
        &self,
        actor: &Player,
        tournament: &Tournament,
        slugs: &[String],
    ) -> Result<Vec<ChallengeId>> {
        let refuse = |why: String| Error::invalid("invalid_challenges", format!("challenges {why}"));
        if !(1..=MAX_CHALLENGES).contains(&slugs.len()) {
            return Err(refuse(format!("must list 1 to {MAX_CHALLENGES} slugs")));
        }
        let mut ids = Vec::new();
        for slug in slugs {
            let unknown =
                || refuse(format!("lists {}, and there is no such challenge", brief(&slug.as_str().into())));
            let challenge = self
                .store
                .challenge(slug)
                .await?
                .filter(|it| !it.draft || manages(Some(actor), it.created_by))
                .ok_or_else(unknown)?;
            if ids.contains(&challenge.id) {
                return Err(refuse(format!("lists {slug} twice")));
            } else if challenge.draft && !tournament.draft {
                return Err(refuse(format!("lists {slug}, which is a draft; publish that first")));
            }
            let (spec, limits) = (rules_in(&challenge, tournament.format)?.spec, self.settings.limits());
            let trial = move || start(spec, &Seed::random(), &limits).map(drop);
            let trial = self.compute.run(Lane::Player(Some(actor.id)), u64::MAX, trial).await?;
            trial.map_err(|why| refuse(format!("lists {slug}, which cannot be played: {why}")))?;
            ids.push(challenge.id);
        }
        Ok(ids)
    }

    pub(crate) async fn edit_tournament(
        &self,
        actor: &Player,
        slug: &str,
        edit: TournamentEdit,
    ) -> Result<TournamentView> {
        let mut planned = self.managed_tournament(actor, slug).await?;
        let (id, was_draft, rounds) = (planned.id, planned.draft, self.store.programme(planned.id).await?);
        let (programme, slugs): (Vec<_>, Vec<_>) =
            rounds.into_iter().map(|round| (round.id, round.slug)).unzip();
        let slugs = edit.challenges.as_ref().unwrap_or(&slugs);
        edit.apply(&mut planned, slugs)?;
        let mut challenges = None;
        if edit.challenges.is_some() || planned.draft != was_draft {
            challenges =
                Some(self.checked_programme(actor, &planned, slugs).await?).filter(|ids| *ids != programme);
        }
        let mut tx = self.store.begin_for_tournament(id).await?;
        let old = tx.lock_tournament(id).await?;
        let mut new = old.clone();
        edit.apply(&mut new, slugs)?;
        let rules = |t: &Tournament| {
            (
                t.starts_at,
                t.ends_at,
                t.freeze_at,
                t.invitation_only,
                t.attempts,
                t.initial_ms,
                t.increment_ms,
                t.move_ms,
            )
        };
        if challenges.is_some() || rules(&new) != rules(&old) {
            check_not_over(&old)?;
        }
        if new.ends_at != old.ends_at {
            // Matches that were played stay inside the tournament's time.
            new.ends_at = new.ends_at.max(wall_clock());
        }
        let mut unfair = new.starts_at != old.starts_at || new.attempts < old.attempts;
        for &added in challenges.iter().flatten().filter(|id| !programme.contains(id)) {
            unfair |= !tx.has_played_on(id, added).await?;
        }
        if unfair && tx.has_played(id, None).await? {
            let detail = "matches have been played, so `starts_at` is fixed, `attempts` can only rise, and `challenges` can only be dropped or put back";
            return Err(Error::conflict("tournament_started", detail));
        }
        if let Some(challenges) = challenges {
            tx.set_programme(id, &challenges).await?;
            check_size(&mut tx, &new).await?;
        }
        tx.update_tournament(&new).await?;
        tx.audit(Some(actor.id), Some(id), "edit_tournament", json!(edit)).await?;
        tx.commit().await?;
        self.live.expire(self.store.open_on_dropped(id).await?, true).await;
        self.show_tournament(Some(actor), slug).await
    }

    pub(crate) async fn cancel_tournament(
        &self,
        actor: &Player,
        slug: &str,
        reason: Option<&str>,
    ) -> Result<TournamentView> {
        let reason = reason.map(|reason| text::prose("reason", reason)).transpose()?;
        let id = self.managed_tournament(actor, slug).await?.id;
        let mut tx = self.store.begin_for_tournament(id).await?;
        let tournament = tx.lock_tournament(id).await?;
        if !tournament.cancelled {
            check_not_over(&tournament)?;
            let ends_at = tournament.ends_at.min(wall_clock());
            tx.update_tournament(&Tournament { cancelled: true, ends_at, ..tournament }).await?;
            tx.set_extension(id, None, None).await?;
            tx.audit(Some(actor.id), Some(id), "cancel_tournament", json!({"reason": reason})).await?;
        }
        tx.commit().await?;
        self.show_tournament(Some(actor), slug).await
    }

    /// Deletes it with all its matches.
    pub(crate) async fn delete_tournament(&self, actor: &Player, slug: &str) -> Result<()> {
        let id = self.managed_tournament(actor, slug).await?.id;
        let mut tx = self.store.begin_for_tournament(id).await?;
        let tournament = tx.lock_tournament(id).await?;
        if TournamentStatus::of(&tournament) == TournamentStatus::Running && tx.has_played(id, None).await? {
            let detail = format!("tournament {slug} is running and has matches; cancel it first");
            return Err(Error::conflict("tournament_running", detail));
        }
        // As a draft it is out of sight and gets no more matches, even if what follows is cut short.
        tx.update_tournament(&Tournament { draft: true, ..tournament }).await?;
        tx.commit().await?;
        let matches = self.store.delete_matches(Doomed::OfTournament(id)).await?;
        let mut tx = self.store.begin_for_tournament(id).await?;
        tx.delete_tournament(id).await?;
        tx.audit(Some(actor.id), None, "delete_tournament", json!({"tournament": slug, "matches": matches}))
            .await?;
        Ok(tx.commit().await?)
    }
}

//! Creating, showing, editing and cancelling tournaments.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::entrants::{EntrantView, check_size};
use super::form::{NewTournament, TournamentEdit};
use super::status::{TournamentStatus, check_not_over};
use crate::arena::contest::draft::rules_in;
use crate::arena::contest::{Contests, text};
use crate::arena::live::clock::TimeControl;
use crate::arena::live::start;
use crate::arena::roles::{check_manages, manages, require};
use crate::arena::{Error, Lane, Page, Result, timestamp};
use crate::games::brief;
use crate::referee::Seed;
use crate::store::{ChallengeId, Format, Player, Role, Tournament, wall_clock};

const MAX_CHALLENGES: usize = 50;

/// A tournament.
#[derive(Serialize, ToSchema)]
#[schema(as = Tournament)]
pub(crate) struct TournamentView {
    /// Its name in addresses.
    slug: String,
    /// Its title.
    name: String,
    /// Plain text.
    description: String,
    /// Who plays whom.
    format: Format,
    /// Where it stands.
    status: TournamentStatus,
    /// The slugs of its challenges.
    challenges: Vec<String>,
    /// When play starts.
    #[schema(format = DateTime)]
    starts_at: String,
    /// When play ends.
    #[schema(format = DateTime)]
    ends_at: String,
    /// From then to the end, only organisers see new results.
    #[schema(format = DateTime, required)]
    freeze_at: Option<String>,
    /// Whether only the organiser can enter players.
    invitation_only: bool,
    /// In a gauntlet, the matches that an entrant may play on each challenge.
    #[schema(required)]
    attempts: Option<i64>,
    /// In a round robin, each seat's time.
    #[schema(required)]
    clock: Option<TimeControl>,
    /// In a round robin, the longest that one move may take; null for no limit but the clock.
    #[schema(required)]
    move_ms: Option<i64>,
    /// How many players are entered.
    entrants: i64,
    /// Who runs it.
    organiser: String,
    /// Whether the viewer may edit it, and sees through its freeze.
    can_manage: bool,
    /// The viewer's own entry, if they have one.
    #[schema(required)]
    entry: Option<EntrantView>,
    /// The SHA-256 of `seed`, published from the start.
    seed_commitment: String,
    /// The secret from which every match's seed derives, in hex, once it is over.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<String>,
    /// When it was made.
    #[schema(format = DateTime)]
    created_at: String,
}

impl Contests {
    /// A tournament. If it has just ended, it is closed first, so that what is read of it is final.
    pub(in crate::arena) async fn tournament(&self, slug: &str) -> Result<Tournament> {
        let missing = || Error::not_found(format_args!("tournament {}", brief(&slug.into())));
        let tournament = self.store.tournament(slug).await?.ok_or_else(missing)?;
        if tournament.closed_at.is_none() && TournamentStatus::of(&tournament).is_over() {
            return Box::pin(self.close_tournament(tournament.id)).await;
        }
        Ok(tournament)
    }

    /// A tournament that `actor` runs and may be about to change.
    pub(in crate::arena) async fn managed_tournament(
        &self,
        actor: &Player,
        slug: &str,
    ) -> Result<Tournament> {
        let tournament = self.tournament(slug).await?;
        check_manages(actor, Some(tournament.created_by), "tournament")?;
        self.keep_frozen_standings(&tournament).await.map(|()| tournament)
    }

    pub(crate) async fn show_tournament(
        &self,
        viewer: Option<&Player>,
        slug: &str,
    ) -> Result<TournamentView> {
        self.tournament_view(viewer, self.tournament(slug).await?).await
    }

    pub(crate) async fn list_tournaments(
        &self,
        viewer: Option<&Player>,
        before: Option<i64>,
        limit: usize,
    ) -> Result<Page<TournamentView>> {
        let found = self.store.tournaments(before.unwrap_or(i64::MAX), limit + 1).await?;
        let page = Page::cut(found, limit, |tournament| tournament.id.0);
        let mut items = Vec::new();
        for tournament in page.items {
            items.push(self.tournament_view(viewer, tournament).await?);
        }
        Ok(Page { items, next: page.next })
    }

    async fn tournament_view(
        &self,
        viewer: Option<&Player>,
        tournament: Tournament,
    ) -> Result<TournamentView> {
        let (id, gauntlet) = (tournament.id, tournament.format == Format::Gauntlet);
        let entry = match viewer {
            Some(viewer) => self.store.read().entrant(id, viewer.id).await?,
            None => None,
        };
        Ok(TournamentView {
            status: TournamentStatus::of(&tournament),
            format: tournament.format,
            challenges: self.store.programme(id).await?.into_iter().map(|round| round.slug).collect(),
            starts_at: timestamp(tournament.starts_at),
            ends_at: timestamp(tournament.ends_at),
            freeze_at: tournament.freeze_at.map(timestamp),
            invitation_only: tournament.invitation_only,
            attempts: gauntlet.then_some(tournament.attempts),
            clock: (!gauntlet).then(|| TimeControl::of(&tournament)),
            move_ms: tournament.move_ms.filter(|_| !gauntlet),
            entrants: self.store.entrant_count(id).await?,
            can_manage: manages(viewer, Some(tournament.created_by)),
            entry: entry.map(EntrantView::from),
            seed_commitment: tournament.secret.parse::<Seed>()?.commitment(),
            seed: tournament.closed_at.map(|_| tournament.secret),
            created_at: timestamp(tournament.created_at),
            slug: tournament.slug,
            name: tournament.name,
            description: tournament.description,
            organiser: tournament.organiser,
        })
    }

    pub(crate) async fn create_tournament(
        &self,
        actor: &Player,
        new: NewTournament,
    ) -> Result<TournamentView> {
        require(actor, Role::Organiser)?;
        let (tournament, slugs) = new.checked(actor)?;
        let challenges = self.checked_programme(actor, tournament.format, &slugs).await?;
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

    /// The challenges of these slugs, if each can be played in `format`.
    async fn checked_programme(
        &self,
        actor: &Player,
        format: Format,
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
            let challenge = self.store.challenge(slug).await?.ok_or_else(unknown)?;
            if ids.contains(&challenge.id) {
                return Err(refuse(format!("lists {slug} twice")));
            }
            let (spec, limits) = (rules_in(&challenge, format)?.spec, self.settings.limits());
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
        let Tournament { id, format, .. } = self.managed_tournament(actor, slug).await?;
        let programme: Vec<ChallengeId> =
            self.store.programme(id).await?.iter().map(|round| round.id).collect();
        let challenges = match &edit.challenges {
            Some(slugs) => {
                Some(self.checked_programme(actor, format, slugs).await?).filter(|ids| *ids != programme)
            }
            None => None,
        };
        let mut tx = self.store.begin_for_tournament(id).await?;
        let old = tx.lock_tournament(id).await?;
        let mut new = old.clone();
        edit.apply(&mut new)?;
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
            // Matches that were played stay inside the tournament's time.
            new.ends_at = new.ends_at.max(wall_clock());
        }
        let unfair = challenges.is_some() || new.starts_at != old.starts_at || new.attempts < old.attempts;
        if unfair && tx.has_played(id, None).await? {
            let detail = "matches have been played, so `challenges` and `starts_at` are fixed and `attempts` can only rise";
            return Err(Error::conflict("tournament_started", detail));
        }
        if let Some(challenges) = challenges {
            tx.set_programme(id, &challenges).await?;
            check_size(&mut tx, &new).await?;
        }
        tx.update_tournament(&new).await?;
        tx.audit(Some(actor.id), Some(id), "edit_tournament", json!(edit)).await?;
        tx.commit().await?;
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
            tx.audit(Some(actor.id), Some(id), "cancel_tournament", json!({"reason": reason})).await?;
        }
        tx.commit().await?;
        self.show_tournament(Some(actor), slug).await
    }
}

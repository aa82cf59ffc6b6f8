//! Showing tournaments.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::entrants::EntrantView;
use super::status::TournamentStatus;
use crate::arena::contest::Contests;
use crate::arena::live::clock::TimeControl;
use crate::arena::roles::{manages, restricted};
use crate::arena::{Page, Result, timestamp};
use crate::referee::Seed;
use crate::store::{Format, MatchId, Player, PlayerId, Tournament, TournamentFilter};

/// Which tournaments to list.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct TournamentQuery {
    /// Only those that you run or are entered in.
    mine: Option<bool>,
    /// Those that are archived as well.
    archived: Option<bool>,
}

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
    /// When play ends, but for entrants with an extension.
    #[schema(format = DateTime)]
    ends_at: String,
    /// From then to the end, only organisers see new results.
    #[schema(format = DateTime, required)]
    freeze_at: Option<String>,
    /// Whether only the organiser can enter players.
    invitation_only: bool,
    /// Whether only its entrants and organisers see it.
    private: bool,
    /// Whether only its organiser sees it.
    draft: bool,
    /// Whether lists leave it out.
    archived: bool,
    /// By a challenge's slug, the score that earns full points in place of the top score.
    targets: BTreeMap<String, f64>,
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
    /// For an entrant of a gauntlet, one for each challenge.
    #[schema(required)]
    progress: Option<Vec<ProgressView>>,
    /// The SHA-256 of `seed`, published from the start.
    seed_commitment: String,
    /// The secret from which every match's seed derives, in hex, once it is over.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<String>,
    /// When it was made.
    #[schema(format = DateTime)]
    created_at: String,
}

/// Where an entrant stands on one challenge of a gauntlet.
#[derive(Serialize, ToSchema)]
#[schema(as = Progress)]
pub(super) struct ProgressView {
    /// Its slug.
    pub challenge: String,
    /// How many more matches they may start.
    pub attempts_left: i64,
    /// Their oldest match on it that is not over.
    #[schema(required)]
    live_match: Option<MatchId>,
}

impl Contests {
    pub(crate) async fn show_tournament(
        &self,
        viewer: Option<&Player>,
        slug: &str,
    ) -> Result<TournamentView> {
        self.tournament_view(viewer, self.visible_tournament(viewer, slug).await?).await
    }

    pub(crate) async fn list_tournaments(
        &self,
        viewer: Option<&Player>,
        query: TournamentQuery,
        before: Option<i64>,
        limit: usize,
    ) -> Result<Page<TournamentView>> {
        let filter = TournamentFilter {
            open_to: restricted(viewer),
            of: (query.mine == Some(true)).then(|| viewer.map_or(PlayerId(0), |viewer| viewer.id)),
            archived: query.archived.unwrap_or_default(),
        };
        let found = self.store.tournaments(filter, before.unwrap_or(i64::MAX), limit + 1).await?;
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
        let progress = match &entry {
            Some(entry) if gauntlet => Some(self.progress(&tournament, entry.player_id).await?),
            _ => None,
        };
        let challenges = Vec::from_iter(self.store.programme(id).await?.into_iter().map(|round| round.slug));
        let mut targets: BTreeMap<String, f64> = serde_json::from_str(&tournament.targets)?;
        targets.retain(|slug, _| challenges.contains(slug));
        Ok(TournamentView {
            status: TournamentStatus::of(&tournament),
            format: tournament.format,
            challenges,
            starts_at: timestamp(tournament.starts_at),
            ends_at: timestamp(tournament.ends_at),
            freeze_at: tournament.freeze_at.map(timestamp),
            invitation_only: tournament.is_by_invitation(),
            private: tournament.private,
            draft: tournament.draft,
            archived: tournament.archived,
            targets,
            progress,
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

    pub(super) async fn progress(
        &self,
        tournament: &Tournament,
        player: PlayerId,
    ) -> Result<Vec<ProgressView>> {
        let tries = self.store.read().tries(tournament.id, player, None).await?;
        let progress = self.store.programme(tournament.id).await?.into_iter().map(|round| {
            let own = tries.iter().find(|tries| tries.challenge_id == round.id);
            ProgressView {
                challenge: round.slug,
                attempts_left: (tournament.attempts - own.map_or(0, |own| own.counted)).max(0),
                live_match: own.and_then(|own| own.live_match),
            }
        });
        Ok(progress.collect())
    }
}

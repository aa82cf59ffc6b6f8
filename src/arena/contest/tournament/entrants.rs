//! Joining and inviting.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::status::{TournamentStatus, check_not_over};
use crate::arena::contest::Contests;
use crate::arena::roles::{check_manages, manages, player_named};
use crate::arena::student::StudentView;
use crate::arena::{Error, Page, Result, timestamp};
use crate::store::{Entrant, Format, On, Player, PlayerId, Seats, Tournament, TournamentId, Tx, wall_clock};

pub(in crate::arena) const MAX_ENTRANTS: usize = 5000;
/// The most of entrants² × challenges in a round robin, whose standings weigh every match.
const MAX_PAIRINGS: i64 = 1_000_000;

/// Who joins, and as what. The body may be empty.
#[derive(Default, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewEntrant {
    /// For the organiser: the name of the player to enter. It is the caller if left out.
    player: Option<String>,
    /// In a round robin, what to play; `both` at first. It is fixed from the entrant's first match on,
    /// and by invitation only the organiser sets it.
    seat: Option<Seats>,
}

/// A player in a tournament.
#[derive(Serialize, ToSchema)]
#[schema(as = Entrant)]
pub(crate) struct EntrantView {
    /// The player's name.
    player: String,
    /// What they play. In a gauntlet it is `adversary`, though each challenge has its own seat.
    seat: Seats,
    /// If so, they play no more and their matches count for nobody.
    disqualified: bool,
    /// When they were entered.
    #[schema(format = DateTime)]
    joined_at: String,
    /// Their extension. Only they and the organiser see it.
    #[schema(required, format = DateTime)]
    ends_at: Option<String>,
    #[serde(flatten)]
    student: StudentView,
}

impl From<Entrant> for EntrantView {
    fn from(entrant: Entrant) -> Self {
        let Entrant { player, seat, disqualified, joined_at, ends_at, .. } = entrant;
        Self {
            player,
            seat,
            disqualified,
            joined_at: timestamp(joined_at),
            ends_at: ends_at.map(timestamp),
            student: StudentView::default(),
        }
    }
}

fn usual_seats(tournament: &Tournament) -> Seats {
    if tournament.format == Format::Gauntlet { Seats::Adversary } else { Seats::Both }
}

pub(in crate::arena) async fn check_size(tx: &mut Tx, tournament: &Tournament) -> Result<()> {
    let (entrants, challenges) = tx.tournament_size(tournament.id).await?;
    let most = match tournament.format {
        Format::Gauntlet => MAX_ENTRANTS as i64,
        Format::RoundRobin => (MAX_PAIRINGS / challenges.max(1)).isqrt(),
    };
    if entrants <= most {
        return Ok(());
    }
    let detail =
        format!("a {} of {challenges} challenges takes up to {most} entrants", tournament.format.word());
    Err(Error::conflict("tournament_full", detail))
}

/// Enters those of `players` who are not in yet.
pub(in crate::arena) async fn enter_all(tx: &mut Tx, id: TournamentId, players: &[PlayerId]) -> Result<()> {
    let tournament = tx.lock_tournament(id).await?;
    check_not_over(&tournament)?;
    for &player in players {
        if tx.on().entrant(id, player).await?.is_none() {
            tx.put_entrant(id, player, usual_seats(&tournament)).await?;
        }
    }
    check_size(tx, &tournament).await
}

/// The entry of a player who has one and is not disqualified.
pub(in crate::arena) async fn in_good_standing(
    on: On<'_>,
    tournament: &Tournament,
    player: PlayerId,
) -> Result<Entrant> {
    let slug = &tournament.slug;
    match on.entrant(tournament.id, player).await? {
        Some(entrant) if !entrant.disqualified => Ok(entrant),
        Some(_) => {
            Err(Error::forbidden("disqualified", format!("you are disqualified from tournament {slug}")))
        }
        None => Err(Error::forbidden(
            "not_entered",
            format!("join first, with POST /v1/tournaments/{slug}/entries"),
        )),
    }
}

/// The entry of a player who may start a match now.
pub(in crate::arena) async fn may_play(
    on: On<'_>,
    tournament: &Tournament,
    player: PlayerId,
) -> Result<Entrant> {
    let entrant = in_good_standing(on, tournament, player).await?;
    check_not_over(tournament)?;
    if TournamentStatus::of(tournament) == TournamentStatus::Scheduled {
        let detail = format!("tournament {} starts at {}", tournament.slug, timestamp(tournament.starts_at));
        return Err(Error::conflict("tournament_not_started", detail));
    } else if entrant.end(tournament) <= wall_clock() {
        let detail =
            format!("tournament {} ended for you at {}", tournament.slug, timestamp(entrant.end(tournament)));
        return Err(Error::conflict("tournament_over", detail));
    }
    Ok(entrant)
}

impl Contests {
    /// Enters a player, and says whether they are new.
    pub(crate) async fn enter(
        &self,
        actor: &Player,
        slug: &str,
        new: NewEntrant,
    ) -> Result<(bool, EntrantView)> {
        let tournament = self.visible_tournament(Some(actor), slug).await?;
        let Tournament { id, created_by, .. } = tournament;
        let player = match &new.player {
            Some(name) => player_named(&self.store, name).await?,
            None => actor.clone(),
        };
        if player.id != actor.id {
            check_manages(actor, Some(created_by), "tournament")?;
        }
        self.keep_frozen_standings(&tournament).await?;
        let mut tx = self.store.begin_for_tournament(id).await?;
        let tournament = tx.lock_tournament(id).await?;
        let old = tx.on().entrant(id, player.id).await?.map(|entrant| entrant.seat);
        let seat = new.seat.or(old).unwrap_or(usual_seats(&tournament));
        if old != Some(seat) {
            check_not_over(&tournament)?;
            let barred = tournament.is_by_invitation() && !manages(Some(actor), Some(created_by));
            if barred && old.is_none() {
                let detail =
                    format!("tournament {slug} is by invitation; ask {} to enter you", tournament.organiser);
                return Err(Error::forbidden("not_invited", detail));
            } else if tournament.format == Format::Gauntlet && seat != Seats::Adversary {
                return Err(Error::invalid("invalid_seats", "in a gauntlet, `seat` can only be adversary"));
            } else if barred && old != Some(Seats::Both) {
                let detail = format!(
                    "tournament {slug} is by invitation; ask {} to change your `seat`",
                    tournament.organiser
                );
                return Err(Error::conflict("seat_fixed", detail));
            } else if old.is_some() && tx.has_played(id, Some(player.id)).await? {
                return Err(Error::conflict(
                    "seat_fixed",
                    "`seat` cannot change after the entrant's first match",
                ));
            }
            tx.put_entrant(id, player.id, seat).await?;
            check_size(&mut tx, &tournament).await?;
            if player.id != actor.id {
                tx.audit(Some(actor.id), Some(id), "invite", json!({"player": player.name, "seat": seat}))
                    .await?;
            }
        }
        let entrant =
            tx.on().entrant(id, player.id).await?.ok_or_else(|| Error::internal("an entrant vanished"))?;
        tx.commit().await?;
        Ok((old.is_none(), entrant.into()))
    }

    pub(crate) async fn list_entrants(
        &self,
        viewer: Option<&Player>,
        slug: &str,
        after: i64,
        limit: usize,
    ) -> Result<Page<EntrantView>> {
        let tournament = self.visible_tournament(viewer, slug).await?;
        let entrants = self.store.entrants(tournament.id, after, limit + 1).await?;
        let Page { items, next } = Page::cut(entrants, limit, |entrant| entrant.player_id.0);
        let (mut students, organiser) =
            (self.students(viewer, &tournament).await?, manages(viewer, Some(tournament.created_by)));
        let view = |entrant: Entrant| {
            let own = viewer.is_some_and(|viewer| viewer.id == entrant.player_id);
            let student = students.remove(&entrant.player_id).unwrap_or_default();
            let ends_at = entrant.ends_at.filter(|_| own || organiser);
            EntrantView { student, ..Entrant { ends_at, ..entrant }.into() }
        };
        Ok(Page { items: items.into_iter().map(view).collect(), next })
    }

    /// The ids and addresses that the viewer may see of a tournament's entrants.
    pub(super) async fn students(
        &self,
        viewer: Option<&Player>,
        tournament: &Tournament,
    ) -> Result<HashMap<PlayerId, StudentView>> {
        let Some(viewer) = viewer.filter(|_| manages(viewer, Some(tournament.created_by))) else {
            return Ok(HashMap::new());
        };
        let accounts = self.store.students_in(tournament.id).await?;
        Ok(accounts.iter().map(|account| (account.player.id, StudentView::new(viewer, account))).collect())
    }
}

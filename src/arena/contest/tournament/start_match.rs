//! Starting a tournament's match, under the tournament's lock.

use super::entrants::may_play;
use super::status::TournamentStatus;
use crate::arena::contest::Contests;
use crate::arena::live::clock::TimeControl;
use crate::arena::live::{Creation, Draft};
use crate::arena::{Error, Result};
use crate::referee::Seed;
use crate::store::{Challenge, Format, Player, Record, Seat, Tournament, Tries, WallTime, wall_clock};

/// The one place in a tournament's schedule that a match fills.
pub(in crate::arena) struct Pairing<'a> {
    pub tournament: &'a Tournament,
    pub challenge: &'a Challenge,
    /// In a round robin, the adversary.
    pub entrant: &'a Player,
    pub algorithm: Option<&'a Player>,
}

impl Pairing<'_> {
    /// The number of the next attempt, if one of `allowed` is left.
    fn next_attempt(&self, tries: &[Tries], allowed: i64) -> Option<i64> {
        let tries = tries.iter().find(|tries| tries.challenge_id == self.challenge.id);
        tries.map_or(Some(1), |tries| (tries.counted < allowed).then_some(tries.made + 1))
    }

    fn draft(&self, attempt: i64, ends_at: WallTime, version: Option<String>) -> Result<Draft> {
        let Self { tournament, challenge, entrant, algorithm } = *self;
        let mut draft = Draft::on_challenge(challenge, tournament.format, entrant, version)?;
        // Each link is a hash, so one match's seed tells nothing of the secret or of another seed.
        let path = [challenge.id.0, entrant.id.0, algorithm.map_or(0, |player| player.id.0), attempt];
        let secret: Seed = tournament.secret.parse()?;
        draft.seed = Some(path.into_iter().fold(secret, |seed, number| seed.child(number as u64)));
        if let Some(algorithm) = algorithm {
            (draft.algorithm, draft.clock) = (Some(algorithm.clone()), Some(TimeControl::of(tournament)));
            draft.ranked.move_ms = tournament.move_ms;
        }
        draft.ranked.tournament_id = Some(tournament.id);
        draft.ranked.tournament = Some(tournament.slug.clone());
        (draft.ranked.attempt, draft.ranked.closes_at) = (Some(attempt), Some(ends_at));
        draft.ranked.private_to = tournament.private.then_some(tournament.created_by);
        Ok(draft)
    }
}

impl Contests {
    /// Starts the gauntlet match that a player asked for, or says why not.
    pub(in crate::arena) async fn attempt_gauntlet(
        &self,
        tournament: &Tournament,
        challenge: &Challenge,
        player: &Player,
        version: Option<String>,
        creation: &Creation,
    ) -> Result<Record> {
        let (slug, most) = (&tournament.slug, tournament.attempts);
        may_play(self.store.read(), tournament, player.id).await?;
        if tournament.format == Format::RoundRobin {
            let detail = format!("a round robin pairs its bots itself; ask POST /v1/tournaments/{slug}/next");
            return Err(Error::conflict("paired_by_server", detail));
        } else if self.store.programme(tournament.id).await?.iter().all(|round| round.id != challenge.id) {
            let detail = format!("challenge {} is not in tournament {slug}", challenge.slug);
            return Err(Error::invalid("not_in_tournament", detail));
        }
        let pairing = Pairing { tournament, challenge, entrant: player, algorithm: None };
        if let Some(record) = self.start_match(&pairing, version, Some(creation)).await? {
            return Ok(record);
        }
        may_play(self.store.read(), &self.tournament(slug).await?, player.id).await?;
        let detail = format!("you have used all {most} attempts at {} in tournament {slug}", challenge.slug);
        Err(Error::conflict("no_attempts_left", detail))
    }

    /// Starts a pairing's match, unless it has had its attempts or a player cannot play now.
    pub(in crate::arena) async fn start_match(
        &self,
        pairing: &Pairing<'_>,
        version: Option<String>,
        creation: Option<&Creation>,
    ) -> Result<Option<Record>> {
        let Pairing { tournament, challenge, entrant, algorithm } = *pairing;
        let (id, second) = (tournament.id, algorithm.map(|player| player.id));
        let allowed = if second.is_some() { 1 } else { tournament.attempts };
        let ends_at = self
            .store
            .read()
            .entrant(id, entrant.id)
            .await?
            .map_or(Default::default(), |entry| entry.end(tournament));
        // The seed depends on the attempt's number, so losing that to another request means starting over.
        while let Some(attempt) =
            pairing.next_attempt(&self.store.read().tries(id, entrant.id, second).await?, allowed)
        {
            let prepared = self.live.prepare(pairing.draft(attempt, ends_at, version.clone())?).await?;
            let mut tx = self.store.begin_for_tournament(id).await?;
            let current = tx.lock_tournament(id).await?;
            let allowed = allowed.min(current.attempts);
            if TournamentStatus::of(&current) != TournamentStatus::Running
                || !tx.has_round(id, challenge.id).await?
            {
                break;
            }
            for (seat, player) in [(Seat::Adversary, Some(entrant.id)), (Seat::Algorithm, second)] {
                let Some(player) = player else { continue };
                let entrant = tx.on().entrant(id, player).await?;
                let fit = entrant.is_some_and(|entrant| {
                    !entrant.disqualified && entrant.seat.has(seat) && entrant.end(&current) > wall_clock()
                });
                let free = second.is_none() || tx.on().unfinished(id, Some(player)).await?.is_empty();
                if !(fit && free) {
                    return Ok(None);
                }
                tx.call_up(id, player).await?;
            }
            match pairing.next_attempt(&tx.on().tries(id, entrant.id, second).await?, allowed) {
                Some(next) if next == attempt => {
                    return self.live.add(tx, prepared, creation).await.map(Some);
                }
                Some(_) => {}
                None => break,
            }
        }
        Ok(None)
    }
}

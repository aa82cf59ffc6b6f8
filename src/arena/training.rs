//! What only unranked matches allow: hints, taking moves back, and pruning.

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::contest::parse_time;
use super::live::clock::TimeControl;
use super::live::{Command, Creation, Draft, seat_of};
use super::read::views::MatchView;
use super::roles::require;
use super::{Arena, Error, Lane, Result};
use crate::games::Cost;
use crate::referee::Spec;
use crate::referee::best_score::best_continuation;
use crate::store::{Chunk, Contended, Doomed, Entry, MatchId, Player, Ranked, Record, Role, Seat};

/// Hints and undoing read a match's whole history, and are for matches that a person plays.
const MAX_STEPS: i64 = 2000;
const MAX_BYTES: i64 = 1 << 20;
/// The solver's budget, in operations of about a nanosecond.
const HINT_WORK: u64 = 2_000_000_000;

/// What the perfect adversary would do here.
#[derive(Serialize, ToSchema)]
#[schema(as = Hint)]
pub(crate) struct HintView {
    /// The next request, or null to finish now.
    #[schema(required)]
    request: Option<Value>,
    /// The best score that can still be reached. Without a challenge, `min_offline` is 1.
    score: f64,
}

impl Arena {
    /// An unranked match of the player's, their seat, and the moves that they have made in it.
    async fn own_moves(&self, player: &Player, id: MatchId) -> Result<(Record, Seat, Vec<Value>)> {
        let record = self.live.record(id).await?;
        let seat = seat_of(&record, Some(player), None)?;
        if record.header.ranked.counts() {
            return Err(Error::conflict(
                "ranked_match",
                format!("match {id} is ranked; play the challenge as `practice`"),
            ));
        } else if record.header.is_remote() && record.header.house.is_none() {
            return Err(Error::conflict("two_players", format!("match {id} is between two players")));
        } else if record.progress.step > MAX_STEPS || record.progress.bytes > MAX_BYTES {
            let detail =
                format!("hints and undoing are for matches of up to {MAX_STEPS} steps and {MAX_BYTES} bytes");
            return Err(Error::invalid("limit_exceeded", detail));
        }
        let chunks = self.store.all_chunks(&record).await?;
        let own = chunks.iter().flat_map(Chunk::entries).filter_map(|entry| match entry {
            Entry::Move { input, .. } => (seat == Seat::Adversary).then_some(input),
            Entry::Step { reply, .. } => reply,
        });
        let moves = own.map(serde_json::from_slice).collect::<serde_json::Result<_>>()?;
        Ok((record, seat, moves))
    }

    pub(crate) async fn hint(&self, player: &Player, id: MatchId) -> Result<HintView> {
        let (Record { header, .. }, _, played) = self.own_moves(player, id).await?;
        if header.is_over() {
            return Err(Error::conflict("match_over", format!("match {id} is over")));
        }
        let spec = Spec::from_json(&serde_json::from_str(&header.spec)?)?;
        let floor = header.ranked.min_offline.map_or(Cost::ONE, Cost::from_millionths);
        let solve = move || best_continuation(&spec, floor, &played, HINT_WORK);
        let best = self.compute.run(Lane::Player(Some(player.id)), u64::MAX, solve).await?.ok_or_else(|| {
            let detail = "hints need a small finite game, a deterministic built-in algorithm, plain requests and no lookahead";
            Error::invalid("no_hint", detail)
        })?;
        let score = best.online.ratio(best.denominator).unwrap_or_default();
        Ok(HintView { request: best.requests.into_iter().next(), score })
    }

    /// A history only grows, so this starts a new match with the same seed and all but the last `steps` moves.
    pub(crate) async fn undo(&self, player: &Player, id: MatchId, steps: usize) -> Result<MatchView> {
        let (old, seat, mut moves) = self.own_moves(player, id).await?;
        let Some(kept) = moves.len().checked_sub(steps).filter(|_| steps > 0) else {
            let detail =
                format!("you have made {} moves in match {id}, and cannot take back {steps}", moves.len());
            return Err(Error::conflict("nothing_to_undo", detail));
        };
        moves.truncate(kept);
        let prepared = self.live.prepare(same_again(&old, player, seat)?).await?;
        let (tx, creation) = (
            self.store.begin_on(Contended::Player(player.id.0)).await?,
            Creation { player: player.id, key: None },
        );
        let new = self.live.add(tx, prepared, Some(&creation)).await?.header.id;
        let command = |(step, sent): (i64, Value)| match seat {
            Seat::Adversary => Command::Requests { step, inputs: vec![sent].into(), bytes: 0 },
            Seat::Algorithm => Command::Action { step, action: sent },
        };
        let (commands, slot, mut done) =
            (Vec::from_iter((1..).zip(moves).map(command)), self.live.slot(new), 0);
        while done < commands.len() {
            done += self.live.play_together(&slot, Some(player), &commands[done..]).await?.len();
        }
        self.live.play(&self.live.slot(id), Some(player), Command::Finish(Some(seat))).await?;
        self.reader.show(Some(player), new).await
    }

    /// Deletes the unranked matches that ended before a time, and returns how many they are.
    pub(crate) async fn prune(&self, actor: &Player, before: &str, dry_run: bool) -> Result<i64> {
        require(actor, Role::Administrator)?;
        let which = Doomed::UnrankedBefore(parse_time("before", before)?);
        if dry_run {
            return Ok(self.store.count_matches(which).await?);
        }
        let matches = self.store.delete_matches(which).await?;
        let mut tx = self.store.begin().await?;
        tx.audit(Some(actor.id), None, "prune_matches", json!({"before": before, "matches": matches}))
            .await?;
        tx.commit().await?;
        Ok(matches)
    }
}

/// The player's clock starts with the time that it had left, or with the usual time if that is more.
fn same_again(old: &Record, player: &Player, seat: Seat) -> Result<Draft> {
    let Record { header, progress } = old;
    let left = progress.adversary_ms.max(progress.algorithm_ms).unwrap_or(0) as u64;
    let initial_ms = left.max(TimeControl::default().initial_ms);
    Ok(Draft {
        spec: Spec::from_json(&serde_json::from_str(&header.spec)?)?,
        draw: Vec::new(),
        created_by: Some(player.id),
        adversary: (seat == Seat::Adversary).then(|| player.clone()),
        algorithm: (seat == Seat::Algorithm).then(|| player.clone()),
        house: header.house.as_deref().map(serde_json::from_str).transpose()?,
        invited: None,
        clock: header
            .increment_ms
            .map(|increment| TimeControl { initial_ms, increment_ms: increment as u64 }),
        seed: Some(header.seed.parse()?),
        ranked: Ranked { expected: None, ..header.ranked.clone() },
    })
}

//! Starting matches on challenges, and voiding them.

use serde_json::json;

use super::{Contests, text};
use crate::arena::live::clock::TimeControl;
use crate::arena::live::{Creation, Draft, NewMatch};
use crate::arena::roles::check_manages;
use crate::arena::{Error, Kind, Result};
use crate::store::{Challenge, Contended, Format, MatchId, Player, Record, WallTime, wall_clock};

const DEFAULT_VERSION: &str = "default";
const DAY_MS: i64 = 86_400_000;

impl Contests {
    pub(in crate::arena) async fn create_on_challenge(
        &self,
        player: &Player,
        new: NewMatch,
        creation: &Creation,
    ) -> Result<Record> {
        let practice = new.practice == Some(true);
        let extra = [
            ("spec", new.spec.is_some()),
            ("seat", new.seat.is_some()),
            ("adversary", new.adversary.is_some()),
            ("opponent", new.opponent.is_some()),
            ("clock", new.clock.is_some() && !practice),
            ("tournament", new.tournament.is_some() && practice),
        ];
        if let Some((field, _)) = extra.into_iter().find(|&(_, given)| given) {
            let kind = if practice { "practice" } else { "ranked" };
            let detail = format!("a {kind} match plays its challenge as it is, so leave `{field}` out");
            return Err(Error::invalid("invalid_body", detail));
        }
        let missing =
            || Error::invalid("invalid_body", "`tournament` and `version` need a `challenge` beside them");
        let challenge = self.visible_challenge(Some(player), &new.challenge.ok_or_else(missing)?).await?;
        if challenge.draft && !practice {
            let detail =
                format!("challenge {} is a draft; publish it, or play it as `practice`", challenge.slug);
            return Err(Error::conflict("still_a_draft", detail));
        }
        let version = new.version.as_deref().map(text::version).transpose()?;
        match new.tournament {
            None if practice => self.practise(&challenge, player, new.clock, creation).await,
            Some(slug) => {
                self.attempt_gauntlet(
                    &self.visible_tournament(Some(player), &slug).await?,
                    &challenge,
                    player,
                    version,
                    creation,
                )
                .await
            }
            None => {
                self.attempt_challenge(
                    &challenge,
                    player,
                    version.unwrap_or(DEFAULT_VERSION.into()),
                    creation,
                )
                .await
            }
        }
    }

    async fn practise(
        &self,
        challenge: &Challenge,
        player: &Player,
        clock: Option<TimeControl>,
        creation: &Creation,
    ) -> Result<Record> {
        let mut draft = Draft::on_challenge(challenge, Format::Gauntlet, player, None)?;
        draft.clock = clock.map(TimeControl::checked).transpose()?.or(draft.clock);
        draft.ranked.practice = true;
        let prepared = self.live.prepare(draft).await?;
        self.live
            .add(self.store.begin_on(Contended::Player(player.id.0)).await?, prepared, Some(creation))
            .await
    }

    async fn attempt_challenge(
        &self,
        challenge: &Challenge,
        player: &Player,
        version: String,
        creation: &Creation,
    ) -> Result<Record> {
        let mut draft = Draft::on_challenge(challenge, Format::Gauntlet, player, Some(version.clone()))?;
        // Otherwise one move a day would keep an unlucky match out of its series for ever.
        draft.ranked.closes_at =
            challenge.series.map(|_| wall_clock().plus(1000 * i64::from(self.settings.pooled_match_seconds)));
        let prepared = self.live.prepare(draft).await?;
        let mut tx = self.store.begin_on(Contended::Player(player.id.0)).await?;
        let versions = tx.versions(challenge.id, player.id).await?;
        if challenge.series.is_some() && versions.iter().all(|(known, _)| *known != version) {
            self.check_new_version(&versions)?;
        }
        tx.open_entry(challenge, player.id, &version).await?;
        self.live.add(tx, prepared, Some(creation)).await
    }

    fn check_new_version(&self, versions: &[(String, WallTime)]) -> Result<()> {
        let most = self.settings.versions_per_day;
        let wait = versions
            .iter()
            .rev()
            .nth(most as usize - 1)
            .map_or(0, |(_, made)| made.plus(DAY_MS).since(wall_clock()));
        if wait <= 0 {
            return Ok(());
        }
        let detail = format!(
            "you have started {most} versions on this challenge in 24 hours, the limit versions-per-day; \
             play on with one of them"
        );
        Err(Error::new(Kind::Limited, "too_many_versions", detail).retry_after(wait as u64 / 1000 + 1))
    }

    /// Takes a match out of its leaderboard or standings, and ends it if it is live.
    pub(crate) async fn void(&self, actor: &Player, id: MatchId, reason: Option<&str>) -> Result<()> {
        let reason = reason.map(|reason| text::prose("reason", reason)).transpose()?;
        let record = self.live.record(id).await?;
        // This refuses a match that is closed to the actor, before an error could name its tournament.
        self.reader.lens(Some(actor), &record).await?;
        let header = record.header;
        let entry = header.ranked.challenge.as_ref().zip(header.created_by);
        let Some((challenge, player)) = entry.filter(|_| header.ranked.counts()) else {
            return Err(Error::conflict(
                "not_ranked",
                format!("match {id} is not ranked, so it counts for nothing"),
            ));
        };
        let challenge = self.challenge(challenge).await?;
        match &header.ranked.tournament {
            Some(slug) => self.managed_tournament(actor, slug).await.map(drop)?,
            None => check_manages(actor, challenge.created_by, "challenge")?,
        }
        let mut tx =
            self.store.begin_on(header.ranked.tournament_id.map(|id| Contended::Tournament(id.0))).await?;
        if tx.void(id).await? {
            match header.ranked.tournament_id {
                Some(tournament) => tx.lock_tournament(tournament).await.map(drop)?,
                None => tx.recount(&challenge, player).await?,
            }
            let name = header.player.as_ref().or(header.algorithm_player.as_ref());
            let detail = json!({"match": id, "player": name, "reason": reason});
            tx.audit(Some(actor.id), header.ranked.tournament_id, "void_match", detail).await?;
        }
        tx.commit().await?;
        self.cut_off(vec![id]).await;
        Ok(())
    }
}

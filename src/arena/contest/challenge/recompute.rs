//! Making a leaderboard anew from its matches: on request, and after an upgrade.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use super::form::{NewChallenge, scoring_of};
use crate::arena::contest::Contests;
use crate::arena::contest::draft::rules_of;
use crate::arena::{Lane, Result};
use crate::games::Limits;
use crate::referee::{Match, Seed, shipped};
use crate::store::{Challenge, Player, PlayerId, Scoring};

/// How long a node that is starting waits for old leaderboards to be made anew, before it serves meanwhile.
const UPGRADE_WAIT: Duration = Duration::from_secs(10);

impl Contests {
    /// The baselines are measured again too, as a release may have added built-ins.
    pub(crate) async fn recompute_leaderboard(&self, actor: &Player, slug: &str) -> Result<()> {
        let challenge = self.managed_challenge(actor, slug).await?;
        self.recount(&challenge).await?;
        self.store.set_baselines(challenge.id, None).await?;
        let mut tx = self.store.begin().await?;
        tx.audit(Some(actor.id), None, "recompute", json!({"challenge": slug})).await?;
        Ok(tx.commit().await?)
    }

    /// Brings the challenges of an older release under today's rules. If it is cut short, the next start goes on.
    pub(in crate::arena::contest) async fn upgrade_challenges(self: &Arc<Self>) -> Result<()> {
        let mut outdated = self.store.outdated_challenges().await?;
        if outdated.is_empty() {
            return Ok(());
        }
        let shipped: Vec<NewChallenge> = serde_json::from_str(shipped::JSON)?;
        for challenge in outdated.iter_mut().filter(|challenge| challenge.chance) {
            let rules = rules_of(challenge)?;
            let classify = move || {
                Match::new(&rules.spec, &Seed::random(), &Limits::local())
                    .map(|game| scoring_of(&rules, &game.facts()))
            };
            challenge.scoring = self.compute.run(Lane::Solver, u64::MAX, classify).await??;
            let own = shipped.iter().find(|new| new.slug == challenge.slug && challenge.created_by.is_none());
            let series = own.and_then(|new| new.series).or(challenge.series);
            challenge.series = series.filter(|_| challenge.scoring == Scoring::Series);
            self.store.set_scoring(challenge, true).await?;
        }
        let contests = self.clone();
        let recount = async move {
            for challenge in outdated {
                contests.recount(&challenge).await?;
                contests.store.set_scoring(&challenge, false).await?;
            }
            Result::Ok(())
        };
        // A failure was logged where it arose.
        let job = tokio::spawn(self.stopping.clone().run_until_cancelled_owned(recount));
        let _ = tokio::time::timeout(UPGRADE_WAIT, job).await;
        Ok(())
    }

    /// One player at a time, so that play goes on.
    async fn recount(&self, challenge: &Challenge) -> Result<()> {
        let mut after = PlayerId(0);
        while let players = self.store.challengers(challenge.id, after).await?
            && !players.is_empty()
        {
            for (player,) in players {
                if challenge.scoring == Scoring::Expected {
                    self.fill_in_expected(challenge, player).await?;
                }
                let mut tx = self.store.begin().await?;
                tx.recount(challenge, player).await?;
                tx.commit().await?;
                after = player;
            }
        }
        Ok(())
    }

    async fn fill_in_expected(&self, challenge: &Challenge, player: PlayerId) -> Result<()> {
        for (id,) in self.store.lacking_expected(challenge.id, player).await? {
            let record = self.live.record(id).await?;
            match self.live.expected_cost(&record, &[]).await {
                Ok(expected) => self.store.set_expected(&record.header, expected).await?,
                Err(error) if error.retry_after.is_some() => return Err(error),
                // A damaged match keeps the cost that it had.
                Err(_) => {}
            }
        }
        Ok(())
    }
}

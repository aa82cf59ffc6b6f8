//! A challenge's best possible score and baselines. Each is computed when it is first wanted, and then stored.

use std::slice::from_ref;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::arena::contest::Contests;
use crate::arena::contest::draft::rules_of;
use crate::arena::{Lane, Result};
use crate::referee::best_score::best_score;
use crate::store::{Challenge, wall_clock};

/// The solver's budget, in operations of about a nanosecond.
const MAX_WORK: u64 = 2_000_000_000;
/// After this, the node that was solving is taken to have stopped.
const LEASE_MS: i64 = 120_000;
/// How long a reader waits for a computation that they have set off.
pub(super) const READER_WAIT: Duration = Duration::from_secs(1);
/// After this, the built-ins start no more matches.
const MEASURING_TIME: Duration = Duration::from_secs(30);

impl Contests {
    /// Solves, in the background and one after another, those that nobody is solving.
    fn solve_soon(self: &Arc<Self>, challenges: &[Challenge]) -> Option<tokio::task::JoinHandle<()>> {
        let due = |challenge: &&Challenge| challenge.solve_at.is_some_and(|at| at <= wall_clock());
        let (due, contests): (Vec<Challenge>, _) =
            (challenges.iter().filter(due).cloned().collect(), self.clone());
        (!due.is_empty()).then(|| {
            tokio::spawn(async move {
                for challenge in due {
                    // A failure was logged where it arose, and the next reader tries again.
                    let _ = contests.solve(challenge).await;
                }
            })
        })
    }

    /// Like [`Contests::solve_soon`], but waits a moment. If it says `true`, they are worth reading again.
    pub(super) async fn solve_briefly(self: &Arc<Self>, challenges: &[Challenge]) -> bool {
        let Some(solver) = self.solve_soon(challenges) else { return false };
        let _ = tokio::time::timeout(READER_WAIT, solver).await;
        true
    }

    /// The challenge, with its best score and baselines if those are known within `wait`.
    pub(super) async fn analysed(
        self: &Arc<Self>,
        challenge: Challenge,
        wait: Duration,
    ) -> Result<Challenge> {
        let (contests, slug) = (self.clone(), challenge.slug.clone());
        let measure = async move { drop(contests.measure_baselines(&slug).await) };
        let jobs = [
            self.solve_soon(from_ref(&challenge)),
            challenge.baselines.is_none().then(|| tokio::spawn(measure)),
        ];
        if jobs.iter().all(Option::is_none) {
            return Ok(challenge);
        }
        let _ = tokio::time::timeout(wait, futures_util::future::join_all(jobs.into_iter().flatten())).await;
        self.challenge(&challenge.slug).await
    }

    async fn measure_baselines(&self, slug: &str) -> Result<()> {
        let _guard = self.measuring.lock().await;
        let challenge = self.challenge(slug).await?;
        if challenge.baselines.is_some() {
            return Ok(());
        }
        let (id, limits) = (challenge.id, self.settings.limits());
        let measure = move || -> Result<String> {
            let baselines = rules_of(&challenge)?.baselines(&limits, Instant::now() + MEASURING_TIME)?;
            Ok(serde_json::to_string(&baselines)?)
        };
        let baselines = self.compute.run(Lane::Solver, u64::MAX, measure).await??;
        Ok(self.store.set_baselines(id, Some(&baselines)).await?)
    }

    async fn solve(&self, challenge: Challenge) -> Result<()> {
        let permit = self.compute.reserve(Lane::Solver).await?;
        let now = wall_clock();
        if !self.store.claim_solving(challenge.id, now, now.plus(LEASE_MS)).await? {
            return Ok(());
        }
        let id = challenge.id;
        let search = move || {
            let rules = rules_of(&challenge).ok()?;
            let best = best_score(&rules.spec, rules.min_offline, MAX_WORK)?;
            best.online.ratio(best.denominator)
        };
        Ok(self.store.set_best_score(id, permit.run(search).await?).await?)
    }
}

//! Best possible scores. Each is computed when it is first wanted, by one node, and then stored.

use std::slice::from_ref;
use std::sync::Arc;
use std::time::Duration;

use crate::arena::contest::Contests;
use crate::arena::{Lane, Result};
use crate::games::Cost;
use crate::referee::Spec;
use crate::referee::best_score::best_score;
use crate::store::{Challenge, wall_clock};

/// The solver's budget, in operations of about a nanosecond.
const MAX_WORK: u64 = 2_000_000_000;
/// After this, the node that was solving is taken to have stopped.
const LEASE_MS: i64 = 120_000;
/// How long a reader waits for a solver that they have set off.
const SOLVER_WAIT: Duration = Duration::from_secs(1);

impl Contests {
    /// Solves, in the background and one after another, those that nobody is solving.
    pub(in crate::arena) fn solve_soon(
        self: &Arc<Self>,
        challenges: &[Challenge],
    ) -> Option<tokio::task::JoinHandle<()>> {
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
    pub(in crate::arena) async fn solve_briefly(self: &Arc<Self>, challenges: &[Challenge]) -> bool {
        let Some(solver) = self.solve_soon(challenges) else { return false };
        let _ = tokio::time::timeout(SOLVER_WAIT, solver).await;
        true
    }

    /// A challenge, with its best score if that is known or quick to find.
    pub(in crate::arena) async fn solved_challenge(self: &Arc<Self>, slug: &str) -> Result<Challenge> {
        let challenge = self.challenge(slug).await?;
        if self.solve_briefly(from_ref(&challenge)).await {
            self.challenge(slug).await
        } else {
            Ok(challenge)
        }
    }

    async fn solve(&self, challenge: Challenge) -> Result<()> {
        let permit = self.compute.reserve(Lane::Solver).await?;
        let now = wall_clock();
        if !self.store.claim_solving(challenge.id, now, now + LEASE_MS).await? {
            return Ok(());
        }
        let search = move || {
            let spec = Spec::from_json(&serde_json::from_str(&challenge.spec).ok()?).ok()?;
            let best = best_score(&spec, Cost::from_millionths(challenge.min_offline), MAX_WORK)?;
            best.online.ratio(best.denominator)
        };
        Ok(self.store.set_best_score(challenge.id, permit.run(search).await?).await?)
    }
}

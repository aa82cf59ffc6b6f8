//! The best finding so far, which all threads share and try to beat.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::cycle::Cycle;
use super::effort::Meter;
use super::finding::Finding;
use super::instance::Instance;
use super::position::Request;
use crate::games::Invalid;

/// How many cycles that cost the optimum nothing are played in full only in the hope of a proof.
const PROOF_ATTEMPTS: usize = 6;

#[derive(Default)]
pub(super) struct Record {
    best: Mutex<Arc<Finding>>,
    proof_attempts: AtomicUsize,
}

impl Record {
    pub(super) fn best(&self) -> Arc<Finding> {
        Arc::clone(&self.best.lock())
    }

    /// Judges `requests`, keeps them if they are the best so far, and returns their score.
    pub(super) fn offer(
        &self,
        requests: Vec<Request>,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<f64, Invalid> {
        let found = Finding::judge(requests, instance, meter)?;
        let (score, mut best) = (found.score, self.best.lock());
        if found.beats(&best, instance.goal) {
            *best = Arc::new(found);
        }
        Ok(score)
    }

    /// The score that a cycle has to pass to be worth playing in full.
    pub(super) fn least(&self, instance: &Instance) -> f64 {
        let best = self.best.lock();
        let is_irregular = best.cycle.is_none() && instance.goal.is_long_run();
        best.score * if is_irregular { 0.997 } else { 1.001 }
    }

    /// Plays ever more of `cycle` while it is on its way to a record, and then offers it. Returns
    /// its score, or 0 if it fell behind.
    pub(super) fn offer_cycle(
        &self,
        cycle: &Cycle,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<f64, Invalid> {
        let (least, until) = (self.least(instance), meter.after(0.005));
        let may_prove = instance.goal.is_long_run() && self.proof_attempts.load(Relaxed) < PROOF_ATTEMPTS;
        let mut steps = (2 * cycle.lap.len()).max(24);
        while let Some(end) = cycle.project(steps, instance, meter)? {
            if end.score <= least && !(end.is_free && may_prove) {
                break;
            } else if 32 * steps > instance.max_steps() || meter.spent() > until {
                self.proof_attempts.fetch_add(usize::from(end.score <= least), Relaxed);
                return self.offer(cycle.requests(instance.max_steps(), instance.choices), instance, meter);
            }
            steps *= 4;
        }
        Ok(0.0)
    }
}

//! A sequence, judged by playing it from the start.

use std::sync::atomic::Ordering::Relaxed;

use super::cycle::Cycle;
use super::effort::Meter;
use super::goal::{Goal, Totals};
use super::instance::{Instance, Stage};
use super::position::{Position, Request};
use crate::games::Invalid;

/// The share of the effort that one sequence may take to play, or its proof to check.
const PLAY_SHARE: f64 = 0.06;
/// No sequence is cut shorter than this for lack of time.
const MIN_STEPS: usize = 1000;

#[derive(Clone, Default)]
pub(super) struct Finding {
    pub requests: Vec<Request>,
    pub totals: Totals,
    pub score: f64,
    /// How many of the requests the optimum paid for.
    pub payments: usize,
    /// The same requests, if they repeat for most of the match.
    pub cycle: Option<Cycle>,
    /// If the cycle proves the ratio unbounded, the laps after which the algorithm's state recurs.
    pub recurs_after: Option<u64>,
}

impl Finding {
    /// Plays `requests` for as long as they are legal, and keeps them up to their highest score.
    pub(super) fn judge(
        mut requests: Vec<Request>,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Invalid> {
        let mut position = instance.start(Stage::Judge, requests.len());
        let until = meter.after(PLAY_SHARE);
        let (mut score, mut totals, mut payments) = (0.0, Totals::default(), 0);
        let (mut offline, mut paid) = (0.0, 0);
        for (played, &request) in requests.iter().enumerate() {
            if meter.is_past(if played < MIN_STEPS { Meter::CANCELLED } else { until }) {
                // Not all at once, since the machine may only have stalled.
                instance.max_steps.fetch_min(played.max(instance.max_steps() / 4), Relaxed);
                break;
            } else if !position.allows(request) {
                break;
            }
            meter.add(position.play(request)?);
            let now = position.totals();
            paid += usize::from(now.offline > std::mem::replace(&mut offline, now.offline));
            if instance.goal.score(now) > score {
                (score, totals, payments) = (instance.goal.score(now), now, paid);
            }
        }
        let (played, waiting) = (position.totals().steps, position.waiting());
        requests.truncate(played);
        let whole = Cycle::of(&requests, false);
        let recurs_after = match &whole {
            Some(cycle) if !instance.randomized && waiting <= played - cycle.prefix.len() => {
                prove(&mut *position, &requests[played - cycle.lap.len()..], meter)?
            }
            _ => None,
        };
        requests.truncate(totals.steps);
        if waiting > 0 || instance.averages && 2 * totals.steps < played {
            // The end of a match serves what waits for lookahead, and a short sequence needs more runs.
            totals = Self::play_to_end(&requests, instance, meter)?;
        }
        let cycle = whole.filter(|cycle| {
            let is_long = recurs_after.is_some() || 2 * requests.len() >= instance.max_steps();
            is_long && requests.len() >= cycle.len() + cycle.lap.len()
        });
        let recurs_after = recurs_after.filter(|_| cycle.is_some());
        Ok(Self { requests, totals, score: instance.goal.score(totals), payments, cycle, recurs_after })
    }

    fn play_to_end(
        requests: &[Request],
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Totals, Invalid> {
        let mut position = instance.start(Stage::Judge, requests.len());
        for &request in requests {
            meter.add(position.play(request)?);
        }
        position.close()?;
        Ok(position.totals())
    }

    /// For the long run, a proof beats any score, and a short description is worth up to 1% of it.
    pub(super) fn beats(&self, other: &Self, goal: Goal) -> bool {
        let merit = |finding: &Self| {
            let length = finding.cycle.as_ref().map_or(finding.requests.len(), Cycle::len) as f64;
            match (goal.is_long_run(), finding.recurs_after) {
                (true, Some(_)) => (f64::INFINITY, -length, finding.score),
                (true, None) => (finding.score * (1.0 - 0.001 * length.ln_1p()), -length, 0.0),
                (false, _) => (finding.score, -length, 0.0),
            }
        };
        merit(self) > merit(other)
    }
}

/// Plays `lap` until the algorithm is in a state that it was in before, and returns the laps between.
///
/// It is `None` unless the algorithm paid for those laps and the optimum did not. An optimum that
/// does not grow in a lap has a position that serves the whole lap for free, and so all later ones.
fn prove(
    position: &mut dyn Position,
    lap: &[Request],
    meter: &mut Meter<'_>,
) -> Result<Option<u64>, Invalid> {
    let until = meter.after(PLAY_SHARE);
    let (mut saved, mut name) = (Vec::new(), Vec::new());
    if !position.name(&mut saved) {
        return Ok(None);
    }
    let [mut online, offline] = position.costs();
    // Brent's method: compare with a saved state, and save anew after twice as many laps.
    let (mut laps, mut next_save) = (0, 1);
    while meter.spent() < until {
        for &request in lap {
            meter.add(position.play(request)?);
        }
        laps += 1;
        let [online_now, offline_now] = position.costs();
        if offline_now != offline || !position.name(&mut name) {
            break;
        } else if name == saved {
            return Ok((online_now != online).then_some(laps));
        } else if laps == next_save {
            std::mem::swap(&mut saved, &mut name);
            (online, laps, next_save) = (online_now, 0, 2 * next_save);
        }
    }
    Ok(None)
}

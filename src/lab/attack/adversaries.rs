//! The built-in adversaries give a search its first sequence.

use indexmap::IndexSet;

use super::effort::Meter;
use super::goal::{Goal, Totals};
use crate::games::{Game, Invalid, Limits, Play};
use crate::referee::{Referee, Seed, Sparring, Spec};

/// The share of the effort that each built-in adversary may take.
const ADVERSARY_SHARE: f64 = 0.01;
/// How many requests beyond the game's sample an adversary may add to the search's choices.
const MAX_EXTRA_REQUESTS: usize = 64;

/// The best sequence of the built-in adversaries that can play this match.
pub(super) fn best_adversary<G: Game>(
    start: &Referee<G>,
    spec: &Spec,
    goal: Goal,
    sample: &IndexSet<G::Request>,
    meter: &mut Meter<'_>,
) -> Result<Vec<G::Request>, Invalid> {
    let (seed, mut best) = (Seed::from_integer(spec.seed.unwrap_or(0)), (0.0, Vec::new()));
    for entry in G::ADVERSARIES {
        let seated = Sparring::new(start, spec, &entry.info.name.into(), &seed, &Limits::local());
        let Ok(mut adversary) = seated else { continue };
        let (mut referee, until) = (start.clone(), meter.after(ADVERSARY_SHARE));
        let (mut requests, mut extra, mut peak) = (Vec::new(), IndexSet::new(), (0.0, 0));
        while !referee.closed && !meter.is_past(until) {
            let Ok(Some(play)) = adversary.next(referee.sight()) else { break };
            let (Play::Request(request) | Play::Served(request, _)) = &play else { break };
            if !sample.contains(request) && extra.insert(request.clone()) && extra.len() > MAX_EXTRA_REQUESTS
            {
                break;
            }
            requests.push(request.clone());
            referee.take(play, &mut |_| {})?;
            meter.add(1);
            let (online, offline) = (referee.online.to_f64(), referee.offline.to_f64());
            let score = goal.score(Totals { steps: requests.len(), online, offline });
            if score > peak.0 {
                peak = (score, requests.len());
            }
        }
        if peak.0 > best.0 {
            requests.truncate(peak.1);
            best = (peak.0, requests);
        }
    }
    Ok(best.1)
}

//! Points in a gauntlet: on each challenge, 100 times the entrant's score over the target or the top score.

use std::collections::HashMap;

use super::standing::{Part, Standing};
use crate::store::{Attempts, Entrant, Round, Scoring, Seat, Tournament, WallTime};

/// An entrant's score on one challenge.
#[derive(Clone, Copy)]
struct Score {
    value: f64,
    reached_at: WallTime,
    matches: i64,
}

fn score(tournament: &Tournament, round: &Round, own: &Attempts) -> Score {
    let sums = own.sums;
    let (value, reached_at) = if tournament.old_scoring && round.chance {
        (sums.sum_x / sums.max_d / tournament.attempts as f64, own.last_at)
    } else if round.scoring == Scoring::Series {
        (sums.series_score(round.track.seat(), tournament.attempts), own.last_at)
    } else {
        (own.best, own.best_at)
    };
    Score { value, reached_at, matches: sums.matches }
}

/// From 0 to 1: how near `own` comes to `goal`.
fn share(seat: Seat, own: f64, goal: f64) -> f64 {
    match seat {
        Seat::Adversary if goal > 0.0 => (own / goal).min(1.0),
        Seat::Adversary => 0.0,
        Seat::Algorithm if own > goal => goal / own,
        Seat::Algorithm => 1.0,
    }
}

pub(in crate::arena) fn points(
    tournament: &Tournament,
    entrants: &[Entrant],
    rounds: &[Round],
    targets: &HashMap<String, f64>,
    attempts: &[Attempts],
) -> Vec<Standing> {
    let played: HashMap<_, _> = attempts.iter().map(|own| ((own.player_id, own.challenge_id), own)).collect();
    let result = |entrant: &Entrant, round: &Round| {
        played.get(&(entrant.player_id, round.id)).map(|own| score(tournament, round, own))
    };
    let goal = |round: &Round| {
        let scores = entrants.iter().filter_map(|entrant| result(entrant, round)).map(|own| own.value);
        let better = if round.track.seat() == Seat::Algorithm { f64::min } else { f64::max };
        targets.get(&round.slug).copied().or_else(|| scores.reduce(better)).unwrap_or_default()
    };
    let goals: Vec<f64> = rounds.iter().map(goal).collect();
    let standing = |entrant| {
        let (mut parts, mut reached_at) = (Vec::new(), None);
        for (round, &goal) in rounds.iter().zip(&goals) {
            let own = result(entrant, round);
            let points = own.map_or(0.0, |own| 100.0 * share(round.track.seat(), own.value, goal));
            // A match that earns nothing does not make the entrant later.
            if points > 0.0 || tournament.old_scoring {
                reached_at = reached_at.max(own.map(|own| own.reached_at));
            }
            let (score, matches) = (own.map(|own| own.value), own.map_or(0, |own| own.matches));
            parts.push(Part { name: round.slug.clone(), points, score, matches });
        }
        Standing::new(entrant, parts, reached_at.unwrap_or(WallTime::NEVER).0 as f64)
    };
    entrants.iter().map(standing).collect()
}

//! Points in a gauntlet: on each challenge, 100 times the entrant's score over the top score.

use std::collections::HashMap;

use super::standing::{Part, Standing};
use crate::store::{Attempts, Entrant, Round};

pub(in crate::arena) fn points(
    entrants: &[Entrant],
    rounds: &[Round],
    allowed: i64,
    attempts: &[Attempts],
) -> Vec<Standing> {
    let played: HashMap<_, _> = attempts.iter().map(|own| ((own.player_id, own.challenge_id), own)).collect();
    // The score, when it was reached, and from how many matches.
    let result = |entrant: &Entrant, round: &Round| {
        let own = played.get(&(entrant.player_id, round.id))?;
        // Every attempt weighs as much as the longest, so none is better for being short, empty or unused.
        let (score, at) =
            if round.chance { (own.total / allowed as f64, own.last_at) } else { (own.best, own.best_at) };
        Some((score, at, own.matches))
    };
    let top = |round| {
        entrants.iter().filter_map(|entrant| result(entrant, round)).fold(0.0, |top, own| own.0.max(top))
    };
    let tops: Vec<f64> = rounds.iter().map(top).collect();
    let standing = |entrant| {
        let part = |(round, &top): (&Round, &f64)| {
            let own = result(entrant, round);
            Part {
                name: round.slug.clone(),
                points: own.filter(|_| top > 0.0).map_or(0.0, |(score, ..)| 100.0 * score / top),
                score: own.map(|(score, ..)| score),
                matches: own.map_or(0, |(.., matches)| matches),
            }
        };
        let reached = rounds.iter().filter_map(|round| result(entrant, round)).map(|(_, at, _)| at).max();
        Standing::new(
            entrant,
            rounds.iter().zip(&tops).map(part).collect(),
            reached.unwrap_or(i64::MAX) as f64,
        )
    };
    entrants.iter().map(standing).collect()
}

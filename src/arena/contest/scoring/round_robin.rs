//! Points in a round robin, counted as in duplicate bridge.
//!
//! A bot is compared with the others that met the same opponent on the same challenge, and earns
//! the share of them that it beat. However an opponent plays, it can move only that one share.

use std::collections::HashMap;

use super::standing::{Part, Standing, rounded};
use crate::store::{Duel, Entrant, PlayerId, Seat, Status};

const SEATS: [Seat; 2] = [Seat::Adversary, Seat::Algorithm];

/// One entrant in one seat.
#[derive(Clone, Copy, Default)]
struct Side {
    /// Its pairings that have no match and are not yet blamed on anyone, and those whose match is over.
    missed: i64,
    played: i64,
    /// Pairings that count for it, and the shares that it earned in them.
    counted: i64,
    earned: f64,
    /// Matches that nobody forfeited, and the sum of their scores.
    completed: i64,
    scores: f64,
}

impl Side {
    fn share_missed(&self) -> f64 {
        self.missed as f64 / (self.missed + self.played).max(1) as f64
    }
}

/// With `only`, the table for that seat alone. The `old_scoring` left a forfeit out for the opponent.
pub(in crate::arena) fn points(
    entrants: &[Entrant],
    challenges: usize,
    duels: Vec<Duel>,
    only: Option<Seat>,
    old_scoring: bool,
) -> Vec<Standing> {
    let sides = sides(entrants, challenges as i64, duels, old_scoring);
    let standing = |(entrant, sides): (&Entrant, [Side; 2])| {
        let (mut parts, mut margin) = (Vec::new(), 0.0);
        for (seat, side) in SEATS.into_iter().zip(sides) {
            if entrant.seat.has(seat) && only.is_none_or(|only| only == seat) {
                let score = (side.completed > 0).then(|| side.scores / side.completed as f64);
                margin += score.unwrap_or(0.0) * sign(seat);
                let points = 100.0 * side.earned / side.counted.max(1) as f64;
                parts.push(Part { name: seat.word().into(), points, score, matches: side.played });
            }
        }
        (!parts.is_empty()).then(|| Standing::new(entrant, parts, rounded(-margin)))
    };
    entrants.iter().zip(sides).filter_map(standing).collect()
}

/// An adversary wants a high score, and an algorithm a low one.
fn sign(seat: Seat) -> f64 {
    if seat == Seat::Adversary { 1.0 } else { -1.0 }
}

fn sides(entrants: &[Entrant], challenges: i64, duels: Vec<Duel>, old_scoring: bool) -> Vec<[Side; 2]> {
    let place: HashMap<PlayerId, usize> =
        entrants.iter().zip(0..).map(|(entrant, at)| (entrant.player_id, at)).collect();
    let seated =
        |duel: Duel| Some(([*place.get(&duel.player_id)?, *place.get(&duel.algorithm_player_id)?], duel));
    let mut duels: Vec<([usize; 2], Duel)> = duels.into_iter().filter_map(seated).collect();
    // A match that the tournament's end cut off is left out for both seats.
    let compared =
        |duel: &Duel| duel.status == Status::Finished || (duel.forfeited_by.is_some() && !old_scoring);
    let count = entrants.len();
    let (mut sides, mut met) = (vec![[Side::default(); 2]; count], vec![0; count * count]);
    for (pair, duel) in &duels {
        met[pair[0] * count + pair[1]] += 1;
        for (own, seat) in SEATS.into_iter().enumerate() {
            let side = &mut sides[pair[own]][own];
            side.played += 1;
            side.counted += i64::from(compared(duel) || duel.forfeited_by == Some(seat));
        }
    }

    duels.retain(|(_, duel)| compared(duel));
    for (own, seat) in SEATS.into_iter().enumerate() {
        let board = |(pair, duel): &([usize; 2], Duel)| (pair[1 - own], duel.challenge_id);
        // Nobody else beats a forfeited match, so it can help only the opponent, whatever its score would have been.
        let worth =
            |duel: &Duel| if duel.forfeited_by.is_some() { f64::INFINITY } else { duel.score * sign(seat) };
        duels.sort_by(|a, b| board(a).cmp(&board(b)).then(worth(&a.1).total_cmp(&worth(&b.1))));
        for field in duels.chunk_by(|a, b| board(a) == board(b)) {
            let (rivals, mut beaten) = (field.len() as f64 - 1.0, 0.0);
            for tied in field.chunk_by(|a, b| worth(&a.1) == worth(&b.1)) {
                let share =
                    if rivals > 0.0 { (beaten + (tied.len() - 1) as f64 / 2.0) / rivals } else { 0.5 };
                beaten += tied.len() as f64;
                for (pair, duel) in tied {
                    let side = &mut sides[pair[own]][own];
                    match duel.forfeited_by {
                        Some(loser) => side.earned += f64::from(loser != seat),
                        None => {
                            (side.earned, side.completed, side.scores) =
                                (side.earned + share, side.completed + 1, side.scores + duel.score)
                        }
                    }
                }
            }
        }
    }

    let meets =
        |a: usize, b: usize| a != b && entrants[a].seat.has(SEATS[0]) && entrants[b].seat.has(SEATS[1]);
    let unplayed = |a, b| if meets(a, b) { challenges - met[a * count + b] } else { 0 };
    blame(&mut sides, unplayed);
    sides
}

/// Forfeits the pairings that are `unplayed` between an adversary and an algorithm.
///
/// The worst absentees go first, and what they missed is no longer held against their opponents.
fn blame(sides: &mut [[Side; 2]], unplayed: impl Fn(usize, usize) -> i64) {
    let between = |at, own, other| if own == 0 { unplayed(at, other) } else { unplayed(other, at) };
    let count = sides.len();
    let mut left: Vec<(usize, usize)> = (0..count).flat_map(|at| [(at, 0), (at, 1)]).collect();
    for &(at, own) in &left {
        sides[at][own].missed = (0..count).map(|other| between(at, own, other)).sum();
    }
    while !left.is_empty() {
        let share = |&(at, own): &(usize, usize)| sides[at][own].share_missed();
        let largest = left.iter().map(share).fold(0.0, f64::max);
        let worst: Vec<_> = left.extract_if(.., |side| share(side) == largest).collect();
        for (at, own) in worst {
            for &(other, seat) in left.iter().filter(|(_, seat)| *seat != own) {
                let pairings = between(at, own, other);
                sides[at][own].counted += pairings;
                sides[other][seat].missed -= pairings;
            }
        }
    }
}

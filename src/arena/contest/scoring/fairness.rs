//! A seeded simulation: no way of choosing among matches lifts a weaker strategy above a stronger.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use crate::games::Limits;
use crate::referee::{Match, Seed, Spec};
use crate::store::{MatchId, Outcome, Rule, Tally, denominator};

const RULE: Rule = Rule { chance: true, min_offline: 8_000_000 };
const STEPS: usize = 100;

/// The totals after each step of a real match against `marking` with two slots and three pages.
///
/// With probability `skill` a request is for the page that is missing; otherwise it is for any.
fn play(skill: f64, rng: &mut ChaCha8Rng) -> Vec<Outcome> {
    let spec = json!({"game": {"kind": "paging", "k": 2, "pages": 3}, "algorithm": "marking"});
    let seed = Seed::from_integer(rng.random());
    let mut game = Match::new(&Spec::from_json(&spec).unwrap(), &seed, &Limits::local()).unwrap();
    let step = |_| {
        let cache = game.state()["cache"].as_array().unwrap().clone();
        let missing = (0..3).find(|page| !cache.contains(&json!(page))).unwrap();
        game.submit(&[json!(if rng.random_bool(skill) { missing } else { rng.random_range(0..3) })]).unwrap();
        let (online, offline) = (game.online().millionths(), game.offline().millionths());
        Outcome { id: MatchId(1), online, offline, adversary: None, finished_at: 0 }
    };
    (0..STEPS).map(step).collect()
}

fn score(outcome: &Outcome) -> f64 {
    outcome.online as f64 / denominator(outcome.offline, None, RULE.min_offline) as f64
}

fn rated(outcomes: &[Outcome], unfinished: usize, ordinal: i64) -> Tally {
    let mut tally = Tally { ordinal, unfinished: unfinished as i64, ..Tally::default() };
    outcomes.iter().for_each(|&outcome| tally.add(RULE, outcome));
    tally.rate(RULE);
    tally
}

/// The best that the entry stood at, once established: its player may stop whenever they like.
fn peak(outcomes: &[Outcome], ordinal: i64) -> f64 {
    (10..=outcomes.len()).map(|count| rated(&outcomes[..count], 0, ordinal).score).fold(0.0, f64::max)
}

#[test]
fn no_trick_lifts_a_weaker_strategy() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let strong: Vec<Outcome> = (0..20).map(|_| play(0.8, rng)[STEPS - 1]).collect();
    let strong = rated(&strong, 0, 1).score;
    let weak: Vec<Vec<Outcome>> = (0..300).map(|_| play(0.3, rng)).collect();
    let stopping = |stop: &dyn Fn(&Outcome) -> bool| -> Vec<Outcome> {
        weak.iter().map(|steps| steps.iter().copied().find(stop).unwrap_or(steps[STEPS - 1])).collect()
    };
    let past_floor = |outcome: &Outcome| outcome.offline >= RULE.min_offline;
    let (whole, short) = (stopping(&|_| false), stopping(&past_floor));
    let behind = |outcome: &Outcome| outcome.offline >= 2 * RULE.min_offline && score(outcome) < 1.5;
    let lucky = |outcome: &Outcome| score(outcome) > strong;
    let (kept, hidden): (Vec<Outcome>, Vec<Outcome>) = stopping(&lucky).into_iter().partition(lucky);
    assert!(kept.len() >= 10, "a ranking by best or by finished matches would be fooled");

    let versions = (1..).zip(short.chunks(10)).map(|(ordinal, ten)| peak(ten, ordinal));
    for (trick, reached) in [
        ("none", peak(&whole, 1)),
        ("many short matches", peak(&short, 1)),
        ("many tiny matches", peak(&stopping(&|outcome| outcome.online >= 3_000_000), 1)),
        ("quitting when unlucky", peak(&stopping(&|outcome| behind(outcome)), 1)),
        ("stopping when lucky", peak(&stopping(&lucky), 1)),
        ("leaving the unlucky open", rated(&kept, hidden.len(), 1).score),
        ("a new version every ten matches", versions.fold(0.0, f64::max)),
    ] {
        println!("{trick}: {reached} beside {strong}");
        assert!(reached < strong, "{trick} reaches {reached}, and the stronger strategy {strong}");
    }
    let mean = whole.iter().map(score).sum::<f64>() / whole.len() as f64;
    assert!(peak(&whole, 1) > 0.97 * mean, "with many matches, the bound must near the truth, {mean}");
}

#[test]
fn equal_results_still_leave_doubt() {
    let same =
        Outcome { id: MatchId(1), online: 16_000_000, offline: 8_000_000, adversary: None, finished_at: 0 };
    let [nine, ten, thousand] = [9, 10, 1000].map(|count| rated(&vec![same; count], 0, 1));
    assert!(nine.provisional && !ten.provisional);
    // Were a quarter of all matches to score 0, ten without one would still turn up 1 time in 18.
    assert!(ten.score < 1.5 && thousand.score > 1.99 && thousand.score < 2.0, "{ten:?} {thousand:?}");
    assert!(rated(&[same; 10], 0, 2).score < ten.score);
}

//! Seeded simulations of the rules: luck, stopping and resigning do not decide a ranking.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::round_robin;
use crate::arena::contest::challenge::SERIES_ERROR;
use crate::games::Limits;
use crate::referee::{Match, Seed, Spec};
use crate::store::{
    ChallengeId, Duel, Entrant, MatchId, Outcome, PlayerId, Rule, Seat, Seats, Status, Tally, Track, WallTime,
};

const STEPS: usize = 100;
const FLOOR: i64 = 8_000_000;

/// The totals before and after each step of a real match against `marking` with two slots and three pages.
///
/// Half of the requests are for the page that is missing, and the others are for any.
fn play(rng: &mut ChaCha8Rng) -> Vec<Outcome> {
    let spec = json!({"game": {"kind": "paging", "k": 2, "pages": 3}, "algorithm": "marking"});
    let seed = Seed::from_integer(rng.random());
    let mut game = Match::new(&Spec::from_json(&spec).unwrap(), &seed, &Limits::local()).unwrap();
    let step = |_| {
        let (online, offline) = (game.online().millionths(), game.offline().millionths());
        let cache = game.state()["cache"].as_array().unwrap().clone();
        let missing = (0..3).find(|page| !cache.contains(&json!(page))).unwrap();
        game.submit(&[json!(if rng.random_bool(0.5) { missing } else { rng.random_range(0..3) })]).unwrap();
        Outcome { id: MatchId(1), online, offline, adversary: None, failed: false, finished_at: WallTime(0) }
    };
    (0..=STEPS).map(step).collect()
}

/// Matches to draw from, their ratio, and the rule with the series that the server would advise.
fn pool(rng: &mut ChaCha8Rng) -> (Vec<Vec<Outcome>>, f64, Rule) {
    let matches: Vec<_> = (0..400).map(|_| play(rng)).collect();
    let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
        matches.iter().map(|steps| term(steps[STEPS].online as f64, steps[STEPS].offline as f64)).sum()
    };
    let ratio = sum(&|x, _| x) / sum(&|_, d| d);
    let spread = (400.0 * sum(&|x, d| (x - ratio * d).powi(2))).sqrt() / sum(&|x, _| x);
    let series = (spread / SERIES_ERROR).powi(2).ceil() as i64;
    println!("one match varies by {:.1}%, so a series has {series}", 100.0 * spread);
    (matches, ratio, Rule { track: Track::Learn, series: Some(series), min_offline: FLOOR })
}

/// The entry's score after each of `count` matches. `next` is told the entry as it stands.
fn scores(rule: Rule, count: i64, mut next: impl FnMut(&Tally) -> Outcome) -> impl Iterator<Item = f64> {
    (0..count).scan(Tally::default(), move |tally, _| {
        tally.add(rule, next(tally));
        tally.rate(rule);
        Some(tally.score)
    })
}

#[test]
fn three_percent_of_skill_outranks_any_number_of_matches_or_versions() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let (matches, _, rule) = pool(rng);
    let (series, trials) = (rule.series.unwrap(), 400);
    // The best that an entry ever stands at, since its player may stop there.
    let mut peak = |count: i64, skill: f64| {
        let next = |_: &Tally| {
            let last = matches.choose(rng).unwrap()[STEPS];
            Outcome { online: (last.online as f64 * skill) as i64, ..last }
        };
        scores(rule, count, next).fold(0.0, f64::max)
    };
    let strong: Vec<f64> = (0..trials).map(|_| peak(series, 1.03)).collect();
    // A year of new versions at the daily limit is about a thousand.
    for (versions, count, rivals) in
        [(1, series, 100), (1, 20 * series, 40), (30, 2 * series, 10), (1000, series, 5)]
    {
        let mut wins = 0;
        for _ in 0..rivals {
            let rival = (0..versions).map(|_| peak(count, 1.0)).fold(0.0, f64::max);
            wins += strong.iter().filter(|&&score| score > rival).count();
        }
        let share = wins as f64 / f64::from(trials * rivals);
        println!("against {versions} versions of {count} matches: higher in {:.1}%", 100.0 * share);
        assert!(share >= 0.95);
    }
}

#[test]
fn no_stopping_rule_gains_one_percent() {
    let (matches, ratio, rule) = pool(&mut ChaCha8Rng::seed_from_u64(2));
    let series = rule.series.unwrap();
    let lead = |now: &Outcome| now.online as f64 / now.offline.max(FLOOR) as f64 / ratio;
    let ahead = |tally: &Tally| tally.sums.sum_x > 1.002 * ratio * tally.sums.sum_d;
    type Stop<'a> = &'a dyn Fn(&Tally, &Outcome) -> bool;
    let rules: [(&str, Stop<'_>); 6] = [
        ("at the floor", &|_, now| now.offline >= FLOOR),
        ("at a fixed optimum", &|_, now| now.offline >= 3 * FLOOR),
        ("when a match is lucky", &|_, now| lead(now) > 1.05),
        ("when a match is unlucky", &|_, now| now.offline >= 2 * FLOOR && lead(now) < 0.95),
        ("half-way once the series is lucky", &|tally, now| ahead(tally) && now.offline >= 2 * FLOOR),
        ("at once when the series is lucky", &|tally, _| ahead(tally)),
    ];
    // Ten is a gauntlet's usual number of attempts.
    for length in [10, series] {
        let (rule, trials) = (Rule { series: Some(length), ..rule }, 10_000 / length);
        let mean = |stop: &dyn Fn(&Tally, &Outcome) -> bool| {
            let rng = &mut ChaCha8Rng::seed_from_u64(3);
            let mut next = |tally: &Tally| {
                let steps = matches.choose(rng).unwrap();
                *steps.iter().find(|now| stop(tally, now)).unwrap_or(&steps[STEPS])
            };
            (0..trials).map(|_| scores(rule, length, &mut next).last().unwrap()).sum::<f64>() / trials as f64
        };
        let in_full = mean(&|_, _| false);
        for (name, stop) in rules {
            let gain = 100.0 * (mean(stop) / in_full - 1.0);
            println!("a series of {length}, stopping {name}: {gain:+.1}%");
            assert!(gain < 1.0);
        }
    }
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    let peak = |_| scores(rule, 10 * series, |_| matches.choose(rng).unwrap()[STEPS]).fold(0.0, f64::max);
    let gain = 100.0 * ((0..50).map(peak).sum::<f64>() / 50.0 / ratio - 1.0);
    println!("playing on, and stopping at the highest score with hindsight: {gain:+.1}%");
    assert!(gain < 1.0);
}

#[test]
fn a_forfeit_never_lowers_the_opponent_or_raises_anyone_else() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    let entrant = |id| Entrant {
        player_id: PlayerId(id),
        player: id.to_string(),
        seat: Seats::Both,
        disqualified: false,
        joined_at: WallTime(0),
        ends_at: None,
    };
    let entrants = Vec::from_iter((0..4).map(entrant));
    let pairs = Vec::from_iter((0..16).map(|at| (at / 4, at % 4)).filter(|(a, b)| a != b));
    for _ in 0..300 {
        let scores = Vec::from_iter(pairs.iter().map(|_| f64::from(rng.random_range(1..5))));
        let (given_up, loser) =
            (rng.random_range(0..pairs.len()), *[Seat::Adversary, Seat::Algorithm].choose(rng).unwrap());
        let points = |forfeit: Option<usize>| {
            let duel = |at: usize| Duel {
                player_id: PlayerId(pairs[at].0),
                algorithm_player_id: PlayerId(pairs[at].1),
                challenge_id: ChallengeId(1),
                status: if forfeit == Some(at) { Status::Forfeited } else { Status::Finished },
                forfeited_by: (forfeit == Some(at)).then_some(loser),
                score: scores[at],
            };
            round_robin::points(&entrants, 1, (0..pairs.len()).map(duel).collect(), None, false)
        };
        let opponent = if loser == Seat::Adversary { pairs[given_up].1 } else { pairs[given_up].0 };
        for (played, forfeited) in points(None).iter().zip(points(Some(given_up))) {
            let gain = forfeited.points - played.points;
            assert!(
                if played.player_id == opponent { gain >= 0.0 } else { gain <= 0.0 },
                "{scores:?} {given_up}"
            );
        }
    }
}

//! The adversary `perfect` as a bot plays it: facing a match that it knows only by its steps.

use serde_json::{Value, json};

use crate::games::{Invalid, Limits};
use crate::referee::{Bot, Match, Seed, Spec};

fn perfect(spec: &Spec, limits: &Limits) -> Result<Box<dyn Bot>, Invalid> {
    <dyn Bot>::seat(spec, &json!("perfect"), &Seed::from_integer(1), limits)
}

fn final_ratio(spec: &Value) -> f64 {
    let spec = Spec::from_json(spec).unwrap();
    let mut bot = perfect(&spec, &Limits::default()).unwrap();
    let mut game = Match::new(&spec, &Seed::from_integer(2), &Limits::default()).unwrap();
    let mut ratio = None;
    while !game.is_over() {
        let step = game.submit(&[bot.next().unwrap().unwrap()]).unwrap().remove(0);
        bot.observe(&step.request, Some(&step.action)).unwrap();
        ratio = step.ratio;
    }
    ratio.unwrap()
}

#[test]
fn it_plays_from_what_a_bot_sees() {
    let paging = json!({"kind": "paging", "k": 3, "pages": 4});
    let metric = json!({"kind": "uniform", "points": 3});
    let weighted =
        json!({"kind": "weighted_k_server", "metric": metric, "servers": [0, 1], "weights": [2, 2]});
    for (game, algorithm, model, ratio) in [
        (&paging, "lru", "adaptive_offline", 3.0),
        (&paging, "fifo", "adaptive_online", 3.0),
        (&paging, "random", "adaptive_online", 3.0),
        (&weighted, "harmonic", "adaptive_online", 2.0),
    ] {
        let played =
            final_ratio(&json!({"game": game, "algorithm": algorithm, "model": model, "steps": 6000}));
        assert!((played / ratio - 1.0).abs() < 0.05, "{algorithm}: {played}");
    }
}

#[test]
fn it_keeps_within_the_limits_of_a_match() {
    let large = json!({"game": {"kind": "paging", "k": 10, "pages": 40}, "algorithm": "clock", "steps": 100});
    for (limits, name) in [
        (Limits { setup_work: 5_000_000, ..Limits::default() }, "setup_work"),
        (Limits { match_bytes: 1 << 20, ..Limits::default() }, "match_bytes"),
    ] {
        let refusal = perfect(&Spec::from_json(&large).unwrap(), &limits).err().unwrap();
        assert_eq!(refusal.code(), "limit_exceeded");
        assert!(
            refusal.detail.contains("the adversary perfect") && refusal.detail.contains(name),
            "{refusal}"
        );
    }
}

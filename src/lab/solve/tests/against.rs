//! One algorithm against another.

use serde_json::{Value, json};

use crate::games::{Invalid, Limits};
use crate::lab::solve::{Options, Report, solve_with};
use crate::referee::{Match, Seed, Spec};
use crate::solver::{MAX_STATES, Meter};

fn paging(k: u64, pages: u64) -> Value {
    json!({"kind": "paging", "k": k, "pages": pages})
}

fn solve(game: &Value, algorithm: &str, rival: &str, symmetry: bool) -> Result<Report, Invalid> {
    let (spec, rival) = (json!({"game": game, "algorithm": algorithm}), json!(rival));
    let options = Options { symmetry, against: Some(&rival), ..Options::default() };
    solve_with(&spec, options, &mut Meter::new(MAX_STATES, |_| Ok(()))).map(|(report, _)| report)
}

fn cost(game: &Value, algorithm: &str, requests: &[Value]) -> f64 {
    let spec = Spec::from_json(&json!({"game": game, "algorithm": algorithm})).unwrap();
    let mut played = Match::new(&spec, &Seed::from_integer(0), &Limits::local()).unwrap();
    played.submit(requests).unwrap();
    played.online().to_f64()
}

#[test]
fn the_ratios_are_the_known_ones_with_and_without_symmetry() {
    for (game, algorithm, rival, exact) in [
        (paging(3, 4), "lru", "lru", "1"),
        // Whenever LRU misses, so does flush-when-full.
        (paging(3, 5), "lru", "fwf", "1"),
        (paging(3, 4), "lru", "mru", "3"),
        (paging(2, 3), "mru", "lru", "unbounded"),
        (paging(2, 4), "fwf", "lru", "2"),
    ] {
        for symmetry in [true, false] {
            let answer = json!(solve(&game, algorithm, rival, symmetry).unwrap());
            assert_eq!(answer["exact"], exact, "{algorithm} against {rival}");
        }
    }
}

#[test]
fn the_witness_keeps_its_costs_lap_after_lap_and_no_short_loop_breaks_the_bound() {
    let circle = json!({"kind": "k_server", "metric": {"kind": "circle", "points": 4}, "servers": [0, 1]});
    for (game, algorithm, rival) in
        [(paging(3, 4), "fifo", "lru"), (paging(3, 4), "lru", "clock"), (circle, "work_function", "lru")]
    {
        let answer = json!(solve(&game, algorithm, rival, true).unwrap());
        assert_eq!(answer["exact"], json!(solve(&game, algorithm, rival, false).unwrap())["exact"]);
        let [prefix, cycle] = ["prefix", "cycle"].map(|field| answer[field].as_array().unwrap().as_slice());
        let number = |field: &str| answer[field].as_f64().unwrap();
        for (name, field) in [(algorithm, "online"), (rival, "offline")] {
            let laps = cost(&game, name, &[prefix, cycle, cycle, cycle].concat()) - cost(&game, name, prefix);
            assert_eq!(laps, 3.0 * number(field), "{answer}");
        }
        for code in 0..4u32.pow(4) {
            let requests = Vec::from_iter((0..15).map(|place| json!(code >> (2 * (place % 5)) & 3)));
            let bound = number("ratio") * cost(&game, rival, &requests) + number("additive_constant");
            assert!(cost(&game, algorithm, &requests) <= bound + 1e-9, "{requests:?}");
        }
    }
}

#[test]
fn the_report_names_the_rival() {
    let text = solve(&paging(3, 4), "lru", "mru", true).unwrap().to_string();
    assert!(text.contains("online <= 3 * mru + "), "{text}");
}

#[test]
fn a_rival_that_does_not_suit_is_refused() {
    for (rival, cause) in [
        ("random", "both are deterministic"),
        ("lfu", "memory is unbounded"),
        ("lur", "against: unknown paging algorithm"),
    ] {
        let refusal = solve(&paging(2, 3), "lru", rival, true).err().unwrap();
        assert!(refusal.detail.contains(cause), "{refusal}");
    }
}

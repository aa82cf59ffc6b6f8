//! Symmetry saves positions and changes no answer.

use super::*;

/// The additive constant is the most that any sequence gains over the ratio, so it tests every position.
fn agrees(mode: &[&str], spec: &Value) {
    let [small, plain] = [&[][..], &["--no-symmetry"]]
        .map(|flag| json_output(run(&[&["solve", "--json"], mode, flag].concat(), spec)));
    for field in ["exact", "strict", "additive_constant"] {
        assert_eq!(small[field], plain[field], "{spec}");
    }
    assert!(small["positions"].as_u64() < plain["positions"].as_u64(), "{spec}");
}

#[test]
fn for_algorithms_that_are_blind_to_names() {
    for algorithm in ["lru", "fifo", "fwf"] {
        for game in [paging(2, 5), paging(3, 3), with(paging(3, 5), "offline_k", 2)] {
            agrees(&[], &spec(game, algorithm));
        }
    }
    agrees(&[], &spec(json!({"kind": "weighted_paging", "k": 2, "weights": [3, 3, 3, 3]}), "lru"));
    for game in [servers(circle(6), &[0, 2]), servers(circle(4), &[0, 0, 1]), weighted_servers([1, 3])] {
        agrees(&[], &spec(game, "work_function"));
    }
}

#[test]
fn for_policies_with_bits_and_with_pages_that_they_remember() {
    for algorithm in ["clock", "sieve", "arc", "two_queue", "slru", "lirs", "plru", "nru"] {
        agrees(&[], &spec(paging(2, 4), algorithm));
    }
    agrees(&[], &spec(paging(2, 3), "s3_fifo"));
}

#[test]
fn for_the_best_algorithm() {
    for game in [
        with(paging(3, 5), "offline_k", 2),
        with(servers(circle(5), &[0, 1, 2]), "offline_k", 2),
        weighted_servers([1, 3]),
    ] {
        agrees(&["--best"], &json!({"game": game}));
    }
}

//! The optimum and the deterministic algorithms beside their rules written out plainly.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::{ring, spec, with};
use crate::common::play;

fn wire(requests: &[u64]) -> Vec<Value> {
    requests.iter().map(|&page| page.into()).collect()
}

fn belady(requests: &[u64], size: usize) -> usize {
    let mut cache = Vec::new();
    let misses = requests.iter().enumerate().filter(|&(now, page)| {
        if cache.contains(page) {
            return false;
        }
        if cache.len() == size {
            cache.sort_by_cached_key(|held| {
                requests[now..].iter().position(|next| next == held).unwrap_or(usize::MAX)
            });
            cache.pop();
        }
        cache.push(*page);
        true
    });
    misses.count()
}

#[test]
fn the_optimum_is_beladys_on_every_prefix() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..25 {
        let (size, pages) = (random.random_range(1..7), random.random_range(1..14));
        let requests: Vec<u64> = (0..180).map(|_| random.random_range(0..pages)).collect();
        let steps = play(&spec(json!({"k": 6, "offline_k": size}), "lru"), 0, &wire(&requests));
        for (at, step) in steps.iter().enumerate() {
            assert_eq!(step.offline.to_f64(), belady(&requests[..=at], size) as f64, "{size}: {requests:?}");
        }
    }
}

#[derive(Clone, Copy)]
struct Held {
    page: u64,
    used: usize,
    requests: usize,
    bit: bool,
}

const RING: u64 = 11;
const AHEAD: usize = 3;

/// The victim's place in `queue`, which is in the order of loading.
fn victim(algorithm: &str, queue: &mut [Held], hand: &mut usize, future: &[u64]) -> usize {
    let least = |queue: &[Held], key: &dyn Fn(&Held) -> (usize, usize)| {
        (0..queue.len()).min_by_key(|&at| key(&queue[at])).unwrap()
    };
    if matches!(algorithm, "lazy_marking" | "far") && queue.iter().all(|held| held.bit) {
        queue.iter_mut().for_each(|held| held.bit = false);
    }
    match algorithm {
        "fifo" => 0,
        "lifo" => queue.len() - 1,
        "lru" => least(queue, &|held| (0, held.used)),
        "mru" => least(queue, &|held| (0, usize::MAX - held.used)),
        "lfu" => least(queue, &|held| (held.requests, held.used)),
        "lazy_marking" => least(queue, &|held| (held.bit.into(), held.page as usize)),
        "lru_lookahead" => least(queue, &|held| {
            (future.iter().take(1 + AHEAD).any(|&page| page == held.page).into(), held.used)
        }),
        "far" => {
            let marked = || queue.iter().filter(|held| held.bit).map(|held| held.page).chain([future[0]]);
            let distance =
                |page: u64| marked().map(|to| to.abs_diff(page).min(RING - to.abs_diff(page))).min();
            (0..queue.len()).max_by_key(|&at| (distance(queue[at].page), Reverse(queue[at].page))).unwrap()
        }
        "clock" => {
            while std::mem::take(&mut queue[0].bit) {
                queue.rotate_left(1);
            }
            0
        }
        "sieve" => {
            while std::mem::take(&mut queue[*hand].bit) {
                *hand = (*hand + 1) % queue.len();
            }
            std::mem::replace(hand, if *hand + 1 == queue.len() { 0 } else { *hand })
        }
        _ => unreachable!(),
    }
}

#[test]
fn deterministic_algorithms_follow_their_rules() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for algorithm in
        ["lru", "fifo", "lifo", "mru", "lfu", "lazy_marking", "lru_lookahead", "far", "clock", "sieve"]
    {
        for k in 1..8 {
            let mut game = json!({"k": k});
            let mut requests: Vec<u64> = (0..400).map(|_| random.random_range(0..RING)).collect();
            if algorithm == "far" {
                game["access_graph"] = ring(RING);
                (1..requests.len())
                    .for_each(|at| requests[at] = (requests[at - 1] + RING - 1 + requests[at] % 3) % RING);
            }
            let spec = with(spec(game, algorithm), "lookahead", json!({"kind": "weak", "size": AHEAD}));
            let (mut queue, mut hand) = (Vec::<Held>::new(), 0);
            for (now, step) in play(&spec, 0, &wire(&requests)).iter().enumerate() {
                let (page, mut evicted) = (requests[now], Vec::new());
                let found = queue.iter().position(|held| held.page == page);
                if let Some(at) = found {
                    queue[at] = Held { page, used: now, requests: queue[at].requests + 1, bit: true };
                } else {
                    if queue.len() == k {
                        let at = victim(algorithm, &mut queue, &mut hand, &requests[now..]);
                        evicted.push(queue.remove(at).page);
                    }
                    queue.push(Held {
                        page,
                        used: now,
                        requests: 1,
                        bit: matches!(algorithm, "lazy_marking" | "far"),
                    });
                }
                assert_eq!(
                    step.action,
                    json!({"miss": found.is_none(), "evicted": evicted}),
                    "{spec}, step {now}"
                );
            }
        }
    }
}

/// How often each slot of a cache of 4 is replaced at even and at odd misses.
fn replaced_slots(algorithm: Value) -> [[u32; 4]; 2] {
    let requests: Vec<u64> = (0..4004).collect();
    let (mut cache, mut counts) = ([0, 1, 2, 3], [[0; 4]; 2]);
    for (now, step) in play(&spec(json!({"k": 4}), algorithm), 5, &wire(&requests)).iter().enumerate().skip(4)
    {
        let slot = cache.iter().position(|&page| step.action["evicted"][0] == page).unwrap();
        cache[slot] = now;
        counts[now % 2][slot] += 1;
    }
    counts
}

#[test]
fn slots_are_drawn_with_the_stated_chances() {
    for (algorithm, expected) in [
        (json!({"name": "memoryless", "probabilities": [0.5, 0, 0.125, 0.375]}), [[1000, 0, 250, 750]; 2]),
        (json!({"name": "hybrid", "memory_bits": 0}), [[500; 4]; 2]),
        (json!({"name": "hybrid", "memory_bits": 1}), [[1000, 1000, 0, 0], [0, 0, 1000, 1000]]),
    ] {
        let counts = replaced_slots(algorithm);
        for (got, want) in counts.concat().into_iter().zip(expected.concat()) {
            assert!(f64::from(got.abs_diff(want)) <= 3.0 * f64::from(want).sqrt(), "{counts:?}");
        }
    }
}

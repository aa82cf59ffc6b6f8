//! The engine against the plain table of the work function.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::{k_server, values, weighted_paging, with};
use crate::common::play;

/// The least cost of serving the past and ending in each sorted configuration.
struct WorkFunction<'a> {
    distances: &'a [Vec<i64>],
    work: BTreeMap<Vec<usize>, i64>,
}

fn moved(servers: &[usize], server: usize, to: usize) -> Vec<usize> {
    let mut servers = servers.to_vec();
    servers[server] = to;
    servers.sort_unstable();
    servers
}

impl<'a> WorkFunction<'a> {
    fn new(distances: &'a [Vec<i64>], starts: &[usize]) -> Self {
        let mut work = BTreeMap::from([(Vec::new(), 0)]);
        for &start in starts {
            for (placed, cost) in std::mem::take(&mut work) {
                for (to, distance) in distances[start].iter().enumerate() {
                    let known = work.entry(moved(&[&[to], &placed[..]].concat(), 0, to)).or_insert(i64::MAX);
                    *known = (cost + distance).min(*known);
                }
            }
        }
        Self { distances, work }
    }

    /// The least w(C - s + r) + d(r, s), and the lowest s that gives it.
    fn best(&self, servers: &[usize], request: usize) -> (i64, usize) {
        let cost = |s| (self.work[&moved(servers, s, request)] + self.distances[request][servers[s]], s);
        (0..servers.len()).map(cost).min().unwrap()
    }

    /// Takes a request and returns the optimum, in millionths.
    fn push(&mut self, request: usize) -> i64 {
        self.work =
            self.work.keys().map(|servers| (servers.clone(), self.best(servers, request).0)).collect();
        self.work.values().min().unwrap() * 1_000_000
    }
}

#[test]
fn the_optimum_and_every_choice_of_work_function_match_the_table() {
    for seed in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        // Small grids give ties and repeated points; the largest gives the longest distances.
        let side = [2, 3, 6, 1_000, 1_000_000_000][rng.random_range(0..5)];
        let (size, k) = (rng.random_range(2..=7), rng.random_range(1..=4));
        let points: Vec<[i64; 2]> = (0..size).map(|_| [0; 2].map(|_| rng.random_range(0..side))).collect();
        let from = |a: &[i64; 2]| points.iter().map(|b| (a[0] - b[0]).abs() + (a[1] - b[1]).abs()).collect();
        let distances: Vec<Vec<i64>> = points.iter().map(from).collect();
        let starts: Vec<usize> =
            (0..k).map(|s| if seed % 2 == 0 { s % size } else { rng.random_range(0..size) }).collect();
        let offline_k = if seed % 3 == 0 { rng.random_range(1..=k) } else { k };
        // Long cruel phases make the engine replace its history by a table, and go on from there.
        let (steps, phase) = if seed % 10 == 9 { (700, 200) } else { (50, rng.random_range(0..25)) };

        let (mut own, mut optimum) =
            (WorkFunction::new(&distances, &starts), WorkFunction::new(&distances, &starts[..offline_k]));
        let (mut servers, mut requests, mut expected) = (starts.clone(), Vec::new(), Vec::new());
        for step in 0..steps {
            let cruel = (0..size).find(|point| !servers.contains(point)).filter(|_| step % 230 < phase);
            let request = cruel.unwrap_or_else(|| rng.random_range(0..size));
            let mut moves = Vec::new();
            if !servers.contains(&request) {
                let server = own.best(&servers, request).1;
                servers[server] = request;
                moves.push(json!({"server": server, "to": request}));
            }
            own.push(request);
            requests.push(request);
            expected.push((json!({"moves": moves}), optimum.push(request)));
        }

        let spec = k_server(
            json!({"kind": "points", "norm": "l1", "points": points}),
            json!(starts),
            "work_function",
        );
        let steps = play(&with(spec, &["game", "offline_k"], offline_k), 0, &values(requests));
        let played: Vec<_> = steps.into_iter().map(|step| (step.action, step.offline.millionths())).collect();
        assert_eq!(played, expected, "seed {seed}");
    }
}

#[test]
fn the_optimum_of_weighted_paging_matches_the_table() {
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (pages, k, heaviest) =
            (rng.random_range(1..=6), rng.random_range(1..=4), [1, 3, 1_000][seed as usize % 3]);
        let weights: Vec<i64> = (0..pages).map(|_| rng.random_range(1..=heaviest)).collect();
        let offline_k = rng.random_range(1..=k);
        // One more point, free to go to, stands for an empty slot.
        let load = |from, to| if from == to { 0 } else { weights.get(to).copied().unwrap_or(0) };
        let distances: Vec<Vec<i64>> =
            (0..=pages).map(|from| (0..=pages).map(|to| load(from, to)).collect()).collect();
        let mut table = WorkFunction::new(&distances, &vec![pages; offline_k]);
        let requests: Vec<usize> = (0..50).map(|_| rng.random_range(0..pages)).collect();

        let spec = with(weighted_paging(k, json!(weights), "lru"), &["game", "offline_k"], offline_k);
        for (step, &request) in play(&spec, 0, &values(requests.clone())).iter().zip(&requests) {
            assert_eq!(step.offline.millionths(), table.push(request), "{spec} {step:?}");
        }
    }
}

//! The engine's own invariants and its work. The table of the work function checks its answers elsewhere.

use super::history::{Index, length};
use super::search::Search;
use super::*;
use crate::games::{Coins, Stream};

/// The plane under the l1 norm, with a toll for arriving that makes distances asymmetric.
struct Tolls(i64);

type Place = (i64, i64);

impl Space for Tolls {
    type Point = Place;

    fn millionths(&self, from: Place, to: Place) -> i64 {
        (from.0 - to.0).abs() + (from.1 - to.1).abs() + if from == to { 0 } else { self.0 * to.0 }
    }
}

fn place(coins: &mut Stream, side: usize) -> Place {
    (coins.below(side) as i64, coins.below(side) as i64)
}

fn assignment(starts: &[Place], anchored: bool) -> Assignment<Place> {
    Assignment::new(History::new(starts, Vec::new(), anchored), 0)
}

/// By duality, these conditions prove the assignment optimal among all, candidates or not.
fn assert_optimal(space: &Tolls, engine: &Assignment<Place>) {
    let history = &engine.history;
    let mut total = 0;
    for row in 0..history.len() {
        let cost =
            |column: Index| history.place(row).map_or(0, |to| length(space, history[column].point, to));
        let columns = 0..if row < history.k { history.len() } else { row };
        let held = history[row].held;
        assert!(columns.contains(&held) && history[held].holder == row);
        let cheapest = columns.map(|column| history[column].price + cost(column)).min();
        assert_eq!(Some(history[held].price + cost(held)), cheapest, "row {row}");
        total += cost(held);
    }
    assert_eq!(engine.total << history::TIE_BITS, total);
}

#[test]
fn the_potentials_prove_every_assignment_optimal() {
    for seed in 0..48 {
        let coins = &mut Stream::new([1; 32], seed);
        let (space, side) = (Tolls(seed as i64 % 3 / 2), [2, 3, 5, 1000][coins.below(4)]);
        let mut starts: Vec<Place> = (0..=coins.below(4)).map(|_| place(coins, side)).collect();
        // A distant server idles for a while.
        starts.push((0, coins.below(40 * side) as i64));
        let mut engine = assignment(&starts, seed % 2 == 0);
        for step in 0..250 {
            engine.push(&space, place(coins, side)).unwrap();
            if coins.below(100) == 0 {
                rebalance::rebalance(&space, &mut engine.history);
                assert_optimal(&space, &engine);
            }
            if step < 30 || step % 25 == 24 {
                assert_optimal(&space, &engine);
            }
        }
    }
}

/// The nodes settled and the edges scanned in each of `parts` equal stretches of a match.
fn work(mut engine: Assignment<Place>, side: usize, parts: usize, steps: usize) -> Vec<(u64, u64)> {
    let coins = &mut Stream::new([2; 32], 0);
    let mut step = |(nodes, edges), _| {
        engine.push(&Tolls(0), place(coins, side)).unwrap();
        let Search { forward, backward, edges: scanned, .. } = &engine.search;
        (nodes + forward.settled + backward.settled, edges + scanned)
    };
    (0..parts).map(|_| (0..steps / parts).fold((0, 0), &mut step)).collect()
}

#[test]
fn a_step_takes_no_more_work_late_in_a_match() {
    let near = [(0, 0), (1, 1), (2, 2), (3, 3)];
    let idle = [(0, 0), (1, 1), (2, 2), (0, 1_000_000_000_000)];
    for (starts, side) in [(near, 5), (near, 1_000_000), (idle, 5), (idle, 1_000_000)] {
        for engine in [false, true].map(|anchored| assignment(&starts, anchored)) {
            let work = work(engine, side, 4, 8_000);
            let (early, late) = (work[0], work[3]);
            assert!(
                late.0 * 10 <= early.0 * 13 && late.1 * 10 <= early.1 * 13,
                "{starts:?} {side}: {work:?}"
            );
        }
    }
}

#[test]
fn a_server_that_wakes_late_does_not_make_searches_long() {
    let starts = [(0, 0), (1, 1), (2, 2), (0, 4_000)];
    for engine in [false, true].map(|anchored| assignment(&starts, anchored)) {
        let (nodes, _) = work(engine, 5, 1, 20_000)[0];
        assert!(nodes < 50 * 20_000, "{nodes} nodes");
    }
}

#[test]
fn a_long_cruel_sequence_reaches_the_assignment_as_one_row() {
    let (space, points) = (Tolls(0), [(0, 0), (1_009, 31), (353, 2_003), (4_001, 1_777)]);
    let mut servers = points[..3].to_vec();
    let (mut engine, mut plain) = (Engine::work_function(&servers), assignment(&servers, true));
    let coins = &mut Stream::new([3; 32], 0);
    for step in 0..600 {
        let lacking = points.into_iter().find(|point| !servers.contains(point));
        let request = lacking.filter(|_| step < 500).unwrap_or_else(|| place(coins, 4_000));
        let server = engine.push(&space, request).unwrap();
        assert_eq!(server, plain.push(&space, request).unwrap(), "step {step}");
        servers[server] = request;
        if let Stage::Assignment(assignment) = &mut engine.stage {
            assert_eq!((assignment.total, assignment.history.len()), (plain.total, 4 + step - 499));
            rebalance::rebalance(&space, &mut assignment.history);
        }
    }
    assert!(matches!(engine.stage, Stage::Assignment(_)));
}

//! The engine's own invariants and its work. The table of the work function checks its answers elsewhere.

use super::assignment::Assignment;
use super::history::History;
use super::probe::Probe;
use super::replay::Replay;
use super::search::Search;
use super::space::{Index, TIE_BITS, length};
use super::stage::Stage;
use super::*;
use crate::games::{Coins, Cost, Stream};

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
    Assignment::new(History::new(starts, anchored), 0)
}

/// By duality, these conditions prove the assignment optimal among all, candidates or not.
fn assert_optimal(space: &Tolls, engine: &Assignment<Place>) {
    let history = &engine.history;
    let mut total = history.past.as_ref().map_or(0, |table| table.total() << TIE_BITS);
    for row in history.k..history.first {
        assert_eq!(
            history.exchanges_from(row).map(|(_, cost)| cost).min(),
            Some(history.outlay(row)),
            "row {row}"
        );
    }
    for row in (0..history.k).chain(history.first..history.len()) {
        let cost =
            |column: Index| history.place(row).map_or(0, |to| length(space, history[column].point, to));
        let columns = 0..if row < history.k { history.len() } else { row };
        let held = history[row].held;
        assert!(columns.contains(&held) && history[held].holder == row);
        let cheapest = columns.map(|column| history[column].price + cost(column)).min();
        assert_eq!(Some(history[held].price + cost(held)), cheapest, "row {row}");
        total += cost(held);
    }
    assert_eq!(engine.total << TIE_BITS, total);
}

fn raise_some(space: &Tolls, engine: &mut Assignment<Place>, coins: &mut Stream) {
    let from = coins.below(2) * coins.below(engine.history.entries.len());
    raise_prices::raise_prices(space, &mut engine.history, from as Index);
    engine.search.forget_scans();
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
                lower_prices::lower_prices(&space, &mut engine.history);
                assert_optimal(&space, &engine);
            }
            if coins.below(30) == 0 {
                raise_some(&space, &mut engine, coins);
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
fn a_tiny_distant_cluster_does_not_send_searches_back_to_the_start() {
    let (coins, far) = (&mut Stream::new([5; 32], 0), 1 << 40);
    let mut engine = assignment(&[(0, 0), (0, 0), (far, 0), (far, 0)], false);
    let step = |_| {
        let (left, side) = [(0, 1_000_000), (far, 100)][coins.below(2)];
        let (x, y) = place(coins, side);
        engine.push(&Tolls(0), (left + x, y)).unwrap();
        engine.search.forward.settled + engine.search.backward.settled
    };
    let nodes: u64 = (0..3_000).map(step).sum();
    assert!(nodes < 30 * 3_000, "{nodes} nodes");
}

#[test]
fn a_table_at_any_moment_changes_no_answer() {
    let (mut most_holes, mut replays) = (0, 0);
    for seed in 0..200 {
        let coins = &mut Stream::new([3; 32], seed);
        let (space, side) = (Tolls(seed as i64 % 3 / 2), [2, 3, 5, 1000][coins.below(4)]);
        let points: Vec<Place> = (0..2 + coins.below(8)).map(|_| place(coins, side)).collect();
        let pick = |coins: &mut Stream| points[coins.below(points.len())];
        let starts: Vec<Place> = (0..=coins.below(4)).map(|_| pick(coins)).collect();
        let anchored = seed % 2 == 0;
        let (mut engine, mut plain) = (Engine::new(&starts, anchored), assignment(&starts, anchored));
        for step in 0..60 {
            let request = pick(coins);
            let servers = (engine.push(&space, request).unwrap(), plain.push(&space, request).unwrap());
            assert!(!anchored || servers.0 == servers.1, "seed {seed}, step {step}");
            assert_eq!(engine.cost(), Cost::from_wide(plain.total), "seed {seed}, step {step}");
            let Stage::Assignment(assignment) = &mut engine.stage else { continue };
            if coins.below(10) == 0 {
                lower_prices::lower_prices(&space, &mut assignment.history);
            }
            if coins.below(10) == 0 {
                raise_some(&space, assignment, coins);
            }
            assert_optimal(&space, assignment);
            if coins.below(6) == 0 {
                let replay = Replay::of(&assignment.history).filter(|_| coins.below(2) == 0);
                replays += usize::from(replay.is_some() && assignment.history.past.is_some());
                let probe = || Probe::new(&space, assignment, u64::MAX).table();
                let table = replay.map_or_else(probe, |replay| replay.table(&space)).unwrap();
                // An optimal schedule goes back from any set of the table into the assignment.
                let set = step % table.holes.count();
                let ending = Probe::new(&space, assignment, u64::MAX).leaving_bare(&table, set).unwrap();
                assert_eq!(ending.total, table.work(set), "seed {seed}, step {step}");
                most_holes = most_holes.max(table.sites.len() - starts.len());
                // Going straight on from the table puts the most exchanges on paths.
                let after = Assignment::new(History::after(table.clone(), anchored), table.total());
                engine.stage = [Stage::Table(table), Stage::Assignment(after.into())][coins.below(2)].clone();
            }
        }
    }
    assert!(most_holes >= 4 && replays >= 50, "{most_holes} holes, {replays} replays of a past");
}

const POINTS: [Place; 7] =
    [(0, 0), (1_009, 31), (353, 2_003), (4_001, 1_777), (2_503, 3_511), (97, 3_001), (3_203, 601)];

/// Most cycles are easy. These take a plain assignment over 1,000 nodes a step by step 4,000.
const FIVE: [Place; 5] = [(22, 31), (36, 41), (77, 83), (97, 63), (97, 99)];
const SIX: [Place; 6] = [(16, 74), (39, 72), (66, 47), (15, 80), (58, 9), (86, 24)];

/// The next request, from the step and the servers of the work function algorithm.
type Sequence = fn(usize, &[Place]) -> Place;

fn cruel(_: usize, servers: &[Place]) -> Place {
    POINTS.into_iter().find(|point| !servers.contains(point)).unwrap()
}

/// Starting points, and sequences on which the searches of a plain assignment keep growing.
fn hard_matches() -> [(Vec<Place>, Sequence); 7] {
    let (spread, far) = (|| POINTS[..3].to_vec(), 1 << 40);
    [
        (spread(), cruel),
        (vec![POINTS[0]; 3], cruel),
        (spread(), |step, servers| if step == 5 { POINTS[6] } else { cruel(step, servers) }),
        (spread(), |step, servers| if step % 400 < 9 { (step as i64, 900) } else { cruel(step, servers) }),
        (
            [spread(), vec![(far, 0)]].concat(),
            |step, servers| if step == 0 { (1 << 40, 5) } else { cruel(step, servers) },
        ),
        (FIVE[..3].to_vec(), |step, _| FIVE[step % 5]),
        (SIX[..3].to_vec(), |step, _| SIX[step % 6]),
    ]
}

/// Plays both engines, and returns the requests, the nodes settled at each, and the optimum.
fn play(space: &Tolls, starts: &[Place], sequence: Sequence, steps: usize) -> (Vec<Place>, Vec<u64>, Cost) {
    let (mut engines, mut servers) =
        ([Engine::optimum(starts), Engine::work_function(starts)], starts.to_vec());
    let nodes = |engine: &Engine<Place>| match &engine.stage {
        Stage::Table(_) => 0,
        Stage::Assignment(at) => at.search.forward.settled + at.search.backward.settled,
    };
    let step = |step| {
        let request = sequence(step, &servers);
        let [_, server] = engines.each_mut().map(|engine| engine.push(space, request).unwrap());
        servers[server] = request;
        (request, engines.iter().map(nodes).sum::<u64>())
    };
    let (requests, nodes) = (0..steps).map(step).unzip();
    (requests, nodes, engines[0].cost().unwrap())
}

#[test]
fn cruel_and_cyclic_sequences_keep_searches_short() {
    for (case, (starts, sequence)) in hard_matches().into_iter().enumerate() {
        for toll in [0, 1] {
            let (_, nodes, _) = play(&Tolls(toll), &starts, sequence, 4_000);
            let late: u64 = nodes[2_000..].iter().sum();
            assert!(late < 60 * 2_000, "case {case}, toll {toll}: {late} nodes");
        }
    }
}

#[test]
fn a_schedule_through_tables_costs_the_optimum_of_a_plain_assignment() {
    for (case, (starts, sequence)) in hard_matches().into_iter().enumerate() {
        let space = Tolls(case as i64 % 2);
        let (requests, _, optimum) = play(&space, &starts, sequence, 830);
        let (mut plain, mut servers, mut paid) = (assignment(&starts, false), starts.clone(), 0);
        for (server, request) in plan(&space, &starts, &requests).unwrap().into_iter().zip(requests) {
            plain.push(&space, request).unwrap();
            paid += i128::from(space.millionths(std::mem::replace(&mut servers[server], request), request));
        }
        assert_eq!((paid, Cost::from_wide(paid)), (plain.total, Ok(optimum)), "case {case}");
    }
}

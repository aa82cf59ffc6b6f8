//! Large tables, and the example of the manual.

use super::assignment::Assignment;
use super::history::History;
use super::replay::Replay;
use super::stage::Stage;
use super::*;
use crate::games::Cost;

/// So many points round a circle, and the distance between neighbours.
struct Circle(i64, i64);

impl Space for Circle {
    type Point = i64;

    fn millionths(&self, from: i64, to: i64) -> i64 {
        (from - to).abs().min(self.0 - (from - to).abs()) * self.1
    }
}

#[test]
fn a_cruel_sequence_on_too_many_points_for_a_probe_ends_in_a_table() {
    let (space, starts) = (Circle(18, 1), Vec::from_iter(0..13));
    let mut engine = Engine::work_function(&starts);
    let mut plain = Assignment::new(History::new(&starts, true), 0);
    let (mut servers, mut points, mut steps) = (starts.clone(), Vec::from_iter(0..18), 0);
    let is_table =
        |engine: &Engine<i64>| matches!(&engine.stage, Stage::Table(table) if table.sites.len() == 18);
    let mut in_tables = 0;
    while in_tables < 40 {
        assert!(steps < 3_000, "no table yet");
        let request = points.remove(points.iter().position(|point| !servers.contains(point)).unwrap());
        points.push(request);
        steps += 1;
        let server = engine.push(&space, request).unwrap();
        assert_eq!(plain.push(&space, request), Ok(server));
        assert_eq!(engine.cost(), Cost::from_wide(plain.total));
        servers[server] = request;
        in_tables += usize::from(is_table(&engine));
    }
}

#[test]
fn a_table_stays_exact_past_64_bits() {
    let space = Circle(4, 2_000_000_000_000_000);
    let mut assignment = Assignment::new(History::new(&[0], false), 0);
    assignment.push(&space, 2).unwrap();
    let mut table = Replay::of(&assignment.history).unwrap().table(&space).unwrap();
    for request in [0, 2].repeat(2_000) {
        table.push(&space, request, false).unwrap();
    }
    assert_eq!(table.total(), 4_001 * 4_000_000_000_000_000);
}

/// The numbers in each row of the table of the manual whose heading starts with `heading`.
fn numbers_in_manual(heading: &str) -> Vec<Vec<i64>> {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/games/k_server_engine.md");
    let page = std::fs::read_to_string(page).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with(heading)).skip(2);
    let numbers =
        |row: &str| row.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()).collect();
    rows.take_while(|line| line.starts_with('|')).map(numbers).collect()
}

#[test]
fn the_worked_example_has_the_engines_numbers() {
    let (line, starts, requests) = (Circle(1_000, 1), [0, 10], [3, 6, 3]);
    let mut assignment = Assignment::new(History::new(&starts, false), 0);
    let mut routes = Vec::new();
    for request in requests {
        assignment.push(&line, request).unwrap();
        let history = &assignment.history;
        let trips = (2..history.len()).flat_map(|row| [history[history[row].held].point, history[row].point]);
        routes.push([vec![request], trips.collect(), vec![assignment.total as i64]].concat());
    }
    assert_eq!(numbers_in_manual("| request | each request's"), routes);

    let mut values = Vec::new();
    for row in numbers_in_manual("| servers end on") {
        let mut assignment = Assignment::new(History::new(&starts, false), 0);
        let mut numbers = row[..2].to_vec();
        for request in requests {
            assignment.push(&line, request).unwrap();
            let table = Replay::of(&assignment.history).unwrap().table(&line).unwrap();
            // A table need not have every point: any other end is reached from one of its own.
            let via = |set| {
                let is_covered = |&(site, _): &(u32, &i64)| table.holes.of(set).all(|hole| hole != site);
                let mut ends: Vec<i64> =
                    (0..).zip(&table.sites).filter(is_covered).map(|(_, &at)| at).collect();
                ends.sort_unstable();
                table.work(set) as i64 + (ends[0] - row[0]).abs() + (ends[1] - row[1]).abs()
            };
            numbers.extend((0..table.holes.count()).map(via).min());
        }
        assert_eq!(row, numbers);
        values.push(numbers[4]);
    }
    assert_eq!((values.len(), values.iter().min()), (6, Some(&7)));

    let mut algorithm = Engine::work_function(&starts);
    assert_eq!(requests.map(|request| algorithm.push(&line, request).unwrap()), [0, 0, 0]);
}

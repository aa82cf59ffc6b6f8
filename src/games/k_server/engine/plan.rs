//! Reads an optimal schedule off the engine, from the last request back to the first.

use std::hash::Hash;

use super::assignment::Assignment;
use super::history::History;
use super::hole_sets::Set;
use super::hole_table::HoleTable;
use super::probe::Probe;
use super::space::{Index, Space};
use super::stage::{Engine, Stage};
use crate::games::Invalid;

/// A table is kept once in this many requests, and worked out again for the others.
const STRETCH: usize = 256;

/// A move of a schedule that may move early. One that `serves` ends on the next request.
struct Trip<P> {
    from: P,
    to: P,
    serves: bool,
}

/// A table, and the requests that it took next.
struct Stretch<P> {
    /// The assignment that the table replaced, if it has just done so.
    replaced: Option<Box<Assignment<P>>>,
    table: HoleTable<P>,
    requests: Vec<P>,
}

/// The server that takes each of `requests` in an optimal schedule.
pub(crate) fn plan<P: Copy + Eq + Hash>(
    space: &impl Space<Point = P>,
    starts: &[P],
    requests: &[P],
) -> Result<Vec<usize>, Invalid> {
    let (mut engine, mut stretches) = (Engine::optimum(starts), Vec::<Stretch<P>>::new());
    for &request in requests {
        engine.serve(space, request)?;
        let replaced = engine.try_table(space);
        let Stage::Table(table) = &engine.stage else { continue };
        if let Some(stretch) = stretches.last_mut().filter(|_| replaced.is_none()) {
            stretch.requests.push(request);
            if stretch.requests.len() < STRETCH {
                continue;
            }
        }
        stretches.push(Stretch { replaced, table: table.clone(), requests: Vec::new() });
    }
    let mut trips = Vec::new();
    let last = match &engine.stage {
        Stage::Table(table) => table.bare,
        Stage::Assignment(last) => unwind(&last.history, last.history.len(), &mut trips),
    };
    stretches.into_iter().rfold(last, |bare, stretch| stretch.unwind(space, bare, &mut trips));

    // Each move waits until a request needs it, which by the triangle inequality costs no more.
    let mut standing = starts.to_vec();
    let travel = |trip: Trip<P>| {
        let server = standing.iter().position(|&point| point == trip.from)?;
        standing[server] = trip.to;
        trip.serves.then_some(server)
    };
    Ok(trips.into_iter().rev().filter_map(travel).collect())
}

impl<P: Copy + Eq + Hash> Stretch<P> {
    /// Adds the trips that leave `bare` at the end, last first. Returns what they need bare at the start.
    fn unwind(self, space: &impl Space<Point = P>, mut bare: Set, trips: &mut Vec<Trip<P>>) -> Set {
        let mut table = self.table.clone();
        let step = |&request: &P| {
            let before = table.clone();
            table.push(space, request, false);
            (before, request)
        };
        for (table, request) in Vec::from_iter(self.requests.iter().map(step)).into_iter().rev() {
            if let Some((to, before)) = table.detour(space, request, bare) {
                trips.push(Trip { from: request, to, serves: false });
                bare = before;
            }
            trips.push(Trip { from: request, to: request, serves: true });
        }
        let Some(replaced) = self.replaced else { return bare };
        let best = Probe::new(space, &replaced, u64::MAX).leaving_bare(&table.sites, &table.holes, bare);
        best.map_or(bare, |best| unwind(&best.history, replaced.history.len(), trips))
    }
}

/// Adds the trips of `history`, last first; its rows from `real` on are no requests of the match.
/// Returns what it needs bare at its start, if it starts from a table.
fn unwind<P: Copy + Eq + Hash>(history: &History<P>, real: Index, trips: &mut Vec<Trip<P>>) -> Set {
    for row in (0..history.k).chain((history.first..history.len()).rev()) {
        let (from, serves) = (history[history[row].held].point, (history.first..real).contains(&row));
        trips.extend(history.place(row).map(|to| Trip { from, to, serves }));
    }
    history.past.as_ref().map_or(0, |table| table.bare)
}

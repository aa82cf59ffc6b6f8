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

/// Going back through a table's requests needs the table as it was before each. The requests are cut
/// into this many parts, and each part again, and only the tables at the cuts are held at one time.
const PARTS: usize = 16;

/// A move of a schedule that may move early. One that `serves` ends on the next request.
struct Trip<P> {
    from: P,
    to: P,
    serves: bool,
}

/// A table as it was made, the assignment that it replaced, and the requests that it then took.
struct Stretch<P> {
    replaced: Box<Assignment<P>>,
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
        if let Some(replaced) = replaced {
            stretches.push(Stretch { replaced, table: table.clone(), requests: Vec::new() });
        } else if let Some(stretch) = stretches.last_mut() {
            stretch.requests.push(request);
        }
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
    fn unwind(self, space: &impl Space<Point = P>, bare: Set, trips: &mut Vec<Trip<P>>) -> Set {
        let bare = unwind_table(space, &self.table, &self.requests, bare, trips);
        let best = Probe::new(space, &self.replaced, u64::MAX).leaving_bare(&self.table, bare);
        best.map_or(bare, |best| unwind(&best.history, self.replaced.history.len(), trips))
    }
}

/// Like [`Stretch::unwind`], for `requests` that `table` takes next.
fn unwind_table<P: Copy + Eq>(
    space: &impl Space<Point = P>,
    table: &HoleTable<P>,
    requests: &[P],
    bare: Set,
    trips: &mut Vec<Trip<P>>,
) -> Set {
    if let &[request] = requests {
        let detour = table.detour(space, request, bare);
        trips.extend(detour.map(|(to, _)| Trip { from: request, to, serves: false }));
        trips.push(Trip { from: request, to: request, serves: true });
        return detour.map_or(bare, |(_, before)| before);
    }
    let (mut table, mut parts) = (table.clone(), Vec::new());
    for part in requests.chunks(requests.len().div_ceil(PARTS).max(1)) {
        parts.push((table.clone(), part));
        for &request in part {
            table.push(space, request, false);
        }
    }
    parts.into_iter().rfold(bare, |bare, (table, part)| unwind_table(space, &table, part, bare, trips))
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

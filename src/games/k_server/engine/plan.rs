//! Reads an optimal schedule off the engine.

use std::hash::Hash;

use super::{Engine, Space, Stage};
use crate::games::Invalid;

/// The server that takes each of `requests` in an optimal schedule.
pub(crate) fn plan<P: Copy + Eq + Hash>(
    space: &impl Space<Point = P>,
    starts: &[P],
    requests: &[P],
) -> Result<Vec<usize>, Invalid> {
    let (mut engine, mut detours) = (Engine::optimum(starts), Vec::new());
    for &request in requests {
        engine.push(space, request)?;
        if let Stage::OneHole(table) = &engine.stage {
            detours.push(table.detour.unwrap_or(request));
        }
    }
    let mut standing = starts.to_vec();
    let history = match &engine.stage {
        Stage::OneHole(table) => return Ok(opening(&mut standing, requests, detours, table.best_hole())),
        Stage::Assignment(assignment) => &assignment.history,
    };
    // The server of each column, and so of each request.
    let (mut plan, mut servers) = (Vec::new(), Vec::from_iter(0..starts.len()));
    if !history.past.is_empty() {
        let hole = history[history[history.k].held].point;
        plan = opening(&mut standing, requests, detours, hole);
        servers =
            (0..history.first).map(|column| server_for(&standing, history[column].point, hole)).collect();
    }
    for row in history.first..history.len() {
        servers.push(servers[history[row].held as usize]);
    }
    plan.extend(&servers[history.first as usize..]);
    Ok(plan)
}

/// The server on `point`, or else the one that has yet to leave `hole` for it.
fn server_for<P: Copy + Eq>(standing: &[P], point: P, hole: P) -> usize {
    let on = |point| standing.iter().position(|&server| server == point);
    on(point).or_else(|| on(hole)).unwrap_or(0)
}

/// Plans the requests that have `detours`, so as to leave `hole` bare. Each move waits until a
/// request needs it, which by the triangle inequality costs no more.
fn opening<P: Copy + Eq>(standing: &mut [P], requests: &[P], mut detours: Vec<P>, mut hole: P) -> Vec<usize> {
    for (detour, &request) in detours.iter_mut().zip(requests).rev() {
        if hole == request {
            hole = *detour;
        }
        *detour = hole;
    }
    let serve = |(hole, &request): (P, &P)| {
        let server = server_for(standing, request, hole);
        standing[server] = request;
        server
    };
    detours.into_iter().zip(requests).map(serve).collect()
}

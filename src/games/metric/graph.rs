//! Distances along the shortest paths of a graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde_json::Value;

use super::{MAX_DISTANCE, Matrix};
use crate::games::{Budget, Cost, Fields, Invalid, brief, parse};

/// The distance of a point that no path reaches.
const UNREACHED: Cost = Cost::from_millionths(i64::MAX);

/// An undirected edge, with `a <= b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub a: usize,
    pub b: usize,
    pub length: Cost,
}

pub(super) fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<(Matrix, Vec<Edge>), Invalid> {
    let mut edges = fields.required("edges", |v| parse::list(v, edge))?;
    let refuse = |why: String| Err(fields.invalid("edges", why));
    let mut named: Vec<usize> = edges.iter().flat_map(|edge| [edge.a, edge.b]).collect();
    named.sort_unstable();
    named.dedup();
    let size = named.len();
    if size == 0 {
        return refuse("must list at least one edge".into());
    }
    if let Some(missing) = (0..size).find(|&point| named[point] != point) {
        return refuse(format!(
            "must be connected, but no edge touches point {missing} (points count from 0)"
        ));
    }
    edges.retain(|edge| edge.a != edge.b);
    edges.sort_unstable();
    edges.dedup_by_key(|edge| (edge.a, edge.b));

    let (points, links) = (size as f64, edges.len() as f64);
    budget.memory("the graph's distances", 8.0 * points * points + 24.0 * links)?;
    budget.setup("the graph's distances", points * (150.0 * points + 10.0 * links))?;
    let mut neighbours = vec![Vec::new(); size];
    for &Edge { a, b, length } in &edges {
        neighbours[a].push((b, length));
        neighbours[b].push((a, length));
    }
    if let Some(apart) = shortest_paths(&neighbours, 0).iter().position(|&distance| distance == UNREACHED) {
        return refuse(format!("must be connected, but no path joins points 0 and {apart}"));
    }
    let matrix = Matrix::from_rows(size, |from| shortest_paths(&neighbours, from));
    for a in 0..size {
        if let Some(b) = matrix.row(a).iter().position(|&distance| distance > MAX_DISTANCE) {
            return refuse(format!("puts points {a} and {b} more than {MAX_DISTANCE} apart"));
        }
    }
    Ok((matrix, edges))
}

fn edge(value: &Value) -> Result<Edge, String> {
    let Some([a, b, length]) = value.as_array().map(Vec::as_slice) else {
        return Err(format!("must be [a, b, length], not {}", brief(value)));
    };
    let end = |end| parse::index(end, u32::MAX as usize).map_err(|why| format!("has an end that {why}"));
    let (a, b) = (end(a)?, end(b)?);
    let length = parse::cost(length).map_err(|why| format!("has a length that {why}"))?;
    Ok(Edge { a: a.min(b), b: a.max(b), length })
}

/// Dijkstra's distances from one point, given each point's neighbours and how far they are.
pub(crate) fn shortest_paths(neighbours: &[Vec<(usize, Cost)>], from: usize) -> Vec<Cost> {
    let mut distances = vec![UNREACHED; neighbours.len()];
    distances[from] = Cost::ZERO;
    let mut frontier = BinaryHeap::from([Reverse((Cost::ZERO, from))]);
    while let Some(Reverse((distance, point))) = frontier.pop() {
        if distance > distances[point] {
            continue;
        }
        for &(next, length) in &neighbours[point] {
            // Capped, so that a path too long to add up still counts as a path.
            let further =
                Cost::from_millionths((distance.millionths() + length.millionths()).min(i64::MAX / 2));
            if further < distances[next] {
                distances[next] = further;
                frontier.push(Reverse((further, next)));
            }
        }
    }
    distances
}

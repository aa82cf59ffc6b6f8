//! The position and the action of the server games.

use serde::Serialize;
use serde_json::{Value, json};
use smallvec::{SmallVec, smallvec};

use super::{Metric, Point};
use crate::games::{Cost, Fault, Fields, Invalid, Items, parse};

/// Where each server stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Servers {
    pub servers: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Move {
    pub server: usize,
    pub to: Point,
}

/// The moves that answer one request, made in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Moves {
    pub moves: SmallVec<[Move; 1]>,
}

impl Moves {
    /// The wire form in words, for the catalog.
    pub(crate) const WIRE: &str = r#"{"moves": [{"server": its index, "to": a point}, ...]}"#;

    pub(crate) fn one(server: usize, to: Point) -> Self {
        Self { moves: smallvec![Move { server, to }] }
    }
}

impl Servers {
    /// Reads the field `servers` of a `game`: at least one starting point.
    pub(crate) fn from_spec(game: Fields<'_>, metric: &Metric) -> Result<Self, Invalid> {
        let servers = game.required("servers", |v| parse::list(v, |point| metric.parse_point(point)))?;
        if servers.is_empty() {
            return Err(game.invalid("servers", "must list at least one starting point"));
        }
        Ok(Self { servers })
    }

    pub(crate) fn covers(&self, point: Point) -> bool {
        self.servers.contains(&point)
    }

    /// Sends `server` to `to`, which takes no move if it stands there.
    pub(crate) fn send(&self, server: usize, to: Point) -> Moves {
        if self.servers[server] == to { Moves::default() } else { Moves::one(server, to) }
    }

    /// Each server's point, on a finite metric.
    pub(crate) fn indices(&self) -> Items {
        self.servers.iter().map(|point| point.index() as u64).collect()
    }

    /// No move if a server stands on `request`; otherwise one move there for each server.
    pub(crate) fn ways_to(&self, request: Point) -> Vec<Moves> {
        if self.covers(request) {
            return vec![Moves::default()];
        }
        (0..self.servers.len()).map(|server| Moves::one(server, request)).collect()
    }

    /// Reads a remote algorithm's action. A move without `to` goes to the request.
    pub(crate) fn parse_moves(
        &self,
        metric: &Metric,
        request: Point,
        value: &Value,
    ) -> Result<Moves, Invalid> {
        let count = self.servers.len();
        let read = || {
            let listed = Fields::object("action", value, &["moves"])?.required("moves", Ok)?.as_array();
            let listed = listed.filter(|moves| moves.len() <= count).ok_or_else(|| {
                Invalid::action(format!("action.moves must be a list of at most {count} moves, one a server"))
            })?;
            let read_move = |(at, value)| {
                let path = format!("action.moves[{at}]");
                let fields = Fields::object(&path, value, &["server", "to"])?;
                let server = fields.required("server", |v| parse::index(v, count))?;
                Ok(Move { server, to: fields.optional("to", |v| metric.parse_point(v))?.unwrap_or(request) })
            };
            Ok(Moves { moves: listed.iter().enumerate().map(read_move).collect::<Result<_, Invalid>>()? })
        };
        read().map_err(|invalid: Invalid| invalid.recoded(Fault::IllegalAction))
    }

    /// Makes the moves and adds up `price(server, from, to)` for each, or fails and changes nothing.
    ///
    /// Some server must end on the request.
    #[inline]
    pub(crate) fn apply(
        &mut self,
        request: Point,
        action: &Moves,
        price: impl Fn(usize, Point, Point) -> Result<Cost, Invalid>,
    ) -> Result<Cost, Invalid> {
        let mut undo = SmallVec::<[Move; 2]>::new();
        let mut play = || {
            let mut cost = Cost::ZERO;
            for &Move { server, to } in &action.moves {
                let Some(place) = self.servers.get_mut(server) else {
                    return Err(Invalid::action(format!("there is no server {server}")));
                };
                cost = cost.plus(price(server, *place, to)?)?;
                undo.push(Move { server, to: std::mem::replace(place, to) });
            }
            if action.moves.last().is_some_and(|last| last.to == request) || self.covers(request) {
                return Ok(cost);
            }
            Err(Invalid::action(format!("no server ends on the request, {}", json!(request))))
        };
        let outcome = play();
        if outcome.is_err() {
            for &Move { server, to } in undo.iter().rev() {
                self.servers[server] = to;
            }
        }
        outcome
    }
}

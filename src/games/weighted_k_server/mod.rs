//! Weighted servers: a move costs the server's weight times the distance.

mod cruel;
mod greedy;
mod harmonic;
mod optimum;
mod sample;
mod schedule;
mod uniform;
mod work_function;

use serde_json::Value;

use super::metric::{Metric, Moves, Point, Servers};
use super::{
    AdversaryEntry, AlgorithmEntry, Budget, Cost, Fields, Game, GameInfo, Invalid, Items, Parameter,
    Resources, Shape, Side, parse,
};
use optimum::WorkFunction;

pub(crate) struct WeightedKServer {
    pub metric: Metric,
    /// The number of points.
    pub size: usize,
    pub start: Servers,
    pub weights: Vec<Cost>,
}

impl WeightedKServer {
    /// Weight times distance, rounded up to a millionth, which keeps the triangle inequality.
    pub(crate) fn price(&self, server: usize, from: Point, to: Point) -> Result<Cost, Invalid> {
        let wide = |cost: Cost| u128::from(cost.millionths().unsigned_abs());
        let product = wide(self.weights[server]) * wide(self.metric.distance(from, to));
        Cost::from_wide(product.div_ceil(wide(Cost::ONE)) as i128)
    }

    /// What each server would pay to reach `request`.
    fn prices(&self, state: &Servers, request: Point) -> impl Iterator<Item = Cost> {
        let most = Cost::from_millionths(i64::MAX);
        (0..).zip(&state.servers).map(move |(server, &at)| self.price(server, at, request).unwrap_or(most))
    }
}

impl Game for WeightedKServer {
    type Request = Point;
    type Action = Moves;
    type State = Servers;
    type Optimum = WorkFunction;

    const INFO: GameInfo = GameInfo {
        kind: "weighted_k_server",
        title: "Weighted k-server",
        summary: "Some server must go to each requested point, and a move costs the server's weight \
                  times the distance.",
        parameters: &[
            Parameter::required("metric", Shape::Metric, "A metric with finitely many points."),
            Parameter::required("servers", Shape::Json, "The starting point of each server."),
            Parameter::required("weights", Shape::Json, "The weight of each server, above 0."),
        ],
        request: "the index of a point",
        action: Moves::WIRE,
        example: work_function::ENTRY.info.example,
    };
    const ALGORITHMS: &'static [AlgorithmEntry<Self>] =
        &[work_function::ENTRY, sample::ENTRY, harmonic::ENTRY, greedy::ENTRY];
    const ADVERSARIES: &'static [AdversaryEntry<Self>] = &[cruel::ENTRY, uniform::ENTRY];
    const SOLVABLE_EXAMPLE: Option<&'static str> = Some(
        r#"{"game": {"kind": "weighted_k_server", "metric": {"kind": "uniform", "points": 3}, "servers": [0, 1], "weights": [1, 3]}, "algorithm": "work_function", "steps": 100}"#,
    );

    fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let (metric, size) = Metric::finite_from_spec(fields, budget)?;
        let start = Servers::from_spec(fields, &metric)?;
        let weights = fields.required("weights", |v| parse::list(v, parse::cost))?;
        let (k, given) = (start.servers.len(), weights.len());
        if given != k {
            return Err(
                fields.invalid("weights", format!("must list {k} weights, one a server, not {given}"))
            );
        }
        if let Some(server) = weights.iter().position(|&weight| weight == Cost::ZERO) {
            return Err(fields.invalid("weights", format!("item {server} must be at least 0.000001")));
        }
        Ok(Self { metric, size, start, weights })
    }

    fn start(&self, _: Side) -> Servers {
        self.start.clone()
    }

    fn parse_request(&self, value: &Value) -> Result<Point, Invalid> {
        self.metric.parse_request(value)
    }

    fn request_count(&self) -> Option<u64> {
        Some(self.size as u64)
    }

    fn legal_actions(&self, state: &Servers, request: &Point) -> Option<Vec<Moves>> {
        Some(state.ways_to(*request))
    }

    fn parse_action(&self, state: &Servers, request: &Point, value: &Value) -> Result<Moves, Invalid> {
        state.parse_moves(&self.metric, *request, value)
    }

    fn apply(&self, state: &mut Servers, request: &Point, action: &Moves) -> Result<Cost, Invalid> {
        state.apply(*request, action, |server, from, to| self.price(server, from, to))
    }

    /// The cheapest move.
    fn simple_action(&self, state: &Servers, &request: &Point) -> Moves {
        let cheapest = self.prices(state, request).enumerate().min_by_key(|&(_, price)| price);
        match cheapest {
            Some((server, _)) if !state.covers(request) => Moves::one(server, request),
            _ => Moves::default(),
        }
    }

    fn least_cost(&self, state: &Servers, request: &Point) -> Cost {
        self.prices(state, *request).min().unwrap_or(Cost::ZERO)
    }

    fn optimum(&self, budget: &mut Budget<'_>) -> Result<WorkFunction, Invalid> {
        WorkFunction::new(self, budget)
    }

    fn schedule(&self, requests: &[Point], budget: &mut Budget<'_>) -> Result<Vec<Moves>, Invalid> {
        schedule::plan(self, requests, budget)
    }

    fn resources(&self, _: Side) -> Result<Resources<'_>, &'static str> {
        Ok(Resources::Servers {
            points: self.size,
            start: self.start.servers.iter().map(|point| point.index()).collect(),
            interchangeable: false,
            price: Box::new(|server, from, to| self.price(server, Point::at(from), Point::at(to))),
        })
    }

    fn held(state: &Servers) -> Items {
        state.indices()
    }
}

//! The work function, as a table over all n^k ordered configurations.

use super::WeightedKServer;
use crate::games::metric::Point;
use crate::games::{Budget, Cost, Invalid, Optimum};

/// The dearest move that a spec may allow from a starting point, so that no early step overflows.
const MAX_PRICE: Cost = Cost::from_millionths(100 * Cost::MAX_INPUT.millionths());

/// For each configuration, the least cost of serving the requests so far and ending there.
///
/// A configuration is a number in base n whose digit i is the point of server i.
#[derive(Clone)]
pub(crate) struct WorkFunction {
    size: usize,
    /// The value of each digit's place.
    strides: Vec<usize>,
    /// In millionths. Sums saturate, and the optimum reports that as an overflow.
    values: Vec<i64>,
    spare: Vec<i64>,
    /// The latest request, and what each server pays to go there from each point.
    request: usize,
    prices: Vec<i64>,
}

impl WorkFunction {
    pub(super) fn new(game: &WeightedKServer, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let (n, k) = (game.size, game.weights.len());
        let what = format!("a table of the {n}^{k} configurations");
        let entries: f64 = std::iter::repeat_n(n as f64, k).product();
        let prices = n as f64 * k as f64;
        budget.memory(&what, 16.0 * entries + 8.0 * prices)?;
        budget.per_step(&what, entries * (k as f64 + 2.0) + prices * (game.metric.distance_work() + 20.0))?;

        let (mut values, mut strides) = (vec![0i64], Vec::with_capacity(k));
        for (server, &start) in game.start.servers.iter().enumerate() {
            strides.push(values.len());
            let mut longer = Vec::with_capacity(values.len() * n);
            for point in 0..n {
                let price =
                    game.price(server, start, Point::at(point)).ok().filter(|&price| price <= MAX_PRICE);
                let price = price.ok_or_else(|| {
                    Invalid::spec(format!(
                        "game.weights makes server {server} pay more than {MAX_PRICE} to reach point {point}"
                    ))
                })?;
                longer.extend(values.iter().map(|value| value.saturating_add(price.millionths())));
            }
            values = longer;
        }
        Ok(Self { size: n, strides, spare: values.clone(), values, request: 0, prices: vec![0; n * k] })
    }

    /// w'(X) is the least, over the servers i, of w(X with i on the request) plus i's way back.
    pub(super) fn update(&mut self, game: &WeightedKServer, request: Point) -> Result<(), Invalid> {
        let n = self.size;
        self.request = request.index();
        for (at, price) in self.prices.iter_mut().enumerate() {
            *price = game.price(at / n, Point::at(at % n), request)?.millionths();
        }
        self.spare.fill(i64::MAX);
        for (&stride, prices) in self.strides.iter().zip(self.prices.chunks(n)) {
            for (old, new) in self.values.chunks(stride * n).zip(self.spare.chunks_mut(stride * n)) {
                let served = &old[self.request * stride..][..stride];
                for (run, &price) in new.chunks_mut(stride).zip(prices) {
                    for (value, before) in run.iter_mut().zip(served) {
                        *value = before.saturating_add(price).min(*value);
                    }
                }
            }
        }
        std::mem::swap(&mut self.values, &mut self.spare);
        Ok(())
    }

    /// The server through which `configuration` gets its value after the latest request.
    pub(super) fn best_server(&self, configuration: usize) -> usize {
        let through = |&server: &usize| {
            let price = self.prices[server * self.size + self.digit(configuration, server)];
            self.values[self.moved(configuration, server, self.request)].saturating_add(price)
        };
        (0..self.strides.len()).min_by_key(through).unwrap_or(0)
    }

    pub(super) fn best_configuration(&self) -> usize {
        (0..self.values.len()).min_by_key(|&configuration| self.values[configuration]).unwrap_or(0)
    }

    pub(super) fn configuration(&self, points: &[Point]) -> usize {
        points.iter().zip(&self.strides).map(|(point, stride)| point.index() * stride).sum()
    }

    /// `configuration` with `server` on `point`.
    pub(super) fn moved(&self, configuration: usize, server: usize, point: usize) -> usize {
        configuration + point * self.strides[server]
            - self.digit(configuration, server) * self.strides[server]
    }

    /// The configurations with `server` on `point`, in ascending order.
    pub(super) fn face(&self, server: usize, point: usize) -> impl Iterator<Item = usize> {
        let stride = self.strides[server];
        (point * stride..self.values.len()).step_by(stride * self.size).flat_map(move |run| run..run + stride)
    }

    /// The place of `configuration` in its face for `server`.
    pub(super) fn rank(&self, configuration: usize, server: usize) -> usize {
        let stride = self.strides[server];
        configuration / (stride * self.size) * stride + configuration % stride
    }

    fn digit(&self, configuration: usize, server: usize) -> usize {
        configuration / self.strides[server] % self.size
    }
}

impl Optimum<WeightedKServer> for WorkFunction {
    fn push(&mut self, game: &WeightedKServer, request: &Point) -> Result<Cost, Invalid> {
        self.update(game, *request)?;
        let least = self.values.iter().copied().min().filter(|&least| least < i64::MAX);
        Cost::from_wide(least.map_or(i128::MAX, i128::from))
    }
}

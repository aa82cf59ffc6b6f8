//! The points that the k-server adversaries use unless they are given others.

use super::{Pool, Sites};
use crate::games::k_server::KServer;
use crate::games::metric::{Point, Servers};
use crate::games::{Budget, Cost, Game, Invalid, Parameter, SAMPLE_SIZE, Shape, Side};

/// The line and the plane are sampled at `SIDE` squared points.
const SIDE: i64 = 1_000;
/// Near the golden section of that count and coprime to it, so that any first few points are spread out.
const SCATTER: i64 = 618_033;
/// The search for a close pair looks at the starting points and this many more.
const PAIR_CANDIDATES: usize = 256;

/// The starting servers' range along one axis, widened by half of itself, or at least 50, each way.
fn extent(servers: &[Point], axis: usize) -> (i64, i64) {
    let along = servers.iter().map(|point| match *point {
        Point::Plane(pair) => pair[axis].millionths(),
        Point::Line(x) => x.millionths(),
        Point::Index(_) => 0,
    });
    let (low, high) = (along.clone().min().unwrap_or(0), along.max().unwrap_or(0));
    let (margin, edge) = (((high - low) / 2).max(50 * Cost::ONE.millionths()), Cost::MAX_INPUT.millionths());
    ((low - margin).max(-edge), (high + margin).min(edge))
}

impl KServer {
    /// Points spread evenly over the metric, or around the starting servers if it is endless.
    pub(in crate::games::k_server) fn grid(&self) -> Vec<Point> {
        let along = |axis, parts: i64| {
            let (low, high) = extent(&self.servers, axis);
            (0..=parts).map(move |at| Cost::from_millionths(low + (high - low) / parts * at))
        };
        match self.metric.size() {
            Some(size) => (0..size).step_by(size.div_ceil(SAMPLE_SIZE)).map(Point::at).collect(),
            None if self.metric.is_line() => along(0, 80).map(Point::Line).collect(),
            None => along(0, 10).flat_map(|x| along(1, 10).map(move |y| Point::Plane([x, y]))).collect(),
        }
    }

    /// The starting points, then all the others.
    fn starts_first(&self) -> impl Iterator<Item = Point> {
        let all = self.all();
        self.servers.iter().copied().chain((0..all.len()).map(move |rank| all.get(rank)))
    }
}

impl Sites for KServer {
    const POOL: Parameter =
        Parameter::optional("points", Shape::Json, "The points to ask for: a list, or how many.");

    fn all(&self) -> Pool<Point> {
        if let Some(size) = self.metric.size() {
            return Pool::new(size, Point::at);
        }
        let (x, y, line) = (extent(&self.servers, 0), extent(&self.servers, 1), self.metric.is_line());
        let part =
            |(low, high): (i64, i64), at: i64, of: i64| Cost::from_millionths(low + (high - low) / of * at);
        Pool::new((SIDE * SIDE) as usize, move |rank| {
            let cell = rank as i64 * SCATTER % (SIDE * SIDE);
            if line {
                Point::Line(part(x, cell, SIDE * SIDE))
            } else {
                Point::Plane([part(x, cell / SIDE, SIDE), part(y, cell % SIDE, SIDE)])
            }
        })
    }

    fn one_too_many(&self, budget: &mut Budget<'_>) -> Result<Vec<Point>, Invalid> {
        budget.setup("the adversary", 2.0 * self.k() as f64 * self.price_work())?;
        let mut chosen = Servers { servers: Vec::new() };
        for point in self.starts_first() {
            if self.distances(&chosen, point).all(|distance| distance > Cost::ZERO) {
                chosen.servers.push(point);
            }
            if chosen.servers.len() > self.k() {
                break;
            }
        }
        Ok(chosen.servers)
    }

    /// Of the pairs not already served, the one closest together for the way a second server has to come.
    fn close_pair(&self, budget: &mut Budget<'_>) -> Result<[Point; 2], Invalid> {
        let count = self.k() + PAIR_CANDIDATES;
        budget.setup("the adversary", 2.0 * (count * count) as f64 * (4.0 + self.metric.distance_work()))?;
        let start = self.start(Side::Online);
        let with_help = |point| {
            let mut distances: Vec<Cost> = self.distances(&start, point).collect();
            distances.sort_unstable();
            (point, distances[0], distances.get(1).copied().unwrap_or(Cost::ONE))
        };
        let points: Vec<_> = self.starts_first().take(count).map(with_help).collect();
        let pairs = points.iter().enumerate().flat_map(|(at, a)| points[..at].iter().map(move |b| (a, b)));
        let shares = pairs.filter_map(|(&(a, near_a, help_a), &(b, near_b, help_b))| {
            let gap = self.metric.distance(a, b);
            (gap > Cost::ZERO && near_a.max(near_b) > Cost::ZERO)
                .then(|| (gap.to_f64() / help_a.min(help_b).to_f64(), [a, b]))
        });
        let closest = shares.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pair)| pair);
        closest.ok_or_else(|| {
            Invalid::spec(
                "ping_pong found no two points that a server must run between; name two in `points`",
            )
        })
    }

    fn price_work(&self) -> f64 {
        self.k() as f64 * self.metric.distance_work()
    }
}

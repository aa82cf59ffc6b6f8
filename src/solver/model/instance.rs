//! Which games are finite, and how the solver sees them.

use std::any::Any;

use serde_json::{Value, json};

use super::space::{MAX_PAGES, MAX_POINTS, MAX_SERVERS, Space};
use crate::games::k_server::KServer;
use crate::games::metric::{MAX_DISTANCE, Metric, Point};
use crate::games::paging::Paging;
use crate::games::ski_rental::SkiRental;
use crate::games::traversal::Traversal;
use crate::games::weighted_k_server::WeightedKServer;
use crate::games::weighted_paging::WeightedPaging;
use crate::games::{Cost, Game, Invalid, Side};
use crate::solver::method::unsolvable;

/// A game with finitely many requests and configurations.
pub(crate) struct Instance {
    /// The wire form of each request.
    pub(crate) requests: Vec<Value>,
    pub(crate) online: Space,
    pub(crate) offline: Space,
    /// Which request may follow which, in a game that restricts it.
    follows: Option<Vec<Vec<bool>>>,
}

impl Instance {
    /// Refuses a game that is not finite, saying why.
    pub(crate) fn of<G: Game>(game: &G) -> Result<Self, Invalid> {
        let finite = as_finite(game).ok_or_else(|| {
            unsolvable(format!(
                "a request of {} is a list of costs, so there are endlessly many",
                G::INFO.kind
            ))
        })?;
        let (online, offline) = (finite.space(Side::Online)?, finite.space(Side::Offline)?);
        let requests = match &online {
            Space::Cache { prices, .. } => (0..prices.len()).map(Value::from).collect(),
            Space::Servers { distances, .. } => (0..distances.len()).map(Value::from).collect(),
            Space::Weighted { prices, .. } => (0..prices[0].len()).map(Value::from).collect(),
            Space::Skis { .. } => vec![json!(1)],
        };
        let mut instance = Self { requests, online, offline, follows: None };
        if game.is_ordered() {
            let all = instance.typed_requests(game)?;
            let row = |last| all.iter().map(|next| game.check_order(last, next).is_ok()).collect();
            instance.follows = Some(all.iter().map(row).collect());
        }
        Ok(instance)
    }

    pub(crate) fn typed_requests<G: Game>(&self, game: &G) -> Result<Vec<G::Request>, Invalid> {
        self.requests.iter().map(|request| game.parse_request(request)).collect()
    }

    pub(crate) fn wire(&self, requests: &[usize]) -> Vec<Value> {
        requests.iter().map(|&request| self.requests[request].clone()).collect()
    }

    pub(crate) fn is_ordered(&self) -> bool {
        self.follows.is_some()
    }

    pub(crate) fn allows(&self, last: Last, request: usize) -> bool {
        self.follows.as_ref().zip(last).is_none_or(|(follows, last)| follows[usize::from(last)][request])
    }

    /// The requests that may come after `last`.
    pub(crate) fn allowed(&self, last: Last) -> impl Iterator<Item = usize> {
        (0..self.requests.len()).filter(move |&request| self.allows(last, request))
    }

    pub(crate) fn after(&self, request: usize) -> Last {
        self.is_ordered().then_some(request as u8)
    }
}

/// The latest request, where it restricts the next.
pub(crate) type Last = Option<u8>;

/// A game that is finite for some of its parameters.
trait Finite {
    fn space(&self, side: Side) -> Result<Space, Invalid>;
}

fn as_finite(game: &dyn Any) -> Option<&dyn Finite> {
    fn cast<F: Finite + 'static>(game: &dyn Any) -> Option<&dyn Finite> {
        game.downcast_ref::<F>().map(|game| game as _)
    }
    let casts = [
        cast::<SkiRental>,
        cast::<Paging>,
        cast::<WeightedPaging>,
        cast::<KServer>,
        cast::<WeightedKServer>,
        cast::<Traversal>,
    ];
    casts.into_iter().find_map(|cast| cast(game))
}

impl Finite for SkiRental {
    fn space(&self, side: Side) -> Result<Space, Invalid> {
        let (mut skier, trip) = (self.start(side), self.parse_request(&json!(1))?);
        let purchase = self.parse_action(&skier, &trip, &json!({"buy": true}))?;
        let buy = self.apply(&mut skier, &trip, &purchase)?.millionths();
        Ok(Space::Skis { rent: Cost::ONE.millionths(), buy })
    }
}

impl Finite for Paging {
    fn space(&self, side: Side) -> Result<Space, Invalid> {
        let pages =
            self.pages.ok_or_else(|| unsolvable("the pages are endless unless game.pages limits them"))?;
        let prices = vec![Cost::ONE.millionths(); at_most(pages as usize, MAX_PAGES, "pages")?];
        Ok(Space::Cache { size: if side == Side::Online { self.k } else { self.offline_k }, prices })
    }
}

impl Finite for WeightedPaging {
    fn space(&self, side: Side) -> Result<Space, Invalid> {
        at_most(self.weights.len(), MAX_PAGES, "pages")?;
        let prices = self.weights.iter().map(|weight| weight.millionths()).collect();
        Ok(Space::Cache { size: if side == Side::Online { self.k } else { self.offline_k }, prices })
    }
}

impl Finite for KServer {
    fn space(&self, side: Side) -> Result<Space, Invalid> {
        alike(&self.metric, &self.start(side).servers)
    }
}

impl Finite for WeightedKServer {
    fn space(&self, _: Side) -> Result<Space, Invalid> {
        let start = indices(&self.start.servers)?;
        let prices =
            (0..start.len()).map(|server| table(&self.metric, |from, to| self.price(server, from, to)));
        Ok(Space::Weighted { prices: prices.collect::<Result<_, _>>()?, start })
    }
}

/// A walker is one server.
impl Finite for Traversal {
    fn space(&self, _: Side) -> Result<Space, Invalid> {
        alike(&self.nodes.metric, &[Point::at(self.nodes.start)])
    }
}

fn alike(metric: &Metric, servers: &[Point]) -> Result<Space, Invalid> {
    let distances = table(metric, |from, to| Ok(metric.distance(from, to)))?;
    Ok(Space::Servers { start: indices(servers)?, distances })
}

fn at_most(count: usize, most: usize, what: &str) -> Result<usize, Invalid> {
    let refusal = || Invalid::limit(format!("the solver takes at most {most} {what}, not {count}"));
    (count <= most).then_some(count).ok_or_else(refusal)
}

/// A price for each pair of points.
fn table(
    metric: &Metric,
    price: impl Fn(Point, Point) -> Result<Cost, Invalid>,
) -> Result<Vec<Vec<i64>>, Invalid> {
    let endless = || {
        unsolvable(
            "the metric has endlessly many points; list some with the kind `points`, \
             or as a `graph`, which double_coverage needs: a path stands for the line",
        )
    };
    let size = at_most(metric.size().ok_or_else(endless)?, MAX_POINTS, "points")?;
    let entry = |from, to| match price(Point::at(from), Point::at(to))? {
        price if price <= MAX_DISTANCE => Ok(price.millionths()),
        price => Err(Invalid::limit(format!(
            "the solver takes moves that cost at most {MAX_DISTANCE}, not {price}"
        ))),
    };
    (0..size).map(|from| (0..size).map(|to| entry(from, to)).collect()).collect()
}

/// The points of servers on a finite metric.
fn indices(servers: &[Point]) -> Result<Vec<u8>, Invalid> {
    at_most(servers.len(), MAX_SERVERS, "servers")?;
    Ok(servers.iter().map(|point| point.index() as u8).collect())
}

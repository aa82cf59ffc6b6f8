//! Clusters of requests that drift across a square of the plane, or a stretch of the line.
//!
//! There are as many clusters as servers, and some are far busier than others. Each lives for a
//! while, and then starts again somewhere else.

use serde_json::json;

use crate::games::k_server::KServer;
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Coins, Game, Invalid, Play, Setup, Sight, Stream,
};

/// The clusters' centres have coordinates from 0 to this.
const SIDE: i64 = 1000;
/// Along each axis, how far a request lies from its cluster's centre, and how far that then moves.
const SPREAD: i64 = 60;
const SPEED: i64 = 6;
/// A cluster is replaced after one in so many of its requests.
const LIFETIME: usize = 25;

pub(crate) const ENTRY: AdversaryEntry<KServer> = AdversaryEntry {
    info: AdversaryInfo {
        name: "clusters",
        summary: "Asks for points near k unequal clusters that drift, vanish and appear, between 0 and 1,000.",
        source: "folklore",
        adaptive: false,
        parameters: &[],
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "plane", "norm": "l2"}, "servers": [[250, 500], [750, 500]]}, "algorithm": "greedy", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, KServer>) -> Result<Box<dyn Adversary<KServer>>, Invalid> {
    if setup.game.metric.size().is_some() {
        return Err(Invalid::spec("the adversary clusters needs the line or the plane"));
    }
    let count = setup.game.servers.len();
    setup.budget.per_step("the adversary", 200.0 + 2.0 * count as f64)?;
    let weights = (1..=count).map(|rank| 1.0 / (rank * rank) as f64).collect();
    Ok(Box::new(Clusters { weights, clusters: Vec::new() }))
}

/// A cluster along one axis.
#[derive(Clone, Copy)]
struct Motion {
    centre: i64,
    velocity: i64,
}

/// A uniform choice from `-most` to `most`.
fn around(most: i64, coins: &mut Stream) -> i64 {
    coins.below(2 * most as usize + 1) as i64 - most
}

impl Motion {
    fn new(coins: &mut Stream) -> Self {
        Self { centre: SIDE / 2 + around(SIDE / 2, coins), velocity: around(SPEED, coins) }
    }

    fn next_coordinate(&mut self, coins: &mut Stream) -> i64 {
        if !(0..=SIDE).contains(&(self.centre + self.velocity)) {
            self.velocity = -self.velocity;
        }
        self.centre += self.velocity;
        self.centre + around(SPREAD, coins)
    }
}

#[derive(Clone)]
struct Clusters {
    weights: Vec<f64>,
    clusters: Vec<[Motion; 2]>,
}

impl Adversary<KServer> for Clusters {
    fn next(
        &mut self,
        sight: Sight<'_, KServer>,
        coins: &mut Stream,
    ) -> Result<Option<Play<KServer>>, Invalid> {
        self.clusters.resize_with(self.weights.len(), || [Motion::new(coins), Motion::new(coins)]);
        let cluster = &mut self.clusters[coins.weighted(&self.weights)];
        let [x, y] = cluster.each_mut().map(|axis| axis.next_coordinate(coins));
        if coins.below(LIFETIME) == 0 {
            *cluster = [Motion::new(coins), Motion::new(coins)];
        }
        let point = if sight.game.metric.is_line() { json!(x) } else { json!([x, y]) };
        Ok(Some(Play::Request(sight.game.parse_request(&point)?)))
    }
}

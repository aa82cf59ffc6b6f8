//! The best score within a number of steps: the most of online / max(offline, floor).
//!
//! For a trial score, a search by rounds finds the sequence that gains most over it; that
//! sequence's score is the next trial (Dinkelbach's method). Until the optimum reaches the floor,
//! the search has to keep its value beside the position.

use serde_json::Value;

use super::graph::{Graph, check_sums};
use super::positions;
use crate::games::{Cost, Invalid, brief};
use crate::solver::fraction::Fraction;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::AnyAlgorithm;
use crate::solver::model::instance::Instance;
use crate::solver::model::tables::Price;
use crate::solver::numbering::Numbering;
use crate::solver::rows::NONE;

/// The highest score there is, `online / denominator`, and a sequence that earns it.
#[derive(Clone, Debug)]
pub(crate) struct BestScore {
    pub online: Cost,
    /// The optimum of the whole sequence, or the floor if that is larger.
    pub denominator: Cost,
    /// Those after the ones already played, in wire form.
    pub requests: Vec<Value>,
}

/// The best of all sequences of at most `steps` requests that begin with those `played`. A floor of 0 counts as one millionth.
pub(crate) fn best_score(
    instance: &Instance,
    algorithm: &dyn AnyAlgorithm<'_>,
    played: &[Value],
    steps: u64,
    floor: Cost,
    meter: &mut Meter<'_>,
) -> Result<BestScore, Invalid> {
    if played.len() as u64 > steps {
        return Err(Invalid::request(format!("the match takes only {steps} requests")));
    }
    let graph = positions::explore(instance, algorithm, None, steps, meter)?.graph;
    check_sums(&graph.prices, steps)?;
    meter.stage("finding the best score");
    let floor = floor.millionths().max(1);
    let start = follow(instance, &graph, played)?;
    let left = steps - played.len() as u64;
    let (mut price, mut requests) = (Price { offline: start.1.offline.max(floor), ..start.1 }, Vec::new());
    loop {
        let mut search = Search::new(&graph, Fraction::new(price.online, price.offline), floor);
        let Some(better) = search.run(start, left, meter)? else { break };
        (price, requests) = better;
    }
    Ok(BestScore {
        online: Cost::from_millionths(price.online),
        denominator: Cost::from_millionths(price.offline),
        requests: instance.wire(&requests),
    })
}

/// The position after `requests`, and what they cost.
fn follow(instance: &Instance, graph: &Graph, requests: &[Value]) -> Result<(u32, Price), Invalid> {
    let (mut node, mut total, mut last) = (0, Price::default(), None);
    for written in requests {
        let request = instance.number(written).filter(|&request| instance.allows(last, request));
        let request =
            request.ok_or_else(|| Invalid::request(format!("{} is illegal here", brief(written))))?;
        let edge = graph.edges[node as usize][request];
        (node, total, last) = (edge.to, total + graph.prices[edge.price as usize], instance.after(request));
    }
    Ok((node, total))
}

/// The best sequence yet to a [`Slot`].
#[derive(Clone, Copy)]
struct Label {
    slot: u32,
    node: u32,
    total: Price,
    /// The sequence without its last request, as an index into the trail, and that request.
    origin: (u32, u8),
}

/// A position, and the optimum so far if that is below the floor.
#[derive(Clone, Copy)]
struct Slot {
    gain: i128,
    /// Where the next round may hold its label.
    place: u32,
}

struct Search<'g> {
    graph: &'g Graph,
    trial: Fraction,
    floor: i64,
    /// One for each position, and then those that `early` numbers.
    slots: Vec<Slot>,
    early: Numbering<(u32, i64)>,
    /// For each position, the sequence below the floor that cost the algorithm most.
    dearest: Vec<Price>,
    next: Vec<Label>,
}

impl<'g> Search<'g> {
    const UNREACHED: Slot = Slot { gain: i128::MIN, place: NONE };

    fn new(graph: &'g Graph, trial: Fraction, floor: i64) -> Self {
        let nodes = graph.edges.len();
        let (slots, dearest) =
            (vec![Self::UNREACHED; nodes + 1], vec![Price { online: -1, offline: 0 }; nodes]);
        Self {
            graph,
            trial,
            floor,
            slots,
            early: Numbering::starting_with((0, 0)),
            dearest,
            next: Vec::new(),
        }
    }

    /// The costs and requests of the sequence that gains most over the trial score, if any gains.
    fn run(
        &mut self,
        (node, total): (u32, Price),
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(Price, Vec<usize>)>, Invalid> {
        let (mut trail, mut best, mut most) = (Vec::new(), None, 0);
        let mut bytes = 0;
        self.offer(node, total, (NONE, 0));
        for taken in 0..=steps {
            let round = std::mem::take(&mut self.next);
            if round.is_empty() {
                break;
            }
            for label in round {
                let here = trail.len() as u32;
                trail.push(label.origin);
                if self.gain(label.total) > most {
                    (best, most) = (Some((here, label.total)), self.gain(label.total));
                }
                let edges = if taken < steps { &self.graph.edges[label.node as usize] } else { &[] };
                for (request, edge) in edges.iter().enumerate() {
                    let total = label.total + self.graph.prices[edge.price as usize];
                    self.offer(edge.to, total, (here, request as u8));
                }
                let needed = 8 * trail.len() + 128 * self.slots.len();
                meter.keep(needed - std::mem::replace(&mut bytes, needed))?;
                meter.work(edges.len() * if label.total.offline < self.floor { 20 } else { 6 })?;
            }
        }
        meter.release(bytes);
        Ok(best.map(|(end, total)| {
            let origins = std::iter::successors(Some(trail[end as usize]), |origin| {
                trail.get(origin.0 as usize).copied()
            });
            let mut requests = Vec::from_iter(origins.map(|(_, request)| usize::from(request)));
            requests.pop();
            requests.reverse();
            (Price { offline: total.offline.max(self.floor), ..total }, requests)
        }))
    }

    #[inline]
    fn gain(&self, total: Price) -> i128 {
        self.trial.excess(total.online, total.offline.max(self.floor))
    }

    /// Keeps a sequence for the next round, unless one that is no longer does as well.
    #[inline]
    fn offer(&mut self, node: u32, total: Price, origin: (u32, u8)) {
        let mut slot = node;
        if total.offline < self.floor {
            let dearest = &mut self.dearest[node as usize];
            if total.online <= dearest.online && total.offline >= dearest.offline {
                return;
            }
            if total.online >= dearest.online {
                *dearest = total;
            }
            slot = self.graph.edges.len() as u32 + self.early.number((node, total.offline));
            self.slots.resize(self.graph.edges.len() + self.early.keys.len(), Self::UNREACHED);
        }
        let (gain, label) = (self.gain(total), Label { slot, node, total, origin });
        let known = &mut self.slots[slot as usize];
        if gain <= known.gain {
            return;
        }
        known.gain = gain;
        match self.next.get_mut(known.place as usize).filter(|earlier| earlier.slot == slot) {
            Some(earlier) => *earlier = label,
            None => {
                known.place = self.next.len() as u32;
                self.next.push(label);
            }
        }
    }
}

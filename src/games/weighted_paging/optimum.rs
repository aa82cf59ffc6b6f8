//! The optimum is the k-server one: a slot is a server, and going to a page costs its weight.

use super::WeightedPaging;
use crate::games::k_server::engine::{self, Engine, Space};
use crate::games::paging::{Page, Service};
use crate::games::{Budget, Cost, Game, Invalid, Optimum, Side};

/// Where an empty slot stands. Going there is free, which keeps the triangle inequality.
const NOWHERE: Page = Page(u64::MAX);

impl Space for WeightedPaging {
    type Point = Page;

    #[inline]
    fn millionths(&self, from: Page, to: Page) -> i64 {
        if from == to || to == NOWHERE { 0 } else { self.weight(to).millionths() }
    }
}

/// The optimum's starting servers, charged for. Slots beyond the number of pages are of no use.
pub(super) fn empty_slots(game: &WeightedPaging, budget: &mut Budget<'_>) -> Result<Vec<Page>, Invalid> {
    let slots = game.offline_k.min(game.weights.len());
    engine::charge(budget, "the optimum", slots, game.weights.len() as f64, 1.0)?;
    Ok(vec![NOWHERE; slots])
}

impl Optimum<WeightedPaging> for Engine<Page> {
    fn push(&mut self, game: &WeightedPaging, request: &Page) -> Result<Cost, Invalid> {
        Engine::push(self, game, *request)?;
        self.cost()
    }
}

pub(super) fn schedule(
    game: &WeightedPaging,
    requests: &[Page],
    budget: &mut Budget<'_>,
) -> Result<Vec<Service>, Invalid> {
    let mut slots = empty_slots(game, budget)?;
    let plan = engine::plan(game, &slots, requests)?;
    // The plan may drop a page while there is room, or hold one twice. A real cache does
    // neither, so it keeps all that the plan holds and evicts only what the plan has dropped.
    let mut cache = game.start(Side::Offline);
    let serve = |(slot, &request): (usize, &Page)| {
        slots[slot] = request;
        let dropped = || cache.pages().find(|page| !slots.contains(page)).unwrap_or(request);
        let service = cache.on_demand(request, dropped);
        cache.apply(request, &service).map(|()| service)
    };
    plan.into_iter().zip(requests).map(serve).collect()
}

//! An algorithm of any finite game, with requests as numbers, so that the searches need no game type.

use std::rc::Rc;

use serde_json::Value;

use super::instance::{Instance, Last, unsolvable};
use super::runner::{Runner, append};
use crate::games::{Budget, Coins, Fields, Game, Invalid, Memory, Setup, Terms};

/// The work of copying and naming a small algorithm.
pub(super) const COPY_WORK: usize = 250;

pub(crate) type BoxedPlayer<'g> = Box<dyn Player<'g> + 'g>;

pub(crate) trait Player<'g> {
    fn fork(&self) -> BoxedPlayer<'g>;

    /// Serves a request and returns the cost, in millionths.
    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid>;

    /// See [`Runner::name`].
    fn name(&self, name: &mut Vec<u8>) -> Memory;

    /// The most work for one step of a copy.
    fn work(&self) -> usize;
}

/// Paging algorithms whose memory names pages and which never look at slots. Ignoring the slots
/// leaves up to k! times fewer states.
const BLIND_TO_SLOTS: [&str; 3] = ["lru", "fifo", "fwf"];

/// A fresh copy of the algorithm that a spec names as `written`, and whether it tosses coins.
pub(crate) fn player<'g, G: Game>(
    instance: &Instance,
    game: &'g G,
    terms: Terms,
    written: &Value,
    budget: &mut Budget<'_>,
) -> Result<(BoxedPlayer<'g>, bool), Invalid> {
    let name = Fields::name_of("algorithm", written, "name")?;
    let entry = G::ALGORITHMS.iter().find(|entry| entry.info.name == name);
    let entry = entry.ok_or_else(|| unsolvable(format!("the rule of the algorithm {name} is unknown")))?;
    let fields = Fields::named("algorithm", written, "name", entry.info.parameters)?;
    let before = budget.demand().step_work;
    let algorithm = (entry.build)(&mut Setup { game, terms, fields, algorithm: written, budget })?;
    let typed = Typed {
        runner: Runner::new(game, &*algorithm).ignoring_slots(BLIND_TO_SLOTS.contains(&name)),
        requests: instance.typed_requests(game)?.into(),
        work: COPY_WORK + (budget.demand().step_work - before) as usize,
    };
    Ok((Box::new(typed), entry.info.randomized))
}

/// Replaces `name` with all that decides the future of a deterministic algorithm.
///
/// `own` numbers the work function of its own resources, if it remembers that.
pub(super) fn full_name(
    player: &dyn Player<'_>,
    last: Last,
    own: Option<u32>,
    name: &mut Vec<u8>,
) -> Result<(), Invalid> {
    if let Memory::Unbounded(what) = player.name(name) {
        return Err(unsolvable(format!("the algorithm's memory is unbounded, since it keeps {what}")));
    }
    if let Some(last) = last {
        append(name, " after ", last.into());
    }
    if let Some(own) = own {
        append(name, " work function ", own.into());
    }
    Ok(())
}

pub(super) fn remembers_work_function(player: &dyn Player<'_>) -> bool {
    player.name(&mut Vec::new()) == Memory::WorkFunction
}

struct Typed<'g, G: Game> {
    runner: Runner<'g, G>,
    requests: Rc<[G::Request]>,
    work: usize,
}

impl<'g, G: Game> Player<'g> for Typed<'g, G> {
    fn fork(&self) -> BoxedPlayer<'g> {
        Box::new(Self { runner: self.runner.clone(), requests: Rc::clone(&self.requests), ..*self })
    }

    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid> {
        Ok(self.runner.serve(&self.requests[request], coins)?.millionths())
    }

    fn name(&self, name: &mut Vec<u8>) -> Memory {
        self.runner.name(name)
    }

    fn work(&self) -> usize {
        self.work
    }
}

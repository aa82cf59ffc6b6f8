//! A user's algorithm as an [`Algorithm`] of one game.

use std::any::{Any, TypeId};

use parking_lot::Mutex;
use serde_json::{Value, json};

use super::{Rule, UserAlgorithm, UserPager};
use crate::games::paging::{Cache, Page, Service};
use crate::games::{Ahead, Algorithm, Coins, Game, Invalid, Memory, Side, Terms, Turn};
use crate::referee::history::History;

pub(super) struct Adapter<G: Game> {
    /// Locked only to replay when `memory`, which takes `&self`, is the first to need it.
    instance: Mutex<Instance>,
    /// What it has done, where copies are made by replay. A new copy's instance lags behind this.
    past: Option<History<(G::Request, G::Action)>>,
    is_pager: bool,
}

struct Instance {
    /// Copying may not fail, so a copy that could not be made fails when it is used.
    algorithm: Result<Box<dyn UserAlgorithm>, Invalid>,
    served: u64,
    has_lookahead: bool,
}

impl<G: Game> Adapter<G> {
    pub(super) fn new(
        mut algorithm: Box<dyn UserAlgorithm>,
        served: u64,
        has_lookahead: bool,
    ) -> Result<Self, Invalid> {
        let is_pager = matches!(algorithm.rule(), Rule::Pager(_));
        if is_pager && TypeId::of::<G::State>() != TypeId::of::<Cache>() {
            return Err(not_paging::<G>());
        }
        let instance = Mutex::new(Instance { algorithm: Ok(algorithm), served, has_lookahead });
        Ok(Self { instance, past: None, is_pager })
    }

    /// Has no effect under lookahead, which a replay could not show.
    pub(super) fn copy_by_replay(&mut self) {
        self.past = (!self.instance.get_mut().has_lookahead).then(History::new);
    }
}

impl<G: Game> Clone for Adapter<G> {
    fn clone(&self) -> Self {
        let instance = self.instance.lock();
        let served = if self.past.is_some() { 0 } else { instance.served };
        let algorithm = match &instance.algorithm {
            Ok(algorithm) if served == 0 => algorithm.restart(),
            Ok(algorithm) => algorithm.copy(),
            Err(invalid) => Err(invalid.clone()),
        };
        let instance = Mutex::new(Instance { algorithm, served, has_lookahead: instance.has_lookahead });
        Self { instance, past: self.past.clone(), is_pager: self.is_pager }
    }
}

impl<G: Game> Algorithm<G> for Adapter<G> {
    fn serve(&mut self, turn: Turn<'_, G>, _: &mut dyn Coins) -> Result<G::Action, Invalid> {
        let instance = self.instance.get_mut();
        let Some(past) = &mut self.past else { return instance.serve(&turn) };
        instance.catch_up(turn.game, past);
        let action = instance.serve(&turn)?;
        past.push((turn.request.clone(), action.clone()));
        Ok(action)
    }

    fn bound(&self, _: &G, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, game: &G, _: &G::State) -> Memory {
        let mut instance = self.instance.lock();
        if let Some(past) = &self.past {
            instance.catch_up(game, past);
        }
        match instance.algorithm.as_ref().ok().and_then(|algorithm| algorithm.key()) {
            Some(key) => Memory::Finite(vec![key]),
            None => Memory::Unbounded("a state that cannot be read"),
        }
    }

    /// A pager is never told of slots.
    fn ignores_slots(&self) -> bool {
        self.is_pager
    }
}

impl Instance {
    #[inline]
    fn serve<G: Game>(&mut self, turn: &Turn<'_, G>) -> Result<G::Action, Invalid> {
        let algorithm = self.algorithm.as_mut().map_err(|invalid| invalid.clone())?;
        self.served += 1;
        let step = self.served;
        let mut ask = || {
            if self.has_lookahead {
                algorithm.look_ahead(turn.ahead.iter().map(|request| json!(request)).collect())?;
            }
            match algorithm.rule() {
                Rule::Pager(pager) => serve_page(pager, turn),
                Rule::General(player) => {
                    let request = if G::HIDES_REQUESTS { Value::Null } else { json!(turn.request) };
                    let action = player.serve(step, request, &|| json!(turn.state))?;
                    turn.game.parse_blind_action(turn.state, turn.request, &action)
                }
            }
        };
        ask().map_err(|invalid| invalid.at(format_args!("step {step}")))
    }

    /// Brings a restarted instance to the end of `past`, or else keeps why that failed.
    fn catch_up<G: Game>(&mut self, game: &G, past: &History<(G::Request, G::Action)>) {
        if self.algorithm.is_err() || self.served >= past.len() as u64 {
            return;
        }
        let (mut state, ahead) = (game.start(Side::Online), &Ahead::default());
        let replayed = past.since(0).try_for_each(|(request, action)| {
            if self.serve(&Turn { game, state: &state, request, ahead })? != *action {
                return Err(Invalid::action(format!(
                    "step {}: after a restart, the algorithm answers the same requests differently; \
                     one that cannot be copied must not be random, nor share state between instances",
                    self.served
                )));
            }
            game.apply(&mut state, request, action).map(drop)
        });
        if let Err(invalid) = replayed {
            self.algorithm = Err(invalid);
        }
    }
}

/// Both paging games have the same types, so the casts succeed for them and cost nothing.
#[inline]
fn serve_page<G: Game>(pager: &mut dyn UserPager, turn: &Turn<'_, G>) -> Result<G::Action, Invalid> {
    let cache: &Cache = (turn.state as &dyn Any).downcast_ref().ok_or_else(not_paging::<G>)?;
    let page: Page = *(turn.request as &dyn Any).downcast_ref().ok_or_else(not_paging::<G>)?;
    let service = if cache.contains(page) {
        pager.hit(page.0)?;
        Service::hit()
    } else if cache.is_full() {
        let victim = Page(pager.evict(page.0)?);
        if !cache.contains(victim) {
            let which = if victim == page { "the requested page" } else { "not in the cache" };
            return Err(Invalid::action(format!("evict({page}) returned {victim}, which is {which}")));
        }
        pager.load(page.0)?;
        Service::replace(victim)
    } else {
        pager.load(page.0)?;
        Service::load()
    };
    (&mut Some(service) as &mut dyn Any).downcast_mut().and_then(Option::take).ok_or_else(not_paging::<G>)
}

#[cold]
fn not_paging<G: Game>() -> Invalid {
    Invalid::spec(format!("a Pager plays only the paging games; for {}, write an Algorithm", G::INFO.kind))
}

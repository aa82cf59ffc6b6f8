//! A position in the search, and the ways to pick its next request.

use super::dice::Dice;
use super::effort::Meter;
use super::instance::{Instance, Stage};
use super::position::{Position, Request};
use super::recency::{Rank, Recency};
use crate::games::Invalid;

/// A request, described by the position. It is *held* if it would cost the algorithm nothing, and
/// otherwise *lacked*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pick {
    /// The held request with so many more recent ones before it; -1 is the least recent.
    Held(i32),
    /// The same among the lacked ones.
    Lacked(i32),
    /// The cheapest of so many most recent lacked ones.
    Cheapest(u32),
    Dearest(u32),
    Fixed(Request),
}

impl Pick {
    /// The lacked request that the optimum is most likely to hold.
    pub(super) const CRUEL: Self = Self::Lacked(0);

    pub(super) fn random(choices: usize, dice: &mut Dice) -> Self {
        let place =
            if dice.chance(0.6) { dice.magnitude(1, choices.min(8)) - 1 } else { dice.below(choices) };
        let place = if dice.chance(0.25) { -1 - place as i32 } else { place as i32 };
        match dice.below(20) {
            0..7 => Self::Held(place),
            7..13 => Self::Lacked(place),
            13..16 => Self::CRUEL,
            16..18 => Self::Fixed(dice.below(choices) as Request),
            18 => Self::Cheapest(dice.magnitude(2, choices) as u32),
            _ => Self::Dearest(dice.magnitude(2, choices) as u32),
        }
    }
}

pub(super) struct Node {
    pub position: Box<dyn Position>,
    pub recency: Recency,
}

impl Node {
    pub(super) fn start(instance: &Instance) -> Self {
        Self { position: instance.start(Stage::Search, 0), recency: Recency::new(instance.choices) }
    }

    pub(super) fn fork(&self, instance: &Instance, meter: &mut Meter<'_>) -> Self {
        meter.add(1 + if instance.replays { self.position.totals().steps } else { 0 });
        Self { position: self.position.fork(), recency: self.recency.clone() }
    }

    #[inline]
    pub(super) fn play(&mut self, rank: Rank, meter: &mut Meter<'_>) -> Result<(), Invalid> {
        meter.add(self.position.play(self.recency.take(rank))?);
        Ok(())
    }

    pub(super) fn play_all(&mut self, ranks: &[Rank], meter: &mut Meter<'_>) -> Result<(), Invalid> {
        ranks.iter().try_for_each(|&rank| self.play(rank, meter))
    }

    /// Whether the request of this rank is allowed and lacked.
    pub(super) fn lacks(&self, rank: usize) -> bool {
        let request = self.recency.order()[rank];
        self.position.price(request) > 0 && self.position.allows(request)
    }

    /// The rank of the request that `pick` describes; if there is none, of the least recent one allowed.
    pub(super) fn rank(&self, pick: Pick) -> Rank {
        let (order, position) = (self.recency.order(), &*self.position);
        let allowed = |rank: &usize| position.allows(order[*rank]);
        let price = |rank: &usize| position.price(order[*rank]);
        // Under lookahead, the latest requests look lacked only because they are yet to be served.
        let served = position.waiting().min(order.len() / 2);
        let lacked = (served..order.len()).filter(|&rank| self.lacks(rank));
        let found = match pick {
            Pick::CRUEL if position.is_free_for_rival(0).is_some() => {
                let is_free = |rank: &usize| position.is_free_for_rival(order[*rank]) == Some(true);
                lacked.clone().find(is_free).or_else(|| nth(lacked, 0))
            }
            Pick::Lacked(place) => nth(lacked, place),
            Pick::Held(place) => {
                nth((0..order.len()).filter(|rank| price(rank) == 0 && allowed(rank)), place)
            }
            Pick::Cheapest(count) => lacked.take(count as usize).min_by_key(price),
            Pick::Dearest(count) => lacked.take(count as usize).min_by_key(|rank| -price(rank)),
            Pick::Fixed(request) => Some(self.recency.rank_of(request) as usize).filter(allowed),
        };
        found.or_else(|| (0..order.len()).rfind(allowed)).unwrap_or(0) as Rank
    }
}

/// The item at `place`, counted from the back if negative, and going round if there are too few.
fn nth(mut items: impl DoubleEndedIterator<Item = usize> + Clone, place: i32) -> Option<usize> {
    let mut again = items.clone();
    let found = if place < 0 { items.nth_back(!place as usize) } else { items.nth(place as usize) };
    found.or_else(|| {
        let count = again.clone().count() as i32;
        again.nth(place.checked_rem_euclid(count)? as usize)
    })
}

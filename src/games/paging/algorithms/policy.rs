//! What most paging algorithms share: they evict one page, and only when they must.

use crate::games::paging::{Cache, Paging, Service};
use crate::games::{Algorithm, Coins, Invalid, Memory, ModelKind, Pattern, Setup, Terms, Turn};

/// A replacement rule. Exactly one of `hit`, `load` and `replace` is called for each request.
pub(super) trait Policy: Clone + Send + Sync + 'static {
    /// The requested page is in `slot`.
    fn hit(&mut self, _slot: usize, _turn: &Turn<'_, Paging>, _coins: &mut dyn Coins) {}

    /// The requested page goes to `slot`, the first free one.
    fn load(&mut self, _slot: usize, _turn: &Turn<'_, Paging>, _coins: &mut dyn Coins) {}

    /// The cache is full. Chooses the slot that the requested page takes.
    fn replace(&mut self, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize;

    /// See [`Algorithm::bound`].
    fn bound(&self, _game: &Paging, _terms: Terms) -> Option<f64> {
        None
    }

    /// See [`Algorithm::memory`].
    fn memory(&self, cache: &Cache) -> Memory;

    /// See [`Algorithm::pattern`].
    fn pattern(&self, _cache: &Cache) -> Option<Pattern> {
        None
    }

    /// See [`Algorithm::ignores_slots`].
    fn ignores_slots(&self) -> bool {
        false
    }

    /// See [`Algorithm::leaves_coins_alone`].
    fn leaves_coins_alone(&self) -> bool {
        false
    }
}

impl<P: Policy> Algorithm<Paging> for P {
    #[inline]
    fn serve(&mut self, turn: Turn<'_, Paging>, coins: &mut dyn Coins) -> Result<Service, Invalid> {
        let cache = turn.state;
        Ok(if let Some(slot) = cache.slot_of(*turn.request) {
            self.hit(slot, &turn, coins);
            Service::hit()
        } else if cache.is_full() {
            Service::replace(cache.page_in(self.replace(&turn, coins)))
        } else {
            self.load(cache.len(), &turn, coins);
            Service::load()
        })
    }

    fn bound(&self, game: &Paging, terms: Terms) -> Option<f64> {
        Policy::bound(self, game, terms)
    }

    fn memory(&self, _: &Paging, cache: &Cache) -> Memory {
        Policy::memory(self, cache)
    }

    fn pattern(&self, _: &Paging, cache: &Cache) -> Option<Pattern> {
        Policy::pattern(self, cache)
    }

    fn ignores_slots(&self) -> bool {
        Policy::ignores_slots(self)
    }

    fn leaves_coins_alone(&self) -> bool {
        Policy::leaves_coins_alone(self)
    }
}

pub(super) type Built = Result<Box<dyn Algorithm<Paging>>, Invalid>;

/// What an algorithm asks of the match's budget.
pub(super) struct Needs {
    /// For each cached page.
    pub bytes_a_page: f64,
    pub work_a_step: f64,
}

/// Charges what `algorithm` needs, and boxes it.
pub(super) fn charged(
    setup: &mut Setup<'_, '_, Paging>,
    needs: Needs,
    algorithm: impl Algorithm<Paging> + 'static,
) -> Built {
    setup.budget.memory("the algorithm", needs.bytes_a_page * setup.game.most_cached(setup.budget))?;
    setup.budget.per_step("the algorithm", needs.work_a_step)?;
    Ok(Box::new(algorithm))
}

/// A memory that tells apart the same states as `pattern`.
pub(super) fn memory_of(pattern: Pattern) -> Memory {
    let Pattern { items, rest } = pattern;
    Memory::Finite([&[items.len() as u64], items.as_slice(), &rest].concat())
}

/// The pages in `slots`, in that order.
pub(super) fn in_order(cache: &Cache, slots: impl IntoIterator<Item = usize>) -> Vec<u64> {
    slots.into_iter().map(|slot| cache.page_in(slot).0).collect()
}

/// The pages in `slots`, as a set.
pub(super) fn as_set(cache: &Cache, slots: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut pages = in_order(cache, slots);
    pages.sort_unstable();
    pages
}

/// The slots once around, starting at `hand`.
pub(super) fn around(cache: &Cache, hand: usize) -> impl Iterator<Item = usize> {
    (hand..cache.len()).chain(0..hand)
}

/// Whether the adversary must serve each request before it sees the coins for the later ones.
pub(super) fn has_no_hindsight(terms: Terms) -> bool {
    terms.model.is_blind() || terms.model == ModelKind::AdaptiveOnline
}

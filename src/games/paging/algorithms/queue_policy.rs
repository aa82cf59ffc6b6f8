//! What the policies that keep their pages in [`Queues`](super::queues::Queues) share.

use super::policy::{Built, memory_of};
use crate::games::paging::{Cache, Page, Paging, Service};
use crate::games::{Algorithm, Coins, Invalid, Memory, Pattern, Setup, Terms, Turn, brief};

/// Bytes for each page or ghost: its place in the index and in two lists, with the slack of growing arrays.
const BYTES_A_PAGE: f64 = 90.0;

/// A deterministic policy that follows the cached pages by itself, and never looks at their slots.
pub(super) trait QueuePolicy: Clone + Send + Sync + 'static {
    /// Whether it would fare the same if the pages had other numbers.
    const TREATS_PAGES_ALIKE: bool = true;

    fn serve(&mut self, request: Page, is_full: bool) -> Service;

    /// The most pages and ghosts that it follows in a cache of `k`.
    fn most_followed(&self, k: usize) -> usize;

    /// All that decides its future.
    fn state(&self) -> Pattern;

    /// See [`Algorithm::bound`].
    fn bound(&self) -> Option<f64> {
        None
    }
}

#[derive(Clone)]
struct Queued<P>(P);

impl<P: QueuePolicy> Algorithm<Paging> for Queued<P> {
    fn serve(&mut self, turn: Turn<'_, Paging>, _: &mut dyn Coins) -> Result<Service, Invalid> {
        Ok(self.0.serve(*turn.request, turn.state.is_full()))
    }

    fn bound(&self, _: &Paging, _: Terms) -> Option<f64> {
        self.0.bound()
    }

    fn memory(&self, _: &Paging, _: &Cache) -> Memory {
        memory_of(self.0.state())
    }

    fn pattern(&self, _: &Paging, _: &Cache) -> Option<Pattern> {
        P::TREATS_PAGES_ALIKE.then(|| self.0.state())
    }

    fn ignores_slots(&self) -> bool {
        true
    }
}

/// Charges what `policy` needs, and makes it an algorithm.
pub(super) fn queued(setup: &mut Setup<'_, '_, Paging>, policy: impl QueuePolicy) -> Built {
    let followed = setup.game.most_pages(setup.budget).min(policy.most_followed(setup.game.k) as f64);
    setup.budget.memory("the algorithm", BYTES_A_PAGE * followed)?;
    setup.budget.per_step("the algorithm", 50.0)?;
    Ok(Box::new(Queued(policy)))
}

/// The size of a queue, which the parameter `name` gives as a share of k: rounded down, and at least 1.
pub(super) fn queue_size(setup: &Setup<'_, '_, Paging>, name: &str, usual: f64) -> Result<usize, Invalid> {
    let share = setup.fields.optional(name, |value| {
        let share = value.as_f64().filter(|share| (0.0..=1.0).contains(share));
        share.ok_or_else(|| format!("must be a share of k from 0 to 1, not {}", brief(value)))
    })?;
    // In whole millionths, since 0.29 times 100 is just under 29 in floating point.
    let millionths = (share.unwrap_or(usual) * 1e6).round() as u64;
    Ok((millionths * setup.game.k as u64 / 1_000_000).max(1) as usize)
}

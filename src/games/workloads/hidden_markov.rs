//! A hidden Markov chain: each state has a few pages of its own, and only the pages are seen.
//!
//! The states lie on a ring. After a request the chain stays, moves on round the ring, or now and
//! then takes its state's shortcut. The shortcuts are a permutation, so all states are equally common.

use super::pages::{Cached, page_count};
use crate::games::paging::Page;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Coins, Invalid, Play, Setup, Sight, Stream};

const PAGES_PER_STATE: usize = 3;
/// The probabilities of staying, of the next state on the ring, and of the shortcut.
const MOVES: [f64; 3] = [0.6, 0.3, 0.1];

pub(crate) const fn entry<G: Cached>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "hidden_markov",
            summary: "Follows a hidden Markov chain, drawn from the seed, whose k states have three pages each.",
            source: "after Karlin, Phillips and Raghavan (1992)",
            adaptive: false,
            parameters: &[],
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Cached>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    let states = setup.game.cache_size();
    let pages = page_count(setup, "hidden_markov", PAGES_PER_STATE * states)?;
    setup.budget.memory("the adversary", 32.0 * states as f64)?;
    Ok(Box::new(HiddenMarkov { states, pages, emitted: Vec::new(), shortcuts: Vec::new(), state: 0 }))
}

#[derive(Clone)]
struct HiddenMarkov {
    states: usize,
    pages: usize,
    /// The pages of one state after another.
    emitted: Vec<usize>,
    shortcuts: Vec<usize>,
    state: usize,
}

/// The numbers below `count` in a random order.
fn shuffled(count: usize, coins: &mut Stream) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    (1..count).for_each(|last| order.swap(last, coins.below(last + 1)));
    order
}

impl<G: Cached> Adversary<G> for HiddenMarkov {
    fn next(&mut self, _: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        if self.emitted.is_empty() {
            self.emitted = shuffled(PAGES_PER_STATE * self.states, coins);
            self.shortcuts = shuffled(self.states, coins);
        }
        let targets = [self.state, (self.state + 1) % self.states, self.shortcuts[self.state]];
        self.state = targets[coins.weighted(&MOVES)];
        let page = self.emitted[PAGES_PER_STATE * self.state + coins.below(PAGES_PER_STATE)];
        Ok(Some(Play::Request(Page((page % self.pages) as u64))))
    }
}

//! Three kinds of traffic that share a cache, in short bursts: popular pages, a loop and a scan.

use super::pages::{Cached, page_count, random_pages};
use crate::games::paging::Page;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Coins, Invalid, Play, Setup, Sight, Stream};

/// The bursts of one round. Fixed shares keep one match about as hard as the next.
const ROUND: [Source; 5] = [Source::Popular, Source::Loop, Source::Popular, Source::Loop, Source::Scan];
const LONGEST_BURST: usize = 8;
/// One in so many requests for a popular page first hands its rank to another page.
const DRIFT: usize = 50;
/// A loop is replaced after so many passes.
const PASSES: usize = 6;

pub(crate) const fn entry<G: Cached>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "mixture",
            summary: "Mixes popular pages, a loop about as long as the cache, and a scan, all drawn from the seed.",
            source: "folklore",
            adaptive: false,
            parameters: &[],
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Cached>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    let k = setup.game.cache_size();
    let pages = page_count(setup, "mixture", 50 * k)?;
    setup.budget.memory("the adversary", 48.0 * k as f64)?;
    setup.budget.per_step("the adversary", 4.0 * k as f64)?;
    let weights = (1..=2 * k).map(|rank| 1.0 / rank as f64).collect();
    Ok(Box::new(Mixture { k, pages, weights, ..Mixture::default() }))
}

#[derive(Clone, Copy)]
enum Source {
    Popular,
    Loop,
    Scan,
}

#[derive(Clone, Default)]
struct Mixture {
    k: usize,
    pages: usize,
    /// The popular pages by rank, and each rank's weight.
    popular: Vec<usize>,
    weights: Vec<f64>,
    /// The loop's pages, and how many requests it has made.
    cycle: Vec<usize>,
    looped: usize,
    scanned: usize,
    bursts: usize,
    left_in_burst: usize,
}

impl Mixture {
    fn next_page(&mut self, coins: &mut Stream) -> usize {
        if self.popular.is_empty() {
            self.popular = random_pages(self.weights.len(), self.pages, coins);
            self.scanned = coins.below(self.pages);
        }
        if self.left_in_burst == 0 {
            (self.bursts, self.left_in_burst) = (self.bursts + 1, 1 + coins.below(LONGEST_BURST));
        }
        self.left_in_burst -= 1;
        match ROUND[self.bursts % ROUND.len()] {
            Source::Popular => {
                let rank = coins.weighted(&self.weights);
                if coins.below(DRIFT) == 0 {
                    self.popular[rank] = coins.below(self.pages);
                }
                self.popular[rank]
            }
            Source::Loop => {
                if self.looped == PASSES * self.cycle.len() {
                    let length = self.k - self.k / 4 + coins.below(self.k / 2 + 1);
                    (self.cycle, self.looped) = (random_pages(length, self.pages, coins), 0);
                }
                self.looped += 1;
                self.cycle[self.looped % self.cycle.len()]
            }
            Source::Scan => {
                self.scanned = (self.scanned + 1) % self.pages;
                self.scanned
            }
        }
    }
}

impl<G: Cached> Adversary<G> for Mixture {
    fn next(&mut self, _: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        Ok(Some(Play::Request(Page(self.next_page(coins) as u64))))
    }
}

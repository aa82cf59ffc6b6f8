//! Approximate counts of recent requests, in a counting Bloom filter (Einziger, Friedman and Manes).
//!
//! A page hashes to several counters. A request raises them all, and the page's count is the least of
//! them. Every so many requests, a *sample*, all counters are halved.

use crate::games::paging::Page;

/// Together with the counters a page, this is libCacheSim's filter: the best shape for confusing
/// one page in a thousand with others while it holds no more pages than the cache.
const HASHES: usize = 10;
pub(super) const COUNTERS_A_PAGE: f64 = 14.4;

/// The requests in a sample, for each page that the cache holds, as in libCacheSim.
const SAMPLE_A_PAGE: u64 = 32;

#[derive(Clone)]
pub(super) struct Sketch {
    counters: Vec<u8>,
    sample: u64,
    /// Requests since the counters were halved.
    requests: u64,
}

impl Sketch {
    /// For a cache of so many `pages`.
    pub(super) fn new(pages: usize) -> Self {
        let counters = vec![0; (COUNTERS_A_PAGE * pages as f64).ceil() as usize];
        Self { counters, sample: SAMPLE_A_PAGE * pages as u64, requests: 0 }
    }

    /// The counters of `page`. The hash is fixed, so that a match replays the same everywhere.
    #[inline]
    fn places(&self, page: Page) -> [usize; HASHES] {
        // One round of SplitMix64 gives a start, and its halves swapped give a stride.
        let mut hash = page.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        hash = (hash ^ hash >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        hash = (hash ^ hash >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        hash ^= hash >> 31;
        std::array::from_fn(|nth| {
            let fraction = hash.wrapping_add(hash.rotate_left(32).wrapping_mul(nth as u64));
            ((u128::from(fraction) * self.counters.len() as u128) >> 64) as usize
        })
    }

    #[inline]
    pub(super) fn count(&self, page: Page) -> u8 {
        self.places(page).into_iter().fold(u8::MAX, |least, place| least.min(self.counters[place]))
    }

    #[inline]
    pub(super) fn record(&mut self, page: Page) {
        for place in self.places(page) {
            self.counters[place] = self.counters[place].saturating_add(1);
        }
        self.requests += 1;
        if self.requests == self.sample {
            self.requests = 0;
            self.counters.iter_mut().for_each(|counter| *counter /= 2);
        }
    }

    /// Its whole state, eight counters to a word.
    pub(super) fn words(&self) -> impl Iterator<Item = u64> + '_ {
        let pack = |eight: &[u8]| eight.iter().fold(0, |word, &counter| word << 8 | u64::from(counter));
        self.counters.chunks(8).map(pack).chain([self.requests])
    }
}

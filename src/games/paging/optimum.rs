//! The optimum, online. It equals Belady's count on every prefix.
//!
//! Up to h boundary times cut the pages, by their latest requests, into the layers of the work
//! function (Koutsoupias and Papadimitriou). A request hits if its page is in a layer, and that
//! layer merges into the one before. Otherwise it misses, and the newest layer merges instead.
//! Either way the request opens a new layer.

use foldhash::HashMap;

use super::bit_tree::BitTree;
use super::{Page, Paging};
use crate::games::{Cost, Invalid, Optimum};

pub(crate) struct Boundaries {
    /// How many more boundaries there may be.
    spare: usize,
    boundaries: BitTree,
    /// When each page was last requested.
    latest: HashMap<Page, usize>,
    now: usize,
    /// When the times run out and are renumbered.
    end: usize,
    misses: Cost,
}

impl Boundaries {
    pub(super) fn new(capacity: usize) -> Self {
        let (boundaries, latest) = (BitTree::new(0, 1), HashMap::default());
        Self { spare: capacity, boundaries, latest, now: 0, end: 0, misses: Cost::ZERO }
    }

    /// Renames each time to the number of its layer, and forgets the pages in none, which can no
    /// longer hit. Memory so follows the pages that matter, never the length of the match.
    #[cold]
    fn renumber(&mut self) {
        let layers = {
            let count = self.boundaries.counter();
            self.latest.retain(|_, time| count(*time).checked_sub(1).map(|layer| *time = layer).is_some());
            count(self.now.saturating_sub(1))
        };
        self.now = layers;
        self.end = layers + 64 + self.latest.capacity().max(2 * self.latest.len());
        self.boundaries = BitTree::new(layers, self.end);
    }
}

impl Optimum<Paging> for Boundaries {
    #[inline]
    fn push(&mut self, _: &Paging, request: &Page) -> Result<Cost, Invalid> {
        if self.now == self.end {
            self.renumber();
        }
        let previous = self.latest.insert(*request, self.now);
        if let Some(boundary) = previous.and_then(|time| self.boundaries.at_most(time)) {
            self.boundaries.remove(boundary);
        } else {
            self.misses = self.misses.plus(Cost::ONE)?;
            match self.spare.checked_sub(1) {
                Some(spare) => self.spare = spare,
                None => self.boundaries.remove(self.now - 1),
            }
        }
        self.boundaries.insert(self.now);
        self.now += 1;
        Ok(self.misses)
    }
}

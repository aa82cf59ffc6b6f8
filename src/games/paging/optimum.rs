//! The optimum, online. It equals Belady's count on every prefix.
//!
//! Up to h boundary times cut the pages, by their latest requests, into the layers of the work
//! function (Koutsoupias and Papadimitriou). A request hits if its page is in a layer, and that
//! layer merges into the one before. Otherwise it misses, and the newest layer merges instead.
//! Either way the request opens a new layer.

use super::bit_tree::BitTree;
use super::page_index::PageIndex;
use super::{MAX_K, Page, Paging};
use crate::games::{Cost, Invalid, Optimum};

#[derive(Clone)]
pub(crate) struct Boundaries {
    /// How many more boundaries there may be.
    spare: usize,
    /// The boundaries but for the newest, which is always `now`.
    older: BitTree,
    /// Each page is noted with the time of its latest request.
    pages: PageIndex,
    /// The time of the latest request. Time 0 comes before every boundary.
    now: usize,
    /// When the times run out and are renumbered.
    end: usize,
    misses: Cost,
}

impl Boundaries {
    pub(super) fn new(capacity: usize) -> Self {
        let (older, pages) = (BitTree::new(0..0, 1), PageIndex::default());
        Self { spare: capacity, older, pages, now: 0, end: 0, misses: Cost::ZERO }
    }

    /// Renames each time to the number of its layer, and forgets the pages in none, which can no
    /// longer hit. Memory so follows the pages that matter, never the length of the match.
    #[cold]
    fn renumber(&mut self) -> Result<(), Invalid> {
        self.keep_newest();
        {
            let layer = self.older.counter();
            self.pages.retain(|time| {
                *time = layer(*time as usize) as u32;
                *time > 0
            });
            self.now = layer(self.now);
        }
        if self.pages.len() as u64 > MAX_K {
            return Err(Invalid::limit(format!("the optimum would have to follow more than {MAX_K} pages")));
        }
        self.end = self.now + 64 + 2 * self.pages.len();
        self.older = BitTree::new(1..self.now, self.end + 1);
        Ok(())
    }

    #[inline]
    fn keep_newest(&mut self) {
        if self.now > 0 {
            self.older.insert(self.now);
        }
    }
}

impl Optimum<Paging> for Boundaries {
    #[inline]
    fn push(&mut self, _: &Paging, request: &Page) -> Result<Cost, Invalid> {
        if self.now == self.end {
            self.renumber()?;
        }
        let next = self.now as u32 + 1;
        let boundary = if let Some(place) = self.pages.find(*request) {
            let latest = self.pages.note(place);
            if *latest as usize == self.now {
                return Ok(self.misses);
            }
            self.older.at_most(std::mem::replace(latest, next) as usize)
        } else {
            let place = self.pages.push(*request);
            *self.pages.note(place) = next;
            None
        };
        if let Some(boundary) = boundary {
            self.older.remove(boundary);
            self.keep_newest();
        } else {
            self.misses = self.misses.plus(Cost::ONE)?;
            if self.spare > 0 {
                self.spare -= 1;
                self.keep_newest();
            }
        }
        self.now += 1;
        Ok(self.misses)
    }
}

//! The slots of a cache in order of use.

use super::{Cache, Page, Service};

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    older: u32,
    newer: u32,
}

/// A ring of slots, oldest first. Slot s is at index s + 1, and index 0 joins the two ends.
#[derive(Clone, Debug)]
pub(crate) struct Recency(Vec<Link>);

impl Default for Recency {
    fn default() -> Self {
        Self(vec![Link::default()])
    }
}

impl Recency {
    /// Serves `request` as LRU does.
    #[inline]
    pub(crate) fn serve(&mut self, cache: &Cache, request: Page) -> Service {
        let (slot, service) = match cache.slot_of(request) {
            Some(slot) => (slot, Service::hit()),
            None if cache.is_full() => (self.oldest(), Service::replace(cache.page_in(self.oldest()))),
            None => (cache.len(), Service::load()),
        };
        self.touch(slot);
        service
    }

    /// Makes `slot` the newest. It is a known slot, or the next one.
    #[inline]
    pub(crate) fn touch(&mut self, slot: usize) {
        let at = slot + 1;
        if let Some(&Link { older, newer }) = self.0.get(at) {
            self.0[older as usize].newer = newer;
            self.0[newer as usize].older = older;
        } else {
            self.add();
        }
        let newest = std::mem::replace(&mut self.0[0].older, at as u32);
        self.0[newest as usize].newer = at as u32;
        self.0[at] = Link { older: newest, newer: 0 };
    }

    #[cold]
    fn add(&mut self) {
        self.0.push(Link::default());
    }

    /// The least recent slot, of which there is one.
    #[inline]
    pub(crate) fn oldest(&self) -> usize {
        self.0[0].newer as usize - 1
    }

    /// The slot that comes after `slot`.
    pub(crate) fn newer(&self, slot: usize) -> Option<usize> {
        (self.0[slot + 1].newer as usize).checked_sub(1)
    }

    /// The slots, least recent first.
    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors((self.0[0].newer as usize).checked_sub(1), |&slot| self.newer(slot))
    }

    /// The cached pages, least recent first.
    pub(crate) fn words(&self, cache: &Cache) -> Vec<u64> {
        self.slots().map(|slot| cache.page_in(slot).0).collect()
    }
}

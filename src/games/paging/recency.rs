//! The slots of a cache in order of use.

use super::lists::Lists;
use super::{Cache, Page, Service};

#[derive(Clone, Debug, Default)]
pub(crate) struct Recency(Lists<1>);

impl Recency {
    /// Serves `request` as LRU does.
    #[inline(always)]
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
        self.0.remove(slot);
        self.0.push(0, slot);
    }

    /// The least recent slot, of which there is one.
    #[inline]
    pub(crate) fn oldest(&self) -> usize {
        self.0.oldest(0).unwrap_or(0)
    }

    /// The slot that comes after `slot`.
    pub(crate) fn newer(&self, slot: usize) -> Option<usize> {
        self.0.newer(slot)
    }

    /// The slots, least recent first.
    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.items(0)
    }

    /// The cached pages, least recent first.
    pub(crate) fn words(&self, cache: &Cache) -> Vec<u64> {
        self.slots().map(|slot| cache.page_in(slot).0).collect()
    }
}

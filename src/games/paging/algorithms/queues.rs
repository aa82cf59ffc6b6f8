//! Pages in several queues, with one index over all of them.
//!
//! A policy can keep the names of pages that it has evicted, its *ghosts*, in a queue like any other.

use crate::games::Pattern;
use crate::games::paging::Page;
use crate::games::paging::lists::Lists;
use crate::games::paging::page_index::PageIndex;

/// The number that a page has for as long as it stays in the queues.
pub(super) type Entry = usize;

/// `N` queues, each from oldest to newest. A page is in at most one.
#[derive(Clone)]
pub(super) struct Queues<const N: usize> {
    index: PageIndex,
    lists: Lists<N>,
    lengths: [usize; N],
    tags: Vec<Tag>,
    /// The entries of removed pages, for the next pages to take.
    free: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Tag {
    queue: u8,
    mark: u8,
}

impl<const N: usize> Default for Queues<N> {
    fn default() -> Self {
        let (index, lists, tags, free) = Default::default();
        Self { index, lists, lengths: [0; N], tags, free }
    }
}

impl<const N: usize> Queues<N> {
    /// The entry of `page` and its queue.
    #[inline]
    pub(super) fn find(&self, page: Page) -> Option<(Entry, usize)> {
        self.index.find(page).map(|entry| (entry, self.queue_of(entry)))
    }

    #[inline]
    pub(super) fn queue_of(&self, entry: Entry) -> usize {
        self.tags[entry].queue.into()
    }

    #[inline]
    pub(super) fn page(&self, entry: Entry) -> Page {
        self.index.page(entry)
    }

    /// A byte for the policy's own use. A page is added with 0.
    #[inline]
    pub(super) fn mark(&self, entry: Entry) -> u8 {
        self.tags[entry].mark
    }

    #[inline]
    pub(super) fn set_mark(&mut self, entry: Entry, mark: u8) {
        self.tags[entry].mark = mark;
    }

    #[inline]
    pub(super) fn len(&self, queue: usize) -> usize {
        self.lengths[queue]
    }

    #[inline]
    pub(super) fn oldest(&self, queue: usize) -> Option<Entry> {
        self.lists.oldest(queue)
    }

    /// Makes `page`, which is in no queue, the newest of `queue`.
    #[inline]
    pub(super) fn add(&mut self, page: Page, queue: usize) -> Entry {
        let entry = if let Some(entry) = self.free.pop() {
            self.index.put(entry as usize, page);
            entry as usize
        } else {
            self.tags.push(Tag::default());
            self.index.push(page)
        };
        self.set_mark(entry, 0);
        self.enter(entry, queue);
        entry
    }

    /// Makes `entry` the newest of `queue`, which may be its own.
    #[inline]
    pub(super) fn move_to(&mut self, entry: Entry, queue: usize) {
        self.leave(entry);
        self.enter(entry, queue);
    }

    /// Makes the oldest page of `from` the newest of `to`, and returns it.
    #[inline]
    pub(super) fn move_oldest(&mut self, from: usize, to: usize) -> Option<Page> {
        let entry = self.oldest(from)?;
        self.move_to(entry, to);
        Some(self.page(entry))
    }

    #[inline]
    pub(super) fn remove(&mut self, entry: Entry) -> Page {
        let page = self.page(entry);
        self.leave(entry);
        self.index.remove(page);
        self.free.push(entry as u32);
        page
    }

    #[inline]
    pub(super) fn remove_oldest(&mut self, queue: usize) -> Option<Page> {
        self.oldest(queue).map(|entry| self.remove(entry))
    }

    /// Removes the oldest pages of `queue` until it has at most `size`.
    #[inline]
    pub(super) fn trim(&mut self, queue: usize, size: usize) {
        while self.len(queue) > size {
            self.remove_oldest(queue);
        }
    }

    /// The entries of `queue`, oldest first.
    pub(super) fn entries(&self, queue: usize) -> impl Iterator<Item = Entry> + '_ {
        self.lists.items(queue)
    }

    /// The pages of `queues` in order, and the length of each queue.
    pub(super) fn pattern(&self, queues: std::ops::Range<usize>) -> Pattern {
        let entries = queues.clone().flat_map(|queue| self.entries(queue));
        Pattern {
            items: entries.map(|entry| self.page(entry).0).collect(),
            rest: queues.map(|queue| self.len(queue) as u64).collect(),
        }
    }

    #[inline]
    fn enter(&mut self, entry: Entry, queue: usize) {
        self.lists.push(queue, entry);
        self.lengths[queue] += 1;
        self.tags[entry].queue = queue as u8;
    }

    #[inline]
    fn leave(&mut self, entry: Entry) {
        self.lists.remove(entry);
        self.lengths[self.queue_of(entry)] -= 1;
    }
}

//! Doubly linked lists of small numbers, all in one array.

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    older: u32,
    newer: u32,
}

/// `N` lists, each from oldest to newest. An item is in at most one.
///
/// Each list is a ring: index l joins the two ends of list l, and item i is at index i + `N`.
#[derive(Clone, Debug)]
pub(super) struct Lists<const N: usize>(Vec<Link>);

impl<const N: usize> Default for Lists<N> {
    fn default() -> Self {
        Self((0..N as u32).map(|list| Link { older: list, newer: list }).collect())
    }
}

impl<const N: usize> Lists<N> {
    /// Makes `item`, which is in no list, the newest of `list`.
    #[inline]
    pub(super) fn push(&mut self, list: usize, item: usize) {
        let at = item + N;
        if at >= self.0.len() {
            self.grow(at);
        }
        let newest = std::mem::replace(&mut self.0[list].older, at as u32);
        self.0[newest as usize].newer = at as u32;
        self.0[at] = Link { older: newest, newer: list as u32 };
    }

    #[cold]
    fn grow(&mut self, last: usize) {
        self.0.resize(last + 1, Link::default());
    }

    /// Takes `item` out of its list. It must be in one, unless it is above every item so far.
    #[inline]
    pub(super) fn remove(&mut self, item: usize) {
        if let Some(&Link { older, newer }) = self.0.get(item + N) {
            self.0[older as usize].newer = newer;
            self.0[newer as usize].older = older;
        }
    }

    #[inline]
    pub(super) fn oldest(&self, list: usize) -> Option<usize> {
        (self.0[list].newer as usize).checked_sub(N)
    }

    /// The item that comes after `item` in its list.
    pub(super) fn newer(&self, item: usize) -> Option<usize> {
        self.oldest(item + N)
    }

    /// The items of `list`, oldest first.
    pub(super) fn items(&self, list: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.oldest(list), |&item| self.newer(item))
    }
}

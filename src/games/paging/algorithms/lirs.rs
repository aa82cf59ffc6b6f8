//! Low inter-reference recency set (Jiang and Zhang). Most of the cache holds LIR pages, whose last
//! two requests were close together, and only the few other pages, the HIR ones, can be evicted.
//!
//! A stack lists, in order of use, the pages requested since the least recent LIR page, ghosts among
//! them. A HIR page or ghost that is requested while in the stack has come back sooner than that LIR
//! page will, and the two change roles.

use super::policy::Built;
use super::queue_policy::{QueuePolicy, queue_size, queued};
use super::queues::{Entry, Queues};
use crate::games::paging::lists::Lists;
use crate::games::paging::{Page, Paging, Service};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Parameter, Pattern, Setup, Shape};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lirs",
        summary: "Keeps the pages whose last two requests were closest together, and evicts from a small queue of the others.",
        randomized: false,
        bound: "none is proven",
        source: "Jiang and Zhang (2002)",
        parameters: &[Parameter::optional(
            "small",
            Shape::Number,
            "The size of the queue of cached HIR pages, as a share of k; 0.01 if left out.",
        )],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "lirs", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let (k, (queues, stack)) = (setup.game.k, Default::default());
    let lir = k - queue_size(setup, "small", 0.01)?;
    queued(setup, Lirs { queues, stack, height: 0, most_height: 2 * k, lir })
}

const HIR: usize = 0;
const GHOSTS: usize = 1;
/// The order of this queue means nothing: the stack has it.
const LIR: usize = 2;

/// The mark of a page that is in the stack.
const STACKED: u8 = 1;

#[derive(Clone)]
struct Lirs {
    queues: Queues<3>,
    /// Entries of `queues`. The oldest is the bottom.
    stack: Lists<1>,
    height: usize,
    /// The paper's stack can grow without end. As in libCacheSim, the oldest ghosts go to keep it to 2k.
    most_height: usize,
    /// How many LIR pages a full cache has.
    lir: usize,
}

impl Lirs {
    fn is_stacked(&self, entry: Entry) -> bool {
        self.queues.mark(entry) == STACKED
    }

    fn put_on_top(&mut self, entry: Entry) {
        if self.is_stacked(entry) {
            self.stack.remove(entry);
        } else {
            self.queues.set_mark(entry, STACKED);
            self.height += 1;
        }
        self.stack.push(0, entry);
    }

    /// Takes a page out of the stack. A ghost is then forgotten.
    fn unstack(&mut self, entry: Entry) {
        self.stack.remove(entry);
        self.queues.set_mark(entry, 0);
        self.height -= 1;
        if self.queues.queue_of(entry) == GHOSTS {
            self.queues.remove(entry);
        }
    }

    /// Leaves an LIR page at the bottom of the stack, and the stack within its height.
    fn prune(&mut self) {
        while let Some(bottom) = self.stack.oldest(0).filter(|&entry| self.queues.queue_of(entry) != LIR) {
            self.unstack(bottom);
        }
        if let Some(ghost) = self.queues.oldest(GHOSTS).filter(|_| self.height > self.most_height) {
            self.unstack(ghost);
        }
    }

    fn evict(&mut self) -> Option<Page> {
        let entry = self.queues.oldest(HIR)?;
        if self.is_stacked(entry) {
            self.queues.move_oldest(HIR, GHOSTS)
        } else {
            self.queues.remove_oldest(HIR)
        }
    }
}

impl QueuePolicy for Lirs {
    fn serve(&mut self, request: Page, is_full: bool) -> Service {
        let found = self.queues.find(request);
        let service = match found {
            Some((_, LIR | HIR)) => Service::hit(),
            _ => Service::miss(if is_full { self.evict() } else { None }),
        };
        let entry = match found {
            Some((entry, LIR)) => entry,
            Some((entry, _)) if self.is_stacked(entry) => {
                self.queues.move_to(entry, LIR);
                if let Some(bottom) = self.stack.oldest(0) {
                    self.queues.move_to(bottom, HIR);
                }
                entry
            }
            Some((entry, _)) => {
                self.queues.move_to(entry, HIR);
                entry
            }
            None => self.queues.add(request, if self.queues.len(LIR) < self.lir { LIR } else { HIR }),
        };
        self.put_on_top(entry);
        self.prune();
        service
    }

    fn most_followed(&self, k: usize) -> usize {
        self.most_height + k - self.lir + 1
    }

    fn state(&self) -> Pattern {
        let mut pattern = self.queues.pattern(HIR..LIR);
        pattern.items.extend(self.stack.items(0).map(|entry| self.queues.page(entry).0));
        pattern
    }
}

//! S3-FIFO (Yang, Zhang, Qiu, Yue and Rashmi). A new page enters a small FIFO queue. At its end, a
//! page with enough hits goes on to the main queue, and any other leaves as a ghost; a request for a
//! ghost enters the main queue directly. At the end of the main queue, a page spends one of its hits,
//! of which it saves up to three, to go round again.

use super::policy::Built;
use super::queue_policy::{QueuePolicy, queue_size, queued};
use super::queues::Queues;
use crate::games::paging::{Page, Paging, Service};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Parameter, Pattern, Setup, Shape, parse};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "s3_fifo",
        summary: "A small FIFO queue drops pages that get few hits, and a main FIFO queue gives the others more rounds.",
        randomized: false,
        bound: "none is proven",
        source: "Yang, Zhang, Qiu, Yue and Rashmi (2023)",
        parameters: &[
            Parameter::optional(
                "small",
                Shape::Number,
                "The size of the small queue, as a share of k; 0.1 if left out.",
            ),
            Parameter::optional(
                "ghosts",
                Shape::Number,
                "How many evicted pages it remembers, as a share of k; 0.9 if left out.",
            ),
            Parameter::optional(
                "threshold",
                Shape::Integer,
                "The hits, from 1 to 3, that take a page from the small queue to the main one; 2 if left out.",
            ),
        ],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "s3_fifo", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let (small, ghosts) = (queue_size(setup, "small", 0.1)?, queue_size(setup, "ghosts", 0.9)?);
    let threshold = setup.fields.optional("threshold", |v| parse::integer(v, 1..=MOST_HITS.into()))?;
    let threshold = threshold.unwrap_or(2) as u8;
    queued(setup, S3Fifo { queues: Queues::default(), small, ghosts, threshold })
}

const SMALL: usize = 0;
const MAIN: usize = 1;
const GHOSTS: usize = 2;

const MOST_HITS: u8 = 3;

#[derive(Clone)]
struct S3Fifo {
    /// A page's mark is its hits.
    queues: Queues<3>,
    small: usize,
    ghosts: usize,
    threshold: u8,
}

impl S3Fifo {
    fn evict(&mut self) -> Option<Page> {
        let victim = if self.queues.len(SMALL) >= self.small { self.evict_from_small() } else { None };
        victim.or_else(|| self.evict_from_main())
    }

    /// `None` if every page of the small queue went on to the main one.
    fn evict_from_small(&mut self) -> Option<Page> {
        loop {
            let entry = self.queues.oldest(SMALL)?;
            let hits = self.queues.mark(entry);
            self.queues.set_mark(entry, 0);
            if hits < self.threshold {
                return self.queues.move_oldest(SMALL, GHOSTS);
            }
            self.queues.move_to(entry, MAIN);
        }
    }

    fn evict_from_main(&mut self) -> Option<Page> {
        loop {
            let entry = self.queues.oldest(MAIN)?;
            let Some(hits) = self.queues.mark(entry).checked_sub(1) else {
                return Some(self.queues.remove(entry));
            };
            self.queues.set_mark(entry, hits);
            self.queues.move_to(entry, MAIN);
        }
    }
}

impl QueuePolicy for S3Fifo {
    fn serve(&mut self, request: Page, is_full: bool) -> Service {
        let found = self.queues.find(request);
        if let Some((entry, queue @ (SMALL | MAIN))) = found {
            // In the small queue, hits past the threshold change nothing.
            let most = if queue == SMALL { self.threshold } else { MOST_HITS };
            self.queues.set_mark(entry, most.min(self.queues.mark(entry) + 1));
            return Service::hit();
        }
        let victim = if is_full { self.evict() } else { None };
        if let Some((ghost, _)) = found {
            self.queues.move_to(ghost, MAIN);
        } else {
            // While the cache fills, pages that do not fit the small queue enter the main one.
            let overflows = !is_full && self.queues.len(SMALL) == self.small;
            self.queues.add(request, if overflows { MAIN } else { SMALL });
        }
        self.queues.trim(GHOSTS, self.ghosts);
        Service::miss(victim)
    }

    fn most_followed(&self, k: usize) -> usize {
        k + self.ghosts + 1
    }

    fn state(&self) -> Pattern {
        let mut pattern = self.queues.pattern(0..3);
        let cached = self.queues.entries(SMALL).chain(self.queues.entries(MAIN));
        pattern.rest.extend(cached.map(|entry| u64::from(self.queues.mark(entry))));
        pattern
    }
}

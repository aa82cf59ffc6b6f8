//! 2Q, in its full version (Johnson and Shasha). A new page enters the FIFO queue A1in, where hits
//! change nothing, and leaves it as a ghost in A1out. Only a request for a ghost admits a page to the
//! LRU queue Am. A1in gives the victim while it is above its size.

use super::policy::Built;
use super::queue_policy::{QueuePolicy, queue_size, queued};
use super::queues::Queues;
use crate::games::paging::{Page, Paging, Service};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Parameter, Pattern, Setup, Shape};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "two_queue",
        summary: "New pages pass through a FIFO queue, and only those that return soon after enter the main LRU queue.",
        randomized: false,
        bound: "none is proven",
        source: "Johnson and Shasha (1994)",
        parameters: &[
            Parameter::optional(
                "small",
                Shape::Number,
                "The size of the FIFO queue A1in, as a share of k; 0.25 if left out.",
            ),
            Parameter::optional(
                "ghosts",
                Shape::Number,
                "How many evicted pages A1out remembers, as a share of k; 0.5 if left out.",
            ),
        ],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "two_queue", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let (small, ghosts) = (queue_size(setup, "small", 0.25)?, queue_size(setup, "ghosts", 0.5)?);
    queued(setup, TwoQueue { queues: Queues::default(), small, ghosts })
}

const A1_IN: usize = 0;
const A_M: usize = 1;
const A1_OUT: usize = 2;

#[derive(Clone)]
struct TwoQueue {
    queues: Queues<3>,
    small: usize,
    ghosts: usize,
}

impl TwoQueue {
    fn evict(&mut self) -> Option<Page> {
        if self.queues.len(A1_IN) > self.small || self.queues.len(A_M) == 0 {
            self.queues.move_oldest(A1_IN, A1_OUT)
        } else {
            self.queues.remove_oldest(A_M)
        }
    }
}

impl QueuePolicy for TwoQueue {
    fn serve(&mut self, request: Page, is_full: bool) -> Service {
        let ghost = match self.queues.find(request) {
            Some((_, A1_IN)) => return Service::hit(),
            Some((entry, A_M)) => {
                self.queues.move_to(entry, A_M);
                return Service::hit();
            }
            ghost => ghost,
        };
        let victim = if is_full { self.evict() } else { None };
        match ghost {
            Some((entry, _)) => self.queues.move_to(entry, A_M),
            None => _ = self.queues.add(request, A1_IN),
        }
        self.queues.trim(A1_OUT, self.ghosts);
        Service::miss(victim)
    }

    fn most_followed(&self, k: usize) -> usize {
        k + self.ghosts + 1
    }

    fn state(&self) -> Pattern {
        self.queues.pattern(0..3)
    }
}

//! Adaptive replacement cache (Megiddo and Modha). Pages requested once are in the LRU queue T1 and
//! pages requested again in T2; each queue has a queue of ghosts, B1 and B2. A request for a ghost
//! shows which of the two was too short, and moves the target size p of T1 that way. Its ratio is at most 4k
//! (Consuegra, Martinez, Narasimhan, Rangaswami, Shao and Vietri).

use super::queue_policy::{QueuePolicy, queued};
use super::queues::Queues;
use crate::games::paging::{Page, Paging, Service};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Pattern};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "arc",
        summary: "Divides the cache between pages requested once and pages requested again, and learns the division from its ghosts.",
        randomized: false,
        bound: "at most 4k",
        source: "Megiddo and Modha (2003); Consuegra, Martinez, Narasimhan, Rangaswami, Shao and Vietri (2015)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "arc", "steps": 100}"#,
    },
    build: |setup| queued(setup, Arc { queues: Queues::default(), k: setup.game.k, target: 0.0 }),
};

const T1: usize = 0;
const T2: usize = 1;
const B1: usize = 2;
const B2: usize = 3;

#[derive(Clone)]
struct Arc {
    queues: Queues<4>,
    k: usize,
    /// p, from 0 to k. It need not be whole.
    target: f64,
}

impl Arc {
    /// How far a request for a ghost in `queue` moves the target.
    fn step(&self, queue: usize, other: usize) -> f64 {
        (self.queues.len(other) as f64 / self.queues.len(queue) as f64).max(1.0)
    }

    /// Makes a ghost of the oldest page of T1 if that queue is above its target, or else of T2.
    fn replace(&mut self, t1_loses_tie: bool) -> Option<Page> {
        let t1 = self.queues.len(T1) as f64;
        if t1 > self.target || (t1_loses_tie && t1 == self.target && t1 > 0.0) {
            self.queues.move_oldest(T1, B1)
        } else {
            self.queues.move_oldest(T2, B2)
        }
    }

    /// Makes room in a full cache for an unknown page. T1 and B1 keep within k, and all four within 2k.
    fn make_room(&mut self) -> Option<Page> {
        if self.queues.len(T1) == self.k {
            return self.queues.remove_oldest(T1);
        }
        if self.queues.len(T1) + self.queues.len(B1) == self.k {
            self.queues.remove_oldest(B1);
        } else if self.queues.len(B1) + self.queues.len(B2) == self.k {
            self.queues.remove_oldest(B2);
        }
        self.replace(false)
    }
}

impl QueuePolicy for Arc {
    fn serve(&mut self, request: Page, is_full: bool) -> Service {
        let Some((entry, queue)) = self.queues.find(request) else {
            let victim = if is_full { self.make_room() } else { None };
            self.queues.add(request, T1);
            return Service::miss(victim);
        };
        let service = match queue {
            B1 => {
                self.target = (self.target + self.step(B1, B2)).min(self.k as f64);
                Service::miss(self.replace(false))
            }
            B2 => {
                self.target = (self.target - self.step(B2, B1)).max(0.0);
                Service::miss(self.replace(true))
            }
            _ => Service::hit(),
        };
        self.queues.move_to(entry, T2);
        service
    }

    fn most_followed(&self, k: usize) -> usize {
        2 * k
    }

    fn bound(&self) -> Option<f64> {
        Some(4.0 * self.k as f64)
    }

    fn state(&self) -> Pattern {
        let mut pattern = self.queues.pattern(0..4);
        pattern.rest.push(self.target.to_bits());
        pattern
    }
}

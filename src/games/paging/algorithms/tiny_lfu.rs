//! Window TinyLFU (Einziger, Friedman and Manes). A new page enters a small LRU window. The page that
//! this pushes out is admitted to the main cache only if it was requested more often, of late, than
//! the page that it would evict there. The main cache is a segmented LRU: a fifth on probation, and
//! four fifths protected.

use super::policy::Built;
use super::queue_policy::{QueuePolicy, queue_size, queued};
use super::queues::Queues;
use super::segments::Segments;
use super::sketch::{COUNTERS_A_PAGE, Sketch};
use crate::games::paging::{Page, Paging, Service};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Parameter, Pattern, Setup, Shape};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "tiny_lfu",
        summary: "A page leaving a small LRU window enters the main cache only if a sketch counts more requests for it than for the victim.",
        randomized: false,
        bound: "none is proven",
        source: "Einziger, Friedman and Manes (2017)",
        parameters: &[Parameter::optional(
            "window",
            Shape::Number,
            "The size of the window, as a share of k; 0.01 if left out.",
        )],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "tiny_lfu", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let window = queue_size(setup, "window", 0.01)?;
    let main = setup.game.k - window;
    setup.budget.memory("the sketch of tiny_lfu", COUNTERS_A_PAGE * main as f64)?;
    setup.budget.setup("the sketch of tiny_lfu", COUNTERS_A_PAGE * main as f64)?;
    setup.budget.per_step("the sketch of tiny_lfu", 100.0)?;
    let protected = main * 4 / 5;
    let (segments, sketch) = (Segments::new([main - protected, protected]), Sketch::new(main.max(1)));
    queued(setup, TinyLfu { queues: Queues::default(), segments, window, sketch })
}

/// The two segments come first.
const PROBATION: usize = 0;
const WINDOW: usize = 2;

#[derive(Clone)]
struct TinyLfu {
    queues: Queues<3>,
    segments: Segments,
    window: usize,
    sketch: Sketch,
}

impl TinyLfu {
    /// Takes the oldest page out of a full window, and returns the page that leaves the cache, if any.
    fn leave_window(&mut self, is_full: bool) -> Option<Page> {
        let candidate = self.queues.oldest(WINDOW)?;
        let mut victim = None;
        if is_full {
            let count = |entry| self.sketch.count(self.queues.page(entry));
            match self.queues.oldest(PROBATION) {
                Some(rival) if count(candidate) > count(rival) => victim = Some(self.queues.remove(rival)),
                _ => return Some(self.queues.remove(candidate)),
            }
        }
        self.queues.move_to(candidate, self.segments.with_room(&self.queues));
        victim
    }
}

impl QueuePolicy for TinyLfu {
    /// Its sketch hashes the pages' numbers.
    const TREATS_PAGES_ALIKE: bool = false;

    fn serve(&mut self, request: Page, is_full: bool) -> Service {
        self.sketch.record(request);
        match self.queues.find(request) {
            Some((entry, WINDOW)) => self.queues.move_to(entry, WINDOW),
            Some((entry, _)) => self.segments.promote(&mut self.queues, entry),
            None => {
                let window_is_full = self.queues.len(WINDOW) == self.window;
                let victim = if window_is_full { self.leave_window(is_full) } else { None };
                self.queues.add(request, WINDOW);
                return Service::miss(victim);
            }
        }
        Service::hit()
    }

    fn most_followed(&self, k: usize) -> usize {
        k
    }

    fn state(&self) -> Pattern {
        let mut pattern = self.queues.pattern(0..3);
        pattern.rest.extend(self.sketch.words());
        pattern
    }
}

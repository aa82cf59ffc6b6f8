//! PARTITION, the first algorithm with the best ratio, H_k, against an oblivious adversary
//! (McGeoch and Sleator).
//!
//! It keeps a top set and older sets S_1..S_m, each with marks of its own level. The cache is the
//! top set and the pages with an m-mark.
//! - A request in the top set changes nothing.
//! - A request in no set evicts uniformly. The top set joins the list, marking the k - 1 pages that
//!   stay, and the request is the new top set.
//! - A request v in S_i collects marks: at each level j from i on where it has none, it takes from
//!   a uniformly chosen j-marked page all its marks from j up. Then v loses its marks and joins the
//!   top set, and the newest set left without marks is dropped, with all older ones.
//!
//! A page's marks run from the level of its set up to some end. The runs of the pages that held one
//! slot never overlap, so the j-marked pages are found by asking each slot.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;

use super::policy::{Built, Policy, seat};
use crate::games::paging::{Cache, Page, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Setup, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "partition",
        summary: "Keeps the layers of the work function as sets with random marks; the newest marks are the cache.",
        randomized: true,
        bound: "H_k against an oblivious adversary",
        source: "McGeoch and Sleator (1991)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "partition", "model": "oblivious", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    setup.budget.memory("the sets of partition", 128.0 * setup.game.most_pages(setup.budget))?;
    // A level loses each of its k - 1 marks once.
    let work = 2000.0 + setup.game.most_cached(setup.budget);
    seat(setup, 0.0, work, Partition::default())
}

/// The end of a cached page's run.
const CACHED: u64 = u64::MAX;
/// Above this k, a marked page is sought by trial first, and finding one seldom takes a scan.
pub(super) const SCANNED: usize = 16;

/// Where a run of marks starts: the slot that its page held, and the level of the page's set.
type Run = (usize, u64);

#[derive(Clone, Default)]
struct Partition {
    runs: HashMap<Page, Run>,
    /// The first level at which each run has no mark.
    ends: BTreeMap<Run, u64>,
    /// The level of S_1. Runs below it belong to dropped sets.
    oldest: u64,
    /// How many marks each of S_1..S_m has.
    marks: VecDeque<u32>,
}

impl Partition {
    fn top(&self) -> u64 {
        self.oldest + self.marks.len() as u64
    }

    /// The run in `slot` that has a mark at `level`.
    fn marked(&self, slot: usize, level: u64) -> Option<Run> {
        let (&run, &end) = self.ends.range(..=(slot, level)).next_back()?;
        (run.0 == slot && end > level).then_some(run)
    }

    /// A uniform choice among the runs with a mark at `level`.
    fn draw(&self, level: u64, k: usize, coins: &mut dyn Coins) -> Option<Run> {
        let trials = if k > SCANNED { k } else { 0 };
        (0..trials).find_map(|_| self.marked(coins.below(k), level)).or_else(|| {
            let count = self.marks[(level - self.oldest) as usize];
            (0..k).filter_map(|slot| self.marked(slot, level)).nth(coins.below(count as usize))
        })
    }

    /// Takes the page of `run` out of its set. Returns the slot of the page it took the last marks from.
    fn collect_marks(&mut self, run: Run, k: usize, coins: &mut dyn Coins) -> usize {
        let (mut slot, mut end) = (run.0, self.ends.remove(&run).unwrap_or(CACHED));
        while end != CACHED {
            let Some(giver) = self.draw(end, k, coins) else { break };
            (slot, end) = (giver.0, self.ends.insert(giver, end).unwrap_or(CACHED));
        }
        let first = (run.1 - self.oldest) as usize;
        let mut least = u32::MAX;
        for count in self.marks.range_mut(first..) {
            *count -= 1;
            least = least.min(*count);
        }
        if least == 0 {
            self.drop_unmarked_sets(k);
        }
        slot
    }

    fn drop_unmarked_sets(&mut self, k: usize) {
        let dropped = self.marks.iter().rposition(|&count| count == 0).map_or(0, |newest| newest + 1);
        self.marks.drain(..dropped);
        self.oldest += dropped as u64;
        // The sets hold k + m pages. The others are swept out once they are the majority.
        if self.ends.len() > 2 * (k + self.marks.len()) {
            self.runs.retain(|_, run| run.1 >= self.oldest);
            self.ends.retain(|run, _| run.1 >= self.oldest);
        }
    }

    fn join_top(&mut self, page: Page, slot: usize) {
        let run = (slot, self.top());
        self.ends.insert(run, CACHED);
        if let Some(former) = self.runs.insert(page, run) {
            self.ends.remove(&former);
        }
    }
}

impl Policy for Partition {
    fn hit(&mut self, slot: usize, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) {
        let run = self.runs[turn.request];
        if run.1 < self.top() {
            self.collect_marks(run, turn.game.k, coins);
            self.join_top(*turn.request, slot);
        }
    }

    fn load(&mut self, slot: usize, turn: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.join_top(*turn.request, slot);
    }

    fn replace(&mut self, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize {
        let (k, top) = (turn.game.k, self.top());
        let slot = match self.runs.get(turn.request) {
            Some(&run) if run.1 >= self.oldest => self.collect_marks(run, k, coins),
            _ => {
                let slot = coins.below(k);
                if let Some(victim) = self.marked(slot, top) {
                    self.ends.insert(victim, top);
                }
                self.marks.push_back(k as u32 - 1);
                if k == 1 {
                    self.drop_unmarked_sets(k);
                }
                slot
            }
        };
        self.join_top(*turn.request, slot);
        slot
    }

    fn bound(&self, game: &Paging, terms: Terms) -> Option<f64> {
        terms.model.is_blind().then(|| game.harmonic_number())
    }

    fn memory(&self, _: &Cache) -> Memory {
        let describe = |(page, run): (&Page, &Run)| {
            Some([page.0, run.1.checked_sub(self.oldest)?, self.ends[run].min(self.top()) - self.oldest])
        };
        let mut pages: Vec<_> = self.runs.iter().filter_map(describe).collect();
        pages.sort_unstable();
        Memory::Finite(pages.concat())
    }
}

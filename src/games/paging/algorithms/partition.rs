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

use std::collections::VecDeque;

use foldhash::HashMap;

use super::policy::{Built, Needs, Policy, charged};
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
    // Over its life, a level is counted down k - 1 times and tried about as often.
    let work = 500.0 + 10.0 * setup.game.most_cached(setup.budget);
    charged(setup, Needs { bytes_a_page: 96.0, work_a_step: work }, Partition::default())
}

/// The end of a cached page's run.
const CACHED: u64 = u64::MAX;
/// Above this k, a marked page is sought by trial first, and finding one seldom takes a scan.
pub(super) const SCANNED: usize = 16;

/// The marks of one page.
#[derive(Clone, Copy)]
struct Run {
    /// The level of the page's set.
    start: u64,
    /// The first level from there on at which it has no mark.
    end: u64,
}

#[derive(Clone, Default)]
struct Partition {
    /// For each slot, the runs of the pages that held it, earliest first.
    runs: Vec<Vec<Run>>,
    /// The slot and the start of each page's run.
    pages: HashMap<Page, (usize, u64)>,
    /// The level of S_1. Runs that start below it belong to dropped sets.
    oldest: u64,
    /// How many marks each of S_1..S_m has.
    marks: VecDeque<u32>,
}

impl Partition {
    fn top(&self) -> u64 {
        self.oldest + self.marks.len() as u64
    }

    /// Which of the runs of `slot` is the last to start by `level`.
    fn latest(&self, slot: usize, level: u64) -> Option<usize> {
        self.runs[slot].partition_point(|run| run.start <= level).checked_sub(1)
    }

    /// A uniform choice among the runs with a mark at `level`, as its slot and its place there.
    fn draw(&self, level: u64, coins: &mut dyn Coins) -> Option<(usize, usize)> {
        let marked =
            |slot| Some((slot, self.latest(slot, level).filter(|&at| self.runs[slot][at].end > level)?));
        let k = self.runs.len();
        let trials = if k > SCANNED { k } else { 0 };
        (0..trials).find_map(|_| marked(coins.below(k))).or_else(|| {
            let count = self.marks[(level - self.oldest) as usize];
            (0..k).filter_map(marked).nth(coins.below(count as usize))
        })
    }

    /// Serves a request in an older set. Returns the slot of the page whose m-mark it erases.
    fn collect_marks(&mut self, (mut slot, start): (usize, u64), coins: &mut dyn Coins) -> usize {
        let mut end = self.latest(slot, start).map_or(CACHED, |at| self.runs[slot].remove(at).end);
        while end != CACHED
            && let Some((giver, at)) = self.draw(end, coins)
        {
            slot = giver;
            std::mem::swap(&mut end, &mut self.runs[giver][at].end);
        }
        let count_down = |exhausted, count: &mut u32| {
            *count -= 1;
            exhausted | (*count == 0)
        };
        if self.marks.range_mut((start - self.oldest) as usize..).fold(false, count_down) {
            self.drop_unmarked_sets();
        }
        slot
    }

    /// Serves a request in no set. Returns the victim's slot.
    fn open_level(&mut self, coins: &mut dyn Coins) -> usize {
        let (k, top) = (self.runs.len(), self.top());
        let slot = coins.below(k);
        if let Some(victim) = self.runs[slot].last_mut() {
            victim.end = top;
        }
        self.marks.push_back(k as u32 - 1);
        if k == 1 {
            self.drop_unmarked_sets();
        }
        slot
    }

    fn drop_unmarked_sets(&mut self) {
        let dropped = self.marks.iter().rposition(|&count| count == 0).map_or(0, |newest| newest + 1);
        self.marks.drain(..dropped);
        self.oldest += dropped as u64;
        // The sets hold k + m pages. The others are swept out once they are the majority.
        if self.pages.len() > 2 * (self.runs.len() + self.marks.len()) {
            self.pages.retain(|_, &mut (_, start)| start >= self.oldest);
            self.runs.iter_mut().for_each(|runs| runs.retain(|run| run.start >= self.oldest));
        }
    }

    fn join_top(&mut self, page: Page, slot: usize) {
        let start = self.top();
        self.runs[slot].push(Run { start, end: CACHED });
        if let Some((slot, former)) = self.pages.insert(page, (slot, start))
            && former < self.oldest
        {
            let dropped = self.runs[slot].partition_point(|run| run.start < self.oldest);
            self.runs[slot].drain(..dropped);
        }
    }
}

impl Policy for Partition {
    fn hit(&mut self, slot: usize, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) {
        let run = self.pages[turn.request];
        if run.1 < self.top() {
            self.collect_marks(run, coins);
            self.join_top(*turn.request, slot);
        }
    }

    fn load(&mut self, slot: usize, turn: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.runs.push(Vec::new());
        self.join_top(*turn.request, slot);
    }

    fn replace(&mut self, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize {
        let slot = match self.pages.get(turn.request) {
            Some(&run) if run.1 >= self.oldest => self.collect_marks(run, coins),
            _ => self.open_level(coins),
        };
        self.join_top(*turn.request, slot);
        slot
    }

    fn bound(&self, game: &Paging, terms: Terms) -> Option<f64> {
        terms.model.is_blind().then(|| game.harmonic_number())
    }

    fn memory(&self, _: &Cache) -> Memory {
        let describe = |(page, &(slot, start)): (&Page, &(usize, u64))| {
            let set = start.checked_sub(self.oldest)?;
            Some([page.0, set, self.runs[slot][self.latest(slot, start)?].end.min(self.top()) - self.oldest])
        };
        let mut pages: Vec<_> = self.pages.iter().filter_map(describe).collect();
        pages.sort_unstable();
        Memory::Finite(pages.concat())
    }
}

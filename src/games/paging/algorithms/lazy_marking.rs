//! DMARK: marking without coins, which evicts the unmarked page with the lowest number (Young).

use super::marks::{Choice, Marking, Marks};
use super::policy::{Needs, charged};
use crate::games::paging::Paging;
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lazy_marking",
        summary: "Marks requested pages and evicts the lowest unmarked one. Also called DMARK.",
        randomized: false,
        bound: "k/(k - h + 1)",
        source: "Young (2000)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lazy_marking", "steps": 100}"#,
    },
    build: |setup| {
        charged(setup, Needs { bytes_a_page: 24.0, work_a_step: 100.0 }, Marking::<Lowest>::default())
    },
};

/// The slots as the phase found them, lowest page last.
#[derive(Clone, Default)]
struct Lowest(Vec<usize>);

impl Choice for Lowest {
    fn choose(&mut self, marks: &Marks, turn: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        if marks.unmarked().len() == turn.game.k {
            self.0 = (0..turn.game.k).collect();
            self.0.sort_unstable_by_key(|&slot| std::cmp::Reverse(turn.state.page_in(slot)));
        }
        std::iter::from_fn(|| self.0.pop()).find(|&slot| !marks.is_marked(slot)).unwrap_or(0)
    }
}

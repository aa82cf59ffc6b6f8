//! Random marking: evict an unmarked page chosen uniformly (Fiat, Karp, Luby, McGeoch, Sleator and
//! Young). Against an oblivious adversary its ratio is 2 H_k - 1 (Achlioptas, Chrobak and Noga).

use super::marks::{Choice, Marking, Marks};
use super::policy::{Needs, charged};
use crate::games::paging::Paging;
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "marking",
        summary: "Marks requested pages and evicts an unmarked one chosen uniformly. Also called RMARK and RFWF.",
        randomized: true,
        bound: "2 H_k - 1 against an oblivious adversary; k/(k - h + 1) against any",
        source: "Fiat, Karp, Luby, McGeoch, Sleator and Young (1991); Achlioptas, Chrobak and Noga (2000)",
        parameters: &[],
        memory_bits: Some("k"),
        random_bits: Some("log k"),
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "marking", "model": "oblivious", "steps": 100}"#,
    },
    build: |setup| {
        charged(setup, Needs { bytes_a_page: 16.0, work_a_step: 20.0 }, Marking::<Uniformly>::default())
    },
};

#[derive(Clone, Default)]
struct Uniformly;

impl Choice for Uniformly {
    fn choose(&mut self, marks: &Marks, _: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize {
        marks.unmarked()[coins.below(marks.unmarked().len())] as usize
    }

    fn bound(game: &Paging, terms: Terms) -> f64 {
        if terms.model.is_blind() { 2.0 * game.harmonic_number() - 1.0 } else { f64::INFINITY }
    }
}

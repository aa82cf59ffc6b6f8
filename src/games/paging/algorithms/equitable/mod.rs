//! EQUITABLE (Achlioptas, Chrobak and Noga) in its priority form, OnlineMin (Brodal, Moruz and
//! Negoescu), with at most 3k pages remembered (Bein, Larmore, Noga and Reischuk). Its ratio is H_k
//! against an oblivious adversary.
//!
//! It keeps layers L_1..L_k, and a page draws a fresh priority whenever it is requested. A request
//! in L_i merges the rest of L_i into the layer before, or forgets it if i = 1, and becomes the
//! newest layer. On a miss it evicts the lowest cached page of L_1..L_j, for the least j >= i at
//! which those hold j cached pages. A request in no layer counts as one in L_k, or in L_1 once the
//! layers hold 3k pages.
//!
//! The pages stand in the order of their latest requests, so a layer is a stretch of places, and a
//! merge only erases its start. A step takes O(log k).

mod timeline;

use std::collections::BTreeSet;

use foldhash::HashMap;

use self::timeline::Timeline;
use super::policy::{Built, Needs, Policy, charged};
use crate::games::paging::{Cache, Page, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Setup, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "equitable",
        summary: "Keeps the layers of the work function for at most 3k pages, and evicts by random priorities. Also called OnlineMin.",
        randomized: true,
        bound: "H_k against an oblivious adversary",
        source: "Achlioptas, Chrobak and Noga (2000); Brodal, Moruz and Negoescu (2015)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "equitable", "model": "oblivious", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let remembered = setup.game.most_pages(setup.budget).min(3.0 * setup.game.k as f64);
    setup.budget.memory("the layers of equitable", 300.0 * remembered)?;
    charged(setup, Needs { bytes_a_page: 0.0, work_a_step: 1500.0 }, Equitable::default())
}

/// Up to this k a priority is drawn as a rank, which keeps the outcomes few enough to enumerate.
/// Above it, a priority is 60 random bits.
pub(super) const RANKED: usize = 16;
/// Ranks are spaced this many bits apart, so that as many more fit in before they are spaced again.
const SPACING: usize = 24;

#[derive(Clone, Copy)]
struct Entry {
    page: Page,
    priority: u64,
    cached: bool,
    starts_layer: bool,
}

#[derive(Clone, Default)]
struct Equitable {
    /// A page leaves its place empty when it is requested again or forgotten.
    places: Vec<Option<Entry>>,
    place_of: HashMap<Page, usize>,
    starts: BTreeSet<usize>,
    timeline: Timeline,
    /// The places before this one are empty.
    front: usize,
    /// How many places there may be before the empty ones are closed up.
    room: usize,
}

impl Equitable {
    fn put(&mut self, place: usize, entry: Option<Entry>) {
        self.places[place] = entry;
        let cached = entry.filter(|entry| entry.cached).map(|entry| entry.priority);
        self.timeline.set(place, entry.is_some_and(|entry| entry.starts_layer), cached);
    }

    /// Merges the layer that has `place` into the one before.
    fn merge(&mut self, place: usize) {
        if let Some(&start) = self.starts.range(..=place).next_back() {
            self.starts.remove(&start);
            self.put(start, self.places[start].map(|entry| Entry { starts_layer: false, ..entry }));
        }
    }

    /// Makes the request the newest layer, and forgets the pages that are left in none.
    fn append(&mut self, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) {
        if let Some(place) = self.place_of.remove(turn.request) {
            self.put(place, None);
        }
        let first = self.starts.first().copied().unwrap_or(self.places.len());
        for entry in self.places[self.front..first].iter_mut().filter_map(Option::take) {
            self.place_of.remove(&entry.page);
        }
        self.front = first;
        let ranked = turn.game.k <= RANKED;
        if self.places.len() == self.room {
            self.close_up(ranked);
        }
        let priority = if ranked {
            self.draw_rank(coins)
        } else {
            (coins.below(1 << 30) as u64) << 30 | coins.below(1 << 30) as u64
        };
        self.push(Entry { page: *turn.request, priority, cached: true, starts_layer: true });
    }

    fn push(&mut self, entry: Entry) {
        let place = self.places.len();
        self.places.push(None);
        self.put(place, Some(entry));
        self.place_of.insert(entry.page, place);
        if entry.starts_layer {
            self.starts.insert(place);
        }
    }

    /// The priorities of the remembered pages, ascending.
    fn priorities(&self) -> Vec<u64> {
        let mut priorities: Vec<_> =
            self.places[self.front..].iter().flatten().map(|entry| entry.priority).collect();
        priorities.sort_unstable();
        priorities
    }

    fn draw_rank(&self, coins: &mut dyn Coins) -> u64 {
        let others = self.priorities();
        let rank = coins.below(others.len() + 1);
        let below = rank.checked_sub(1).map_or(0, |rank| others[rank]);
        below.midpoint(others.get(rank).copied().unwrap_or(u64::MAX))
    }

    fn close_up(&mut self, ranked: bool) {
        let ranks = ranked.then(|| self.priorities());
        let count = self.place_of.len();
        let room = count + if ranked { SPACING } else { count + 1 };
        let fresh = Self { room, timeline: Timeline::new(room), ..Self::default() };
        for mut entry in std::mem::replace(self, fresh).places.into_iter().flatten() {
            if let Some(ranks) = &ranks {
                entry.priority = (ranks.partition_point(|&other| other <= entry.priority) as u64) << SPACING;
            }
            self.push(entry);
        }
    }
}

impl Policy for Equitable {
    fn hit(&mut self, _: usize, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) {
        self.merge(self.place_of[turn.request]);
        self.append(turn, coins);
    }

    fn load(&mut self, _: usize, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) {
        self.append(turn, coins);
    }

    fn replace(&mut self, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize {
        self.merge(match self.place_of.get(turn.request) {
            Some(&place) => place,
            None if self.place_of.len() >= 3 * turn.game.k => self.front,
            None => self.places.len() - 1,
        });
        // With one layer fewer, the j cached pages of L_1..L_j are the first surplus.
        let place = self.timeline.lowest_in_surplus();
        let victim = self.places[place].map(|entry| Entry { cached: false, ..entry });
        self.put(place, victim);
        self.append(turn, coins);
        victim.and_then(|entry| turn.state.slot_of(entry.page)).unwrap_or(0)
    }

    fn bound(&self, game: &Paging, terms: Terms) -> Option<f64> {
        terms.model.is_blind().then(|| game.harmonic_number())
    }

    fn memory(&self, _: &Cache) -> Memory {
        let (ranks, mut layer) = (self.priorities(), 0);
        let describe = |entry: &Entry| {
            layer += u64::from(entry.starts_layer);
            [entry.page.0, layer, ranks.partition_point(|&other| other < entry.priority) as u64]
        };
        let mut pages: Vec<_> = self.places.iter().flatten().map(describe).collect();
        pages.sort_unstable();
        Memory::Finite(pages.concat())
    }
}

//! The tables, checked in exact fractions against Theorem 3 of Bein, Larmore and Reischuk.

use std::collections::BTreeMap;

use num_rational::Rational64 as Fraction;

use super::tables::{K2, K3, Letters, Row, State};

/// A state's estimator in bar notation, its potential, and the adjustment of each of its rows.
type Certificate = (&'static str, &'static str, &'static [&'static str]);

const K2_PROOF: &[Certificate] = &[("ab||", "0", &["1"]), ("a|bc|", "1/2", &["0", "1/3"])];
const K3_PROOF: &[Certificate] = &[
    ("abc|||", "0", &["1"]),
    ("a|bcd||", "5/6", &["0", "1"]),
    ("ab||cd|", "1/2", &["0", "1"]),
    ("a|bcde||", "3/2", &["0", "-1/5"]),
    ("ab||cde|", "1", &["0", "0", "0"]),
    ("a|bc|de|", "5/4", &["0", "0", "1/6"]),
];
const OWN: &str = "abcde";
/// A state's pages, the new page, and enough others to fill a cache.
const UNIVERSE: &str = "abcdezwxy";

type Distribution = BTreeMap<Letters, Fraction>;

fn fraction(text: &str) -> Fraction {
    text.parse().unwrap()
}

fn distribution(state: &State, pages: &str) -> Distribution {
    let total = i64::from(state.total_weight());
    state.caches(pages).map(|(cache, weight)| (cache, Fraction::new(weight.into(), total))).collect()
}

fn all_caches(k: usize) -> Vec<Letters> {
    let subset = |bits: u32| {
        Letters::of(
            UNIVERSE.bytes().enumerate().filter(|(at, _)| bits >> at & 1 == 1).map(|(_, letter)| letter),
        )
    };
    (0..1u32 << UNIVERSE.len()).filter(|bits| bits.count_ones() as usize == k).map(subset).collect()
}

/// The caches of cost 0: those with at least i pages left of the i-th bar.
fn support(bars: &str, pages: &str) -> Vec<Letters> {
    let free = |cache: &Letters| {
        let mut slack = 0;
        bars.bytes().all(|symbol| {
            slack += match symbol {
                b'|' => -1,
                letter => i32::from(cache.has(pages.as_bytes()[usize::from(letter - b'a')])),
            };
            slack >= 0
        })
    };
    all_caches(bars.matches('|').count()).into_iter().filter(free).collect()
}

fn distance(from: Letters, to: Letters) -> i64 {
    (to.0 & !from.0).count_ones().into()
}

fn estimate(support: &[Letters], cache: Letters) -> i64 {
    support.iter().map(|&free| distance(free, cache)).min().unwrap()
}

/// The distribution after the row's evictions, and their expected cost.
fn play(state: &State, row: &Row) -> (Distribution, Fraction) {
    let (mut after, mut cost) = (Distribution::new(), Fraction::ZERO);
    for (cache, chance) in distribution(state, OWN) {
        if cache.has(row.request) {
            *after.entry(cache).or_default() += chance;
            continue;
        }
        cost += chance;
        let victims = row.victims(cache);
        for &victim in &victims {
            *after.entry(cache.toggle(victim).toggle(row.request)).or_default() +=
                chance / victims.len() as i64;
        }
    }
    (after, cost)
}

fn check_row(table: &[State], proof: &[Certificate], at: usize, row: &Row, adjustment: Fraction) {
    let (state, (bars, potential, _)) = (&table[at], proof[at]);
    let k = bars.matches('|').count();
    let name = format!("K{k} {}, {}", state.name, char::from(row.request));
    let share = Fraction::new(1, row.next.len() as i64);

    let (mut mixture, mut next_potential, mut supports) = (Distribution::new(), Fraction::ZERO, Vec::new());
    for &(next, pages) in row.next {
        for (cache, chance) in distribution(State::named(table, next), pages) {
            *mixture.entry(cache).or_default() += chance * share;
        }
        let (bars, potential, _) = proof[table.iter().position(|state| state.name == next).unwrap()];
        next_potential += fraction(potential) * share;
        supports.push(support(bars, pages));
    }
    let (after, cost) = play(state, row);
    assert_eq!(after, mixture, "{name} keeps the distributions");

    let harmonic: Fraction = (1..=k as i64).map(|i| Fraction::new(1, i)).sum();
    assert!(cost + next_potential - fraction(potential) <= harmonic * adjustment, "{name} is paid for");

    let (before, caches) = (support(bars, OWN), all_caches(k));
    let serving: Vec<_> =
        caches.iter().filter(|via| via.has(row.request)).map(|&via| (via, estimate(&before, via))).collect();
    for &cache in &caches {
        let updated = serving.iter().map(|&(via, cost)| cost + distance(via, cache)).min().unwrap();
        let next: i64 = supports.iter().map(|support| estimate(support, cache)).sum();
        assert!(adjustment + share * next <= updated.into(), "{name} does not overrate the optimum");
    }
}

#[test]
fn every_row_keeps_the_distributions_and_is_paid_for_by_its_adjustment() {
    for (table, proof) in [(K2, K2_PROOF), (K3, K3_PROOF)] {
        for (at, state) in table.iter().enumerate() {
            assert_eq!(state.rows.len(), proof[at].2.len());
            for (row, adjustment) in state.rows.iter().zip(proof[at].2) {
                check_row(table, proof, at, row, fraction(adjustment));
            }
        }
    }
}

#[test]
fn the_rows_cover_every_request_up_to_symmetry() {
    for (state, (bars, ..)) in K2.iter().zip(K2_PROOF).chain(K3.iter().zip(K3_PROOF)) {
        for pair in state.interchangeable.iter().flat_map(|group| group.as_bytes().windows(2)) {
            let mut swapped = OWN.as_bytes().to_vec();
            swapped.swap(usize::from(pair[0] - b'a'), usize::from(pair[1] - b'a'));
            let swapped = String::from_utf8(swapped).unwrap();
            assert_eq!(distribution(state, &swapped), distribution(state, OWN));
            assert_eq!(support(bars, &swapped), support(bars, OWN));
        }
        for letter in bars.bytes().filter(u8::is_ascii_lowercase).chain([b'z']) {
            let mut caches = distribution(state, OWN).into_keys().chain(support(bars, OWN));
            assert_eq!(state.row(letter).is_none(), caches.all(|cache| cache.has(letter)), "{bars}");
        }
    }
}

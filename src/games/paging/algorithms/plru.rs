//! Tree pseudo-LRU, as in processors' caches. The slots are the leaves of a binary tree, and each
//! inner node points to one of its two children. A request turns the pointers above its slot away
//! from it, and the victim is where the pointers lead. Free slots are filled first, in order.
//!
//! It is LRU for k <= 2. With k = 4 it is not competitive (Reineke and Grund).

use super::policy::{Built, Needs, Policy, charged, in_order, memory_of};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Pattern, Setup, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "plru",
        summary: "Follows a tree of k - 1 bits, each pointing away from the half that was used last.",
        randomized: false,
        bound: "unbounded for k = 4; that of LRU for k <= 2",
        source: "Reineke and Grund (2008)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "plru", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Built {
    let k = setup.game.k;
    setup.budget.memory("the tree of plru", k as f64)?;
    let needs = Needs { bytes_a_page: 0.0, work_a_step: 5.0 * f64::from(k.ilog2() + 1) };
    charged(setup, needs, TreeLru { points_right: vec![false; k] })
}

/// Node 1 is the root, the children of n are 2n and 2n + 1, and slot s is node k + s. If k is no
/// power of two, some leaves lie one level deeper than the others.
#[derive(Clone)]
struct TreeLru {
    /// One for each node below k.
    points_right: Vec<bool>,
}

impl TreeLru {
    fn k(&self) -> usize {
        self.points_right.len()
    }

    /// The child that `node` points to.
    fn child(&self, node: usize) -> usize {
        2 * node + usize::from(self.points_right[node])
    }

    fn touch(&mut self, slot: usize) {
        let mut node = self.k() + slot;
        while node > 1 {
            self.points_right[node / 2] = node.is_multiple_of(2);
            node /= 2;
        }
    }

    /// Lists the leaves under `node` with their depths, always taking the child that is pointed to
    /// first. Two trees that differ only by swapping children give the same list.
    fn describe(&self, node: usize, cache: &Cache, pattern: &mut Pattern) {
        if let Some(slot) = node.checked_sub(self.k()) {
            pattern.items.push(cache.page_in(slot).0);
            pattern.rest.push(node.ilog2().into());
        } else {
            self.describe(self.child(node), cache, pattern);
            self.describe(self.child(node) ^ 1, cache, pattern);
        }
    }

    fn state(&self, cache: &Cache) -> Pattern {
        if cache.is_full() {
            let mut pattern = Pattern::of([]);
            self.describe(1, cache, &mut pattern);
            return pattern;
        }
        // Slots fill from left to right, so until then the two sides are not alike.
        let rest = self.points_right.iter().map(|&bit| bit.into()).collect();
        Pattern { items: in_order(cache, 0..cache.len()).into(), rest }
    }
}

impl Policy for TreeLru {
    fn hit(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.touch(slot);
    }

    fn load(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.touch(slot);
    }

    fn replace(&mut self, _: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        let mut node = 1;
        while node < self.k() {
            node = self.child(node);
        }
        let slot = node - self.k();
        self.touch(slot);
        slot
    }

    fn bound(&self, game: &Paging, _: Terms) -> Option<f64> {
        (game.k <= 2).then(|| game.deterministic_ratio())
    }

    fn memory(&self, cache: &Cache) -> Memory {
        memory_of(self.state(cache))
    }

    fn pattern(&self, cache: &Cache) -> Option<Pattern> {
        Some(self.state(cache))
    }

    fn ignores_slots(&self) -> bool {
        true
    }
}

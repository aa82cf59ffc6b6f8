//! The ways to leave h of k + h sites bare, numbered, and the ways from one to another.

use foldhash::HashMap;

use super::space::Index;

/// The most sets times holes in each. It bounds both a table's memory and its work in a step.
const MOST_HOLES: usize = 1 << 15;

/// A set of holes, by its number.
pub(super) type Set = usize;

#[derive(Default)]
pub(super) struct HoleSets {
    /// For each set, its sites in order, each with the family of the set without that site.
    sets: Vec<Vec<(Index, usize)>>,
    /// For each h - 1 holes, the k + 1 other sites in order, each with the set that it completes.
    families: Vec<Vec<(Index, Set)>>,
    /// For each site, the sets that have it, each with the family of the set without it.
    sites: Vec<Vec<(Set, usize)>>,
}

impl HoleSets {
    /// Whether there are few enough sets. One hole is no more than the servers themselves.
    pub(super) fn fit(k: usize, sites: usize) -> bool {
        let grow =
            |sets: usize, h: usize| Some(sets * (k + h) / h).filter(|sets| h == 1 || sets * h <= MOST_HOLES);
        (1..=sites - k).try_fold(1, grow).is_some()
    }

    /// The sets are in lexicographic order, so the last leaves the first k sites covered.
    pub(super) fn new(k: Index, sites: Index) -> Self {
        let mut all = Self { sites: vec![Vec::new(); sites as usize], ..Self::default() };
        let (mut holes, mut numbers) = (Vec::from_iter(0..sites - k), HashMap::default());
        loop {
            let set = all.sets.len();
            let join = |&site: &Index| {
                let rest: Vec<Index> = holes.iter().copied().filter(|&other| other != site).collect();
                let family = *numbers.entry(rest).or_insert(all.families.len());
                all.families.resize_with(numbers.len(), Vec::new);
                all.families[family].push((site, set));
                all.sites[site as usize].push((set, family));
                (site, family)
            };
            let joined = holes.iter().map(join).collect();
            all.sets.push(joined);
            let Some(rank) = (0..holes.len()).rfind(|&rank| holes[rank] < k + rank as Index) else {
                return all;
            };
            let next = holes[rank] + 1..;
            holes[rank..].iter_mut().zip(next).for_each(|(hole, site)| *hole = site);
        }
    }

    pub(super) fn count(&self) -> usize {
        self.sets.len()
    }

    pub(super) fn of(&self, set: Set) -> impl Iterator<Item = Index> {
        self.sets[set].iter().map(|&(site, _)| site)
    }

    /// The sites that can be bare in place of `hole`, itself among them, each with the set that
    /// results. There are none if `hole` is not in `set`.
    pub(super) fn swaps(&self, set: Set, hole: Index) -> &[(Index, Set)] {
        let found = self.sets[set].iter().find(|&&(site, _)| site == hole);
        found.map_or(&[], |&(_, family)| &self.families[family])
    }

    pub(super) fn swap(&self, set: Set, hole: Index, site: Index) -> Option<Set> {
        let swaps = self.swaps(set, hole);
        swaps.binary_search_by_key(&site, |&(site, _)| site).ok().map(|at| swaps[at].1)
    }

    /// Each set that has `hole`, with its swaps.
    pub(super) fn having(&self, hole: Index) -> impl Iterator<Item = (Set, &[(Index, Set)])> {
        self.sites[hole as usize].iter().map(|&(set, family)| (set, self.families[family].as_slice()))
    }
}

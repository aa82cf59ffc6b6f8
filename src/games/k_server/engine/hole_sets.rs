//! Every way to leave h of k + h sites without a server, numbered, and the ways from one to another.
//!
//! A *site* is a point of a table, and a *hole* is a site that is bare. Moving one server changes one
//! hole and keeps the other h - 1. The k + 1 sets of holes that share those h - 1 are a *family*.

use super::space::Index;

/// A set of holes, by its number.
pub(super) type Set = usize;

/// A set of a family, and the hole that it adds to those that the family shares.
#[derive(Clone, Copy, Default)]
pub(super) struct Swap {
    pub site: Index,
    set: u32,
}

impl Swap {
    #[inline]
    pub(super) fn set(self) -> Set {
        self.set as Set
    }
}

/// The sets are in lexicographic order, so the last leaves the first k sites covered.
pub(super) struct HoleSets {
    k: usize,
    h: usize,
    /// For each set, its h holes in order, each with the family of the other h - 1.
    sets: Vec<(Index, u32)>,
    /// For each family, its k + 1 sets in the order of their added holes.
    families: Vec<Swap>,
    /// For each site, the sets in which it is a hole, each with the family of the other holes.
    sites: Vec<Vec<(u32, u32)>>,
}

impl HoleSets {
    /// The sets times the holes in each, to which memory is proportional; `None` if that is over `most`.
    /// A single hole is always allowed, since its sets are only as many as the sites.
    pub(super) fn size(k: usize, sites: usize, most: usize) -> Option<usize> {
        let grow = |sets: usize, h: usize| Some(sets * (k + h) / h).filter(|sets| h == 1 || sets * h <= most);
        (1..=sites - k).try_fold(1, grow).map(|sets| sets * (sites - k))
    }

    /// There are more `sites` than `k`.
    pub(super) fn new(k: usize, sites: usize) -> Self {
        let (h, size) = (sites - k, Self::size(k, sites, usize::MAX).unwrap_or(0));
        let (sets, families) = (Vec::with_capacity(size), vec![Swap::default(); size]);
        let mut all = Self { k, h, sets, families, sites: vec![Vec::new(); sites] };
        // A family's number is the sum of C(site, rank + 1) over its holes, whose ranks count from 0.
        let binomials = binomials(k, h);
        let term = |rank: usize, site: usize| binomials[rank][site - rank];
        let mut holes = Vec::from_iter(0..h);
        for set in 0.. {
            let mut family: usize = (1..h).map(|rank| term(rank - 1, holes[rank])).sum();
            for (rank, &site) in holes.iter().enumerate() {
                if rank > 0 {
                    family = family + term(rank - 1, holes[rank - 1]) - term(rank - 1, site);
                }
                all.sets.push((site as Index, family as u32));
                all.families[family * (k + 1) + site - rank] = Swap { site: site as Index, set };
                all.sites[site].push((set, family as u32));
            }
            let Some(rank) = (0..h).rfind(|&rank| holes[rank] < k + rank) else { break };
            let next = holes[rank] + 1..;
            holes[rank..].iter_mut().zip(next).for_each(|(hole, site)| *hole = site);
        }
        all
    }

    pub(super) fn count(&self) -> usize {
        self.sets.len() / self.h
    }

    /// The holes of `set`, in order.
    pub(super) fn of(&self, set: Set) -> impl Iterator<Item = Index> {
        self.sets[set * self.h..][..self.h].iter().map(|&(site, _)| site)
    }

    #[inline]
    fn family(&self, family: u32) -> &[Swap] {
        &self.families[family as usize * (self.k + 1)..][..=self.k]
    }

    /// The sites that can be bare in place of `hole`, itself among them, each with the set that
    /// results. There are none if `hole` is not in `set`.
    pub(super) fn swaps(&self, set: Set, hole: Index) -> &[Swap] {
        let found = self.sets[set * self.h..][..self.h].iter().find(|&&(site, _)| site == hole);
        found.map_or(&[], |&(_, family)| self.family(family))
    }

    /// `set` with `site` bare in place of `hole`.
    pub(super) fn swap(&self, set: Set, hole: Index, site: Index) -> Option<Set> {
        let swaps = self.swaps(set, hole);
        swaps.binary_search_by_key(&site, |swap| swap.site).ok().map(|at| swaps[at].set())
    }

    /// Each set that has `hole`, with its swaps.
    pub(super) fn having(&self, hole: Index) -> impl ExactSizeIterator<Item = (Set, &[Swap])> {
        self.sites[hole as usize].iter().map(|&(set, family)| (set as Set, self.family(family)))
    }
}

/// C(rank + gap, rank + 1) at `[rank][gap]`, for the ranks of a family's holes and gaps up to k + 1.
fn binomials(k: usize, h: usize) -> Vec<Vec<usize>> {
    let add = |sum: &mut usize, &above: &usize| {
        *sum += above;
        Some(*sum)
    };
    let next = |row: &Vec<usize>| Some(row.iter().scan(0, add).collect());
    std::iter::successors(Some(Vec::from_iter(0..k + 2)), next).take(h - 1).collect()
}

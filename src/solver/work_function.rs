//! Work functions less their minimum, each stored once and each step computed once.
//!
//! A function is kept as its support: the few configurations whose value does not follow from
//! another's by moving there. That is far smaller than a table of all configurations.

use super::certificate::{Link, WorkTable};
use super::meter::Meter;
use super::rows::{Catalogue, NONE, Rows};
use super::space::{Config, Space};
use crate::games::Invalid;

pub(super) struct WorkFunctions<'i> {
    space: &'i Space,
    supports: Catalogue<(Config, i64)>,
    next: Rows<Link>,
    candidates: Vec<(i64, Config)>,
    support: Vec<(Config, i64)>,
}

impl<'i> WorkFunctions<'i> {
    /// Function 0 is that of the empty sequence.
    pub(super) fn new(space: &'i Space, requests: usize) -> Self {
        let mut supports = Catalogue::new();
        supports.number(&[(space.start(), 0)]);
        let next = vec![vec![Link::MISSING; requests]].into();
        Self { space, supports, next, candidates: Vec::new(), support: Vec::new() }
    }

    /// The function after one more request, and how much the optimum grows.
    #[inline]
    pub(super) fn step(&mut self, from: u32, request: usize, meter: &mut Meter<'_>) -> Result<Link, Invalid> {
        let known = self.next[from as usize][request];
        if known.to == NONE { self.compute(from as usize, request, meter) } else { Ok(known) }
    }

    fn compute(&mut self, from: usize, request: usize, meter: &mut Meter<'_>) -> Result<Link, Invalid> {
        let Self { space, candidates, support, .. } = self;
        candidates.clear();
        for &(config, value) in &self.supports.rows[from] {
            space.moves(config, request, |served| candidates.push((value + served.cost, served.to)));
        }
        candidates.sort_unstable();
        candidates.dedup();
        let least = candidates[0].0;
        support.clear();
        for &(value, config) in candidates.iter() {
            let value = value - least;
            meter.work(30 + 5 * support.len())?;
            if !support.iter().any(|&(other, lower)| space.reaches(other, config, value - lower)) {
                support.push((config, value));
            }
        }
        let (to, new) = self.supports.number(support);
        if new {
            let requests = self.next[0].len();
            self.next.push(std::iter::repeat_n(Link::MISSING, requests));
            meter.states(self.next.len(), "work functions")?;
            meter.keep(size_of_val(&support[..]) + size_of_val(&self.next[0]) + Catalogue::<u8>::OVERHEAD)?;
        }
        let link = Link { to, cost: least };
        self.next.row_mut(from)[request] = link;
        Ok(link)
    }

    pub(super) fn into_table(self) -> WorkTable {
        WorkTable { supports: self.supports.rows, next: self.next }
    }
}

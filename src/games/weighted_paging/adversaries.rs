//! The k-server adversaries, with pages for points, and `rounds`.

use super::{WeightedPaging, rounds};
use crate::games::k_server::adversaries::{Pool, Sites, cruel, cyclic, lazy, ping_pong, uniform, zipf};
use crate::games::paging::Page;
use crate::games::workloads::{hidden_markov, mixture};
use crate::games::{AdversaryEntry, Budget, Invalid, Parameter, Shape};

pub(super) const ALL: &[AdversaryEntry<WeightedPaging>] = &[
    cruel::entry(),
    lazy::entry(),
    uniform::entry(),
    zipf::entry(),
    cyclic::entry(),
    ping_pong::entry(),
    rounds::ENTRY,
    mixture::entry(),
    hidden_markov::entry(),
];

impl WeightedPaging {
    fn pages(&self) -> impl Iterator<Item = Page> {
        (0..self.weights.len() as u64).map(Page)
    }
}

impl Sites for WeightedPaging {
    const POOL: Parameter =
        Parameter::optional("pages", Shape::Json, "The pages to ask for: a list, or how many.");

    fn all(&self) -> Pool<Page> {
        Pool::new(self.weights.len(), |rank| Page(rank as u64))
    }

    fn one_too_many(&self, _: &mut Budget<'_>) -> Result<Vec<Page>, Invalid> {
        Ok(self.pages().take(self.k + 1).collect())
    }

    fn close_pair(&self, _: &mut Budget<'_>) -> Result<[Page; 2], Invalid> {
        let mut pages: Vec<Page> = self.pages().collect();
        pages.sort_by_key(|&page| self.weight(page));
        pages.first_chunk().copied().ok_or_else(|| Invalid::spec("ping_pong needs at least two pages"))
    }

    fn price_work(&self) -> f64 {
        5.0
    }
}

//! The real algorithm, run beside a certificate's tables.

use super::verdict::{link, require};
use crate::games::{Coins, Invalid};
use crate::solver::model::any_algorithm::{BoxedAlgorithm, full_name};
use crate::solver::model::instance::{Instance, Last};
use crate::solver::model::symmetry::Symmetry;
use crate::solver::model::tables::WorkTable;

/// The real algorithm after some requests.
pub(super) struct Run<'a, 'g> {
    pub instance: &'a Instance,
    pub functions: &'a WorkTable,
    pub algorithm: BoxedAlgorithm<'g>,
    pub last: Last,
    /// Its row of `functions`, where that is part of its state.
    pub own: Option<u32>,
}

impl Run<'_, '_> {
    pub(super) fn fork(&self) -> Self {
        Self { algorithm: self.algorithm.fork(), ..*self }
    }

    pub(super) fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid> {
        require(self.instance.allows(self.last, request), "a request is illegal")?;
        self.last = self.instance.after(request);
        if let Some(own) = &mut self.own {
            *own = link(&self.functions.next, *own, request)?.to;
        }
        self.algorithm.serve(request, coins)
    }

    pub(super) fn name(&self, symmetry: Option<&Symmetry<'_>>) -> Result<Vec<u8>, Invalid> {
        let mut name = Vec::with_capacity(256);
        match symmetry.zip(self.own) {
            Some((symmetry, own)) => {
                drop(symmetry.name(&*self.algorithm, &self.functions.supports[own as usize], &mut name))
            }
            None => full_name(&*self.algorithm, self.last, self.own, &mut name)?,
        }
        Ok(name)
    }
}

//! Two algorithms that serve the same requests, as one algorithm.
//!
//! On an instance without an optimum, the second takes the optimum's place in the ratio. The search
//! and the checker then compare the two with no code of their own for it.

use std::cell::RefCell;
use std::rc::Rc;

use super::any_algorithm::{AnyAlgorithm, BoxedAlgorithm};
use super::tables::Price;
use crate::games::{Coins, Invalid, Memory, Pattern};
use crate::solver::numbering::Numbering;

pub(crate) struct Pair<'g> {
    first: BoxedAlgorithm<'g>,
    second: BoxedAlgorithm<'g>,
    /// The tables have room for one cost a step, so `serve` returns the number here of the two costs.
    prices: Rc<RefCell<Numbering<Price>>>,
}

impl<'g> Pair<'g> {
    pub(crate) fn new(first: BoxedAlgorithm<'g>, second: BoxedAlgorithm<'g>) -> Self {
        Self { first, second, prices: Rc::new(RefCell::new(Numbering::starting_with(Price::default()))) }
    }
}

impl<'g> AnyAlgorithm<'g> for Pair<'g> {
    fn fork(&self) -> BoxedAlgorithm<'g> {
        Box::new(Self {
            first: self.first.fork(),
            second: self.second.fork(),
            prices: Rc::clone(&self.prices),
        })
    }

    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid> {
        let price =
            Price { online: self.first.serve(request, coins)?, offline: self.second.serve(request, coins)? };
        Ok(self.prices.borrow_mut().number(price).into())
    }

    fn price(&self, paid: i64, _: i64) -> Price {
        self.prices.borrow().keys[paid as usize]
    }

    fn name(&self, name: &mut Vec<u8>) -> Memory {
        let mut other = Vec::new();
        let memories = (self.first.name(name), self.second.name(&mut other));
        name.extend_from_slice(b" against ");
        name.append(&mut other);
        // The kind of memory that asks more of the search stands for both.
        match memories {
            (Memory::Finite(_), memory) | (_, memory @ Memory::Unbounded(_)) | (memory, _) => memory,
        }
    }

    fn pattern(&self) -> Option<Pattern> {
        let (mut both, second) = (self.first.pattern()?, self.second.pattern()?);
        let lengths = [both.items.len() as u64, both.rest.len() as u64];
        both.items.extend(second.items);
        both.rest.extend(second.rest.into_iter().chain(lengths));
        Some(both)
    }

    fn bytes(&self) -> usize {
        self.first.bytes() + self.second.bytes()
    }

    fn work(&self) -> usize {
        self.first.work() + self.second.work()
    }
}

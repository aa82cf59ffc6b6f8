//! Rounds: go through h pages again and again, then swap the oldest for another. The optimum
//! loads one page a round, while `harmonic` pays until it happens to evict the page that left:
//! k times that page's weight, on average (Raghavan and Snir, Theorems 4 and 9).

use super::{WeightedPaging, harmonic};
use crate::games::k_server::adversaries::{Pool, Sites};
use crate::games::paging::Page;
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Invalid, Parameter, Play, Setup, Shape, Sight, Stream, parse,
};

pub(super) const ENTRY: AdversaryEntry<WeightedPaging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "rounds",
        summary: "Repeats as many pages as the optimum holds, then swaps one of them for another.",
        source: "Raghavan and Snir (1989)",
        adaptive: false,
        parameters: &[
            WeightedPaging::POOL,
            Parameter::optional(
                "repeats",
                Shape::Integer,
                "Passes in a round; if left out, enough for harmonic to evict the page that left.",
            ),
        ],
        example: harmonic::ENTRY.info.example,
    },
    build,
};

/// A round lasts this many times the misses that `harmonic` needs on average.
const REPEAT_FACTOR: f64 = 4.0;

fn build(setup: &mut Setup<'_, '_, WeightedPaging>) -> Result<Box<dyn Adversary<WeightedPaging>>, Invalid> {
    let game = setup.game;
    // Against a larger cache, a page must stay away for long to be missed again.
    let pool = if game.offline_k < game.k { Pool::wide(setup)? } else { Pool::tight(setup)? };
    let repeats = setup.fields.optional("repeats", |v| parse::integer(v, 1..=1_000_000_000))?;
    let width = game.offline_k.min(pool.len());
    Ok(Box::new(Rounds { pool, width, repeats, first: 0, left: 0 }))
}

#[derive(Clone)]
struct Rounds {
    pool: Pool<Page>,
    /// A round asks for the `width` pages after rank `first`, going round the pool.
    width: usize,
    first: usize,
    repeats: Option<u64>,
    /// Requests still to come in this round.
    left: u64,
}

impl Rounds {
    fn passes(&self, game: &WeightedPaging) -> u64 {
        let weight = |offset| game.weight(self.pool.get((self.first + offset) % self.pool.len())).to_f64();
        let misses: f64 = (0..=self.width).map(|offset| weight(0) / weight(offset)).sum();
        self.repeats.unwrap_or(((REPEAT_FACTOR * misses).ceil() as u64).min(1_000_000_000))
    }
}

impl Adversary<WeightedPaging> for Rounds {
    fn next(
        &mut self,
        sight: Sight<'_, WeightedPaging>,
        _: &mut Stream,
    ) -> Result<Option<Play<WeightedPaging>>, Invalid> {
        let width = self.width as u64;
        if self.left == 0 {
            self.first = (self.first + 1) % self.pool.len();
            self.left = self.passes(sight.game) * width;
        }
        self.left -= 1;
        let offset = (width - self.left % width) as usize;
        Ok(Some(Play::Request(self.pool.get((self.first + offset) % self.pool.len()))))
    }
}

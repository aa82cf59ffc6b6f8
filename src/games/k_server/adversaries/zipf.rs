//! An ordinary workload: the request of rank i comes with probability proportional to 1/i^alpha.

use super::{Pool, Sites};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Invalid, Parameter, Play, Setup, Shape, Sight, Stream, parse,
};

pub(crate) const fn entry<G: Sites>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "zipf",
            summary: "Asks for the point or page of rank i with probability proportional to 1/i^alpha.",
            source: "Zipf (1949)",
            adaptive: false,
            parameters: const { &[G::POOL, ALPHA] },
            example: G::INFO.example,
        },
        build,
    }
}

const ALPHA: Parameter = Parameter::optional("alpha", Shape::Number, "The skew, at least 0; 1 if left out.");

fn build<G: Sites>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    let pool = Pool::wide(setup)?;
    let alpha = setup.fields.optional("alpha", parse::cost)?.map_or(1.0, |alpha| alpha.to_f64());
    setup.budget.memory("zipf", 8.0 * pool.len() as f64)?;
    setup.budget.setup("zipf", 30.0 * pool.len() as f64)?;
    let add = |sum: &mut f64, rank: usize| {
        *sum += (rank as f64).powf(-alpha);
        Some(*sum)
    };
    Ok(Box::new(Zipf { sums: (1..=pool.len()).scan(0.0, add).collect(), pool }))
}

#[derive(Clone)]
struct Zipf<R> {
    pool: Pool<R>,
    sums: Vec<f64>,
}

impl<G: Sites> Adversary<G> for Zipf<G::Request> {
    fn next(&mut self, _: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        let last = self.sums.len() - 1;
        let drawn = coins.unit() * self.sums[last];
        Ok(Some(Play::Request(self.pool.get(self.sums[..last].partition_point(|&sum| sum <= drawn)))))
    }
}

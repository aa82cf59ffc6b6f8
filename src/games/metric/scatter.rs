//! Uniformly random points, as an adversary for any game whose requests are points.

use super::Point;
use crate::games::{Adversary, Coins, Game, Invalid, ModelKind, Play, Setup, Sight, Stream};

/// Asks for any of the first `size` points with equal probability.
#[derive(Clone)]
pub(crate) struct Scatter {
    size: usize,
    /// Whether the server draws, from the distribution that this sends.
    diffuse: bool,
}

impl Scatter {
    pub(crate) fn build<G: Game<Request = Point>>(
        size: usize,
        setup: &mut Setup<'_, '_, G>,
    ) -> Result<Box<dyn Adversary<G>>, Invalid> {
        let diffuse = setup.terms.model == ModelKind::Diffuse;
        if diffuse {
            setup.budget.per_step("a distribution over all points", 200.0 * size as f64)?;
        }
        Ok(Box::new(Self { size, diffuse }))
    }
}

impl<G: Game<Request = Point>> Adversary<G> for Scatter {
    fn next(&mut self, _: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        Ok(Some(if self.diffuse {
            Play::Distribution((0..self.size).map(|at| (Point::at(at), 1.0 / self.size as f64)).collect())
        } else {
            Play::Request(Point::at(coins.below(self.size)))
        }))
    }
}

//! Coins that take every value in turn, so that one step of a randomized algorithm can be listed.

use crate::games::{Coins, Invalid, Stream};

const MAX_TOSSES: usize = 256;
const MAX_OUTCOMES: usize = 1 << 20;

/// Runs `step` once for each way its coins can fall, and hands `emit` the result and its probability.
pub(crate) fn each_outcome<T>(
    mut step: impl FnMut(&mut dyn Coins) -> Result<T, Invalid>,
    mut emit: impl FnMut(T, f64) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let mut coins = EveryToss { tosses: Vec::new(), used: 0, probability: 1.0, overrun: None };
    for _ in 0..MAX_OUTCOMES {
        let result = step(&mut coins)?;
        if coins.overrun.is_some() {
            break;
        }
        emit(result, coins.probability)?;
        if !coins.advance() {
            return Ok(());
        }
    }
    Err(Invalid::limit(format!(
        "the algorithm's coins cannot be listed: one request can take more than {MAX_TOSSES} tosses \
         or end in more than {MAX_OUTCOMES} ways"
    )))
}

struct Toss {
    value: usize,
    /// The next value that has a chance.
    then: Option<usize>,
}

struct EveryToss {
    tosses: Vec<Toss>,
    used: usize,
    probability: f64,
    /// Real coins, which bring a random walk to its end once the listing has given up.
    overrun: Option<Box<Stream>>,
}

impl EveryToss {
    fn overrun(&mut self) -> Option<&mut Stream> {
        (self.used == MAX_TOSSES)
            .then(|| &mut **self.overrun.get_or_insert_with(|| Box::new(Stream::new([0; 32], 0))))
    }

    fn toss(&mut self, count: usize, chance: impl Fn(usize) -> f64) -> usize {
        let possible = |from: usize| (from..count).find(|&value| chance(value) > 0.0);
        if self.used == self.tosses.len() {
            self.tosses.push(Toss { value: possible(0).unwrap_or(0), then: None });
        }
        let toss = &mut self.tosses[self.used];
        toss.then = possible(toss.value + 1);
        self.used += 1;
        self.probability *= chance(toss.value);
        toss.value
    }

    /// Moves on to the next way, like an odometer. False after the last.
    fn advance(&mut self) -> bool {
        (self.used, self.probability) = (0, 1.0);
        while let Some(toss) = self.tosses.pop() {
            if let Some(value) = toss.then {
                self.tosses.push(Toss { value, then: None });
                return true;
            }
        }
        false
    }
}

impl Coins for EveryToss {
    fn below(&mut self, n: usize) -> usize {
        match self.overrun() {
            Some(coins) => coins.below(n),
            None => self.toss(n, |_| 1.0 / n as f64),
        }
    }

    fn weighted(&mut self, weights: &[f64]) -> usize {
        let total: f64 = weights.iter().sum();
        match self.overrun() {
            Some(coins) => coins.weighted(weights),
            None => self.toss(weights.len(), |index| weights[index] / total),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_tosses_may_depend_on_earlier_ones() {
        let mut seen = Vec::new();
        let step = |coins: &mut dyn Coins| {
            let first = coins.weighted(&[0.0, 1.0, 0.0, 3.0]);
            Ok((first, if first == 3 { coins.below(2) } else { 9 }))
        };
        let emit = |outcome, probability| {
            seen.push((outcome, probability));
            Ok(())
        };
        each_outcome(step, emit).unwrap();
        assert_eq!(seen, [((1, 9), 0.25), ((3, 0), 0.375), ((3, 1), 0.375)]);
    }

    #[test]
    fn a_walk_with_no_bound_on_its_length_is_refused() {
        for last in [0, 1] {
            let walk = |coins: &mut dyn Coins| {
                while coins.below(2) != last {}
                Ok(())
            };
            assert_eq!(each_outcome(walk, |(), _| Ok(())).unwrap_err().code(), "limit_exceeded");
        }
    }
}

//! SAMPLE, for uniform metrics (Fiat and Ricklin, as told by Wat, section 3.3). Its ratio is
//! 2^(2^O(k)), whatever the weights.
//!
//! Rank the servers from the lightest, and let c(i) = 3^(2^(2^i)). Server 1 serves every miss, and
//! its phase is 2(c(1) + 1) misses. A phase of server i is c(i) + 1 sub-phases, in each of which
//! the lighter servers run whole phases until they have spent i's weight. In the first, i stays
//! and counts the misses at each point. It starts each later one on the next of the c(i) most
//! missed points. Where the source allows any point, the server stays where it is.
//!
//! For that count, each weight is rounded to the next multiple of a phase of the server below.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::WeightedKServer;
use crate::games::metric::{Move, Moves, Point, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<WeightedKServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "sample",
        summary: "The lightest server serves; each heavier one counts misses for a while, then tries the most \
                  missed points in turn. Uniform metrics only.",
        randomized: false,
        bound: "2^(2^O(k)), whatever the weights",
        source: "Fiat and Ricklin (1994)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_k_server", "metric": {"kind": "uniform", "points": 5}, "servers": [0, 1], "weights": [1, 10]}, "algorithm": "sample", "steps": 600}"#,
    },
    build: |setup| {
        let game = setup.game;
        if !game.metric.is_uniform() {
            return Err(Invalid::spec("the algorithm sample needs a uniform metric"));
        }
        setup.budget.memory("sample's counts", 100.0 * game.size as f64 * game.weights.len() as f64)?;
        Ok(Box::new(Sample::new(game, sample_size)))
    },
};

/// c(rank), saturating from c(3) = 3^256 on: no match is that long.
fn sample_size(rank: u32) -> u64 {
    3u64.saturating_pow(2u32.saturating_pow(2u32.saturating_pow(rank)))
}

#[derive(Clone)]
struct Sample {
    lightest: usize,
    /// The length of the lightest server's phase, and how much of it has passed.
    phase: u64,
    misses: u64,
    heavier: Vec<Level>,
}

/// One of the heavier servers.
#[derive(Clone)]
struct Level {
    server: usize,
    sample_size: u64,
    /// How many phases of the level below make a sub-phase, and how many of this one's have passed.
    length: u64,
    passed: u64,
    sub_phase: u64,
    /// The misses at each point in the first sub-phase.
    charges: BTreeMap<Point, u64>,
    /// The sampled points still to visit, the next one last.
    sample: Vec<Point>,
}

impl Sample {
    fn new(game: &WeightedKServer, c: fn(u32) -> u64) -> Self {
        let mut order: Vec<usize> = (0..game.weights.len()).collect();
        order.sort_by_key(|&server| game.weights[server]);
        let weight = |server: usize| game.weights[server].millionths().unsigned_abs();
        let phase = |rank: u32| c(rank).saturating_add(1).saturating_mul(2);
        let mut rounded = weight(order[0]);
        let level = |(rank, &server): (u32, &usize)| {
            let phase_cost = phase(rank - 1).saturating_mul(rounded);
            let length = weight(server) / phase_cost + 1;
            rounded = phase_cost.saturating_mul(length);
            let (charges, sample) = Default::default();
            Level { server, sample_size: c(rank), length, passed: 0, sub_phase: 0, charges, sample }
        };
        Self {
            lightest: order[0],
            phase: phase(1),
            misses: 0,
            heavier: (2..).zip(&order[1..]).map(level).collect(),
        }
    }

    /// Counts a miss, and returns the move of a heavier server that starts a sub-phase after it.
    fn count(&mut self, miss: Point) -> Option<Move> {
        for level in self.heavier.iter_mut().filter(|level| level.sub_phase == 0) {
            *level.charges.entry(miss).or_default() += 1;
        }
        self.misses = (self.misses + 1) % self.phase;
        if self.misses > 0 {
            return None;
        }
        // The end of a phase carries upwards, as in a counter.
        for level in &mut self.heavier {
            level.passed = (level.passed + 1) % level.length;
            if level.passed > 0 {
                return None;
            }
            if level.sub_phase == 0 {
                level.take_sample();
            }
            if level.sub_phase < level.sample_size {
                level.sub_phase += 1;
                return level.sample.pop().map(|to| Move { server: level.server, to });
            }
            level.sub_phase = 0;
        }
        None
    }
}

impl Level {
    fn take_sample(&mut self) {
        let mut charged: Vec<_> = std::mem::take(&mut self.charges).into_iter().collect();
        charged.sort_by_key(|&(point, charge)| (Reverse(charge), point));
        charged.truncate(self.sample_size.try_into().unwrap_or(usize::MAX));
        self.sample = charged.into_iter().rev().map(|(point, _)| point).collect();
    }
}

impl Algorithm<WeightedKServer> for Sample {
    fn serve(&mut self, turn: Turn<'_, WeightedKServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        if turn.state.covers(*turn.request) {
            return Ok(Moves::default());
        }
        let mut action = Moves::one(self.lightest, *turn.request);
        action
            .moves
            .extend(self.count(*turn.request).filter(|next| turn.state.servers[next.server] != next.to));
        Ok(action)
    }

    fn bound(&self, _: &WeightedKServer, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, _: &WeightedKServer, _: &Servers) -> Memory {
        let mut words = vec![self.misses];
        for level in &self.heavier {
            words.extend([
                level.passed,
                level.sub_phase,
                level.charges.len() as u64,
                level.sample.len() as u64,
            ]);
            words.extend(level.charges.iter().flat_map(|(point, &charge)| [point.index() as u64, charge]));
            words.extend(level.sample.iter().map(|point| point.index() as u64));
        }
        Memory::Finite(words)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::games::{Budget, Fields, Game, Limits};

    #[test]
    fn sample_sizes_saturate() {
        assert_eq!([1, 2, 3, 40].map(sample_size), [81, 43_046_721, u64::MAX, u64::MAX]);
    }

    /// With the true c(i), the third server first moves after seven billion misses.
    #[test]
    fn phases_nest() {
        let spec =
            json!({"metric": {"kind": "uniform", "points": 9}, "servers": [0, 0, 0], "weights": [1, 7, 2]});
        let fields = Fields::named("game", &spec, "kind", WeightedKServer::INFO.parameters).unwrap();
        let game = WeightedKServer::from_spec(fields, &mut Budget::new(&Limits::default(), None)).unwrap();
        let mut sample = Sample::new(&game, |_| 2);
        // Phases last 6, 18 and 54 misses. Of every six misses, three are at 5 and two at 3.
        let moves: Vec<_> = (1..=60)
            .zip([5, 3, 5, 3, 5, 1].into_iter().cycle())
            .filter_map(|(miss, point)| {
                sample.count(Point::at(point)).map(|m| (miss, m.server, m.to.index()))
            })
            .collect();
        let middle = |start: i32| [(start + 6, 2, 5), (start + 12, 2, 3)];
        let expected =
            [&middle(0)[..], &[(18, 1, 5)], &middle(18), &[(36, 1, 3)], &middle(36), &[(60, 2, 5)]];
        assert_eq!(moves, expected.concat());
    }
}

//! Sequences that repeat.

use super::effort::Meter;
use super::goal::Totals;
use super::instance::{Instance, Stage};
use super::position::Request;
use super::recency::to_requests;
use crate::games::Invalid;

/// A prefix, and then a lap again and again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Cycle {
    /// Whether the items are recency ranks and not requests. A lap of ranks repeats a pattern on
    /// other pages or points each time.
    pub in_ranks: bool,
    pub prefix: Vec<u32>,
    pub lap: Vec<u32>,
}

/// How a cycle is expected to end.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    pub score: f64,
    /// Whether its latest laps cost only the algorithm.
    pub is_free: bool,
}

impl Cycle {
    /// The shortest prefix and lap that give `items`, if two or more laps make up half of them.
    pub(super) fn of(items: &[u32], in_ranks: bool) -> Option<Self> {
        // Knuth, Morris and Pratt's table, from the back: the last n items have period n - border[n].
        let (count, back) = (items.len(), |at: usize| items[items.len() - 1 - at]);
        let mut border = vec![0; count + 1];
        for at in 1..count {
            let mut length = border[at];
            while length > 0 && back(at) != back(length) {
                length = border[length];
            }
            border[at + 1] = length + usize::from(back(at) == back(length));
        }
        let repeating = (count.div_ceil(2).max(2)..=count).filter(|&tail| 2 * border[tail] >= tail);
        let tail = repeating.max_by_key(|&tail| border[tail])?;
        let (prefix, rest) = items.split_at(count - tail);
        Some(Self { in_ranks, prefix: prefix.to_vec(), lap: rest[..tail - border[tail]].to_vec() })
    }

    pub(super) fn len(&self) -> usize {
        self.prefix.len() + self.lap.len()
    }

    /// The first `steps` requests.
    pub(super) fn requests(&self, steps: usize, choices: usize) -> Vec<Request> {
        let items = Vec::from_iter(self.prefix.iter().chain(self.lap.iter().cycle()).copied().take(steps));
        if self.in_ranks { to_requests(&items, choices) } else { items }
    }

    /// Plays about `steps` requests to settle, and as many again to see how the costs grow.
    ///
    /// `None` if the rules refuse the sequence, two laps do not fit, or the effort runs out.
    pub(super) fn project(
        &self,
        steps: usize,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Projection>, Invalid> {
        let room = instance.max_steps().saturating_sub(self.prefix.len()) / 2;
        let half = steps.div_ceil(self.lap.len()).min(room / self.lap.len()) * self.lap.len();
        if half == 0 {
            return Ok(None);
        }
        let (mut position, mut settled) = (instance.start(Stage::Search, 0), Totals::default());
        for (at, request) in
            self.requests(self.prefix.len() + 2 * half, instance.choices).into_iter().enumerate()
        {
            if !position.allows(request) || meter.is_past(1.0) {
                return Ok(None);
            }
            if at == self.prefix.len() + half {
                settled = position.totals();
            }
            meter.add(position.play(request)?);
        }
        let end = position.totals();
        Ok(Some(Projection {
            score: instance.goal.score(end.projected(settled, instance.max_steps())),
            is_free: end.offline == settled.offline && end.online > settled.online,
        }))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_description_is_the_shortest(items in prop::collection::vec(0..2u32, 0..14)) {
            let count = items.len();
            let shortest = (0..=count / 2)
                .flat_map(|prefix| (1..=(count - prefix) / 2).map(move |lap| (prefix, lap)))
                .filter(|&(prefix, lap)| (prefix + lap..count).all(|at| items[at] == items[at - lap]))
                .map(|(prefix, lap)| prefix + lap)
                .min();
            let cycle = Cycle::of(&items, false);
            prop_assert_eq!(cycle.as_ref().map(Cycle::len), shortest);
            prop_assert!(cycle.is_none_or(|cycle| cycle.requests(count, 2) == items));
        }
    }
}

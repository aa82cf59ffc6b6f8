//! The moves of the search: short programs that play one phase.
//!
//! A phase ends just before the optimum would pay once more. Its program is a few picks and then,
//! usually, [`Pick::CRUEL`] over and over, which collects all that the algorithm pays while the
//! optimum does not. "Ask for the latest page again, then be cruel" is the worst phase for CLOCK.

use smallvec::{SmallVec, smallvec};

use super::dice::Dice;
use super::effort::Meter;
use super::goal::Totals;
use super::instance::Instance;
use super::node::{Node, Pick};
use super::recency::Rank;
use crate::games::Invalid;

const MAX_LOOPS: usize = 8;
const MAX_PICKS: usize = 4;
/// Stands for "until the phase ends".
const ENDLESS: usize = usize::MAX;
/// From this rank on, finding the cruel request costs more than serving it.
const FAR: Rank = 24;

#[derive(Clone, Debug)]
struct Loop {
    picks: SmallVec<[Pick; MAX_PICKS]>,
    times: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Program {
    loops: Vec<Loop>,
    /// How many of its requests the optimum may pay for.
    payments: usize,
}

/// What a program did.
pub(super) struct Phase {
    /// The totals at the last request that the algorithm paid for, which is where the phase ends.
    pub end: Totals,
    /// The highest score on the way, and the steps until then.
    pub peak: (f64, usize),
}

impl Loop {
    fn random(choices: usize, dice: &mut Dice) -> Self {
        let first = Pick::random(choices, dice);
        match (first, dice.below(12)) {
            // One pass over the most recent held requests.
            (Pick::Held(place @ 1..), 0 | 1) => Self { picks: smallvec![first], times: place as usize + 1 },
            (_, 2) => Self { picks: smallvec![first], times: dice.magnitude(2, choices) },
            (_, 3) => Self {
                picks: smallvec![first, Pick::random(choices, dice)],
                times: dice.magnitude(1, choices),
            },
            _ => Self { picks: smallvec![first], times: 1 },
        }
    }
}

impl Program {
    pub(super) fn cruel() -> Self {
        Self { loops: vec![Loop { picks: smallvec![Pick::CRUEL], times: ENDLESS }], payments: 1 }
    }

    pub(super) fn random(choices: usize, max_payments: usize, dice: &mut Dice) -> Self {
        let mut loops = Vec::from_iter((0..dice.magnitude(1, 4)).map(|_| Loop::random(choices, dice)));
        let picks = match dice.below(20) {
            0..13 => smallvec![Pick::CRUEL],
            13..16 => smallvec![Pick::CRUEL, Pick::random(choices, dice)],
            16..18 => smallvec![Pick::random(choices, dice)],
            _ => smallvec![],
        };
        if !picks.is_empty() {
            loops.push(Loop { picks, times: ENDLESS });
        }
        Self { loops, payments: dice.magnitude(1, max_payments) }
    }

    pub(super) fn mutated(mut self, choices: usize, max_payments: usize, dice: &mut Dice) -> Self {
        let (count, at) = (self.loops.len(), dice.below(self.loops.len()));
        let Loop { picks, times } = &mut self.loops[at];
        let pick = dice.below(picks.len());
        match dice.below(10) {
            0 | 1 if count > 1 => drop(self.loops.remove(at)),
            2 if picks.len() < MAX_PICKS => picks.insert(pick + dice.below(2), Pick::random(choices, dice)),
            3 if picks.len() > 1 => _ = picks.remove(pick),
            4 if *times != ENDLESS => {
                *times = dice.magnitude((*times / 2).max(1), (2 * *times).min(4 * choices))
            }
            5 => self.payments = dice.magnitude(1, max_payments),
            6 | 7 => picks[pick] = Pick::random(choices, dice),
            _ if count < MAX_LOOPS => self.loops.insert(at, Loop::random(choices, dice)),
            _ => drop(self.loops.remove(at)),
        }
        self
    }

    /// Plays on `node`, past the end of the phase, and replaces `ranks` with the phase's requests.
    pub(super) fn run(
        &self,
        mut node: Node,
        instance: &Instance,
        meter: &mut Meter<'_>,
        ranks: &mut Vec<Rank>,
    ) -> Result<Phase, Invalid> {
        let start = node.position.totals();
        let mut phase = Phase { end: start, peak: (0.0, start.steps) };
        // A phase can be endless. The next one then goes on with it.
        let room = instance.max_steps().saturating_sub(start.steps).min(64 + 16 * instance.choices);
        let (mut paid, mut offline, mut cruel_rank) = (0, start.offline, 0);
        ranks.clear();
        'phase: for Loop { picks, times } in &self.loops {
            let entry = start.steps + ranks.len();
            for &pick in (0..*times).flat_map(|_| picks) {
                let unpaid = start.steps + ranks.len() - phase.end.steps.max(entry);
                let is_stuck = *times == ENDLESS && unpaid > picks.len() + instance.delay;
                if ranks.len() >= room || is_stuck || meter.is_past(1.0) {
                    break 'phase;
                }
                // The cruel request tends to have the rank that it had last time.
                let is_known = pick == Pick::CRUEL && cruel_rank >= FAR && node.lacks(cruel_rank as usize);
                let rank = if is_known { cruel_rank } else { node.rank(pick) };
                cruel_rank = if pick == Pick::CRUEL { rank } else { 0 };
                node.play(rank, meter)?;
                ranks.push(rank);
                let now = node.position.totals();
                paid += usize::from(now.offline > std::mem::replace(&mut offline, now.offline));
                let score = instance.goal.score(now);
                if paid > self.payments {
                    break 'phase;
                } else if now.online > phase.end.online {
                    phase.end = now;
                    if score > phase.peak.0 {
                        phase.peak = (score, now.steps);
                    }
                }
            }
        }
        ranks.truncate(phase.end.steps - start.steps);
        Ok(phase)
    }
}

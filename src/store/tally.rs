//! What a leaderboard keeps of an entry's matches, and the score that follows from it.

use super::MatchId;

/// An entry with fewer pooled matches ranks after all those with so many.
const ESTABLISHED: i64 = 10;
/// Nor may they weigh less than so many of the longest, or empty matches would make up the number.
const ESTABLISHED_WEIGHT: f64 = 5.0;

/// What a match's score divides by, in millionths.
pub(crate) fn denominator(offline: i64, adversary: Option<i64>, min_offline: i64) -> i64 {
    adversary.unwrap_or(offline).max(min_offline).max(1)
}

/// How a challenge ranks its entries.
#[derive(Clone, Copy, sqlx::FromRow)]
pub(crate) struct Rule {
    pub chance: bool,
    pub min_offline: i64,
}

/// A match that is over.
#[derive(Clone, Copy, sqlx::FromRow)]
pub(crate) struct Outcome {
    pub id: MatchId,
    pub online: i64,
    pub offline: i64,
    pub adversary: Option<i64>,
    pub finished_at: i64,
}

/// The migration explains the fields.
#[derive(Clone, Copy, Debug, Default, sqlx::FromRow)]
pub(crate) struct Tally {
    pub ordinal: i64,
    pub matches: i64,
    pub unfinished: i64,
    pub sum_x: f64,
    pub sum_d: f64,
    pub sum_xx: f64,
    pub sum_xd: f64,
    pub sum_dd: f64,
    pub max_d: f64,
    pub provisional: bool,
    pub score: f64,
    pub match_id: i64,
    pub reached_at: i64,
}

fn units(millionths: i64) -> f64 {
    millionths as f64 / 1e6
}

impl Tally {
    /// Counts a match. The order of the calls does not matter.
    pub(crate) fn add(&mut self, rule: Rule, outcome: Outcome) {
        let below = denominator(outcome.offline, outcome.adversary, rule.min_offline);
        let (score, when) = (outcome.online as f64 / below as f64, (outcome.finished_at, outcome.id.0));
        let held = (self.reached_at, self.match_id);
        let leads = if rule.chance {
            when > held
        } else {
            score > self.score || (score == self.score && when < held)
        };
        if self.matches == 0 || leads {
            (self.score, (self.reached_at, self.match_id)) = (score, when);
        }
        self.matches += 1;
        self.pool(1, units(outcome.online), units(below));
    }

    fn pool(&mut self, count: i64, x: f64, d: f64) {
        let count = count as f64;
        self.sum_x += count * x;
        self.sum_d += count * d;
        self.sum_xx += count * x * x;
        self.sum_xd += count * x * d;
        self.sum_dd += count * d * d;
        self.max_d = self.max_d.max(d);
    }

    /// Brings `score` and `provisional` up to date.
    pub(crate) fn rate(&mut self, rule: Rule) {
        if rule.chance {
            self.provisional = self.matches < ESTABLISHED || self.sum_d < ESTABLISHED_WEIGHT * self.max_d;
            self.score = self.lower_bound(units(rule.min_offline.max(1)));
        }
    }

    /// A lower confidence bound on the ratio of the expected costs; docs/challenges.md has the reasons.
    fn lower_bound(mut self, floor: f64) -> f64 {
        let longest = self.max_d.max(floor);
        // Keeping a match open must cost more than any bad luck in it.
        self.pool(self.unfinished, 0.0, longest);
        // An imagined failure, so that a run of equal results still leaves doubt.
        self.pool(1, 0.0, floor.max(longest / 10.0));
        let count = (self.matches + self.unfinished).max(1) as f64;
        let ratio = self.sum_x / self.sum_d;
        let squares = (self.sum_xx - 2.0 * ratio * self.sum_xd + ratio * ratio * self.sum_dd).max(0.0);
        let error = (squares * (count + 1.0) / count).sqrt() / self.sum_d;
        // Each further match is a chance to stop while ahead, and each version a chance to start anew.
        let chances = (1.0 + count.ln()) * (self.ordinal.max(1) as f64).powi(2);
        let margin = (2.0 * (10.0 * chances).ln()).sqrt() * error;
        // Taken on a logarithmic scale, so that young entries do not all tie at 0.
        let bound = if ratio > 0.0 { ratio * (-margin / ratio).exp() } else { 0.0 };
        (bound * 1e6).round() / 1e6
    }
}

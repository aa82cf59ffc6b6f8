//! What is kept of an entrant's matches on a challenge, and the score that follows from it.

use super::{MatchId, Record, Seat, Status, Track, WallTime};
use crate::games::Cost;

/// What a match's score divides by, in millionths.
fn denominator(offline: i64, adversary: Option<i64>, min_offline: i64) -> i64 {
    adversary.unwrap_or(offline).max(min_offline).max(1)
}

impl Record {
    /// `None` if it has no challenge, or is one that the algorithm gave up against the house.
    pub(crate) fn score(&self) -> Option<f64> {
        let (header, progress) = (&self.header, &self.progress);
        let failed = header.house.is_some() && header.is_over() && header.status != Status::Finished;
        let floor = header.ranked.min_offline.filter(|_| !failed)?;
        let below =
            denominator(progress.offline.millionths(), progress.adversary.map(Cost::millionths), floor);
        Some(header.ranked.expected.unwrap_or(progress.online).millionths() as f64 / below as f64)
    }
}

/// How a challenge ranks its entries.
#[derive(Clone, Copy, sqlx::FromRow)]
pub(crate) struct Rule {
    pub track: Track,
    /// How many matches a series has; `None` where the best match counts.
    pub series: Option<i64>,
    pub min_offline: i64,
}

impl Rule {
    /// Turns a score into a number that is higher for the better entrant, and back.
    pub(crate) fn signed(self, score: f64) -> f64 {
        if self.track.seat() == Seat::Algorithm { 0.0 - score } else { score }
    }
}

/// The matches that have a score, with x for one's online cost and d for its denominator.
#[derive(Clone, Copy, Debug, Default, sqlx::FromRow)]
pub(crate) struct Sums {
    pub matches: i64,
    pub sum_x: f64,
    pub sum_d: f64,
    pub max_d: f64,
}

impl Sums {
    /// The score of a series that should have `length` matches. At least one is in the sums.
    ///
    /// A ratio of sums gives a match the weight of its length, so stopping one while it is lucky gains
    /// nothing. The least denominator keeps empty matches from standing in for real ones.
    pub(crate) fn series_score(self, seat: Seat, length: i64) -> f64 {
        let count = self.matches as f64;
        let (ratio, share) = (self.sum_x / self.sum_d.max(count * self.max_d / 2.0), count / length as f64);
        if seat == Seat::Algorithm { ratio / share } else { ratio * share }
    }
}

/// A match that is over.
#[derive(Clone, Copy, sqlx::FromRow)]
pub(crate) struct Outcome {
    pub id: MatchId,
    /// The expected cost, where that is what scores.
    pub online: i64,
    pub offline: i64,
    pub adversary: Option<i64>,
    /// Whether the entrant is the algorithm and did not play it to its end.
    pub failed: bool,
    pub finished_at: WallTime,
}

/// The migrations explain the fields.
#[derive(Clone, Copy, Debug, Default, sqlx::FromRow)]
pub(crate) struct Tally {
    #[sqlx(flatten)]
    pub sums: Sums,
    pub unfinished: i64,
    pub failed: i64,
    pub provisional: bool,
    pub score: f64,
    pub match_id: i64,
    pub reached_at: WallTime,
}

impl Tally {
    /// Counts a match. If that improves the entry or completes a series, it returns the signed score.
    pub(crate) fn add(&mut self, rule: Rule, outcome: Outcome) -> Option<f64> {
        if outcome.failed {
            self.failed += 1;
            return None;
        }
        let below = denominator(outcome.offline, outcome.adversary, rule.min_offline);
        let (score, when) = (outcome.online as f64 / below as f64, (outcome.finished_at, outcome.id.0));
        let held = (self.reached_at, self.match_id);
        let leads = match rule.series {
            _ if self.sums.matches == 0 => true,
            Some(_) => when > held,
            None => score > self.score || (score == self.score && when < held),
        };
        if leads {
            (self.score, (self.reached_at, self.match_id)) = (score, when);
        }
        let (sums, below) = (&mut self.sums, below as f64 / 1e6);
        sums.matches += 1;
        sums.sum_x += outcome.online as f64 / 1e6;
        sums.sum_d += below;
        sums.max_d = sums.max_d.max(below);
        match rule.series {
            Some(series) => (sums.matches % series == 0).then(|| self.series_score(rule, series, 0)),
            None => leads.then_some(score),
        }
    }

    /// Brings `score` and `provisional` up to date.
    pub(crate) fn rate(&mut self, rule: Rule) {
        if let Some(series) = rule.series.filter(|_| self.sums.matches > 0) {
            self.provisional = self.sums.matches + self.failed < series;
            self.score = self.series_score(rule, series, self.unfinished);
        }
    }

    fn series_score(&self, rule: Rule, series: i64, open: i64) -> f64 {
        let length = series.max(self.sums.matches + self.failed + open);
        // Rounded, so that the order in which the matches were added cannot break a tie.
        rule.signed((self.sums.series_score(rule.track.seat(), length) * 1e6).round() / 1e6)
    }
}

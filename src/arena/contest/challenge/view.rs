//! A challenge, in its wire form.

use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::warnings::{Warning, warnings};
use crate::arena::live::clock::TimeControl;
use crate::arena::{Result, timestamp};
use crate::games::Cost;
use crate::referee::challenge::{Baseline, Draw};
use crate::store::{Challenge, ChallengeId, Scoring, Seat, Track};

/// A spec with a leaderboard. A match scores online / max(offline, `min_offline`).
#[derive(Serialize, ToSchema)]
#[schema(as = Challenge)]
pub(crate) struct ChallengeView {
    /// Its number, from which tournaments derive seeds.
    id: ChallengeId,
    /// Its name in addresses.
    slug: String,
    /// Its title.
    name: String,
    /// Plain text.
    description: String,
    /// What its matches play.
    #[schema(value_type = Object)]
    spec: Box<RawValue>,
    /// The least that a score divides by.
    #[schema(value_type = f64)]
    min_offline: Cost,
    /// Whether coins or draws take part.
    chance: bool,
    #[serde(flatten)]
    ranking: Ranking,
    /// On the algorithm track, the built-in adversary that the house plays.
    #[schema(required)]
    adversary: Option<Value>,
    /// What is drawn afresh for each match. If anything is, `spec` is only a sample.
    draw: Vec<Draw>,
    /// The entrant's clock, if the challenge sets one.
    #[schema(required)]
    clock: Option<TimeControl>,
    /// What may spoil it as a contest.
    warnings: Vec<Warning>,
    /// Whether lists leave it out.
    archived: bool,
    /// Whether only its organiser sees it.
    draft: bool,
    /// The proven bound on the algorithm's competitive ratio, if there is one.
    #[schema(required)]
    bound: Option<f64>,
    /// The highest score there is. Null if the solver cannot find it, or has not yet.
    #[schema(required)]
    best_score: Option<f64>,
    /// Whether the solver is still at work on `best_score`.
    solving: bool,
    /// Who made it; null for those that come with the server.
    #[schema(required)]
    organiser: Option<String>,
    /// When it was made.
    #[schema(format = DateTime)]
    created_at: String,
}

impl ChallengeView {
    pub(super) fn new(challenge: Challenge) -> Result<Self> {
        Ok(Self {
            ranking: Ranking::of(&challenge)?,
            warnings: warnings(&challenge, &baselines_of(&challenge)?.unwrap_or_default()),
            adversary: challenge.house.as_deref().map(serde_json::from_str).transpose()?,
            draw: serde_json::from_str(&challenge.draw)?,
            clock: challenge.clock.as_deref().map(serde_json::from_str).transpose()?,
            archived: challenge.archived,
            draft: challenge.draft,
            id: challenge.id,
            slug: challenge.slug,
            name: challenge.name,
            description: challenge.description,
            spec: RawValue::from_string(challenge.spec)?,
            min_offline: Cost::from_millionths(challenge.min_offline),
            chance: challenge.chance,
            bound: challenge.bound,
            best_score: challenge.best_score,
            solving: challenge.solve_at.is_some(),
            organiser: challenge.organiser,
            created_at: timestamp(challenge.created_at),
        })
    }
}

/// How a challenge's entrants are ranked, and what they are up against.
#[derive(Serialize, ToSchema)]
pub(super) struct Ranking {
    track: Track,
    /// The entrant's. An algorithm wants a low score, and an adversary a high one.
    seat: Seat,
    scoring: Scoring,
    /// The matches in a series, where that is the `scoring`.
    #[schema(required)]
    series: Option<i64>,
    /// What the built-in players score in the entrant's seat, best first. Null until that is measured.
    #[schema(required)]
    baselines: Option<Vec<BaselineView>>,
}

/// A built-in player's score.
#[derive(Serialize, ToSchema)]
#[schema(as = Baseline)]
struct BaselineView {
    /// Its name in the catalog.
    name: String,
    /// Where chance takes part, over many matches.
    score: f64,
}

fn baselines_of(challenge: &Challenge) -> Result<Option<Vec<Baseline>>> {
    Ok(challenge.baselines.as_deref().map(serde_json::from_str).transpose()?)
}

impl Ranking {
    pub(super) fn of(challenge: &Challenge) -> Result<Self> {
        let Challenge { track, scoring, series, .. } = *challenge;
        let view = |Baseline { name, score, .. }| BaselineView { name, score };
        let baselines = baselines_of(challenge)?.map(|all| all.into_iter().map(view).collect());
        Ok(Self { track, seat: track.seat(), scoring, series, baselines })
    }
}

//! What may spoil a challenge as a contest.

use serde::Serialize;
use utoipa::ToSchema;

use super::form::MAX_SERIES;
use crate::games::Cost;
use crate::referee::challenge::Baseline;
use crate::store::{Challenge, Seat};

/// The standard error of a series' score, as a share of it, at which a lead of 3% is safe from luck.
pub(in crate::arena::contest) const SERIES_ERROR: f64 = 0.005;
/// A baseline within this share of the proven bound leaves little to find.
const NEAR_BOUND: f64 = 0.95;

/// Something for a challenge's organiser to think about.
#[derive(Serialize, ToSchema)]
pub(super) struct Warning {
    /// `baseline_reaches_best`, `baseline_near_bound`, `nothing_above_one`, `no_baseline_above_one`,
    /// `low_floor` or `short_series`.
    code: &'static str,
    /// What is wrong, and what would help.
    detail: String,
}

/// `baselines` are best first.
pub(super) fn warnings(challenge: &Challenge, baselines: &[Baseline]) -> Vec<Warning> {
    let (top, adversary) = (baselines.first(), challenge.track.seat() == Seat::Adversary);
    let found = [
        little_room(challenge, top).filter(|_| adversary),
        top.and_then(|top| low_floor(challenge, top)).filter(|_| adversary),
        top.and_then(|top| short_series(challenge, top)),
    ];
    found.into_iter().flatten().map(|(code, detail)| Warning { code, detail }).collect()
}

fn little_room(challenge: &Challenge, top: Option<&Baseline>) -> Option<(&'static str, String)> {
    let causes =
        "check that the algorithm cannot hold everything at once, and that min_offline is not too high";
    if challenge.best_score.is_some_and(|best| best <= 1.0) {
        return Some(("nothing_above_one", format!("nothing can score above 1; {causes}")));
    }
    let Baseline { name, score, .. } = top?;
    let scores = format!("the built-in adversary {name} scores {score:.3}");
    match (challenge.best_score, challenge.bound) {
        (Some(best), _) if *score >= best - 1e-9 => Some((
            "baseline_reaches_best",
            format!(
                "{scores}, the best there is, so one command wins; for a contest, choose a larger instance"
            ),
        )),
        (Some(_), _) => None,
        (None, _) if *score <= 1.0 => {
            Some(("no_baseline_above_one", format!("no built-in adversary scores above 1; {causes}")))
        }
        (None, bound) => bound.filter(|bound| *score >= NEAR_BOUND * bound).map(|bound| {
            let detail = format!("{scores}, and the proven bound is {bound:.3}, so little is left to find");
            ("baseline_near_bound", detail)
        }),
    }
}

fn low_floor(challenge: &Challenge, top: &Baseline) -> Option<(&'static str, String)> {
    let (floor, good) = (Cost::from_millionths(challenge.min_offline), (top.denominator / 4.0).floor());
    (challenge.series.is_some() && floor.to_f64() < good).then(|| {
        (
            "low_floor",
            format!("min_offline is {floor}, so very short matches may pay; {good} or more is safer"),
        )
    })
}

fn short_series(challenge: &Challenge, top: &Baseline) -> Option<(&'static str, String)> {
    let (series, good) =
        (challenge.series?, ((top.spread / SERIES_ERROR).powi(2).ceil() as i64).min(MAX_SERIES));
    // The spread is itself an estimate, so a series that is a little short passes.
    (3 * series < 2 * good).then(|| {
        let detail = format!(
            "one match's score varies by {:.1}%, so luck can decide a series of {series}; \
             it takes a series, or attempts in a gauntlet, of about {good}",
            100.0 * top.spread
        );
        ("short_series", detail)
    })
}

//! What an organiser says about a challenge, and the checks on it.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::arena::contest::text;
use crate::arena::live::clock::TimeControl;
use crate::arena::live::start;
use crate::arena::{Error, Result};
use crate::games::{Cost, Limits, parse};
use crate::referee::challenge::{Draw, Rules};
use crate::referee::{Bot, Facts, Seed, Spec};
use crate::store::{Challenge, ChallengeId, Player, Scoring, Track, WallTime, wall_clock};

const USUAL_SERIES: i64 = 30;
pub(super) const MAX_SERIES: i64 = 1000;
const MAX_DRAWS: usize = 10;

/// A challenge to create. Only its words and whether it is listed can change later.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewChallenge {
    /// Its name in addresses.
    #[schema(pattern = "^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$", example = "beat-fifo")]
    pub(super) slug: String,
    /// Its title.
    #[schema(min_length = 1, max_length = 200)]
    name: String,
    /// Plain text for players.
    #[schema(max_length = 10_000)]
    description: Option<String>,
    /// A match spec, without `seed`.
    #[schema(value_type = Object, example = json!({"game": {"kind": "paging", "k": 3, "pages": 4}, "algorithm": "fifo", "steps": 100}))]
    pub(super) spec: Value,
    /// The least that a score divides by, so that a short lucky start earns little; 1 if left out.
    #[schema(value_type = Option<f64>, minimum = 0)]
    min_offline: Option<Value>,
    /// If left out: `algorithm` with an `adversary`, `open` with a `draw`, and otherwise `learn`.
    track: Option<Track>,
    /// For the algorithm track: the built-in adversary that the house plays. The spec's algorithm is `remote`.
    adversary: Option<Value>,
    /// What is drawn afresh for each match.
    #[schema(max_items = 10)]
    draw: Option<Vec<Draw>>,
    /// The entrant's clock. An adversary's runs for the whole match, and gets no increment.
    clock: Option<TimeControl>,
    /// Where chance takes part, the matches in a series; 30 if left out.
    #[schema(minimum = 1, maximum = 1000)]
    pub(super) series: Option<i64>,
    /// Whether lists leave it out; false if left out.
    archived: Option<bool>,
    /// Whether only its organiser sees it, and can practise it; false if left out.
    draft: Option<bool>,
}

/// Changes to a challenge. What is left out stays.
#[derive(Deserialize, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ChallengeEdit {
    /// Its title.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// Plain text for players.
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<String>,
    /// Whether lists leave it out. It can still be read and played by its slug.
    #[serde(skip_serializing_if = "Option::is_none")]
    archived: Option<bool>,
    /// False publishes a draft.
    #[serde(skip_serializing_if = "Option::is_none")]
    draft: Option<bool>,
}

fn refuse<T>(detail: impl Into<String>) -> Result<T> {
    Err(Error::invalid("invalid_body", detail.into()))
}

pub(super) fn scoring_of(rules: &Rules, facts: &Facts) -> Scoring {
    if rules.scores_expected_cost(facts) {
        Scoring::Expected
    } else if rules.has_chance(facts) {
        Scoring::Series
    } else {
        Scoring::Best
    }
}

impl NewChallenge {
    /// Checks it, by setting a match of its `spec` up.
    pub(super) fn checked(&self, spec: Spec, by: Option<&Player>, limits: &Limits) -> Result<Challenge> {
        let (slug, name) = (text::slug(&self.slug)?, text::title(&self.name)?);
        let has_length = spec.steps.is_some();
        let (rules, facts) = self.rules(spec, limits)?;
        let (track, scoring) = (self.track(&rules)?, scoring_of(&rules, &facts));
        let mut clock = self.clock.map(TimeControl::checked).transpose()?;
        if let Some(clock) = clock.as_mut().filter(|_| !rules.spec.is_remote()) {
            clock.increment_ms = 0;
        }
        // The shipped open challenges are known to be past the solver.
        let solvable = has_length && scoring == Scoring::Best && (by.is_some() || track == Track::Learn);
        Ok(Challenge {
            id: ChallengeId(0),
            slug,
            name,
            description: text::prose("description", self.description.as_deref().unwrap_or_default())?,
            spec: rules.spec.json().to_string(),
            min_offline: rules.min_offline.millionths(),
            chance: rules.has_chance(&facts),
            bound: facts.bound.filter(|bound| bound.is_finite()),
            best_score: None,
            solve_at: solvable.then_some(WallTime(0)),
            created_by: by.map(|player| player.id),
            organiser: None,
            created_at: wall_clock(),
            track,
            scoring,
            series: self.series(scoring)?,
            house: rules.house.as_ref().map(Value::to_string),
            draw: json!(rules.draw).to_string(),
            clock: clock.map(|clock| json!(clock).to_string()),
            baselines: None,
            archived: self.archived.unwrap_or_default(),
            draft: self.draft.unwrap_or_default(),
        })
    }

    fn rules(&self, spec: Spec, limits: &Limits) -> Result<(Rules, Facts)> {
        let (draw, seed) = (self.draw.clone().unwrap_or_default(), Seed::random());
        if spec.seed.is_some() {
            let detail = "spec.seed is not allowed: ranked matches take no chosen seed";
            return Err(Error::invalid("ranked_seed", detail));
        } else if draw.len() > MAX_DRAWS {
            return refuse(format!("draw must list at most {MAX_DRAWS} fields"));
        } else if self.adversary.is_some() && !spec.is_remote() {
            return refuse(
                r#"with an `adversary` the entrant is the algorithm, so the spec needs "algorithm": "remote""#,
            );
        }
        let min_offline = self.min_offline.as_ref().map_or(Ok(Cost::ONE), parse::cost);
        let min_offline = min_offline.or_else(|why| refuse(format!("min_offline {why}")))?;
        let (spec, sample) = start(spec, &seed, limits)?;
        let rules = Rules { spec, min_offline, house: self.adversary.clone(), draw };
        let instance = rules.instance(&seed, limits)?;
        if let Some(house) = &rules.house {
            <dyn Bot>::seat(&instance, house, &seed, limits)?.next()?;
        }
        Ok((rules, sample.facts()))
    }

    fn track(&self, rules: &Rules) -> Result<Track> {
        match (self.track, rules.house.is_some()) {
            (None | Some(Track::Algorithm), true) => Ok(Track::Algorithm),
            (_, true) => refuse("a challenge with an `adversary` is on the track `algorithm`"),
            (Some(Track::Algorithm), false) => {
                refuse("the track `algorithm` needs an `adversary` for the house to play")
            }
            (Some(track), false) => Ok(track),
            (None, false) => Ok(if rules.draw.is_empty() { Track::Learn } else { Track::Open }),
        }
    }

    fn series(&self, scoring: Scoring) -> Result<Option<i64>> {
        match self.series {
            None => Ok((scoring == Scoring::Series).then_some(USUAL_SERIES)),
            Some(_) if scoring != Scoring::Series => {
                refuse("one match is enough on this spec, so leave `series` out")
            }
            Some(1..=MAX_SERIES) => Ok(self.series),
            Some(_) => refuse(format!("series must be from 1 to {MAX_SERIES}")),
        }
    }
}

impl ChallengeEdit {
    pub(super) fn apply(&self, to: &mut Challenge) -> Result<()> {
        if let Some(name) = &self.name {
            to.name = text::title(name)?;
        }
        if let Some(description) = &self.description {
            to.description = text::prose("description", description)?;
        }
        if self.draft == Some(true) && !to.draft {
            return Err(Error::conflict(
                "already_published",
                "a published challenge cannot become a draft; archive it",
            ));
        }
        to.archived = self.archived.unwrap_or(to.archived);
        to.draft = self.draft.unwrap_or(to.draft);
        Ok(())
    }
}

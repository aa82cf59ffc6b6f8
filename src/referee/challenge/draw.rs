//! The part of a game that is drawn afresh for each match.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::games::{Coins, Invalid, Limits, Stream, brief};
use crate::referee::{Match, Seed, Spec};

/// Some draws are no legal game, as when two points must not coincide. So many are tried.
const DRAWS_TRIED: u64 = 20;

/// In each match, every number in `field` is replaced by a whole number from `min` to `max`.
#[derive(Clone, Deserialize, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Draw {
    /// A field of the spec's game, with dots between the names.
    #[schema(example = "game.metric.points")]
    field: String,
    /// The least.
    min: i32,
    /// The most.
    max: i32,
}

/// What the match with this seed plays in place of `sample`.
pub(crate) fn drawn_spec(
    sample: Spec,
    draws: &[Draw],
    seed: &Seed,
    limits: &Limits,
) -> Result<Spec, Invalid> {
    if draws.is_empty() {
        return Ok(sample);
    }
    // The seed's first child is the house's.
    let coins = &mut seed.child(1).server_draws();
    let mut draw = || {
        let mut written = sample.json().clone();
        draws.iter().try_for_each(|draw| draw.apply(&mut written, coins))?;
        let spec = Spec::from_json(&written)?;
        Match::new(&spec, seed, limits).map(|_| spec)
    };
    (1..DRAWS_TRIED).find_map(|_| draw().ok()).map_or_else(draw, Ok)
}

impl Draw {
    fn apply(&self, spec: &mut Value, coins: &mut Stream) -> Result<(), Invalid> {
        let refuse =
            |why: &str| Invalid::spec(format!("the draw of {} {why}", brief(&self.field.as_str().into())));
        if self.min >= self.max {
            return Err(refuse("needs a `min` below its `max`"));
        }
        let field = self.field.split('.').try_fold(spec, |value, name| value.get_mut(name));
        match field.filter(|_| self.field.starts_with("game.")).map(|field| self.fill(field, coins)) {
            None => Err(refuse("names no field of the spec's game; write it as in game.metric.points")),
            Some(0) => Err(refuse("names a field that is neither a number nor a list of them")),
            Some(_) => Ok(()),
        }
    }

    /// Returns how many numbers it replaced.
    fn fill(&self, value: &mut Value, coins: &mut Stream) -> usize {
        match value {
            Value::Number(_) => {
                let choices = self.max.abs_diff(self.min) as usize + 1;
                *value = (i64::from(self.min) + coins.below(choices) as i64).into();
                1
            }
            Value::Array(items) => items.iter_mut().map(|item| self.fill(item, coins)).sum(),
            _ => 0,
        }
    }
}

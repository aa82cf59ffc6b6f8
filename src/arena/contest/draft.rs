//! The match that a challenge stands for.

use serde_json::Value;

use crate::arena::live::Draft;
use crate::arena::{Error, Result};
use crate::games::Cost;
use crate::referee::Spec;
use crate::referee::challenge::Rules;
use crate::store::{Challenge, Format, Player, Ranked};

pub(super) fn rules_of(challenge: &Challenge) -> Result<Rules> {
    Ok(Rules {
        spec: Spec::from_json(&serde_json::from_str(&challenge.spec)?)?,
        min_offline: Cost::from_millionths(challenge.min_offline),
        house: challenge.house.as_deref().map(serde_json::from_str).transpose()?,
        draw: serde_json::from_str(&challenge.draw)?,
    })
}

/// In a round robin, entrants' bots take both seats.
pub(super) fn rules_in(challenge: &Challenge, format: Format) -> Result<Rules> {
    let rules = rules_of(challenge)?;
    if format == Format::RoundRobin {
        let mut written: Value = rules.spec.json().clone();
        written["algorithm"] = Spec::REMOTE.into();
        return Ok(Rules { spec: Spec::from_json(&written)?, house: None, ..rules });
    } else if rules.spec.is_remote() && rules.house.is_none() {
        let detail = format!(
            "challenge {} has a remote algorithm and no `adversary`, so only a round robin can play it",
            challenge.slug
        );
        return Err(Error::invalid("needs_round_robin", detail));
    }
    Ok(rules)
}

impl Draft {
    /// The entrant is the algorithm if the house plays, and otherwise the adversary.
    pub(super) fn on_challenge(
        challenge: &Challenge,
        format: Format,
        entrant: &Player,
        version: Option<String>,
    ) -> Result<Self> {
        let Rules { spec, house, draw, .. } = rules_in(challenge, format)?;
        Ok(Self {
            spec,
            draw,
            created_by: Some(entrant.id),
            adversary: house.is_none().then(|| entrant.clone()),
            algorithm: house.is_some().then(|| entrant.clone()),
            house,
            invited: None,
            clock: challenge.clock.as_deref().map(serde_json::from_str).transpose()?,
            seed: None,
            ranked: Ranked {
                challenge_id: Some(challenge.id),
                challenge: Some(challenge.slug.clone()),
                min_offline: Some(challenge.min_offline),
                track: Some(challenge.track),
                scoring: Some(challenge.scoring),
                challenge_owner: challenge.created_by,
                version,
                ..Ranked::default()
            },
        })
    }
}

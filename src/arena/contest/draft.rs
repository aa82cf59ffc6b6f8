//! The match that a challenge stands for.

use serde_json::Value;

use crate::arena::live::Draft;
use crate::arena::live::clock::TimeControl;
use crate::arena::{Error, Result};
use crate::referee::Spec;
use crate::store::{Challenge, Format, Player, Ranked};

/// A challenge's spec. In a round robin, an entrant's bot takes the algorithm's place.
pub(in crate::arena) fn spec_in(challenge: &Challenge, format: Format) -> Result<Spec> {
    let mut written: Value = serde_json::from_str(&challenge.spec)?;
    if format == Format::RoundRobin {
        written["algorithm"] = Spec::REMOTE.into();
    }
    let spec = Spec::from_json(&written)?;
    if spec.is_remote() && format != Format::RoundRobin {
        let detail =
            format!("challenge {} has a remote algorithm, so only a round robin can play it", challenge.slug);
        return Err(Error::invalid("needs_round_robin", detail));
    }
    Ok(spec)
}

impl Draft {
    pub(in crate::arena) fn ranked(
        challenge: &Challenge,
        format: Format,
        adversary: &Player,
        version: Option<String>,
    ) -> Result<Self> {
        Ok(Self {
            spec: spec_in(challenge, format)?,
            created_by: Some(adversary.id),
            adversary: Some(adversary.clone()),
            algorithm: None,
            house: None,
            invited: None,
            clock: TimeControl::default(),
            seed: None,
            ranked: Ranked {
                challenge_id: Some(challenge.id),
                challenge: Some(challenge.slug.clone()),
                min_offline: Some(challenge.min_offline),
                version,
                ..Ranked::default()
            },
        })
    }
}

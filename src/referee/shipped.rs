//! The challenges that come with Nemesis, for play without a server.

use serde_json::Value;

use super::Spec;
use crate::games::{Cost, Invalid, parse};

/// A JSON list, with each challenge as an organiser would send it.
pub(crate) const JSON: &str = include_str!("../../challenges/shipped.json");

/// What a challenge's score needs: online / max(offline, `min_offline`) in a match of `spec`.
pub(crate) struct ShippedChallenge {
    pub spec: Spec,
    pub min_offline: Cost,
}

pub(crate) fn find(slug: &str) -> Result<ShippedChallenge, Invalid> {
    let all: Vec<Value> = serde_json::from_str(JSON).map_err(|why| Invalid::spec(why.to_string()))?;
    let Some(found) = all.iter().find(|challenge| challenge["slug"] == slug) else {
        let slugs = all.iter().filter_map(|challenge| challenge["slug"].as_str());
        return Err(Invalid::unknown_name("challenge", slug, slugs));
    };
    Ok(ShippedChallenge {
        spec: Spec::from_json(&found["spec"])?,
        min_offline: parse::cost(&found["min_offline"]).map_err(Invalid::spec)?,
    })
}

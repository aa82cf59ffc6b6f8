//! The challenges that come with Nemesis, for play without a server.

use serde_json::Value;

use super::Spec;
use super::challenge::Rules;
use crate::games::{Invalid, parse};

/// A JSON list, with each challenge as an organiser would send it.
pub(crate) const JSON: &str = include_str!("../../challenges/shipped.json");

pub(crate) fn find(slug: &str) -> Result<Rules, Invalid> {
    let unreadable = |why: serde_json::Error| Invalid::spec(why.to_string());
    let all: Vec<Value> = serde_json::from_str(JSON).map_err(unreadable)?;
    let Some(found) = all.iter().find(|challenge| challenge["slug"] == slug) else {
        let slugs = all.iter().filter_map(|challenge| challenge["slug"].as_str());
        return Err(Invalid::unknown_name("challenge", slug, slugs));
    };
    let draw = found.get("draw").cloned().map(serde_json::from_value);
    Ok(Rules {
        spec: Spec::from_json(&found["spec"])?,
        min_offline: parse::cost(&found["min_offline"]).map_err(Invalid::spec)?,
        house: found.get("adversary").cloned(),
        draw: draw.transpose().map_err(unreadable)?.unwrap_or_default(),
    })
}

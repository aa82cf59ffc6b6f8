//! How the matches of a tournament become points.

#[cfg(test)]
mod fairness;
pub(super) mod gauntlet;
pub(super) mod round_robin;
mod standing;

pub(crate) use standing::Standing;

//! Expected costs of randomized algorithms, by trying every way that their coins can fall.

pub(crate) mod decision;
mod exact_ratio;
pub(crate) mod expected_cost;
mod outcomes;
mod policy_iteration;
mod process;
pub(crate) mod reactive;
mod strategy;
mod value_iteration;

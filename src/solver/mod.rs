//! Exact analysis of small instances. It needs only the rules, so the referee can offer its adversary.
//!
//! `model` turns a game and an algorithm into numbers. `deterministic` and `randomized` search
//! them, and `proof` checks a deterministic answer without using the search.

mod deterministic;
mod fraction;
mod meter;
mod method;
mod model;
mod perfect;
mod proof;
mod randomized;
mod rows;
mod trap;

pub(crate) use deterministic::{best_algorithm, best_score, ratio};
pub(crate) use fraction::Fraction;
pub(crate) use meter::{MAX_STATES, Meter, Usage};
pub(crate) use method::{Method, method, unsolvable};
pub(crate) use model::any_algorithm::{AnyAlgorithm, build_algorithm};
pub(crate) use model::instance::Instance;
pub(crate) use perfect::perfect;
pub(crate) use proof::certificate::Certificate;
pub(crate) use proof::check::check;
pub(crate) use randomized::{decision, expected_cost as exact};

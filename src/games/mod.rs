//! The rules. One folder a game: its optimum, algorithms and adversaries.
//!
//! Nothing here does I/O or knows about async, SQL or HTTP.

mod adversary;
mod ahead;
mod algorithm;
mod budget;
mod coins;
mod cost;
mod fields;
mod game;
mod greedy;
mod info;
mod invalid;
pub(crate) mod kinds;
mod resources;
mod setup;
mod terms;
mod workloads;

pub(crate) mod k_server;
pub(crate) mod metric;
pub(crate) mod paging;
pub(crate) mod ski_rental;
pub(crate) mod task_system;
pub(crate) mod traversal;
pub(crate) mod weighted_k_server;
pub(crate) mod weighted_paging;

pub(crate) use adversary::{Adversary, AdversaryEntry, Play, Sight};
pub(crate) use ahead::Ahead;
pub(crate) use algorithm::{Algorithm, AlgorithmEntry, Memory, Pattern, Turn};
pub use budget::Limits;
pub(crate) use budget::{Budget, Demand};
pub(crate) use coins::{Coins, Stream};
pub use cost::Cost;
pub(crate) use fields::{Fields, brief, parse};
pub(crate) use game::{Game, Optimum, Requests, SAMPLE_SIZE, Side};
pub(crate) use info::{AdversaryInfo, AlgorithmInfo, GameInfo, Parameter, Shape};
pub(crate) use invalid::Fault;
pub use invalid::Invalid;
pub(crate) use resources::{Items, Resources};
pub(crate) use setup::Setup;
pub(crate) use terms::{Lookahead, LookaheadKind, ModelKind, Terms};

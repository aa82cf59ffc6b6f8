//! Nemesis referees games between adversaries and online algorithms.
//!
//! A [`Match`] takes requests step by step and tracks the algorithm's cost beside the exact
//! offline optimum. The `nemesis` binary, [`run`], serves such matches and simulates them.

// Without the server, the parts of the referee that only it calls go unused.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]
#![warn(missing_docs)]

#[cfg(feature = "server")]
mod arena;
mod cli;
mod games;
#[cfg(feature = "server")]
mod http;
mod lab;
#[cfg(feature = "python")]
mod python;
mod referee;
mod solver;
#[cfg(feature = "server")]
mod store;
mod text;

pub use cli::run;
pub use games::{Cost, Invalid, Limits};
pub use referee::{Match, Seed, Spec, Step};

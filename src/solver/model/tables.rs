//! The states of an algorithm and the work functions, as tables of where each request leads.

use std::ops::Add;

use serde::{Deserialize, Serialize, Serializer};

use super::space::Config;
use crate::solver::rows::{NONE, Rows};

/// The states of a deterministic algorithm.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Automaton {
    #[serde(serialize_with = "write_names", deserialize_with = "read_names")]
    pub names: Rows<u8>,
    /// For each state and request, the next state and what the algorithm pays.
    pub next: Rows<Link>,
}

/// Work functions less their minimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WorkTable {
    /// The values that determine each: any other is the cheapest way on from one of these.
    pub supports: Rows<(Config, i64)>,
    /// For each function and request, the next function and how much the optimum grows.
    pub next: Rows<Link>,
}

/// What a step costs the two sides, in millionths. Neither is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Price {
    pub online: i64,
    pub offline: i64,
}

impl Add for Price {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { online: self.online + other.online, offline: self.offline + other.offline }
    }
}

/// Where a request leads, and at what cost. Packed, since tables hold hundreds of millions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Option<(u32, i64)>", into = "Option<(u32, i64)>")]
#[repr(Rust, packed(4))]
pub(crate) struct Link {
    pub to: u32,
    pub cost: i64,
}

impl Link {
    /// For a request that cannot come.
    pub(crate) const MISSING: Self = Self { to: NONE, cost: 0 };
}

impl From<Option<(u32, i64)>> for Link {
    fn from(link: Option<(u32, i64)>) -> Self {
        link.map_or(Self::MISSING, |(to, cost)| Self { to, cost })
    }
}

impl From<Link> for Option<(u32, i64)> {
    fn from(Link { to, cost }: Link) -> Self {
        (to != NONE).then_some((to, cost))
    }
}

fn write_names<S: Serializer>(names: &Rows<u8>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(names.iter().map(String::from_utf8_lossy))
}

fn read_names<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Rows<u8>, D::Error> {
    Ok(Vec::from_iter(Vec::<String>::deserialize(deserializer)?.into_iter().map(String::into_bytes)).into())
}

//! The proof of a competitive ratio, as plain data. The search writes it and the checker reads it.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;

use super::fraction::Fraction;
use super::rows::{NONE, Rows};
use super::space::Config;

/// Costs are in millionths. Every table starts with the state before the first request.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    /// What is solved. The solver leaves it to its caller.
    pub spec: Value,
    /// Numerator and denominator; `[1, 0]` if unbounded.
    pub(super) ratio: (i64, i64),
    /// Whether the ratio allows no additive constant. `prefix` alone then reaches it.
    pub strict: bool,
    pub prefix: Vec<Value>,
    pub cycle: Vec<Value>,
    /// Whether each state stands for all renamings of its pages or points.
    pub symmetric: bool,
    pub(super) tables: Tables,
    /// A state of the algorithm and a work function.
    pub(super) positions: Vec<(u32, u32)>,
    /// For each position, times the ratio's denominator. Empty if the ratio is unbounded.
    pub(super) potential: Vec<i128>,
}

impl Certificate {
    pub(crate) fn ratio(&self) -> Fraction {
        Fraction::new(self.ratio.0, self.ratio.1)
    }

    /// How many positions, states of the algorithm and work functions there are.
    pub(crate) fn sizes(&self) -> [usize; 3] {
        [self.positions.len(), self.tables.algorithm.names.len(), self.tables.work_functions.supports.len()]
    }

    /// The constant c in online <= ratio * offline + c.
    pub(crate) fn additive_constant(&self) -> Option<f64> {
        self.potential.first().map(|&start| start as f64 / self.ratio.1 as f64 / 1e6)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tables {
    pub algorithm: Automaton,
    pub work_functions: WorkTable,
    /// Those of the algorithm's resources, if it remembers them and has more than the optimum.
    pub own_work_functions: Option<WorkTable>,
}

/// The states of a deterministic algorithm.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Automaton {
    #[serde(serialize_with = "write_names", deserialize_with = "read_names")]
    pub names: Rows<u8>,
    /// For each state and request, the next state and what the algorithm pays.
    pub next: Rows<Link>,
}

/// Work functions less their minimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WorkTable {
    /// The values that determine each: any other is the cheapest way on from one of these.
    pub supports: Rows<(Config, i64)>,
    /// For each function and request, the next function and how much the optimum grows.
    pub next: Rows<Link>,
}

/// Where a request leads, and at what cost. Packed, since tables hold hundreds of millions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Option<(u32, i64)>", into = "Option<(u32, i64)>")]
#[repr(Rust, packed(4))]
pub(super) struct Link {
    pub to: u32,
    pub cost: i64,
}

impl Link {
    /// For a request that cannot come.
    pub(super) const MISSING: Self = Self { to: NONE, cost: 0 };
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

//! The proof of a competitive ratio, as plain data. The search writes it and the checker reads it.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::solver::fraction::Fraction;
use crate::solver::model::tables::{Automaton, WorkTable};

/// Costs are in millionths. Every table starts with the state before the first request.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    /// What is solved. The solver leaves it to its caller.
    pub spec: Value,
    /// Numerator and denominator; `[1, 0]` if unbounded.
    pub(crate) ratio: (i64, i64),
    /// Whether the ratio allows no additive constant. `prefix` alone then reaches it.
    pub strict: bool,
    pub prefix: Vec<Value>,
    pub cycle: Vec<Value>,
    /// Whether each state stands for all renamings of its pages or points.
    pub symmetric: bool,
    pub(crate) tables: Tables,
    /// A state of the algorithm and a work function.
    pub(crate) positions: Vec<(u32, u32)>,
    /// For each position, times the ratio's denominator. Empty if the ratio is unbounded.
    pub(crate) potential: Vec<i128>,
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
pub(crate) struct Tables {
    pub algorithm: Automaton,
    pub work_functions: WorkTable,
    /// Those of the algorithm's resources, if it remembers them and has more than the optimum.
    pub own_work_functions: Option<WorkTable>,
}

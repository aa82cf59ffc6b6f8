//! A point of any metric.

use serde::Serialize;

use crate::games::Cost;

/// On the wire: an index, a number or `[x, y]`. All points of one metric are of one variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(untagged)]
pub(crate) enum Point {
    Index(u32),
    Line(Cost),
    Plane([Cost; 2]),
}

impl Point {
    /// The point of a finite metric with this index.
    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        Self::Index(index as u32)
    }

    /// The index of a point of a finite metric.
    #[inline]
    pub(crate) fn index(self) -> usize {
        match self {
            Self::Index(index) => index as usize,
            _ => unreachable!("only a finite metric names points by index"),
        }
    }
}

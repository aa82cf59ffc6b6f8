//! The costs along a run of any length, at few enough steps for a chart.

use crate::games::Cost;

const MAX_POINTS: usize = 512;

/// The step, the algorithm's cost, and the cost that it is compared with.
pub(super) type Point = (u64, Cost, Cost);

/// Keeps every `stride`-th step, and doubles the stride whenever it is full.
#[derive(Clone)]
pub(super) struct Curve {
    pub points: Vec<Point>,
    stride: u64,
}

impl Curve {
    pub(super) fn new() -> Self {
        Self { points: Vec::new(), stride: 1 }
    }

    #[inline]
    pub(super) fn add(&mut self, point: Point) {
        if point.0 & (self.stride - 1) != 0 {
            return;
        }
        self.points.push(point);
        if self.points.len() == MAX_POINTS {
            self.stride *= 2;
            self.points.retain(|(step, ..)| step % self.stride == 0);
        }
    }
}

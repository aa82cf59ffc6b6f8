//! Points and distances, and the numbers in which the engine keeps them.

use std::hash::Hash;

/// Distances that keep the triangle inequality. They need not be symmetric.
pub(crate) trait Space {
    type Point: Copy + Eq + Hash;

    fn millionths(&self, from: Self::Point, to: Self::Point) -> i64;
}

/// The number of a row, a column, a site or a server.
pub(super) type Index = u32;
pub(super) const NONE: Index = Index::MAX;

/// Lengths are millionths shifted up by this many bits. A search adds a server's number in the low
/// bits, so that of two equally good servers the lower one wins.
pub(super) const TIE_BITS: u32 = 24;

/// The most servers. Their numbers fit in the bits that break ties.
pub(crate) const MAX_SERVERS: usize = 100_000;

#[inline]
pub(super) fn length<S: Space>(space: &S, from: S::Point, to: S::Point) -> i128 {
    i128::from(space.millionths(from, to)) << TIE_BITS
}

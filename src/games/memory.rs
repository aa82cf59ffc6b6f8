//! How an algorithm describes its state, so that the solver can tell states apart.

use super::Items;

/// What decides an algorithm's future beside its position, for the solver to tell states apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Memory {
    /// These words, normalised (ranks, not times). A memoryless algorithm has none.
    Finite(Vec<u64>),
    /// The work function of its own resources, less its minimum.
    WorkFunction,
    /// Something that takes endlessly many values, in words: "its request counts".
    Unbounded(&'static str),
}

/// The whole state of an algorithm that treats all pages, or all points, alike.
///
/// With a hand on page 7, of the pages 7, 2 and 5, and a bit set for page 2, CLOCK has the items
/// `[7, 2, 5]` and the rest `[0, 1, 0]`. Any other three pages in their place would fare the same.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// Every page or point that it holds or remembers, in an order that does not go by their numbers.
    pub items: Items,
    /// All else that decides its future, such as bits and the lengths of lists. It names no page or point.
    pub rest: Vec<u64>,
}

impl Pattern {
    /// For an algorithm that remembers no more than an order.
    pub(crate) fn of(items: impl IntoIterator<Item = u64>) -> Self {
        Self { items: items.into_iter().collect(), rest: Vec::new() }
    }
}

//! The `traversal` game.

pub(crate) fn register(_games: &mut impl super::kinds::Each) {}

//! The `weighted_paging` game.

pub(crate) fn register(_games: &mut impl super::kinds::Each) {}

//! The `k_server` game.

pub(crate) fn register(_games: &mut impl super::kinds::Each) {}

//! The certificate of a deterministic ratio, and its checker.

pub(crate) mod certificate;
pub(crate) mod check;

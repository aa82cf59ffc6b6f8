//! Work without a server: traces, simulation, verification and the reproduction of theorems.

pub(crate) mod aligned;
pub(crate) mod reproduce;
pub(crate) mod simulate;
pub(crate) mod solve;
pub(crate) mod text;
pub(crate) mod trace;
pub(crate) mod verify;

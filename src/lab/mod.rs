//! Work without a server: traces, simulation, verification and the reproduction of theorems.

pub(crate) mod algorithm_command;
pub(crate) mod aligned;
pub(crate) mod attack;
mod figures;
pub(crate) mod reproduce;
pub(crate) mod simulate;
pub(crate) mod solve;
pub(crate) mod trace;
pub(crate) mod verify;

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// What a joined thread returned. If it panicked, so does this one.
fn rethrow<T>(joined: std::thread::Result<T>) -> T {
    joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

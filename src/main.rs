//! The `nemesis` command.

// A step makes many small allocations, which the system allocator is slow at across threads.
#[cfg(feature = "server")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nemesis_arena::run()
}

//! The `nemesis` command.

// A step makes many small allocations, which the system allocator is slow at across threads.
// With the Python module, the library brings the allocator.
#[cfg(all(feature = "server", not(feature = "python")))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nemesis_arena::run()
}

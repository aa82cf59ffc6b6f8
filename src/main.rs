//! The `nemesis` command.

fn main() -> std::process::ExitCode {
    nemesis_arena::run()
}

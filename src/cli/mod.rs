//! The command line: one file a command.

#[cfg(feature = "server")]
mod admin;
mod attack;
#[cfg(feature = "server")]
mod bot;
mod catalog;
#[cfg(feature = "server")]
mod copy;
#[cfg(feature = "server")]
mod remote;
mod reports;
mod reproduce;
#[cfg(feature = "server")]
mod serve;
mod simulate;
mod sizes;
mod solve;
mod spec_flags;
mod verify;

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Adversaries against online algorithms, scored by the exact offline optimum.
#[derive(Parser)]
#[command(name = "nemesis", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Migrate the database, then serve the API and the web app.
    #[cfg(feature = "server")]
    Serve(Box<serve::Args>),
    /// Play a trace or a built-in adversary, without a server.
    Simulate(Box<simulate::Args>),
    /// Replay an exported match and check its seed commitment and every step.
    Verify(verify::Args),
    /// Measure the claims of the literature by playing matches.
    Reproduce(reproduce::Args),
    /// Find the exact competitive ratio of a small instance.
    Solve(Box<solve::Args>),
    /// Search for a sequence on which an algorithm does badly, at any size.
    Attack(Box<attack::Args>),
    /// List the games, algorithms, adversaries and challenges, with example specs.
    Catalog(catalog::Args),
    /// Play a built-in adversary or algorithm on a running server.
    #[cfg(feature = "server")]
    Bot(Box<bot::Args>),
    /// Look after accounts, challenges and tournaments on a running server.
    #[cfg(feature = "server")]
    Admin(Box<admin::Args>),
    /// Copy a SQLite database: into Postgres, or to a backup file.
    #[cfg(feature = "server")]
    Copy(copy::Args),
}

/// Runs the `nemesis` command with the arguments of this process.
pub fn run() -> ExitCode {
    run_with(std::env::args_os().collect())
}

/// Runs the command line `arguments`, the first of which is the program's name.
pub(crate) fn run_with(arguments: Vec<OsString>) -> ExitCode {
    let outcome = match Cli::parse_from(arguments).command {
        #[cfg(feature = "server")]
        Command::Serve(args) => serve::run(*args),
        #[cfg(feature = "server")]
        Command::Admin(args) => admin::run(*args),
        Command::Simulate(args) => simulate::run(*args),
        Command::Verify(args) => verify::run(args),
        Command::Reproduce(args) => reproduce::run(args),
        Command::Solve(args) => solve::run(*args),
        Command::Attack(args) => attack::run(*args),
        Command::Catalog(args) => catalog::run(args),
        #[cfg(feature = "server")]
        Command::Bot(args) => bot::run(*args),
        #[cfg(feature = "server")]
        Command::Copy(args) => copy::run(args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // The reader of our output, such as `head`, has seen enough.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

//! `nemesis admin`: what organisers and administrators do, through a running server's API.

mod accounts;
mod challenges;
mod console;
mod players;
mod times;
mod tournaments;

use clap::Subcommand;
use serde_json::json;

use self::console::{Consent, Console, query};
use self::times::{TIMES, time};
use super::remote::Target;

#[derive(clap::Args)]
#[command(after_help = "The token is --token, NEMESIS_TOKEN or NEMESIS_ADMIN_TOKEN, whichever is set first.")]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
    /// Print the server's answer as JSON.
    #[arg(long, global = true)]
    json: bool,
    #[command(flatten)]
    target: Target,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Accounts(accounts::Command),
    #[command(flatten)]
    Players(players::Command),
    /// Create and look after challenges.
    #[command(subcommand)]
    Challenge(challenges::Command),
    /// Create and run tournaments.
    #[command(subcommand)]
    Tournament(tournaments::Command),
    /// Make a ranked match count for nothing.
    Void {
        /// The match's number.
        id: u64,
        #[command(flatten)]
        why: Why,
    },
    /// Count the unranked matches that ended before a time; with --yes, delete them.
    #[command(after_help = TIMES)]
    Prune {
        /// The time.
        #[arg(long, value_parser = time, allow_hyphen_values = true, value_name = "TIME")]
        before: String,
        #[command(flatten)]
        consent: Consent,
    },
    /// Show the audit log, newest first.
    Audit {
        /// Only this tournament's. Organisers must name one of their own.
        #[arg(long, value_name = "SLUG")]
        tournament: Option<String>,
    },
}

#[derive(clap::Args)]
struct Why {
    /// For the audit log.
    #[arg(long)]
    reason: Option<String>,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let console = Console { server: args.target.connect(Some("NEMESIS_ADMIN_TOKEN")), json: args.json };
    match args.command {
        Command::Accounts(command) => accounts::run(&console, command),
        Command::Players(command) => players::run(&console, command),
        Command::Prune { before, consent } => {
            console.act("POST", "/v1/matches/prune", json!({"before": before, "dry_run": !consent.yes}))?;
            if !consent.yes {
                eprintln!("nothing was deleted; add --yes to go ahead");
            }
            Ok(())
        }
        Command::Challenge(command) => challenges::run(&console, command),
        Command::Tournament(command) => tournaments::run(&console, command),
        Command::Void { id, why } => {
            console.act("POST", &format!("/v1/matches/{id}/void"), json!({"reason": why.reason}))
        }
        Command::Audit { tournament } => console.list(
            &query("/v1/audit", [("tournament", tournament)]),
            &["at", "actor", "tournament", "action", "detail"],
        ),
    }
}

//! Players, roles, tokens and rosters.

use std::fs::{self, OpenOptions};
use std::io::{Read, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::Context;
use indicatif::ProgressBar;
use serde_json::{Value, json};

use super::console::{Console, escaped, query};
use crate::text;

/// Far more than a server takes; it only keeps a wrong file out of memory.
const MAX_ROSTER_BYTES: u64 = 16 << 20;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the players.
    Players,
    /// Make one account, and print its token.
    AddPlayer {
        /// The player's name.
        name: String,
    },
    /// Make an account for each name in a CSV file, and print their tokens as CSV.
    Enrol(Roster),
    /// Set what a player may do.
    Role {
        /// The player's name.
        name: String,
        /// The new role.
        #[arg(value_parser = ["player", "organiser", "administrator"])]
        role: String,
    },
    /// Give a player a new token, and print it. The old one stops working.
    RotateToken {
        /// The player's name.
        name: String,
    },
    /// Stop a player's token from working.
    RevokeToken {
        /// The player's name.
        name: String,
    },
    /// Let anyone register, or only organisers make accounts.
    Registration {
        /// Left out, it shows the settings.
        #[arg(value_parser = ["open", "closed"])]
        state: Option<String>,
    },
}

#[derive(clap::Args)]
pub(super) struct Roster {
    /// The class list as a spreadsheet saved it, or - for standard input.
    file: PathBuf,
    /// The heading of the column with the names, if it is not a usual one.
    #[arg(long, value_name = "HEADING")]
    column: Option<String>,
    /// The code page, such as windows-1251, of a file that is not in UTF-8, UTF-16 or Windows-1252.
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Also enter everyone in this tournament.
    #[arg(long, value_name = "SLUG")]
    tournament: Option<String>,
    /// Accept names of accounts that you did not enrol. Anyone could have registered those.
    #[arg(long)]
    existing: bool,
    /// Give new tokens to those whom you enrolled before.
    #[arg(long)]
    renew: bool,
    /// Write the tokens to this new file, which only you can read.
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(console: &Console, command: Command) -> anyhow::Result<()> {
    let player = |name: &str, rest: &str| format!("/v1/players/{}{rest}", escaped(name));
    match command {
        Command::Players => console.list("/v1/players", &["id", "name", "role", "created_at"]),
        Command::AddPlayer { name } => console.act("POST", "/v1/players", json!({"name": name})),
        Command::Enrol(roster) => enrol(console, roster),
        Command::Role { name, role } => console.act("PATCH", &player(&name, ""), json!({"role": role})),
        Command::RotateToken { name } => console.act("POST", &player(&name, "/token"), json!({})),
        Command::RevokeToken { name } => console.act("DELETE", &player(&name, "/token"), Value::Null),
        Command::Registration { state: None } => console.act("GET", "/v1/settings", Value::Null),
        Command::Registration { state: Some(state) } => {
            console.act("PATCH", "/v1/settings", json!({"registration_open": state == "open"}))
        }
    }
}

fn enrol(console: &Console, roster: Roster) -> anyhow::Result<()> {
    let mut file = Vec::new();
    text::open(&roster.file, &ProgressBar::hidden())
        .and_then(|input| Ok(input.take(MAX_ROSTER_BYTES).read_to_end(&mut file)?))
        .with_context(|| text::name_of(&roster.file))?;
    let flag = |on: bool| on.then(|| "true".to_owned());
    let path = query(
        "/v1/roster",
        [
            ("column", roster.column),
            ("encoding", roster.encoding),
            ("tournament", roster.tournament),
            ("existing", flag(roster.existing)),
            ("renew", flag(roster.renew)),
            ("format", (!console.json).then(|| "csv".into())),
        ],
    );
    let send = || console.server.send("POST", &path, "text/csv", &file);
    let Some(output) = roster.output else { return Ok(write!(stdout(), "{}", send()?)?) };
    // Made first, since the tokens are shown only once.
    let mut out = private_file(&output).with_context(|| format!("cannot create {}", output.display()))?;
    let tokens = send().inspect_err(|_| drop(fs::remove_file(&output)))?;
    out.write_all(tokens.as_bytes()).context("cannot write the tokens; enrol again with --renew")?;
    Ok(writeln!(stdout(), "the tokens are in {}", output.display())?)
}

fn private_file(path: &Path) -> std::io::Result<fs::File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

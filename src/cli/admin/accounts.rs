//! Players, roles, tokens and rosters.

mod enrol;

use serde_json::{Value, json};

use self::enrol::{Roster, enrol};
use super::console::{Console, escaped};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the players.
    Players,
    /// Make one account, and print its token.
    AddPlayer {
        /// The player's name.
        name: String,
    },
    /// Make an account for each student in a roster, and print their tokens as CSV.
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

//! Finding, changing and erasing players.

use serde_json::json;

use super::console::{Consent, Console, escaped, given, query};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Find players by name, student id or address, whatever the case and accents.
    #[command(name = "find-player")]
    Find {
        /// The words to look for.
        #[arg(required = true)]
        words: Vec<String>,
    },
    /// Rename a player, or set their student id or address.
    #[command(name = "edit-player")]
    Edit {
        /// The player's name now.
        player: String,
        /// Their name from now on.
        #[arg(long)]
        name: Option<String>,
        /// The school's id for them.
        #[arg(long, value_name = "ID")]
        student_id: Option<String>,
        /// Their address.
        #[arg(long, value_name = "ADDRESS")]
        email: Option<String>,
    },
    /// Erase a player everywhere. Their matches stay, under a blank name.
    #[command(name = "erase-player")]
    Erase {
        /// The player's name.
        player: String,
        #[command(flatten)]
        consent: Consent,
    },
}

pub(super) fn run(console: &Console, command: Command) -> anyhow::Result<()> {
    let path = |name: &str| format!("/v1/players/{}", escaped(name));
    match command {
        Command::Find { words } => console.list(
            &query("/v1/players", [("search", Some(words.join(" ")))]),
            &["id", "name", "student_id", "email"],
        ),
        Command::Edit { player, name, student_id, email } => console.act(
            "PATCH",
            &path(&player),
            given(json!({"name": name, "student_id": student_id, "email": email})),
        ),
        Command::Erase { player, consent } => consent.delete(console, &path(&player)),
    }
}

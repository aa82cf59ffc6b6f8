//! `nemesis admin challenge`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::{Console, escaped, given};
use crate::referee::Spec;
use crate::text::read_json_with;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the challenges.
    List,
    /// Show one.
    Show(Slug),
    /// Create one. Its spec and --min-offline never change.
    Create {
        #[command(flatten)]
        words: Words,
        /// The match spec.
        #[arg(long, value_name = "FILE")]
        spec: PathBuf,
        /// The least that a score divides by; 1 if left out.
        #[arg(long, value_name = "COST")]
        min_offline: Option<serde_json::Number>,
    },
    /// Change its title or description.
    Edit(Words),
    /// Show its leaderboard.
    Leaderboard {
        #[command(flatten)]
        of: Slug,
        /// Print CSV for a spreadsheet.
        #[arg(long)]
        csv: bool,
    },
    /// Compute its leaderboard anew from the matches.
    Recompute(Slug),
}

#[derive(clap::Args)]
pub(super) struct Slug {
    /// Its name in addresses.
    pub slug: String,
}

/// What challenges and tournaments are called and say.
#[derive(clap::Args)]
pub(super) struct Words {
    #[command(flatten)]
    pub of: Slug,
    /// Its title; at first, the slug.
    #[arg(long)]
    name: Option<String>,
    /// Plain text for players.
    #[arg(long)]
    description: Option<String>,
}

impl Words {
    /// A body with these words and the fields of `more` that are given.
    pub(super) fn body(&self, new: bool, mut more: Value) -> Value {
        let slug = new.then_some(&self.of.slug);
        more["slug"] = json!(slug);
        more["name"] = json!(self.name.as_ref().or(slug));
        more["description"] = json!(self.description);
        given(more)
    }
}

pub(super) fn run(console: &Console, command: Command) -> anyhow::Result<()> {
    let path = |of: &Slug, rest: &str| format!("/v1/challenges/{}{rest}", escaped(&of.slug));
    match command {
        Command::List => console.list("/v1/challenges", &["slug", "name", "chance", "bound", "best_score"]),
        Command::Show(of) => console.act("GET", &path(&of, ""), Value::Null),
        Command::Create { words, spec, min_offline } => {
            let spec = read_json_with(&spec, Spec::from_json)?;
            let body = words.body(true, json!({"spec": spec, "min_offline": min_offline}));
            console.act("POST", "/v1/challenges", body)
        }
        Command::Edit(words) => console.act("PATCH", &path(&words.of, ""), words.body(false, json!({}))),
        Command::Leaderboard { of, csv } => {
            let columns = ["rank", "player", "version", "score", "matches", "provisional", "match"];
            console.ranking(&path(&of, "/leaderboard"), csv, &columns)
        }
        Command::Recompute(of) => console.act("POST", &path(&of, "/recompute"), json!({})),
    }
}

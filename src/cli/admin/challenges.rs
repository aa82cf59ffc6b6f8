//! `nemesis admin challenge`.

use std::io::{Write, stdout};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::{Consent, Console, escaped, given, query};
use super::times::clock;
use crate::referee::Spec;
use crate::text::read_json_with;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the challenges.
    List {
        /// Those that are archived as well.
        #[arg(long)]
        archived: bool,
    },
    /// Show one.
    Show(Slug),
    /// Create one, and show what the built-in players score on it. Its rules never change.
    Create(Box<New>),
    /// Change its title or description, or archive it.
    Edit {
        #[command(flatten)]
        words: Words,
        /// Leave it out of lists.
        #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL")]
        archived: Option<bool>,
    },
    /// Let everyone see a draft.
    Publish(Slug),
    /// Delete it and all its matches, for good.
    Delete {
        #[command(flatten)]
        of: Slug,
        #[command(flatten)]
        consent: Consent,
    },
    /// Show the history of its record, newest first.
    Records(Slug),
    /// Show its leaderboard.
    Leaderboard {
        #[command(flatten)]
        of: Slug,
        /// Print CSV for a spreadsheet.
        #[arg(long)]
        csv: bool,
    },
    /// Compute its leaderboard anew from the matches, and measure its baselines again.
    Recompute(Slug),
}

#[derive(clap::Args)]
pub(super) struct New {
    #[command(flatten)]
    words: Words,
    /// The match spec.
    #[arg(long, value_name = "FILE")]
    spec: PathBuf,
    /// The least that a score divides by; 1 if left out.
    #[arg(long, value_name = "COST")]
    min_offline: Option<serde_json::Number>,
    /// If left out: algorithm with --adversary, open with --draw, and otherwise learn.
    #[arg(long, value_parser = ["learn", "open", "algorithm"])]
    track: Option<String>,
    /// What the house plays against entrants' algorithms: a name, or JSON with `name` and parameters.
    #[arg(long, value_parser = name_or_json, value_name = "NAME")]
    adversary: Option<Value>,
    /// Draw each number in this field afresh for every match, as in game.weights=1..100.
    #[arg(long, value_parser = draw, value_name = "FIELD=MIN..MAX")]
    draw: Vec<Value>,
    /// The entrant's seconds, and for an algorithm the seconds added for a move.
    #[arg(long, value_parser = clock, value_name = "SECONDS+SECONDS")]
    clock: Option<Value>,
    /// Where chance takes part, the matches in a series; 30 if left out.
    #[arg(long, value_name = "N")]
    series: Option<u32>,
    /// Only you see it, and can practise it, until you publish it.
    #[arg(long)]
    draft: bool,
}

fn name_or_json(text: &str) -> serde_json::Result<Value> {
    if text.trim_start().starts_with('{') { serde_json::from_str(text) } else { Ok(text.into()) }
}

fn draw(text: &str) -> Result<Value, &'static str> {
    let read = || {
        let (field, range) = text.split_once('=')?;
        let (min, max) = range.split_once("..")?;
        Some(json!({"field": field, "min": min.parse::<i32>().ok()?, "max": max.parse::<i32>().ok()?}))
    };
    read().ok_or("expected a field and two whole numbers, as in game.weights=1..100")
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
        Command::List { archived } => console.list(
            &query("/v1/challenges", [("archived", archived.then(|| "true".into()))]),
            &["slug", "name", "track", "scoring", "bound", "best_score"],
        ),
        Command::Show(of) => show(console, "GET", &path(&of, ""), Value::Null),
        Command::Create(new) => {
            let fields = json!({
                "spec": read_json_with(&new.spec, Spec::from_json)?, "min_offline": new.min_offline,
                "track": new.track, "adversary": new.adversary, "draw": new.draw, "clock": new.clock,
                "series": new.series, "draft": new.draft,
            });
            show(console, "POST", "/v1/challenges", new.words.body(true, fields))
        }
        Command::Edit { words, archived } => {
            show(console, "PATCH", &path(&words.of, ""), words.body(false, json!({"archived": archived})))
        }
        Command::Publish(of) => show(console, "PATCH", &path(&of, ""), json!({"draft": false})),
        Command::Delete { of, consent } => consent.delete(console, &path(&of, "")),
        Command::Records(of) => {
            console.list(&path(&of, "/records"), &["reached_at", "player", "score", "match"])
        }
        Command::Leaderboard { of, csv } => {
            let columns = ["rank", "player", "version", "score", "matches", "provisional", "match"];
            console.ranking(&path(&of, "/leaderboard"), csv, &columns)?;
            if csv || console.json {
                return Ok(());
            }
            baselines(console, &console.server.call("GET", &path(&of, ""), &Value::Null)?["baselines"])
        }
        Command::Recompute(of) => console.act("POST", &path(&of, "/recompute"), json!({})),
    }
}

/// Sends one request, and prints the challenge that comes back with its baselines and warnings.
fn show(console: &Console, method: &str, path: &str, body: Value) -> anyhow::Result<()> {
    let mut challenge = console.server.call(method, path, &body)?;
    if console.json {
        return console.fields(challenge);
    }
    let (scores, warnings) = (challenge["baselines"].take(), challenge["warnings"].take());
    console.fields(challenge)?;
    baselines(console, &scores)?;
    for warning in warnings.as_array().into_iter().flatten() {
        eprintln!("warning: {}", warning["detail"].as_str().unwrap_or_default());
    }
    Ok(())
}

fn baselines(console: &Console, baselines: &Value) -> anyhow::Result<()> {
    let Some(baselines) = baselines.as_array() else {
        return Ok(writeln!(
            stdout(),
            "\nthe baselines are still being measured; ask again with `challenge show`"
        )?);
    };
    let row = |baseline: &Value| json!({"baseline": baseline["name"], "score": baseline["score"]});
    writeln!(stdout())?;
    console.table(&Vec::from_iter(baselines.iter().map(row)), &["baseline", "score"])
}

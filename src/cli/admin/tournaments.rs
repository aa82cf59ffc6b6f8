//! `nemesis admin tournament`.

use anyhow::ensure;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::Why;
use super::challenges::{Slug, Words};
use super::console::{Consent, Console, escaped, given, query};
use super::times::{TIMES, clock, millis, time};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the tournaments.
    List {
        /// Those that are archived as well.
        #[arg(long)]
        archived: bool,
    },
    /// Show one.
    Show(Slug),
    /// Create one.
    #[command(after_help = TIMES, mut_arg("challenges", |arg| arg.required(true)), mut_arg("ends", |arg| arg.required(true)))]
    Create {
        /// Who plays whom.
        #[arg(long, default_value = "gauntlet", value_parser = ["gauntlet", "round_robin"])]
        format: String,
        /// Only you see it, and nobody plays, until you publish it.
        #[arg(long)]
        draft: bool,
        #[command(flatten)]
        rules: Rules,
    },
    /// Change one. `--ends now` ends it.
    #[command(after_help = TIMES)]
    Edit {
        #[command(flatten)]
        rules: Rules,
        /// Lift the scoreboard freeze.
        #[arg(long, conflicts_with = "freeze")]
        no_freeze: bool,
        /// Go back to points against the top score on every challenge.
        #[arg(long, conflicts_with = "targets")]
        no_targets: bool,
        /// Leave it out of lists, once it is over.
        #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL")]
        archived: Option<bool>,
    },
    /// Let entrants see and play a draft.
    Publish(Slug),
    /// Take a challenge out of it, also while it runs. `edit --challenges` puts it back.
    Drop {
        #[command(flatten)]
        of: Slug,
        /// The challenge's slug.
        challenge: String,
    },
    /// Give one entrant of a gauntlet a later end.
    #[command(after_help = TIMES)]
    Extend {
        #[command(flatten)]
        ruling: Ruling,
        /// When play ends for them.
        #[arg(long, value_parser = time, value_name = "TIME", required_unless_present = "revoke")]
        ends: Option<String>,
        /// Take their extension back.
        #[arg(long, conflicts_with = "ends")]
        revoke: bool,
    },
    /// Delete it and all its matches, for good.
    Delete {
        #[command(flatten)]
        of: Slug,
        #[command(flatten)]
        consent: Consent,
    },
    /// Call it off, for good.
    Cancel {
        #[command(flatten)]
        of: Slug,
        #[command(flatten)]
        why: Why,
    },
    /// List its entrants.
    Entrants(Slug),
    /// Enter a player.
    Invite {
        #[command(flatten)]
        of: Slug,
        /// The player's name.
        player: String,
        /// In a round robin, what they play; both if left out.
        #[arg(long, value_parser = ["adversary", "algorithm", "both"])]
        seat: Option<String>,
    },
    /// Void an entrant's live matches, and take the rest out of the standings.
    Disqualify(Ruling),
    /// Undo a disqualification.
    Reinstate(Ruling),
    /// List its matches, newest first.
    Matches {
        #[command(flatten)]
        of: Slug,
        /// Only this player's.
        #[arg(long, value_name = "NAME")]
        player: Option<String>,
    },
    /// Show its standings.
    Standings {
        #[command(flatten)]
        of: Slug,
        /// Rank a round robin by this seat alone.
        #[arg(long, value_parser = ["adversary", "algorithm"])]
        seat: Option<String>,
        /// Print CSV for a spreadsheet, with the points for each challenge or seat.
        #[arg(long)]
        csv: bool,
    },
    /// Compute its standings anew from the matches.
    Recompute(Slug),
}

#[derive(clap::Args)]
pub(super) struct Ruling {
    #[command(flatten)]
    of: Slug,
    /// The entrant's name.
    player: String,
    #[command(flatten)]
    why: Why,
}

#[derive(clap::Args)]
pub(super) struct Rules {
    #[command(flatten)]
    words: Words,
    /// The slugs of its challenges, with commas between.
    #[arg(long, value_delimiter = ',', value_name = "SLUGS")]
    challenges: Option<Vec<String>>,
    /// When play starts; a new one starts now if this is left out.
    #[arg(long, value_parser = time, value_name = "TIME")]
    starts: Option<String>,
    /// When play ends.
    #[arg(long, value_parser = time, value_name = "TIME")]
    ends: Option<String>,
    /// From then to the end, only organisers see new results.
    #[arg(long, value_parser = time, value_name = "TIME")]
    freeze: Option<String>,
    /// Only you can enter players.
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL")]
    invitation_only: Option<bool>,
    /// Only its entrants and you see it, its matches and its names. Only you can enter players.
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL")]
    private: Option<bool>,
    /// In a gauntlet, all the scores that earn full points in place of the top score.
    #[arg(long, value_delimiter = ',', value_parser = target, value_name = "SLUG=SCORE")]
    targets: Option<Vec<(String, f64)>>,
    /// In a gauntlet, the matches allowed on each challenge; 10 at first.
    #[arg(long, value_name = "N")]
    attempts: Option<u32>,
    /// In a round robin, each seat's seconds, and the seconds added for a move; 60+0.1 at first.
    #[arg(long, value_parser = clock, value_name = "SECONDS+SECONDS")]
    clock: Option<Value>,
    /// In a round robin, the longest that one move may take; 10 at first.
    #[arg(long, value_parser = millis, value_name = "SECONDS")]
    move_time: Option<u64>,
}

fn target(text: &str) -> Result<(String, f64), &'static str> {
    let read = text.split_once('=').and_then(|(slug, score)| Some((slug.to_owned(), score.parse().ok()?)));
    read.ok_or("expected a challenge and a score, as in beat-lru=2.5")
}

impl Rules {
    /// With a `format`, for a new tournament.
    fn body(&self, format: Option<String>) -> Value {
        let starts = self.starts.clone().or(format.as_ref().map(|_| Timestamp::now().to_string()));
        let fields = json!({
            "format": format, "challenges": self.challenges, "starts_at": starts, "ends_at": self.ends,
            "freeze_at": self.freeze, "invitation_only": self.invitation_only, "attempts": self.attempts,
            "clock": self.clock, "move_ms": self.move_time, "private": self.private,
            "targets": self.targets.clone().map(Value::from_iter),
        });
        self.words.body(format.is_some(), fields)
    }
}

pub(super) fn run(console: &Console, command: Command) -> anyhow::Result<()> {
    let path = |of: &Slug, rest: &str| format!("/v1/tournaments/{}{rest}", escaped(&of.slug));
    let rule = |ruling: Ruling, field: &str, value: Value| {
        let entry = path(&ruling.of, &format!("/entries/{}", escaped(&ruling.player)));
        console.act("PATCH", &entry, json!({field: value, "reason": ruling.why.reason}))
    };
    match command {
        Command::List { archived } => console.list(
            &query("/v1/tournaments", [("archived", archived.then(|| "true".into()))]),
            &["slug", "format", "status", "private", "draft", "entrants", "starts_at", "ends_at"],
        ),
        Command::Show(of) => console.act("GET", &path(&of, ""), Value::Null),
        Command::Create { format, draft, rules } => {
            let mut body = rules.body(Some(format));
            body["draft"] = draft.into();
            console.act("POST", "/v1/tournaments", body)
        }
        Command::Edit { rules, no_freeze, no_targets, archived } => {
            let mut body = rules.body(None);
            if no_freeze {
                body["freeze_at"] = Value::Null;
            }
            if no_targets {
                body["targets"] = json!({});
            }
            body["archived"] = json!(archived);
            console.act("PATCH", &path(&rules.words.of, ""), body)
        }
        Command::Publish(of) => console.act("PATCH", &path(&of, ""), json!({"draft": false})),
        Command::Drop { of, challenge } => {
            let mut tournament = console.server.call("GET", &path(&of, ""), &Value::Null)?;
            let mut slugs: Vec<String> = serde_json::from_value(tournament["challenges"].take())?;
            ensure!(
                slugs.contains(&challenge),
                "{challenge} is not one of its challenges, {}",
                slugs.join(", ")
            );
            slugs.retain(|slug| *slug != challenge);
            console.act("PATCH", &path(&of, ""), json!({"challenges": slugs}))
        }
        Command::Extend { ruling, ends, .. } => rule(ruling, "ends_at", json!(ends)),
        Command::Delete { of, consent } => consent.delete(console, &path(&of, "")),
        Command::Cancel { of, why } => {
            console.act("POST", &path(&of, "/cancel"), json!({"reason": why.reason}))
        }
        Command::Entrants(of) => {
            console.list(&path(&of, "/entries"), &["player", "seat", "disqualified", "ends_at"])
        }
        Command::Invite { of, player, seat } => {
            console.act("POST", &path(&of, "/entries"), given(json!({"player": player, "seat": seat})))
        }
        Command::Disqualify(ruling) => rule(ruling, "disqualified", true.into()),
        Command::Reinstate(ruling) => rule(ruling, "disqualified", false.into()),
        Command::Matches { of, player } => console.list(
            &query("/v1/matches", [("tournament", Some(of.slug)), ("player", player)]),
            &["id", "challenge", "player", "algorithm_player", "status", "score", "voided"],
        ),
        Command::Standings { of, seat, csv } => {
            let standings = query(&path(&of, "/standings"), [("seat", seat)]);
            console.ranking(&standings, csv, &["rank", "player", "points", "matches"])
        }
        Command::Recompute(of) => console.act("POST", &path(&of, "/recompute"), json!({})),
    }
}

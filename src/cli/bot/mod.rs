//! `nemesis bot`: a built-in adversary plays on a running server, as any other bot would.

mod adversary;
mod player;
mod session;

use std::path::PathBuf;

use anyhow::Context;
use serde_json::Value;

use self::player::Player;
use super::remote::Target;
use crate::games::Fields;
use crate::referee::Spec;
use crate::text::read_json_with;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("what").required(true).multiple(true)))]
pub(super) struct Args {
    /// A built-in adversary: its name, or a JSON object with `name` and parameters.
    #[arg(long, value_name = "NAME")]
    adversary: String,
    /// Play a new match of this spec. Without `steps` it has 1,000.
    #[arg(long, group = "what", conflicts_with_all = ["challenge", "join", "tournament"], value_name = "FILE")]
    spec: Option<PathBuf>,
    /// Play a ranked match of this challenge.
    #[arg(long, group = "what", value_name = "SLUG")]
    challenge: Option<String>,
    /// Take the free seat of a match whose remote algorithm is waiting for an adversary.
    #[arg(long, group = "what", conflicts_with_all = ["challenge", "tournament"], value_name = "ID")]
    join: Option<u64>,
    /// Enter this tournament, and play all its matches or, in a gauntlet, one of --challenge.
    #[arg(long, group = "what", value_name = "SLUG")]
    tournament: Option<String>,
    /// The name to register, if there is no token.
    #[arg(long)]
    name: Option<String>,
    /// The seed of the adversary's own coins.
    #[arg(long)]
    seed: Option<u64>,
    /// Print each finished match as JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    target: Target,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let choice: Value = match args.adversary.trim_start().starts_with('{') {
        true => serde_json::from_str(&args.adversary).context("--adversary is not valid JSON")?,
        false => args.adversary.into(),
    };
    let kind = Fields::name_of("adversary", &choice, "name")?;
    let name = args.name.unwrap_or_else(|| format!("{kind}-{:08x}", rand::random::<u32>()));
    let mut bot =
        Player { server: args.target.connect(None), choice, seed: args.seed, name, json: args.json };
    match (args.spec, args.join, args.challenge, args.tournament) {
        (Some(file), ..) => bot.play_spec(read_json_with(&file, Spec::from_json)?),
        (_, Some(id), ..) => bot.join(id),
        (_, _, Some(slug), tournament) => bot.attempt(&slug, tournament.as_deref()),
        (.., tournament) => bot.play_tournament(&tournament.unwrap_or_default()),
    }
}

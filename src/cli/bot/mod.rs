//! `nemesis bot`: a built-in adversary or algorithm plays on a running server, as any other bot would.

mod adversary;
mod algorithm;
mod choices;
mod player;
mod session;

use std::path::PathBuf;

use anyhow::anyhow;
use serde_json::Value;

use self::choices::Choices;
use self::player::Player;
use super::remote::Target;
use crate::referee::Spec;
use crate::text::read_json_with;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("who").required(true).multiple(true)))]
#[command(group(clap::ArgGroup::new("what").required(true).multiple(true)))]
pub(super) struct Args {
    /// A built-in adversary: its name, or a JSON object with `name` and parameters.
    #[arg(long, group = "who", value_name = "NAME", value_parser = choice)]
    adversary: Option<Value>,
    /// A built-in algorithm, likewise, for matches in which that is the seat to play.
    #[arg(long, group = "who", conflicts_with = "spec", value_name = "NAME", value_parser = choice)]
    algorithm: Option<Value>,
    /// Play a new match of this spec. Without `steps` it has 1,000.
    #[arg(long, group = "what", conflicts_with_all = ["challenge", "join", "tournament"], value_name = "FILE")]
    spec: Option<PathBuf>,
    /// Play a ranked match of this challenge.
    #[arg(long, group = "what", value_name = "SLUG")]
    challenge: Option<String>,
    /// Play the challenge unranked.
    #[arg(long, requires = "challenge", conflicts_with_all = ["spec", "join", "tournament"])]
    practice: bool,
    /// Take the free seat of a match that is waiting for a second player.
    #[arg(long, group = "what", conflicts_with_all = ["challenge", "tournament"], value_name = "ID")]
    join: Option<u64>,
    /// Enter this tournament, and play all its matches or, in a gauntlet, one of --challenge.
    #[arg(long, group = "what", value_name = "SLUG")]
    tournament: Option<String>,
    /// The name to register, if there is no token.
    #[arg(long)]
    name: Option<String>,
    /// The seed of the bot's own coins.
    #[arg(long)]
    seed: Option<u64>,
    /// Print each finished match as JSON.
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    target: Target,
}

fn choice(text: &str) -> anyhow::Result<Value> {
    match text.trim_start().starts_with('{') {
        true => serde_json::from_str(text).map_err(|why| anyhow!("it is not valid JSON: {why}")),
        false => Ok(text.into()),
    }
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let first = args.adversary.as_ref().or(args.algorithm.as_ref());
    let kind = first.and_then(|choice| choice.as_str().or(choice["name"].as_str())).unwrap_or("bot");
    let name = args.name.unwrap_or_else(|| format!("{kind}-{:08x}", rand::random::<u32>()));
    let choices = Choices { adversary: args.adversary, algorithm: args.algorithm, seed: args.seed };
    let mut bot = Player { server: args.target.connect(None), choices, name, json: args.json };
    match (args.spec, args.join, args.challenge, args.tournament) {
        (Some(file), ..) => bot.play_spec(read_json_with(&file, Spec::from_json)?),
        (_, Some(id), ..) => bot.join(id),
        (_, _, Some(slug), tournament) => bot.attempt(&slug, tournament.as_deref(), args.practice),
        (.., tournament) => bot.play_tournament(&tournament.unwrap_or_default()),
    }
}

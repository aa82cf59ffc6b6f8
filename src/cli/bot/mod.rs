//! `nemesis bot`: a built-in adversary plays on a running server, as any other bot would.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::remote::{Remote, Target};
use crate::games::{Fields, Limits, ModelKind};
use crate::referee::catalog::Catalog;
use crate::referee::{Bot, Seed, Spec};
use crate::text::read_spec;

const DEFAULT_STEPS: u64 = 1000;
/// The size of a batch, for an adversary that does not look at the answers.
const BATCH_BYTES: usize = 4000;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("what").required(true)))]
pub(super) struct Args {
    /// A built-in adversary: its name, or a JSON object with `name` and parameters.
    #[arg(long, value_name = "NAME")]
    adversary: String,
    /// Play a new match of this spec. Without `steps` it has 1,000.
    #[arg(long, group = "what", value_name = "FILE")]
    spec: Option<PathBuf>,
    /// Play a ranked match of this challenge.
    #[arg(long, group = "what", value_name = "SLUG")]
    challenge: Option<String>,
    /// Take the free seat of a match whose remote algorithm is waiting for an adversary.
    #[arg(long, group = "what", value_name = "ID")]
    join: Option<u64>,
    /// Play the challenge in this tournament.
    #[arg(long, requires = "challenge", value_name = "SLUG")]
    tournament: Option<String>,
    /// The name to register, if there is no token.
    #[arg(long)]
    name: Option<String>,
    /// The seed of the adversary's own coins.
    #[arg(long)]
    seed: Option<u64>,
    /// Print the finished match as JSON.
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
    let name = Fields::name_of("adversary", &choice, "name")?;
    let mut server = args.target.connect(None);
    let show = |path: String| {
        Ok::<_, anyhow::Error>(Spec::from_json(&server.call("GET", &path, &Value::Null)?["spec"])?)
    };
    let (spec, path, body) = match (args.spec, args.challenge, args.join) {
        (Some(file), _, _) => {
            let spec = read_spec(&file)?;
            let spec = spec.clone().with_steps(spec.steps.unwrap_or(DEFAULT_STEPS));
            (spec.clone(), "/v1/matches".to_owned(), json!({"spec": spec}))
        }
        (_, Some(slug), _) => {
            let body = json!({"challenge": slug, "tournament": args.tournament});
            (show(format!("/v1/challenges/{slug}"))?, "/v1/matches".to_owned(), body)
        }
        (_, _, id) => {
            let path = format!("/v1/matches/{}", id.unwrap_or_default());
            (show(path.clone())?, format!("{path}/join"), json!({}))
        }
    };
    // Seated before anything is created, so that a mistake leaves no match behind.
    let seed = args.seed.map_or_else(Seed::random, Seed::from_integer);
    let bot = <dyn Bot>::seat(&spec, &choice, &seed, &Limits::local())?;

    if server.token.is_none() {
        let name = args.name.unwrap_or_else(|| format!("{name}-{:08x}", rand::random::<u32>()));
        let player = server.call("POST", "/v1/players", &json!({"name": name}))?;
        server.token = player["token"].as_str().map(str::to_owned);
        eprintln!(
            "registered {name}; to play as it again, set NEMESIS_TOKEN={}",
            server.token.as_deref().unwrap_or_default()
        );
    }
    let created = server.call("POST", &path, &body)?;
    ensure!(created["step"] == 0, "match {} has begun already", created["id"]);
    let path = format!("/v1/matches/{}", created["id"]);
    eprintln!("playing {}{path}", server.url);

    let batch_bytes = if reads_answers(&spec, name) { 0 } else { BATCH_BYTES };
    let last = Sparring { server: &server, path, bot, remote: spec.is_remote(), seen: 0 }
        .play(spec.steps, batch_bytes)?;
    let mut out = std::io::stdout();
    if args.json {
        return Ok(writeln!(out, "{last}")?);
    }
    let fields = ["status", "step", "online", "offline", "adversary", "ratio"];
    for (field, value) in fields.into_iter().filter_map(|field| Some((field, last.get(field)?))) {
        writeln!(out, "{field:<10}{}", value.as_str().map_or_else(|| value.to_string(), str::to_owned))?;
    }
    Ok(())
}

/// Whether the adversary's next move can depend on the last answer.
fn reads_answers(spec: &Spec, name: &str) -> bool {
    let games = Catalog::new().games.into_iter().filter(|game| game.info.kind == spec.kind);
    let adaptive =
        games.flat_map(|game| game.adversaries).any(|adversary| adversary.name == name && adversary.adaptive);
    adaptive || spec.model == ModelKind::Diffuse
}

struct Sparring<'a> {
    server: &'a Remote,
    path: String,
    bot: Box<dyn Bot>,
    remote: bool,
    /// The last step that the bot has been told of.
    seen: u64,
}

impl Sparring<'_> {
    /// Plays to the end, and returns the finished match.
    fn play(mut self, steps: Option<u64>, batch_bytes: usize) -> anyhow::Result<Value> {
        let (mut taken, mut stopped) = (0, false);
        while !stopped && Some(taken) != steps && self.await_turn()? {
            let (mut requests, mut bytes) = (Vec::new(), 0);
            while bytes <= batch_bytes && Some(taken + requests.len() as u64) != steps {
                let Some(request) = self.bot.next()? else {
                    stopped = true;
                    break;
                };
                bytes += request.to_string().len() + 1;
                requests.push(request);
            }
            if !requests.is_empty() {
                let answer =
                    self.ask("POST", "/requests", &json!({"step": taken + 1, "requests": requests}))?;
                taken += requests.len() as u64;
                self.observe(&answer["steps"])?;
            }
        }
        self.ask("POST", "/finish?seat=adversary", &json!({}))?;
        self.await_turn()?;
        self.ask("GET", "", &Value::Null)
    }

    /// Waits for a remote algorithm and learns what it did. `false` if the match is over.
    fn await_turn(&mut self) -> anyhow::Result<bool> {
        while self.remote {
            let now = self.ask("GET", "/turn?seat=adversary&wait=30", &Value::Null)?;
            if !now["match"]["finished_at"].is_null() {
                return Ok(false);
            }
            while now["match"]["served"].as_u64().is_some_and(|served| served > self.seen) {
                let page = self.ask("GET", &format!("/steps?cursor={}", self.seen), &Value::Null)?;
                self.observe(&page["items"])?;
            }
            if !now["turn"].is_null() {
                break;
            }
        }
        Ok(true)
    }

    fn observe(&mut self, steps: &Value) -> anyhow::Result<()> {
        for step in steps.as_array().context("the server's answer has no steps")? {
            self.bot.observe(&step["request"], step.get("action"))?;
            self.seen += 1;
        }
        Ok(())
    }

    fn ask(&self, method: &str, route: &str, body: &Value) -> anyhow::Result<Value> {
        self.server.insist(method, &format!("{}{route}", self.path), body)
    }
}

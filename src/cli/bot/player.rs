//! Finds or starts the matches that the bot is asked to play.

use std::io::Write;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::adversary::Adversary;
use super::session::Session;
use crate::cli::remote::Remote;
use crate::referee::{Seed, Spec};

const DEFAULT_STEPS: u64 = 1000;

/// It makes sure that it can play before it registers, enters or starts anything.
pub(super) struct Player {
    pub server: Remote,
    pub choice: Value,
    pub seed: Option<u64>,
    /// To register, if there is no token.
    pub name: String,
    pub json: bool,
}

impl Player {
    pub(super) fn play_spec(&mut self, spec: Spec) -> anyhow::Result<()> {
        let spec = spec.clone().with_steps(spec.steps.unwrap_or(DEFAULT_STEPS));
        let adversary = self.seat(&spec)?;
        self.sign_in()?;
        self.play(
            adversary,
            self.server.retrying(&Value::Null).create("/v1/matches", &json!({"spec": spec}))?,
        )
    }

    pub(super) fn join(&mut self, id: u64) -> anyhow::Result<()> {
        let waiting = self.show(&format!("/v1/matches/{id}"))?;
        ensure!(waiting["step"] == 0, "match {id} has begun already");
        let adversary = self.seat(&self.check(&waiting["spec"], &format!("match {id}"))?)?;
        self.sign_in()?;
        let server = self.server.retrying(&waiting["clock"]["adversary_ms"]);
        self.play(adversary, server.call("POST", &format!("/v1/matches/{id}/join"), &json!({}))?)
    }

    pub(super) fn attempt(&mut self, slug: &str, tournament: Option<&str>) -> anyhow::Result<()> {
        let challenge = self.show(&format!("/v1/challenges/{slug}"))?;
        let adversary = self.seat(&self.check(&challenge["spec"], slug)?)?;
        if let Some(tournament) = tournament {
            let info = self.show(&format!("/v1/tournaments/{tournament}"))?;
            ensure!(
                info["format"] == "gauntlet",
                "the server pairs the bots of {tournament}; leave out --challenge"
            );
            ensure!(
                challenges(&info).any(|other| other == slug),
                "{slug} is not a challenge of {tournament}"
            );
            self.enter(tournament)?;
        } else {
            self.sign_in()?;
        }
        let body = json!({"challenge": slug, "tournament": tournament});
        self.play(adversary, self.server.retrying(&Value::Null).create("/v1/matches", &body)?)
    }

    pub(super) fn play_tournament(&mut self, slug: &str) -> anyhow::Result<()> {
        let info = self.show(&format!("/v1/tournaments/{slug}"))?;
        for challenge in challenges(&info) {
            let mut spec = self.show(&format!("/v1/challenges/{challenge}"))?["spec"].take();
            if info["format"] == "round_robin" {
                spec["algorithm"] = Spec::REMOTE.into();
            }
            self.check(&spec, challenge)?;
        }
        self.enter(slug)?;
        let server = self.server.retrying(&info["clock"]["initial_ms"]);
        loop {
            let mut next = server.poll("POST", &format!("/v1/tournaments/{slug}/next"))?;
            if next["done"] == true {
                return Ok(());
            }
            if !next["match"].is_null() {
                self.play(self.seat(&Spec::from_json(&next["match"]["spec"])?)?, next["match"].take())?;
            }
        }
    }

    fn show(&self, path: &str) -> anyhow::Result<Value> {
        self.server.call("GET", path, &Value::Null)
    }

    fn seat(&self, spec: &Spec) -> anyhow::Result<Adversary> {
        Adversary::new(spec, &self.choice, &self.seed.map_or_else(Seed::random, Seed::from_integer))
    }

    /// Reads a spec, and fails unless the adversary can play it.
    fn check(&self, spec: &Value, what: &str) -> anyhow::Result<Spec> {
        let spec = Spec::from_json(spec)?;
        let trial = self.seat(&spec).and_then(Adversary::try_locally);
        trial.with_context(|| format!("{} cannot play {what}, so nothing was started", self.choice))?;
        Ok(spec)
    }

    /// Tries only once, so that a wrong address or token is told at once.
    fn sign_in(&mut self) -> anyhow::Result<()> {
        if self.server.token.is_some() {
            return self.show("/v1/me").map(drop);
        }
        let player = self.server.call("POST", "/v1/players", &json!({"name": self.name}))?;
        let token = player["token"].as_str().context("the server's answer has no token")?;
        eprintln!("registered {}; to play as it again, set NEMESIS_TOKEN={token}", self.name);
        self.server.token = Some(token.to_owned());
        Ok(())
    }

    fn enter(&mut self, tournament: &str) -> anyhow::Result<()> {
        self.sign_in()?;
        let path = format!("/v1/tournaments/{tournament}/entries");
        self.server.retrying(&Value::Null).call("POST", &path, &json!({"seat": "adversary"})).map(drop)
    }

    fn play(&self, adversary: Adversary, info: Value) -> anyhow::Result<()> {
        let last = Session::new(&self.server, "adversary", info).run(|session| adversary.play(session))?;
        let mut out = std::io::stdout();
        if self.json {
            return Ok(writeln!(out, "{last}")?);
        }
        let fields = ["status", "step", "online", "offline", "adversary", "ratio", "score"];
        for (field, value) in fields.into_iter().filter_map(|field| Some((field, last.get(field)?))) {
            writeln!(out, "{field:<10}{}", value.as_str().map_or_else(|| value.to_string(), str::to_owned))?;
        }
        Ok(())
    }
}

fn challenges(tournament: &Value) -> impl Iterator<Item = &str> {
    tournament["challenges"].as_array().into_iter().flatten().filter_map(Value::as_str)
}

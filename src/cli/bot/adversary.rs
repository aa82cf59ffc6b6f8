//! A built-in adversary in a match on a server.

use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::session::Session;
use crate::games::{Fields, Limits, ModelKind};
use crate::referee::catalog::Catalog;
use crate::referee::{Bot, Match, Seed, Spec};

/// The size of a batch, for an adversary that does not look at the answers.
const BATCH_BYTES: usize = 4000;
const TRIAL_STEPS: u64 = 10_000;
const TRIAL_TIME: Duration = Duration::from_secs(1);

pub(super) struct Adversary {
    bot: Box<dyn Bot>,
    spec: Spec,
    batch_bytes: usize,
    /// How many moves it has made, and how many steps it has been told of.
    taken: u64,
    seen: u64,
}

impl Adversary {
    /// `choice` is a name, or an object with `name` and parameters.
    pub(super) fn new(spec: &Spec, choice: &Value, seed: &Seed) -> anyhow::Result<Self> {
        let bot = <dyn Bot>::seat(spec, choice, seed, &Limits::local())?;
        let name = Fields::name_of("adversary", choice, "name")?;
        let batch_bytes = if reads_answers(spec, name) { 0 } else { BATCH_BYTES };
        Ok(Self { bot, spec: spec.clone(), batch_bytes, taken: 0, seen: 0 })
    }

    /// Plays the start of a match on this machine. Some moves prove illegal only once they are made.
    pub(super) fn try_locally(mut self) -> anyhow::Result<()> {
        let mut game = Match::new(&self.spec, &Seed::random(), &Limits::local())?;
        let started = Instant::now();
        while let Some(request) = self.bot.next()? {
            for step in game.submit(&[request])? {
                self.bot.observe(&step.request, Some(&step.action))?;
            }
            if game.is_closed() || game.taken() >= TRIAL_STEPS || started.elapsed() > TRIAL_TIME {
                break;
            }
        }
        ensure!(game.taken() > 0, "it stops before its first move");
        Ok(())
    }

    /// Plays until the match is over.
    pub(super) fn play(mut self, session: &mut Session<'_>) -> anyhow::Result<()> {
        let mut stopped = false;
        while !stopped && self.await_turn(session)? && Some(self.taken) != self.spec.steps {
            let (first, mut requests, mut bytes) = (self.taken + 1, Vec::new(), 0);
            while bytes <= self.batch_bytes && Some(self.taken) != self.spec.steps {
                let Some(request) = self.bot.next()? else {
                    stopped = true;
                    break;
                };
                bytes += request.to_string().len() + 1;
                requests.push(request);
                self.taken += 1;
            }
            if !requests.is_empty() {
                let answer = session.post("/requests", &json!({"step": first, "requests": requests}))?;
                self.observe(answer["steps"].as_array().context("the server's answer has no steps")?)?;
            }
        }
        session.post("/finish?seat=adversary", &json!({}))?;
        self.await_turn(session).map(drop)
    }

    /// Waits for a remote algorithm, and learns of the steps that it missed. `false` if the match is over.
    fn await_turn(&mut self, session: &mut Session<'_>) -> anyhow::Result<bool> {
        if self.spec.is_remote() && session.await_turn()?.is_none() {
            return Ok(false);
        }
        while self.seen < session.count("served") {
            self.observe(&session.steps_after(self.seen)?)?;
        }
        self.skip_to(session.count("step"))?;
        Ok(true)
    }

    fn observe(&mut self, steps: &[Value]) -> anyhow::Result<()> {
        for step in steps {
            self.seen += 1;
            self.skip_to(self.seen)?;
            self.bot.observe(&step["request"], step.get("action"))?;
        }
        Ok(())
    }

    /// In a match that it resumes, it passes over the moves that are made already.
    fn skip_to(&mut self, taken: u64) -> anyhow::Result<()> {
        while self.taken < taken {
            self.bot.next()?;
            self.taken += 1;
        }
        Ok(())
    }
}

/// Whether the adversary's next move can depend on the last answer.
fn reads_answers(spec: &Spec, name: &str) -> bool {
    let games = Catalog::new().games.into_iter().filter(|game| game.info.kind == spec.kind);
    let adaptive =
        games.flat_map(|game| game.adversaries).any(|adversary| adversary.name == name && adversary.adaptive);
    adaptive || spec.model == ModelKind::Diffuse
}

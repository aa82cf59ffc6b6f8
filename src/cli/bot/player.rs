//! Finds or starts the matches that the bot is asked to play.

use std::io::Write;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::choices::{Choices, Seated};
use super::session::{Seat, Session};
use crate::cli::remote::Remote;
use crate::referee::Spec;

const DEFAULT_STEPS: u64 = 1000;

/// It makes sure that it can play before it registers, enters or starts anything.
pub(super) struct Player {
    pub server: Remote,
    pub choices: Choices,
    /// To register, if there is no token.
    pub name: String,
    pub json: bool,
}

impl Player {
    pub(super) fn play_spec(&mut self, spec: Spec) -> anyhow::Result<()> {
        let spec = spec.clone().with_steps(spec.steps.unwrap_or(DEFAULT_STEPS));
        let seated = self.choices.seat(Seat::Adversary, spec.json())?;
        self.sign_in()?;
        self.play(seated, self.server.retrying([]).create("/v1/matches", &json!({"spec": spec}))?)
    }

    pub(super) fn join(&mut self, id: u64) -> anyhow::Result<()> {
        let waiting = self.show(&format!("/v1/matches/{id}"))?;
        ensure!(waiting["step"] == 0, "match {id} has begun already");
        let seat = match self.choices.seats()[..] {
            [only] if waiting["status"] != "waiting" => only,
            _ if waiting["player"].is_null() => Seat::Adversary,
            _ => Seat::Algorithm,
        };
        self.choices.check(seat, &waiting["spec"], &format!("match {id}"))?;
        let seated = self.choices.seat(seat, &waiting["spec"])?;
        self.sign_in()?;
        let server = self.server.retrying([&waiting["clock"]["adversary_ms"]]);
        self.play(seated, server.call("POST", &format!("/v1/matches/{id}/join"), &json!({}))?)
    }

    pub(super) fn attempt(
        &mut self,
        slug: &str,
        tournament: Option<&str>,
        practice: bool,
    ) -> anyhow::Result<()> {
        let challenge = self.show(&format!("/v1/challenges/{slug}"))?;
        let seat = Seat::of(&challenge);
        self.choices.check(seat, &challenge["spec"], slug)?;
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
            self.enter(tournament, None)?;
        } else {
            self.sign_in()?;
        }
        let body = match practice {
            true => json!({"challenge": slug, "practice": true}),
            false => json!({"challenge": slug, "tournament": tournament}),
        };
        let info = self.server.retrying([&challenge["clock"]["initial_ms"]]).create("/v1/matches", &body)?;
        // A challenge may draw a new instance for each match.
        self.play(self.choices.seat(seat, &info["spec"])?, info)
    }

    pub(super) fn play_tournament(&mut self, slug: &str) -> anyhow::Result<()> {
        let info = self.show(&format!("/v1/tournaments/{slug}"))?;
        let (paired, seats) = (info["format"] == "round_robin", self.choices.seats());
        let mut limits = vec![info["clock"]["initial_ms"].clone(), info["move_ms"].clone()];
        for slug in challenges(&info) {
            let mut challenge = self.show(&format!("/v1/challenges/{slug}"))?;
            if paired {
                challenge["spec"]["algorithm"] = Spec::REMOTE.into();
            }
            for seat in if paired { seats.clone() } else { vec![Seat::of(&challenge)] } {
                self.choices.check(seat, &challenge["spec"], slug)?;
            }
            limits.push(challenge["clock"]["initial_ms"].clone());
        }
        self.enter(slug, seats.first().copied().filter(|_| paired && seats.len() == 1))?;
        let server = self.server.retrying(&limits);
        loop {
            let mut next = server.poll("POST", &format!("/v1/tournaments/{slug}/next"))?;
            if next["done"] == true {
                return Ok(());
            }
            if !next["match"].is_null() {
                self.play(self.choices.seat(Seat::of(&next), &next["match"]["spec"])?, next["match"].take())?;
            }
        }
    }

    fn show(&self, path: &str) -> anyhow::Result<Value> {
        self.server.call("GET", path, &Value::Null)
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

    fn enter(&mut self, tournament: &str, only: Option<Seat>) -> anyhow::Result<()> {
        self.sign_in()?;
        let path = format!("/v1/tournaments/{tournament}/entries");
        self.server.retrying([]).call("POST", &path, &json!({"seat": only.map(Seat::word)})).map(drop)
    }

    fn play(&self, seated: Seated, info: Value) -> anyhow::Result<()> {
        let last = Session::new(&self.server, seated.seat(), info).run(|session| seated.play(session))?;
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

//! The built-in players that the bot was given, and whether they can play a spec.

use anyhow::Context;
use serde_json::Value;

use super::adversary::Adversary;
use super::algorithm::Algorithm;
use super::session::{Seat, Session};
use crate::referee::{Seed, Spec};

/// Each is a name, or an object with `name` and parameters.
pub(super) struct Choices {
    pub adversary: Option<Value>,
    pub algorithm: Option<Value>,
    pub seed: Option<u64>,
}

pub(super) enum Seated {
    Adversary(Adversary),
    Algorithm(Algorithm),
}

impl Choices {
    /// The seats for which there is a player.
    pub(super) fn seats(&self) -> Vec<Seat> {
        [Seat::Adversary, Seat::Algorithm].into_iter().filter(|&seat| self.of(seat).is_ok()).collect()
    }

    pub(super) fn seat(&self, seat: Seat, spec: &Value) -> anyhow::Result<Seated> {
        let (choice, spec) = (self.of(seat)?, Spec::from_json(spec)?);
        let seed = self.seed.map_or_else(Seed::random, Seed::from_integer);
        Ok(match seat {
            Seat::Adversary => Seated::Adversary(Adversary::new(&spec, choice, &seed)?),
            Seat::Algorithm => Seated::Algorithm(Algorithm::new(&spec, choice, &seed)?),
        })
    }

    /// Fails unless the seat's player can play `spec`, which is called `what`.
    pub(super) fn check(&self, seat: Seat, spec: &Value, what: &str) -> anyhow::Result<()> {
        let trial = self.seat(seat, spec).and_then(|seated| match seated {
            Seated::Adversary(adversary) => adversary.try_locally(),
            Seated::Algorithm(_) => Ok(()),
        });
        trial.with_context(|| format!("this bot cannot play {what}, so nothing was started"))
    }

    fn of(&self, seat: Seat) -> anyhow::Result<&Value> {
        let choice = if seat == Seat::Adversary { &self.adversary } else { &self.algorithm };
        choice
            .as_ref()
            .with_context(|| format!("the seat to play is the {0}'s; name one with --{0}", seat.word()))
    }
}

impl Seated {
    pub(super) fn seat(&self) -> Seat {
        match self {
            Self::Adversary(_) => Seat::Adversary,
            Self::Algorithm(_) => Seat::Algorithm,
        }
    }

    pub(super) fn play(self, session: &mut Session<'_>) -> anyhow::Result<()> {
        match self {
            Self::Adversary(adversary) => adversary.play(session),
            Self::Algorithm(algorithm) => algorithm.play(session),
        }
    }
}

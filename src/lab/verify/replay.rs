//! Plays the moves of an export again.

use std::collections::VecDeque;

use anyhow::{Context, bail, ensure};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::compare::Record;
use crate::games::{Cost, Limits, ModelKind, brief};
use crate::referee::{Match, Seed, Spec, Step, same_json};

/// The totals of a match that replays as exported.
pub(crate) struct Verified {
    pub steps: u64,
    pub online: Cost,
    pub offline: Cost,
    pub ratio: Option<f64>,
}

pub(super) struct Replay {
    summary: Record,
    spec: Spec,
    game: Match,
    /// Recorded steps that the replay has not served yet, for want of their lookahead.
    waiting: VecDeque<Record>,
    /// The adversary's own cost at the latest step served, under `adaptive_online`.
    adversary: Option<Cost>,
}

impl Replay {
    pub(super) fn start(summary: Box<RawValue>) -> anyhow::Result<Self> {
        let summary = Record::new(summary).context("match")?;
        let spec = Spec::from_json(&summary.fields["spec"]).context("match")?;
        let seed = seed(&summary.fields, &spec)?;
        let game = Match::new(&spec, &seed, &Limits::local()).context("match.spec")?;
        let adversary = (spec.model == ModelKind::AdaptiveOnline).then_some(Cost::ZERO);
        Ok(Self { summary, spec, game, waiting: VecDeque::new(), adversary })
    }

    pub(super) fn step(&mut self, step: Box<RawValue>) -> anyhow::Result<()> {
        let number = self.game.taken() + 1;
        let record = Record::new(step).with_context(|| format!("step {number}"))?;
        let fields = &record.fields;
        ensure!(
            same_json(&fields["step"], &number.into()),
            "step {number} is missing or out of order: the one in its place has `step` {}",
            brief(&fields["step"])
        );
        let wire = match self.spec.model {
            ModelKind::AdaptiveOnline => json!({"request": fields["request"], "serve": fields["serve"]}),
            ModelKind::Diffuse => json!({"distribution": fields["distribution"]}),
            ModelKind::Markov => Value::Null,
            _ => fields["request"].clone(),
        };
        self.waiting.push_back(record);
        let served = self.game.submit(&[wire])?;
        self.check(served)
    }

    /// `pending` are the moves that the match took but never served.
    pub(super) fn finish(mut self, pending: &[Value]) -> anyhow::Result<Verified> {
        if !pending.is_empty() {
            let served = self.game.submit(pending).context("pending")?;
            self.check(served)?;
        }
        // A match that is cut off leaves its lookahead unserved; one that finishes does not.
        if pending.is_empty() || self.spec.is_remote() || self.summary.fields["status"] == "finished" {
            let served = self.game.finish()?;
            self.check(served)?;
        }
        let steps = self.game.served();
        ensure!(self.waiting.is_empty(), "step {} was served before its lookahead had arrived", steps + 1);
        let (online, offline) = (self.game.online(), self.game.offline());
        let ratio = online.ratio(self.adversary.unwrap_or(offline));
        let totals = |summary: &Record| {
            summary.value("step", &self.game.taken().into())?;
            summary.cost("online", Some(online))?;
            summary.cost("offline", Some(offline))?;
            if !summary.fields["adversary"].is_null() {
                summary.cost("adversary", self.adversary)?;
            }
            summary.ratio(ratio)?;
            summary.value("state", &self.game.state())
        };
        totals(&self.summary).context("match")?;
        Ok(Verified { steps, online, offline, ratio })
    }

    /// Checks the steps just `served`, then plays a remote algorithm's actions as far as they are due.
    fn check(&mut self, served: Vec<Step>) -> anyhow::Result<()> {
        served.iter().try_for_each(|step| self.compare(step))?;
        while self.spec.is_remote()
            && let (Some(record), Some(prompt)) = (self.waiting.front(), self.game.prompt(0))
        {
            let step = self.game.act_as_recorded(&record.fields["action"]);
            self.compare(&step.with_context(|| format!("step {}", prompt.step))?)?;
        }
        Ok(())
    }

    fn compare(&mut self, step: &Step) -> anyhow::Result<()> {
        let number = step.step;
        let record = self.waiting.pop_front();
        let record =
            record.with_context(|| format!("step {number} is missing, though the replay serves it"))?;
        self.adversary = step.adversary;
        record.step(step).with_context(|| format!("step {number}"))
    }
}

/// The match's seed, if it is the one that the server committed to.
fn seed(summary: &Value, spec: &Spec) -> anyhow::Result<Seed> {
    let seed: Seed = match &summary["seed"] {
        Value::Null if summary["status"] == "live" => {
            bail!("the match is live, so its seed is still secret; export it again once it is over")
        }
        Value::Null => bail!("the match has no `seed`; export it again once the seed is revealed"),
        seed => seed.as_str().unwrap_or_default().parse().context("match.seed")?,
    };
    let (hash, committed) = (seed.commitment(), &summary["seed_commitment"]);
    ensure!(
        committed.as_str().is_some_and(|committed| committed.eq_ignore_ascii_case(&hash)),
        "the seed does not match `seed_commitment`: its SHA-256 is {hash}, not {}",
        brief(committed)
    );
    if let Some(chosen) = spec.seed {
        ensure!(seed == Seed::from_integer(chosen), "the match's seed is not the spec's seed, {chosen}");
    }
    Ok(seed)
}

//! What a viewer may see of a match. Nothing else decides it.
//!
//! A [`Lens`] is the only way to make a [`MatchView`] or a [`StepView`], so every route, socket,
//! list and export goes through here. Errors are built from the viewer's own input and from step
//! counts, which are public.

use serde_json::Value;
use serde_json::value::RawValue;

use super::views::{ClockView, MatchView, StepView, timestamp};
use super::{Arena, Result};
use crate::games::Cost;
use crate::referee::Seed;
use crate::store::{Answer, Player, Record, Seat};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    /// `action`, `cost`, `online`, `ratio` and `state`, from which the coins could be told.
    algorithm: bool,
    /// An adaptive-online adversary's own actions and position, which give its plan away.
    own_play: bool,
    /// The requests that are taken but not served.
    pending: bool,
    seed: bool,
    /// The uptime, for the clocks.
    now: i64,
}

impl Arena {
    pub(crate) async fn lens(&self, viewer: Option<&Player>, record: &Record) -> Result<Lens> {
        let header = &record.header;
        let over = header.is_over();
        let holds = |seat| viewer.is_some_and(|viewer| header.holder(seat) == Some(viewer.id));
        Ok(Lens {
            algorithm: over || !header.withheld || holds(Seat::Algorithm),
            // A remote algorithm could look on as a stranger, so strangers see no more than it does.
            own_play: over || !header.is_remote() || holds(Seat::Adversary),
            pending: over,
            seed: over || (header.model == "fully_adaptive" && holds(Seat::Adversary)),
            now: self.uptime.now(),
        })
    }
}

fn raw(text: &str) -> Result<Box<RawValue>> {
    Ok(RawValue::from_string(text.to_owned())?)
}

fn raw_if(shown: bool, text: Option<&str>) -> Result<Option<Box<RawValue>>> {
    text.filter(|_| shown).map(raw).transpose()
}

impl Lens {
    pub(super) fn shows_pending(self) -> bool {
        self.pending
    }

    /// Whether an optimal schedule, which tells every request, may be shown.
    pub(super) fn shows_schedule(self) -> bool {
        self.pending
    }

    pub(crate) fn clock(self, record: &Record) -> Option<ClockView> {
        ClockView::new(record, self.now)
    }

    /// `positions` are those of a live match; a match that is over has its own.
    pub(super) fn record(
        self,
        record: &Record,
        positions: (Option<String>, Option<String>),
    ) -> Result<MatchView> {
        let (header, progress) = (&*record.header, &record.progress);
        let [online, offline] = [progress.online, progress.offline].map(Cost::from_millionths);
        let adversary = progress.adversary.map(Cost::from_millionths);
        let seed: Seed = header.seed.parse()?;
        Ok(MatchView {
            id: header.id,
            status: header.status,
            ending: header.ending,
            forfeited_by: header.forfeited_by,
            player: header.player.clone(),
            algorithm_player: header.algorithm_player.clone(),
            house: raw_if(true, header.house.as_deref())?,
            spec: self.spec(record)?,
            step: progress.step,
            served: progress.served,
            withheld: !self.algorithm,
            online: self.algorithm.then_some(online),
            offline: Some(offline),
            adversary,
            ratio: self.algorithm.then(|| online.ratio(adversary.unwrap_or(offline))),
            bound: header.bound,
            state: raw_if(self.algorithm, header.state.as_deref().or(positions.0.as_deref()))?,
            adversary_state: raw_if(
                self.own_play,
                header.adversary_state.as_deref().or(positions.1.as_deref()),
            )?,
            clock: self.clock(record),
            seed_commitment: seed.commitment(),
            seed: self.seed.then(|| seed.to_string()),
            created_at: timestamp(header.created_at),
            finished_at: header.finished_at.map(timestamp),
        })
    }

    /// The spec, less a chosen seed while that would tell the coins.
    fn spec(self, record: &Record) -> Result<Box<RawValue>> {
        let header = &record.header;
        if self.seed || !header.withheld || !header.spec.contains("\"seed\"") {
            return raw(&header.spec);
        }
        let mut spec: serde_json::Map<String, Value> = serde_json::from_str(&header.spec)?;
        spec.shift_remove("seed");
        Ok(serde_json::value::to_raw_value(&spec)?)
    }

    pub(crate) fn steps(self, answers: &[Answer]) -> Result<Vec<StepView>> {
        answers.iter().map(|answer| self.step(answer)).collect()
    }

    fn step(self, answer: &Answer) -> Result<StepView> {
        let [cost, online, offline] = [answer.cost, answer.online, answer.offline].map(Cost::from_millionths);
        let adversary = answer.adversary.map(Cost::from_millionths);
        Ok(StepView {
            step: answer.step,
            request: Some(raw(&answer.request)?),
            action: raw_if(self.algorithm, Some(&answer.action))?,
            cost: self.algorithm.then_some(cost),
            online: self.algorithm.then_some(online),
            offline: Some(offline),
            ratio: self.algorithm.then(|| online.ratio(adversary.unwrap_or(offline))),
            serve: raw_if(self.own_play && adversary.is_some(), answer.note.as_deref())?,
            adversary,
            distribution: raw_if(adversary.is_none(), answer.note.as_deref())?,
        })
    }
}

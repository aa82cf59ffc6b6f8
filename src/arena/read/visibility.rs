//! What a viewer may see of a match. Nothing else decides it, but for what `secrets` says of contests.
//!
//! A [`Lens`] is the only way to make a [`MatchView`] or a [`StepView`], so every route, socket,
//! list and export goes through here. Errors are built from the viewer's own input and from step
//! counts, which are public.

use serde_json::Value;
use serde_json::value::RawValue;

use super::Reader;
use super::secrets::{holds, rival};
use super::step_view::{JsonText, StepView};
use super::views::{ClockView, Hidden, MatchView};
use crate::arena::live::Slot;
use crate::arena::{Result, timestamp};
use crate::games::Cost;
use crate::referee::{Seed, StepText};
use crate::store::{Header, Player, Record, Seat, Status, StepList, Uptime};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    /// `action`, `cost`, `online`, `ratio` and `state`, from which the coins could be told.
    algorithm: bool,
    /// An adaptive-online adversary's own actions and position, which give its plan away.
    own_play: bool,
    /// The requests that are taken but not served.
    pending: bool,
    seed: bool,
    /// The costs so far. Those of a live match would tell each step's cost to whoever keeps asking.
    totals: bool,
    hidden: Option<Hidden>,
    /// For the clocks.
    now: Uptime,
}

impl Reader {
    /// It fails if the viewer may not know of the match at all.
    pub(crate) async fn lens(&self, viewer: Option<&Player>, record: &Record) -> Result<Lens> {
        self.lens_for(viewer, None, record).await
    }

    /// Like [`Reader::lens`], but all who follow the match share the query.
    pub(crate) async fn follower_lens(
        &self,
        viewer: Option<&Player>,
        slot: &Slot,
        record: &Record,
    ) -> Result<Lens> {
        self.lens_for(viewer, Some(slot), record).await
    }

    async fn lens_for(&self, viewer: Option<&Player>, slot: Option<&Slot>, record: &Record) -> Result<Lens> {
        // A player's own moves need no query, nor room for one.
        let hidden = match rival(viewer, &record.header) {
            Some(player) => Box::pin(self.hidden_from(viewer, slot, record, player)).await?,
            None => None,
        };
        Ok(Lens::new(viewer, &record.header, hidden, self.live.uptime.now()))
    }

    /// The lens of each record of a list, from few queries.
    pub(super) async fn lenses(&self, viewer: Option<&Player>, records: &[Record]) -> Result<Vec<Lens>> {
        let secrets = self.secrets_of_list(viewer, records).await?;
        let lens = |record: &Record| {
            Lens::new(viewer, &record.header, secrets.hidden(viewer, record), self.live.uptime.now())
        };
        Ok(records.iter().map(lens).collect())
    }
}

fn raw(text: &str) -> Result<Box<RawValue>> {
    Ok(RawValue::from_string(text.to_owned())?)
}

fn raw_if(shown: bool, text: Option<&str>) -> Result<Option<Box<RawValue>>> {
    text.filter(|_| shown).map(raw).transpose()
}

impl Lens {
    fn new(viewer: Option<&Player>, header: &Header, hidden: Option<Hidden>, now: Uptime) -> Self {
        let over = header.is_over();
        let (open, holds) = (hidden.is_none(), |seat| holds(viewer, header, seat));
        Self {
            algorithm: over || !header.withheld || holds(Seat::Algorithm),
            // A remote algorithm could look on as a stranger, so strangers see no more than it does.
            own_play: open && (over || !header.is_remote() || holds(Seat::Adversary)),
            pending: open && over,
            seed: open && (over || (header.model == "fully_adaptive" && holds(Seat::Adversary))),
            totals: open || (over && hidden == Some(Hidden::Moves)),
            hidden,
            now,
        }
    }

    pub(super) fn shows_pending(self) -> bool {
        self.pending
    }

    /// Whether an optimal schedule, which tells every request, may be shown.
    pub(super) fn shows_schedule(self) -> bool {
        self.pending
    }

    pub(crate) fn clock(self, record: &Record) -> Option<ClockView> {
        ClockView::new(record, self.now).filter(|_| !self.frozen())
    }

    /// In some games the number of steps is the result.
    pub(crate) fn shown_steps(self, count: i64) -> i64 {
        if self.frozen() { 0 } else { count }
    }

    fn frozen(self) -> bool {
        self.hidden == Some(Hidden::Result)
    }

    /// `positions` are those of a live match; a match that is over has its own.
    pub(super) fn record(
        self,
        record: &Record,
        positions: (Option<String>, Option<String>),
    ) -> Result<MatchView> {
        let (header, progress) = (&*record.header, &record.progress);
        let (online, offline, adversary) = (progress.online, progress.offline, progress.adversary);
        let seed: Seed = header.seed.parse()?;
        let (ranked, costs, told) = (&header.ranked, self.algorithm && self.totals, !self.frozen());
        Ok(MatchView {
            id: header.id,
            status: if told { header.status } else { header.status.min(Status::Finished) },
            ending: header.ending.filter(|_| told),
            forfeited_by: header.forfeited_by.filter(|_| told),
            player: header.player.clone(),
            algorithm_player: header.algorithm_player.clone(),
            house: raw_if(true, header.house.as_deref())?,
            spec: self.spec(record)?,
            ranked: ranked.counts(),
            practice: ranked.practice,
            challenge: ranked.challenge.clone(),
            tournament: ranked.tournament.clone(),
            version: ranked.version.clone(),
            attempt: ranked.attempt,
            score: record.score().filter(|_| costs),
            expected: ranked.expected.filter(|_| costs),
            min_offline: ranked.min_offline.map(Cost::from_millionths),
            voided: ranked.counts().then_some(ranked.voided),
            closes_at: ranked.closes_at.filter(|_| !header.is_over()).map(timestamp),
            hidden: self.hidden,
            step: self.shown_steps(progress.step),
            served: self.shown_steps(progress.served),
            withheld: !costs,
            online: costs.then_some(online),
            offline: self.totals.then_some(offline),
            adversary: adversary.filter(|_| self.totals),
            ratio: costs.then(|| online.ratio(adversary.unwrap_or(offline))),
            bound: header.bound,
            state: raw_if(
                self.algorithm && self.hidden.is_none(),
                header.state.as_deref().or(positions.0.as_deref()),
            )?,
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

    pub(super) fn steps(self, steps: &StepList) -> impl Iterator<Item = StepView<'_>> {
        steps.iter().take_while(move |_| !self.frozen()).map(move |text| self.step(text))
    }

    /// Appends a JSON list.
    pub(super) fn write_steps(self, steps: &StepList, out: &mut Vec<u8>) {
        out.push(b'[');
        for (index, step) in self.steps(steps).enumerate() {
            out.extend((index > 0).then_some(b','));
            step.write(out);
        }
        out.push(b']');
    }

    fn step(self, text: StepText<'_>) -> StepView<'_> {
        let StepText { step, cost, online, offline, adversary, .. } = text;
        if self.hidden.is_some() {
            return StepView { step, ..StepView::default() };
        }
        let note = text.note.map(JsonText);
        StepView {
            step,
            request: Some(JsonText(text.request)),
            action: self.algorithm.then_some(JsonText(text.action)),
            cost: self.algorithm.then_some(cost),
            online: self.algorithm.then_some(online),
            offline: Some(offline),
            ratio: self.algorithm.then(|| online.ratio(adversary.unwrap_or(offline))),
            serve: note.filter(|_| self.own_play && adversary.is_some()),
            adversary,
            distribution: note.filter(|_| adversary.is_none()),
        }
    }
}

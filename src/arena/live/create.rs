//! Creating a match.

use std::sync::Arc;

use serde_json::Value;

use super::LiveMatches;
use super::change_builder::Allowance;
use super::clock::{Moment, TimeControl};
use super::live_match::{Event, LiveMatch};
use crate::arena::{Error, Kind, Lane, Result};
use crate::games::{Fault, Fields, Limits, ModelKind};
use crate::referee::{Match, Seed, Spec};
use crate::store::{self, Change, Header, MatchId, Player, PlayerId, Progress, Ranked, Record, Status};

/// A match to set up, with its players settled.
pub(in crate::arena) struct Draft {
    pub spec: Spec,
    pub created_by: Option<PlayerId>,
    pub adversary: Option<Player>,
    pub algorithm: Option<Player>,
    pub house: Option<Value>,
    pub invited: Option<PlayerId>,
    pub clock: TimeControl,
    /// A fresh one if there is none here or in the spec.
    pub seed: Option<Seed>,
    pub ranked: Ranked,
}

/// A match that is set up and can be stored with [`store::Tx::add_match`].
pub(in crate::arena) struct Prepared {
    table: Box<LiveMatch>,
    pub change: Change,
}

impl LiveMatches {
    pub(in crate::arena) async fn check_live_matches(&self, player: &Player) -> Result<()> {
        let most = self.settings.max_live_matches;
        if most == u32::MAX || self.store.open_matches(player.id).await? < i64::from(most) {
            return Ok(());
        }
        let detail = format!("you have {most} open matches, the limit max-live-matches; finish one first");
        Err(Error::new(Kind::Limited, "too_many_matches", detail))
    }

    /// Checks a draft against the rules and the limits, and sets it up.
    pub(in crate::arena) async fn prepare(&self, draft: Draft) -> Result<Prepared> {
        let (limits, now, allowance) =
            (self.settings.limits(), self.uptime.moment(self.uptime.now()), self.settings.allowance());
        // What a spec costs is known only once it is read.
        let lane = Lane::Player(draft.created_by);
        self.compute.run(lane, u64::MAX, move || set_up(draft, &limits, now, allowance)).await?
    }

    /// Keeps a match in memory once it is stored.
    pub(in crate::arena) async fn admit(&self, prepared: Prepared) -> Record {
        let Prepared { mut table, change: Change { record, .. } } = prepared;
        metrics::counter!("nemesis_matches_created_total").increment(1);
        let slot = self.slot(record.header.id);
        let held = &mut *slot.enter(None).await.table;
        if held.is_none() && !record.header.is_over() {
            table.record = record.clone();
            self.slots.weigh(&slot, Some(held.insert(table)));
        }
        record
    }
}

/// Starts the match. A spec without `steps` gets the most that the limits allow, by powers of ten.
pub(in crate::arena) fn start(spec: Spec, seed: &Seed, limits: &Limits) -> Result<(Spec, Match)> {
    let chosen = spec.steps;
    let mut steps = chosen.unwrap_or(limits.steps.max(1));
    loop {
        let spec = spec.clone().with_steps(steps);
        match Match::new(&spec, seed, limits) {
            Err(invalid) if invalid.fault == Fault::LimitExceeded && chosen.is_none() && steps >= 10_000 => {
                steps /= 10
            }
            outcome => return Ok((spec, outcome?)),
        }
    }
}

fn set_up(draft: Draft, limits: &Limits, now: Moment, allowance: Allowance) -> Result<Prepared> {
    let seed = draft.seed.or(draft.spec.seed.map(Seed::from_integer)).unwrap_or_else(Seed::random);
    let (spec, machine) = start(draft.spec, &seed, limits)?;
    let (facts, remote) = (machine.facts(), spec.is_remote());
    let seated =
        (draft.adversary.is_some() || draft.house.is_some()) && (draft.algorithm.is_some() || !remote);
    let header = Header {
        id: MatchId(0),
        status: if seated { Status::Live } else { Status::Waiting },
        ending: None,
        forfeited_by: None,
        created_by: draft.created_by,
        player_id: draft.adversary.as_ref().map(|player| player.id),
        player: draft.adversary.map(|player| player.name),
        algorithm_player_id: draft.algorithm.as_ref().map(|player| player.id),
        algorithm_player: draft.algorithm.map(|player| player.name),
        invited_id: draft.invited,
        game: spec.kind.clone(),
        algorithm: spec.algorithm.clone(),
        model: Fields::name_of("model", &spec.json()["model"], "kind")?.to_owned(),
        seed: seed.to_string(),
        withheld: facts.withholds(),
        bound: facts.bound.filter(|bound| bound.is_finite()),
        increment_ms: remote.then_some(draft.clock.increment_ms as i64),
        created_at: store::wall_clock(),
        finished_at: None,
        house: draft.house.as_ref().map(Value::to_string),
        spec: spec.json().to_string(),
        state: None,
        adversary_state: None,
        ranked: draft.ranked,
    };
    let time = remote.then_some(draft.clock.initial_ms as i64);
    let adversary = (spec.model == ModelKind::AdaptiveOnline).then_some(0);
    let progress = Progress { adversary, adversary_ms: time, algorithm_ms: time, ..Progress::default() };
    let mut table =
        Box::new(LiveMatch::new(Record { header: Arc::new(header), progress }, machine, &spec, limits)?);
    let change = table.play(Event::Open, now, allowance).map_err(|setback| setback.error)?;
    Ok(Prepared { table, change })
}

//! Creating a match.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::clock::{Moment, TimeControl};
use super::rows::Allowance;
use super::table::{Event, Table};
use super::views::MatchView;
use super::{Arena, Error, Kind, Lane, Result};
use crate::games::{Fault, Fields, Limits, ModelKind};
use crate::referee::{Match, Seed, Spec};
use crate::store::{self, Change, Header, MatchId, Player, PlayerId, Progress, Ranked, Record, Seat, Status};

/// What to play: a `spec` of your own, or a `challenge`, which is ranked. `seat`, `adversary`,
/// `opponent` and `clock` are for a spec whose algorithm is `remote`.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewMatch {
    /// The game, algorithm, model and length; the catalog lists what can go in it.
    #[schema(value_type = Option<Object>, example = json!({"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}))]
    pub spec: Option<Value>,
    /// The slug of a challenge.
    pub challenge: Option<String>,
    /// The slug of a gauntlet that you have joined, to use one of its attempts at `challenge`.
    pub tournament: Option<String>,
    /// A label for your bot. Where chance takes part, the leaderboard pools each label's matches.
    #[schema(min_length = 1, max_length = 64)]
    pub version: Option<String>,
    /// The creator's seat: `adversary` if left out, unless the house takes that.
    pub seat: Option<Seat>,
    /// A built-in adversary for the house to play: its name, or an object with `name` and parameters.
    pub adversary: Option<Value>,
    /// The only player who may join. Anyone may if it is left out.
    pub opponent: Option<String>,
    pub clock: Option<TimeControl>,
}

/// A match to set up, with its players settled.
pub(super) struct Draft {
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
pub(super) struct Prepared {
    table: Box<Table>,
    pub change: Change,
}

impl Arena {
    pub(crate) async fn create(&self, player: &Player, new: NewMatch) -> Result<MatchView> {
        self.check_live_matches(player).await?;
        let record = if new.challenge.is_some() || new.tournament.is_some() || new.version.is_some() {
            self.create_ranked(player, new).await?
        } else {
            let mut prepared = self.prepare(self.draft(player, new).await?).await?;
            let mut tx = self.store.begin().await?;
            tx.add_match(&mut prepared.change).await?;
            tx.commit().await?;
            self.admit(prepared).await
        };
        self.show_record(Some(player), &self.slot(record.header.id), record).await
    }

    pub(super) async fn check_live_matches(&self, player: &Player) -> Result<()> {
        let most = self.settings.max_live_matches;
        if most == u32::MAX || self.store.open_matches(player.id).await? < i64::from(most) {
            return Ok(());
        }
        let detail = format!("you have {most} open matches, the limit max-live-matches; finish one first");
        Err(Error::new(Kind::Limited, "too_many_matches", detail))
    }

    /// Reads a spec that a user sent.
    pub(super) fn read_spec(&self, value: &Value) -> Result<Spec> {
        let (size, most) = (value.to_string().len(), self.settings.max_spec_bytes);
        if size > most {
            let detail = format!("the spec has {size} bytes; the limit max-spec-bytes is {most}");
            return Err(Error::invalid("spec_too_large", detail));
        }
        Ok(Spec::from_json(value)?)
    }

    async fn draft(&self, player: &Player, new: NewMatch) -> Result<Draft> {
        let refuse = |detail: &str| Err(Error::invalid("invalid_seats", detail));
        let missing = || Error::invalid("invalid_body", "missing field `spec`, or `challenge` in its place");
        let spec = self.read_spec(new.spec.as_ref().ok_or_else(missing)?)?;
        let seat =
            new.seat.unwrap_or(if new.adversary.is_some() { Seat::Algorithm } else { Seat::Adversary });
        if !spec.is_remote()
            && (seat == Seat::Algorithm
                || new.adversary.is_some()
                || new.opponent.is_some()
                || new.clock.is_some())
        {
            return refuse(
                r#"`seat`, `adversary`, `opponent` and `clock` need a spec with "algorithm": "remote""#,
            );
        }
        if new.adversary.is_some() && (seat == Seat::Adversary || new.opponent.is_some()) {
            return refuse(
                "with a built-in `adversary` you take the algorithm's seat, and there is no `opponent`",
            );
        }
        let invited = match &new.opponent {
            Some(name) => Some(self.player_named(name).await?.id),
            None => None,
        };
        Ok(Draft {
            spec,
            created_by: Some(player.id),
            adversary: (seat == Seat::Adversary).then(|| player.clone()),
            algorithm: (seat == Seat::Algorithm).then(|| player.clone()),
            house: new.adversary,
            invited,
            clock: new.clock.unwrap_or_default().checked()?,
            seed: None,
            ranked: Ranked::default(),
        })
    }

    /// Checks a draft against the rules and the limits, and sets it up.
    pub(super) async fn prepare(&self, draft: Draft) -> Result<Prepared> {
        let (limits, now, allowance) =
            (self.settings.limits(), self.uptime.moment(self.uptime.now()), self.settings.allowance());
        // What a spec costs is known only once it is read.
        let lane = Lane::Player(draft.created_by);
        self.compute.run(lane, u64::MAX, move || set_up(draft, &limits, now, allowance)).await?
    }

    /// Keeps a match in memory once it is stored.
    pub(super) async fn admit(&self, prepared: Prepared) -> Record {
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
pub(super) fn start(spec: Spec, seed: &Seed, limits: &Limits) -> Result<(Spec, Match)> {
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
        Box::new(Table::new(Record { header: Arc::new(header), progress }, machine, &spec, limits)?);
    let change = table.play(Event::Open, now, allowance).map_err(|setback| setback.error)?;
    Ok(Prepared { table, change })
}

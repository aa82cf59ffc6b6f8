//! Moves: who may make them, and the path from a move to its commit.

use std::sync::Arc;

use serde_json::Value;

use super::live_match::{Event, LiveMatch, Setback};
use super::{LiveMatches, Slot, clock};
use crate::arena::{Error, Lane, Result};

use crate::store::{Answer, Ending, MatchId, Notice, Player, Record, Seat, Status, wall_clock};

/// How often a move is tried while other nodes keep getting in first.
const ATTEMPTS: usize = 5;

/// What a player, or the server's own upkeep, asks of a match.
pub(crate) enum Command {
    /// `bytes` is the size of the message that brought them.
    Requests {
        step: i64,
        inputs: Arc<[Value]>,
        bytes: usize,
    },
    Action {
        step: i64,
        action: Value,
    },
    /// Stops as the adversary, or resigns as the algorithm.
    Finish(Option<Seat>),
    Join,
    /// Ends the match if its clock has run out, if it has been idle for too long, or with `force`.
    Expire {
        drain: bool,
        force: bool,
    },
}

/// A match after an order, and the steps that answer the order. All of it is stored.
pub(crate) struct Played {
    pub record: Record,
    pub answers: Vec<Answer>,
}

/// One order's use of a match.
struct Visit<'a> {
    slot: &'a Slot,
    held: &'a mut Option<Box<LiveMatch>>,
    /// The uptime before it waited for anything. Clocks are judged by it.
    arrived: i64,
}

impl LiveMatches {
    pub(crate) fn slot(&self, id: MatchId) -> Arc<Slot> {
        self.slots.get(id)
    }

    pub(crate) async fn record(&self, id: MatchId) -> Result<Record> {
        self.store.record(id).await?.ok_or_else(|| Error::not_found(format_args!("match {id}")))
    }

    /// Carries out an order, and returns once it is stored. Repeating one changes nothing.
    pub(crate) async fn play(&self, slot: &Slot, player: Option<&Player>, order: &Command) -> Result<Played> {
        let arrived = self.uptime.now();
        let access = &mut slot.enter(player.map(|player| player.id)).await;
        let outcome =
            self.play_held(&mut Visit { slot, held: &mut access.table, arrived }, player, order).await;
        self.slots.weigh(slot, access.table.as_deref());
        outcome
    }

    async fn play_held(
        &self,
        visit: &mut Visit<'_>,
        player: Option<&Player>,
        order: &Command,
    ) -> Result<Played> {
        let slot = visit.slot;
        // The rare paths are boxed, so that every open socket does not carry room for them.
        let stored = || Box::pin(self.record(slot.id));
        let newest = slot.news.borrow().revision;
        let cached = visit
            .held
            .as_ref()
            .map(|table| table.record.clone())
            .filter(|record| record.progress.revision >= newest);
        let mut certain = cached.is_none();
        let mut record = match cached {
            Some(record) => record,
            None => stored().await?,
        };
        for _ in 0..ATTEMPTS {
            let revision = record.progress.revision;
            match self.attempt(visit, record, player, order).await {
                Ok(Some(played)) => return Ok(played),
                Ok(None) => record = stored().await?,
                Err(error) if certain || error.retry_after.is_some() => return Err(error),
                // Another node may have moved on, making right what looks wrong here.
                Err(error) => {
                    record = stored().await?;
                    if record.progress.revision == revision {
                        return Err(error);
                    }
                }
            }
            certain = true;
        }
        Err(Error::unavailable(
            "contended",
            "other connections keep moving in this match; send the same move again",
        ))
    }

    /// Tries an order on `record`. `None` means that the match has moved on, so it must be tried afresh.
    async fn attempt(
        &self,
        visit: &mut Visit<'_>,
        record: Record,
        player: Option<&Player>,
        order: &Command,
    ) -> Result<Option<Played>> {
        let seat = acting_seat(&record, player, order)?;
        if record
            .progress
            .deadline
            .is_some_and(|deadline| deadline < self.uptime.settled().min(visit.arrived))
        {
            let timeout = forfeit(record.progress.to_move(), Ending::Timeout);
            return Box::pin(self.commit(visit, record, timeout, 0)).await.map(|_| None);
        }
        if matches!(order, Command::Expire { force: true, .. }) && !record.header.is_over()
            || self.is_overdue(&record, order).await?
        {
            let event = cutting_off(
                &record,
                !matches!(order, Command::Expire { drain: false, .. }),
                self.uptime.now(),
            );
            return Box::pin(self.commit(visit, record, event, 0)).await.map(|_| None);
        }
        let (mut answers, mut bytes) = (Vec::new(), 0);
        let event = match order {
            Command::Requests { step, inputs, bytes: size } => {
                self.check_batch(inputs.len())?;
                let mut known = 0;
                if *step != record.progress.step + 1 {
                    (known, answers) = Box::pin(self.repeated_requests(&record, *step, inputs)).await?;
                }
                bytes = *size;
                (known < inputs.len())
                    .then(|| {
                        self.check_room_for_requests(&record).map(|()| Event::Requests(inputs.clone(), known))
                    })
                    .transpose()?
            }
            Command::Action { step, action } if *step != record.progress.served + 1 => {
                answers = Box::pin(self.repeated_action(&record, *step, action)).await?;
                None
            }
            Command::Action { action, .. } => {
                Some(self.check_room_for_action(&record).map(|()| Event::Action(action.clone()))?)
            }
            Command::Finish(_) => finishing(&record, seat),
            Command::Join => player.map(|player| joining(&record, player)).transpose()?.flatten(),
            Command::Expire { drain, .. } => self.expiring(&record, *drain),
        };
        let Some(event) = event else { return Ok(Some(Played { record, answers })) };
        let played = self.commit(visit, record, event, bytes).await?;
        Ok(played.map(|mut played| {
            played.answers.splice(..0, answers);
            played
        }))
    }

    /// Plays `event` and stores it. `None` means that another node stored something first.
    async fn commit(
        &self,
        visit: &mut Visit<'_>,
        record: Record,
        event: Event,
        bytes: usize,
    ) -> Result<Option<Played>> {
        let Visit { slot, held, arrived } = visit;
        let lane = Lane::of(&record.header);
        let mut table = match held.take() {
            Some(table) if table.record.progress.revision == record.progress.revision => table,
            stale => Box::pin(self.load(stale, record)).await?,
        };
        let work = table.work_for(&event).saturating_add(20 * bytes as u64);
        let (now, allowance) = (self.uptime.moment(*arrived), self.settings.allowance());
        let (outcome, mut table) =
            self.compute.run(lane, work, move || (table.play(event, now, allowance), table)).await?;
        let change = match outcome {
            Ok(change) => Arc::new(change),
            Err(Setback { error, intact }) => {
                **held = intact.then_some(table);
                return Err(error);
            }
        };
        if !self.writer.commit(change.clone()).await? {
            metrics::counter!("nemesis_lost_races_total").increment(1);
            return Ok(None);
        }
        let record = change.record.clone();
        table.record = record.clone();
        **held = (!record.header.is_over()).then_some(table);

        metrics::counter!("nemesis_steps_total").increment(change.answers.len() as u64);
        let notice =
            Notice { id: slot.id, revision: record.progress.revision, over: record.header.is_over() };
        // A large change is not kept in memory for spectators; they read it from the database.
        slot.publish(
            notice,
            (change.answers.len() + change.moves.len() <= 64 && bytes <= 4096).then(|| change.clone()),
        );
        if self.store.is_shared() {
            self.outbox.post(notice);
        }
        let answers =
            Arc::try_unwrap(change).map_or_else(|shared| shared.answers.clone(), |change| change.answers);
        Ok(Some(Played { record, answers }))
    }

    /// Whether a ranked match is live past its end. An organiser may have moved that since it was read.
    async fn is_overdue(&self, record: &Record, order: &Command) -> Result<bool> {
        let passed = |record: &Record| record.header.ranked.closes_at.is_some_and(|end| end <= wall_clock());
        let suspect = passed(record) || matches!(order, Command::Expire { .. });
        Ok(suspect && !record.header.is_over() && passed(&Box::pin(self.record(record.header.id)).await?))
    }

    /// The uptime before which a match's last move makes it abandoned.
    pub(in crate::arena) fn abandoned_before(&self) -> i64 {
        self.uptime.settled() - 1000 * i64::from(self.settings.abandon_after)
    }

    fn expiring(&self, record: &Record, drain: bool) -> Option<Event> {
        let idle = record.progress.deadline.is_none() && record.progress.touched < self.abandoned_before();
        (idle && !record.header.is_over()).then(|| abandon(Ending::Expired, drain))
    }
}

/// The seat that `player` holds, or the `wanted` one of the two.
pub(crate) fn seat_of(record: &Record, player: Option<&Player>, wanted: Option<Seat>) -> Result<Seat> {
    let holds = |seat: &Seat| player.is_some_and(|player| record.header.holder(*seat) == Some(player.id));
    let seats = [Seat::Adversary, Seat::Algorithm];
    seats.into_iter().filter(|&seat| wanted.is_none_or(|wanted| wanted == seat)).find(holds).ok_or_else(
        || {
            let seat = wanted.map_or("a player".to_owned(), |seat| format!("the {}", seat.word()));
            Error::forbidden(
                "not_your_match",
                format!("this token's player is not {seat} in match {}", record.header.id),
            )
        },
    )
}

fn acting_seat(record: &Record, player: Option<&Player>, order: &Command) -> Result<Option<Seat>> {
    let wanted = match order {
        Command::Requests { .. } => Some(Seat::Adversary),
        Command::Action { .. } => Some(Seat::Algorithm),
        Command::Finish(seat) => *seat,
        Command::Join | Command::Expire { .. } => return Ok(None),
    };
    seat_of(record, player, wanted).map(Some)
}

fn abandon(ending: Ending, drain: bool) -> Event {
    Event::End { status: Status::Abandoned, ending, forfeited_by: None, drain }
}

fn forfeit(seat: Seat, ending: Ending) -> Event {
    Event::End { status: Status::Forfeited, ending, forfeited_by: Some(seat), drain: false }
}

/// Ends a match as it stands. A seat with time left never forfeits: the other may have caused the delay.
fn cutting_off(record: &Record, drain: bool, now: i64) -> Event {
    let seat = record.progress.to_move();
    if clock::time_left(&record.progress, seat, now) == Some(0) {
        return forfeit(seat, Ending::Timeout);
    }
    abandon(Ending::Expired, drain && !record.header.is_remote())
}

fn finishing(record: &Record, seat: Option<Seat>) -> Option<Event> {
    match (record.header.status, seat) {
        (Status::Waiting, _) => Some(abandon(Ending::Cancelled, false)),
        (Status::Live, Some(Seat::Algorithm)) => Some(forfeit(Seat::Algorithm, Ending::Resigned)),
        (Status::Live, _) => (!record.progress.closed).then_some(Event::Stop),
        _ => None,
    }
}

fn joining(record: &Record, player: &Player) -> Result<Option<Event>> {
    let header = &record.header;
    if header.status != Status::Waiting {
        let full = |_| Error::conflict("no_free_seat", format!("match {} has no free seat", header.id));
        return seat_of(record, Some(player), None).map(|_| None).map_err(full);
    }
    if header.invited_id.is_some_and(|invited| invited != player.id) {
        return Err(Error::forbidden(
            "not_invited",
            format!("the free seat in match {} is for another player", header.id),
        ));
    }
    Ok(Some(Event::Join(player.clone())))
}

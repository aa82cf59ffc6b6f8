//! Carrying commands out: which event each one is, given where the match stands.
//!
//! Memory is only a guess at where that is. A commit tests the guess; whatever is answered without a
//! commit is first read from the database.

use smallvec::{SmallVec, smallvec};

use super::change_builder::Events;
use super::command::{Command, Played, cutting_off, finishing, joining};
use super::commit::{Committed, Visit};
use super::event::Event;
use super::{LiveMatches, Slot, limits, resend};
use crate::arena::{Error, Kind, Result};
use crate::store::{Player, Record, StepList, Uptime, wall_clock};

/// How often a command is tried while other nodes keep getting in first.
const ATTEMPTS: usize = 8;

/// One for each command that was carried out.
pub(crate) type Answers = SmallVec<[Played; 1]>;

#[expect(clippy::large_enum_variant, reason = "every move takes the large one")]
enum Attempt {
    Done(Answers),
    /// It must be tried again on the match as it is stored.
    Again,
}

impl LiveMatches {
    /// Carries out a command, and returns once it is stored. Repeating one changes nothing.
    pub(crate) async fn play(
        &self,
        slot: &Slot,
        player: Option<&Player>,
        command: Command,
    ) -> Result<Played> {
        Ok(self.play_together(slot, player, &[command]).await?.swap_remove(0))
    }

    /// Carries out the first of `commands`, and as many of the next as can share its commit.
    /// An error is the first's.
    pub(crate) async fn play_together(
        &self,
        slot: &Slot,
        player: Option<&Player>,
        commands: &[Command],
    ) -> Result<Answers> {
        let arrived = self.uptime.arrival();
        let mut access = slot.enter(player.map(|player| player.id)).await;
        let outcome = self
            .play_held(&mut Visit { slot, resident: &mut access.resident, arrived }, player, commands)
            .await;
        self.slots.weigh(slot, &access.resident);
        outcome
    }

    async fn play_held(
        &self,
        visit: &mut Visit<'_>,
        player: Option<&Player>,
        mut commands: &[Command],
    ) -> Result<Answers> {
        let slot = visit.slot;
        // The rare paths are boxed, so that each move does not carry room for them.
        let stored = || Box::pin(self.record(slot.id));
        let remembered = visit.resident.record().filter(|record| !slot.has_heard_past(record));
        let mut is_stored = remembered.is_none();
        let mut record = match remembered {
            Some(record) => record.clone(),
            None => stored().await?,
        };
        for _ in 0..ATTEMPTS {
            let head = record.progress.head;
            match self.attempt(visit, record, is_stored, player, &mut commands).await {
                Ok(Attempt::Done(answers)) => return Ok(answers),
                Ok(Attempt::Again) => record = stored().await?,
                Err(error) if is_stored || error.retry_after.is_some() => return Err(error),
                // The match may be elsewhere, making right what looks wrong here.
                Err(error) => {
                    record = stored().await?;
                    if record.progress.head == head {
                        return Err(error);
                    }
                }
            }
            is_stored = true;
        }
        Err(Error::unavailable(
            "contended",
            "other connections keep moving in this match; send the same move again",
        ))
    }

    /// Tries commands on `record`. If one of the later ones spoils that, it cuts `commands` short.
    async fn attempt(
        &self,
        visit: &mut Visit<'_>,
        record: Record,
        is_stored: bool,
        player: Option<&Player>,
        commands: &mut &[Command],
    ) -> Result<Attempt> {
        let first = &commands[0];
        let seat = first.seat(&record, player)?;
        if self.is_due_to_end(&record, first, visit.arrived).await? {
            return Box::pin(self.cut_off(visit, record)).await.map(|()| Attempt::Again);
        }
        let mut resent = StepList::default();
        let event = match first {
            Command::Requests { step, inputs, .. } => {
                limits::check_batch(&self.settings, inputs.len())?;
                let mut from = 0;
                if *step != record.progress.step + 1 {
                    if !is_stored {
                        return Ok(Attempt::Again);
                    }
                    (from, resent) =
                        Box::pin(resend::requests(&self.store, &self.settings, &record, *step, inputs))
                            .await?;
                }
                (from < inputs.len()).then(|| Event::Requests {
                    inputs: inputs.clone(),
                    from,
                    checked: false,
                })
            }
            Command::Action { step, action } if *step == record.progress.served + 1 => {
                Some(Event::Action(action.clone()))
            }
            Command::Action { .. } if !is_stored => None,
            Command::Action { step, action } => {
                resent = Box::pin(resend::action(&self.store, &record, *step, action)).await?;
                None
            }
            Command::Finish(_) => finishing(&record, seat),
            Command::Join => player.map(|player| joining(&record, player)).transpose()?.flatten(),
            Command::Expire { .. } => None,
        };
        let Some(event) = event else {
            return Ok(if is_stored {
                Attempt::Done(smallvec![Played { record, steps: resent }])
            } else {
                Attempt::Again
            });
        };
        limits::check_room(&self.settings, &record, &event)?;
        let mut events: Events = smallvec![event];
        events.extend(
            commands.windows(2).map_while(|pair| pair[1].following(&pair[0], self.settings.max_batch)),
        );
        let bytes = commands[..events.len()].iter().map(Command::bytes).sum();
        Ok(match self.commit(visit, record, events, bytes).await? {
            Committed::Stored(mut answers) => {
                if !resent.is_empty() {
                    resent.extend(std::mem::take(&mut answers[0].steps));
                    answers[0].steps = resent;
                }
                Attempt::Done(answers)
            }
            Committed::Lost => Attempt::Again,
            Committed::SpoiledAfter(count) => {
                *commands = &commands[..count];
                Attempt::Again
            }
        })
    }

    /// Whether a clock has run out, a ranked match is past its end, or `command` expires the match.
    async fn is_due_to_end(&self, record: &Record, command: &Command, arrived: Uptime) -> Result<bool> {
        let (progress, expiring) = (&record.progress, matches!(command, Command::Expire { .. }));
        if record.header.is_over() {
            return Ok(false);
        } else if let Some(deadline) = progress.deadline
            && deadline < self.uptime.settled().min(arrived)
            // After a failover, this node's reading may be ahead of the database's.
            && deadline < Box::pin(self.store.uptime()).await?
        {
            return Ok(true);
        }
        let idle = || progress.deadline.is_none() && progress.touched < self.abandoned_before();
        if matches!(command, Command::Expire { force: true }) || (expiring && idle()) {
            return Ok(true);
        }
        // An organiser may have moved the end since it was read.
        let passed = |record: &Record| record.header.ranked.closes_at.is_some_and(|end| end <= wall_clock());
        Ok((expiring || passed(record)) && passed(&Box::pin(self.record(record.header.id)).await?))
    }

    async fn cut_off(&self, visit: &mut Visit<'_>, record: Record) -> Result<()> {
        let event = cutting_off(&record, visit.arrived);
        match (self.commit(visit, record.clone(), smallvec![event.clone()], 0).await, event) {
            // The waiting requests cannot be served, as when a cost would overflow.
            (Err(error), Event::End { outcome, drain: true }) if error.kind == Kind::Invalid => {
                self.commit(visit, record, smallvec![outcome.at_once()], 0).await.map(drop)
            }
            (outcome, _) => outcome.map(drop),
        }
    }

    /// The uptime before which a match's last move makes it abandoned.
    pub(super) fn abandoned_before(&self) -> Uptime {
        self.uptime.settled().plus(-1000 * i64::from(self.settings.abandon_after))
    }
}

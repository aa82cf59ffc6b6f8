//! Plays events on a match, a slice at a time, and builds the one change that stores them all.

use std::sync::Arc;
use std::time::{Duration, Instant};

use smallvec::SmallVec;

use super::event::Event;
use super::live_match::LiveMatch;
use super::recorder::{Recorder, Usage};
use super::uptime::Moment;
use super::{clock, limits};
use crate::arena::{Error, Result, Settings};
use crate::store::{Change, Record, Status};

/// Past either of these, further events are left for the next commit, so that the first are answered.
const SHARED_BYTES: i64 = 1 << 20;
const SHARED_MICROSECONDS: i64 = 50_000;

pub(super) type Events = SmallVec<[Event; 1]>;
/// The match after each event that was played.
pub(super) type Records = SmallVec<[Record; 1]>;

pub(super) struct ChangeBuilder {
    pub live: Box<LiveMatch>,
    pub played: Records,
    events: Events,
    /// The match after the events so far.
    record: Record,
    recorder: Recorder,
    /// The computation for the current event.
    spent: Duration,
    moment: Moment,
    settings: Arc<Settings>,
}

impl ChangeBuilder {
    pub(super) fn new(live: Box<LiveMatch>, events: Events, moment: Moment, settings: Arc<Settings>) -> Self {
        let (record, spent) = (live.record.clone(), Duration::ZERO);
        let recorder = Recorder::after(&record.progress, settings.max_answer_bytes, live.is_cheap());
        Self { live, played: Records::new(), events, record, recorder, spent, moment, settings }
    }

    /// Plays on until `slice_end`. The change has the first event and as many more as could follow.
    /// An error is that of the event after those in `played`.
    pub(super) fn advance(&mut self, slice_end: Instant) -> Option<Result<Change>> {
        self.recorder.slice_end = slice_end;
        let mut now = Instant::now();
        while let Some(event) = self.events.get_mut(self.played.len()) {
            let outcome = self.live.apply(event, &mut self.record.header, &mut self.recorder);
            let started = std::mem::replace(&mut now, Instant::now());
            self.spent += now - started;
            match outcome.and_then(|done| self.check_usage().map(|()| done)) {
                Ok(true) => self.settle(now),
                Ok(false) => return None,
                // It gets its error when it is the first of the next commit.
                Err(_) if !self.played.is_empty() && self.is_intact() => break,
                Err(error) => return Some(Err(error)),
            }
            if !self.has_room_for_next() {
                break;
            } else if now >= slice_end {
                return None;
            }
        }
        let entries = std::mem::take(&mut self.recorder.entries);
        Some(Ok(Change::new(&self.live.record, self.record.clone(), entries)))
    }

    /// Whether the event that failed left the referee as it was.
    pub(super) fn is_intact(&self) -> bool {
        let (referee, progress) = (&self.live.referee, &self.record.progress);
        let counts = (referee.taken() as i64, referee.served() as i64, referee.is_closed());
        !referee.is_broken() && counts == (progress.step, progress.served, progress.closed)
    }

    /// A spec's estimate cannot foresee every sequence, so what one submission uses is measured.
    fn check_usage(&self) -> Result<()> {
        let seconds = self.settings.max_answer_seconds;
        let passed = if self.recorder.is_too_large() {
            format!("max-answer-bytes, {}", self.settings.max_answer_bytes)
        } else if self.recorder.usage.moves > 1 && self.spent > Duration::from_secs(seconds.into()) {
            format!("max-answer-seconds, {seconds}")
        } else {
            return Ok(());
        };
        let detail = format!("answering would pass the limit {passed}; send fewer requests at once");
        Err(Error::invalid("limit_exceeded", detail))
    }

    fn has_room_for_next(&self) -> bool {
        let (before, now) = (&self.live.record.progress, &self.record.progress);
        self.events.get(self.played.len()).is_some_and(|next| {
            now.bytes - before.bytes < SHARED_BYTES
                && now.work_us - before.work_us < SHARED_MICROSECONDS
                && limits::check_room(&self.settings, &self.record, next).is_ok()
        })
    }

    /// Brings the record up to the event that has just been played.
    fn settle(&mut self, now: Instant) {
        let Usage { moves, steps, bytes } = std::mem::take(&mut self.recorder.usage);
        let spent = std::mem::take(&mut self.spent);
        self.live.nanos_per_step = spent.as_nanos() as u64 / moves.max(steps).max(1);

        let (referee, Record { header, progress }) = (&self.live.referee, &mut self.record);
        let due = referee.prompt(0).is_some();
        // The adversary's turn lasts until it has given the algorithm something to answer.
        let turn_ended = if progress.algorithm_to_move { steps > 0 } else { due };
        if progress.deadline.is_some() && (turn_ended || header.is_over()) {
            clock::stop(progress, header, self.moment.arrived, turn_ended);
        }
        progress.step = referee.taken() as i64;
        progress.served = referee.served() as i64;
        (progress.online, progress.offline) = (referee.online(), referee.offline());
        progress.adversary = self.recorder.adversary;
        progress.work_us += spent.as_micros() as i64;
        progress.bytes += bytes as i64;
        progress.closed = referee.is_closed();
        progress.algorithm_to_move = due;
        progress.touched = self.moment.at(now);
        if header.status == Status::Live {
            clock::run(progress, header, progress.touched);
        }
        self.played.push(self.record.clone());
    }
}

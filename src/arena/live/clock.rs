//! Chess clocks, which run on the server's uptime so that its downtime is charged to nobody.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::Deserialize;
use utoipa::ToSchema;

use crate::arena::{Error, Result};
use crate::store::{Header, Progress, Seat, Store, Tournament};

pub(in crate::arena) const BEAT: Duration = Duration::from_millis(500);
/// A longer gap between beats is downtime.
const LONGEST_GAP_MS: i64 = 2000;
const MAX_CLOCK_MS: u64 = 30 * 86_400_000;

/// Milliseconds during which some node could reach the database.
pub(in crate::arena) struct Uptime {
    last_beat: Mutex<(i64, Instant)>,
}

impl Uptime {
    pub(in crate::arena) async fn start(store: &Store) -> Result<Self> {
        // However short the restart was, it does not count.
        Ok(Self { last_beat: Mutex::new((store.beat(0).await?, Instant::now())) })
    }

    pub(in crate::arena) async fn beat(&self, store: &Store) -> Result<()> {
        let total = store.beat(LONGEST_GAP_MS).await?;
        *self.last_beat.lock().unwrap_or_else(PoisonError::into_inner) = (total, Instant::now());
        Ok(())
    }

    /// The time of the last beat. It never runs ahead, so it is what time-outs are judged by.
    pub(in crate::arena) fn settled(&self) -> i64 {
        self.last_beat.lock().unwrap_or_else(PoisonError::into_inner).0
    }

    /// Now, for an order that `arrived` at that uptime.
    pub(in crate::arena) fn moment(&self, arrived: i64) -> Moment {
        Moment { arrived, then: self.now(), read: Instant::now() }
    }

    pub(in crate::arena) fn now(&self) -> i64 {
        let (total, at) = *self.last_beat.lock().unwrap_or_else(PoisonError::into_inner);
        total + at.elapsed().min(BEAT).as_millis() as i64
    }
}

/// When an order is played. From its arrival to its end the time is the server's, and charged to nobody.
#[derive(Clone, Copy)]
pub(in crate::arena) struct Moment {
    pub arrived: i64,
    then: i64,
    read: Instant,
}

impl Moment {
    pub(in crate::arena) fn now(self) -> i64 {
        self.then + self.read.elapsed().as_millis() as i64
    }
}

/// The time that each seat has in a match with a remote algorithm.
#[derive(Clone, Copy, Debug, Deserialize, serde::Serialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TimeControl {
    /// On each clock at the start.
    #[schema(default = 300_000, minimum = 100)]
    pub initial_ms: u64,
    /// Added to a seat's clock each time it ends its turn.
    #[schema(default = 1000)]
    pub increment_ms: u64,
}

impl Default for TimeControl {
    fn default() -> Self {
        Self { initial_ms: 300_000, increment_ms: 1000 }
    }
}

impl TimeControl {
    pub(in crate::arena) fn of(tournament: &Tournament) -> Self {
        Self { initial_ms: tournament.initial_ms as u64, increment_ms: tournament.increment_ms as u64 }
    }

    pub(in crate::arena) fn checked(self) -> Result<Self> {
        if (100..=MAX_CLOCK_MS).contains(&self.initial_ms) && self.increment_ms <= MAX_CLOCK_MS {
            return Ok(self);
        }
        let detail = format!(
            "clock.initial_ms must be from 100 to {MAX_CLOCK_MS}, and clock.increment_ms at most that"
        );
        Err(Error::invalid("invalid_clock", detail))
    }
}

/// The time that `seat` has left at the uptime `now`.
pub(in crate::arena) fn time_left(progress: &Progress, seat: Seat, now: i64) -> Option<i64> {
    match (progress.deadline, seat) {
        (Some(deadline), _) if progress.to_move() == seat => Some((deadline - now).max(0)),
        (_, Seat::Adversary) => progress.adversary_ms,
        (_, Seat::Algorithm) => progress.algorithm_ms,
    }
}

/// Stops the running clock at `now`. A seat that has `moved` gets its increment.
pub(in crate::arena) fn stop(progress: &mut Progress, header: &Header, now: i64, moved: bool) {
    let seat = progress.to_move();
    let bonus = header.increment_ms.filter(|_| moved).unwrap_or(0);
    // A move that was sent ahead of its turn costs nothing, and gains nothing.
    let before = if seat == Seat::Adversary { progress.adversary_ms } else { progress.algorithm_ms };
    let left = time_left(progress, seat, now).min(before).map(|left| left + bonus);
    match seat {
        Seat::Adversary => progress.adversary_ms = left,
        Seat::Algorithm => progress.algorithm_ms = left,
    }
    progress.deadline = None;
}

/// Starts the clock of the seat to move, unless it is running already.
pub(in crate::arena) fn run(progress: &mut Progress, now: i64) {
    if progress.deadline.is_none() {
        progress.deadline = time_left(progress, progress.to_move(), now).map(|left| now + left);
    }
}

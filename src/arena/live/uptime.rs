//! This node's reading of the uptime, on which clocks run so that an outage is charged to nobody.

use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::store::Uptime;

pub(super) const BEAT: Duration = Duration::from_millis(500);

pub(in crate::arena) struct UptimeClock(Mutex<LastBeat>);

#[derive(Clone, Copy)]
struct LastBeat {
    uptime: Uptime,
    at: Instant,
    /// Whether it added anything. None does while some node is late.
    running: bool,
}

impl LastBeat {
    fn now(self, since_beat: Duration) -> Uptime {
        self.uptime.plus(if self.running { since_beat.min(BEAT).as_millis() as i64 } else { 0 })
    }
}

impl UptimeClock {
    pub(super) fn new(uptime: Uptime) -> Self {
        Self(Mutex::new(LastBeat { uptime, at: Instant::now(), running: true }))
    }

    pub(super) fn note_beat(&self, uptime: Uptime) {
        let mut last = self.0.lock();
        *last = LastBeat { uptime, at: Instant::now(), running: uptime > last.uptime };
    }

    /// The time of the last beat. It never runs ahead, so it is what time-outs are judged by.
    pub(super) fn settled(&self) -> Uptime {
        self.0.lock().uptime
    }

    pub(in crate::arena) fn now(&self) -> Uptime {
        let last = *self.0.lock();
        last.now(last.at.elapsed())
    }

    /// The time to judge a move by that arrives now. A node that has missed its beats cannot know it,
    /// since the database may even have gone back, and takes the earliest.
    pub(super) fn arrival(&self) -> Uptime {
        let last = *self.0.lock();
        let since_beat = last.at.elapsed();
        if since_beat > 3 * BEAT { Uptime::default() } else { last.now(since_beat) }
    }

    pub(super) fn moment(&self, arrived: Uptime) -> Moment {
        Moment { arrived, then: self.now(), read: Instant::now() }
    }
}

/// When a command is played. From its arrival to its end the time is the server's, and charged to nobody.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub arrived: Uptime,
    then: Uptime,
    read: Instant,
}

impl Moment {
    pub(super) fn at(self, now: Instant) -> Uptime {
        self.then.plus((now - self.read).as_millis() as i64)
    }
}

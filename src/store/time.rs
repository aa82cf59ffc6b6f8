//! The two kinds of time, which must not mix. Both count milliseconds.

use super::database::number;

/// A time of day, counted from 1970.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WallTime(pub i64);

impl WallTime {
    pub(crate) const NEVER: Self = Self(i64::MAX);

    pub(crate) fn plus(self, milliseconds: i64) -> Self {
        Self(self.0 + milliseconds)
    }

    pub(crate) fn since(self, earlier: Self) -> i64 {
        self.0 - earlier.0
    }
}

number!(WallTime, WallTime, |time| time.0);

pub(crate) fn wall_clock() -> WallTime {
    WallTime(jiff::Timestamp::now().as_millisecond())
}

/// A moment on the server's own clock, which runs only while players could move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Uptime(pub(super) i64);

impl Uptime {
    pub(crate) fn plus(self, milliseconds: i64) -> Self {
        Self(self.0 + milliseconds)
    }

    pub(crate) fn since(self, earlier: Self) -> i64 {
        self.0 - earlier.0
    }
}

number!(Uptime, Uptime, |uptime| uptime.0);

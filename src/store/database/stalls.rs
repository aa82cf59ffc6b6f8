//! Notices when this node is kept waiting by the database, so that clocks can pause meanwhile.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

/// A wait that is longer than this is a stall.
const STALL: Duration = Duration::from_millis(400);
/// Stalls pause the clocks for at most this long at a stretch, and in the long run for a quarter of
/// the time, so that a row which stays locked cannot stop them for good.
const LONGEST_PAUSE: Duration = Duration::from_secs(15);

pub(super) struct Stalls {
    open: AtomicUsize,
    /// How much pause is left, and when that was so.
    allowance: Mutex<(Duration, Instant)>,
}

struct Stall<'a>(&'a AtomicUsize);

impl Drop for Stall<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Stalls {
    pub(super) fn new() -> Self {
        Self { open: AtomicUsize::new(0), allowance: Mutex::new((LONGEST_PAUSE, Instant::now())) }
    }

    pub(super) async fn watch<T>(&self, wait: impl Future<Output = T>) -> T {
        tokio::pin!(wait);
        if let Ok(outcome) = tokio::time::timeout(STALL, &mut wait).await {
            return outcome;
        }
        self.open.fetch_add(1, Relaxed);
        let _stall = Stall(&self.open);
        wait.await
    }

    /// Whether the time since this was last asked should count as a pause.
    pub(super) fn should_pause(&self) -> bool {
        let (left, asked) = &mut *self.allowance.lock();
        let elapsed = std::mem::replace(asked, Instant::now()).elapsed();
        *left = (*left + elapsed / 4).min(LONGEST_PAUSE);
        let pause = self.open.load(Relaxed) > 0 && *left >= elapsed;
        if pause {
            *left -= elapsed;
        }
        pause
    }
}

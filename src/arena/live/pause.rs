//! Gives a seat back the time that the server spends on its match.

use std::sync::Arc;
use std::time::Duration;

use super::{LiveMatches, Slot};
use crate::store::{Change, Record};

/// How often the deadline is put off. It has to be stored, or another node would time the seat out.
const INTERVAL: Duration = Duration::from_millis(200);
/// Less than this is not worth a commit.
const LEAST_MS: i64 = 50;

impl LiveMatches {
    /// Awaits `work` while the match's running clock, if any, stands still. `record` follows the commits.
    pub(super) async fn with_clock_paused<T>(
        &self,
        slot: &Slot,
        record: &mut Record,
        work: impl Future<Output = T>,
    ) -> T {
        tokio::pin!(work);
        let mut since = self.uptime.now();
        while let Some(deadline) = record.progress.deadline {
            let outcome = tokio::time::timeout(INTERVAL, &mut work).await;
            let (now, mut paused) = (self.uptime.now(), true);
            if now.since(since) >= LEAST_MS {
                let mut later = record.clone();
                later.progress.deadline = Some(deadline.plus(now.since(since)));
                let change = Arc::new(Change::without_entries(record, later));
                // If the match has moved on or the database fails, the caller's own commit finds that out.
                paused = Box::pin(self.store_change(slot, &change)).await.unwrap_or(false);
                if paused {
                    (*record, since) = (change.record.clone(), now);
                }
            }
            match outcome {
                Ok(outcome) => return outcome,
                Err(_) if paused => {}
                Err(_) => break,
            }
        }
        work.await
    }
}

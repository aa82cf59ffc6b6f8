//! Whether a move could be stored now.

use std::time::{Duration, Instant};

use super::LiveMatches;
use crate::arena::{Error, Result};

const PROBE_TIMEOUT: Duration = Duration::from_secs(2);
/// Anyone may ask, and each probe is a commit, so a result is used again for this long.
const FRESH: Duration = Duration::from_millis(20);

pub(super) type LastProbe = tokio::sync::Mutex<Option<(Instant, Result<()>)>>;

impl LiveMatches {
    /// Commits a heartbeat the way that moves go, so a full disk or an absent standby shows.
    pub(crate) async fn check_ready(&self) -> Result<()> {
        if self.stopping.is_cancelled() {
            return Err(Error::unavailable("shutting_down", "this node is shutting down"));
        }
        let probe = async {
            let mut last = self.last_probe.lock().await;
            if let Some((_, outcome)) = last.as_ref().filter(|(at, _)| at.elapsed() < FRESH) {
                return outcome.clone();
            }
            let outcome = async {
                self.writer.beat().await?;
                Ok(self.writer.check_space().await?)
            };
            let outcome = outcome.await;
            last.insert((Instant::now(), outcome)).1.clone()
        };
        let silent = |_| Error::unavailable("database_unavailable", "the database does not answer");
        tokio::time::timeout(PROBE_TIMEOUT, probe).await.map_err(silent)?
    }
}

//! Work that a node repeats for as long as it runs.

use std::sync::Arc;
use std::time::Duration;

use tokio_util::sync::CancellationToken;

use super::Result;

/// Runs `job` on `owner` again and again until the node stops. A failure was logged where it arose.
pub(super) fn repeat<T: Send + Sync + 'static, F: Future<Output = Result<()>> + Send + 'static>(
    stopping: &CancellationToken,
    owner: &Arc<T>,
    pause: Duration,
    job: impl Fn(Arc<T>) -> F + Send + 'static,
) {
    let owner = owner.clone();
    tokio::spawn(stopping.clone().run_until_cancelled_owned(async move {
        loop {
            let _ = job(owner.clone()).await;
            tokio::time::sleep(pause).await;
        }
    }));
}

//! Keeps heavy computation off the async threads, and shares the cores out fairly.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::{Error, Result};
use crate::store::{Header, MatchId, PlayerId};

/// Up to this many operations, starting a thread would cost more than it saves.
const LIGHT_WORK: u64 = 300_000;
const JOBS_PER_LANE: usize = 2;
const QUEUE_TIMEOUT: Duration = Duration::from_secs(60);

/// Whose turn a job waits for. A lane runs only a few jobs at once, so nobody takes every thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lane {
    /// A player's own matches and messages.
    Player(Option<PlayerId>),
    /// One match of a round robin, which neither player's other work may hold up.
    Duel(MatchId),
    /// Anyone's reading of that player's finished matches.
    Readers(Option<PlayerId>),
    /// Finding the best scores of challenges.
    Solver,
}

impl Lane {
    pub(super) fn of(header: &Header) -> Self {
        let duel = header.is_remote() && header.ranked.tournament_id.is_some();
        if duel { Self::Duel(header.id) } else { Self::Player(header.created_by) }
    }
}

pub(crate) struct Compute {
    threads: Arc<Semaphore>,
    lanes: Mutex<HashMap<Lane, Weak<Semaphore>>>,
}

impl Compute {
    pub(super) fn new() -> Self {
        // More threads than cores, so that a short job need not wait for long ones to end.
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self { threads: Arc::new(Semaphore::new((2 * cores).max(8))), lanes: Mutex::default() }
    }

    /// Runs `job`, of about `work` operations: at once if it is light, else on a thread of low priority.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        work: u64,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        if work <= LIGHT_WORK {
            return Ok(job());
        }
        Box::pin(async { self.reserve(lane).await?.run(job).await }).await
    }

    /// Waits for a turn on a thread.
    pub(super) async fn reserve(&self, lane: Lane) -> Result<Permit> {
        let permits = async {
            [self.lane(lane).acquire_owned().await.ok(), self.threads.clone().acquire_owned().await.ok()]
        };
        let busy =
            |_| Error::unavailable("busy", "heavy work is queued ahead of this request").retry_after(10);
        Ok(Permit { _permits: tokio::time::timeout(QUEUE_TIMEOUT, permits).await.map_err(busy)? })
    }

    fn lane(&self, lane: Lane) -> Arc<Semaphore> {
        let mut lanes = self.lanes.lock().unwrap_or_else(PoisonError::into_inner);
        lanes.get(&lane).and_then(Weak::upgrade).unwrap_or_else(|| {
            lanes.retain(|_, semaphore| semaphore.strong_count() > 0);
            let semaphore = Arc::new(Semaphore::new(JOBS_PER_LANE));
            lanes.insert(lane, Arc::downgrade(&semaphore));
            semaphore
        })
    }
}

/// The right to one heavy job.
pub(super) struct Permit {
    _permits: [Option<OwnedSemaphorePermit>; 2],
}

impl Permit {
    pub(super) async fn run<T: Send + 'static>(self, job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let (done, result) = oneshot::channel();
        let thread = std::thread::Builder::new().name("heavy".into()).spawn(move || {
            yield_to_async_threads();
            let _ = done.send(job());
            drop(self);
        });
        thread.map_err(Error::internal)?;
        result.await.map_err(|_| Error::internal("a computation panicked"))
    }
}

/// Lowers this thread's priority and keeps it off one core. Priority alone is not enough: a thread
/// that wakes still waits for the running one's time slice, at each hop of a move.
#[cfg(target_os = "linux")]
fn yield_to_async_threads() {
    use rustix::thread::{CpuSet, gettid, sched_getaffinity, sched_setaffinity};
    let _ = rustix::process::setpriority_process(Some(gettid()), 15);
    if let Ok(mut cores) = sched_getaffinity(None)
        && cores.count() > 1
        && let Some(first) = (0..CpuSet::MAX_CPU).find(|&core| cores.is_set(core))
    {
        cores.unset(first);
        let _ = sched_setaffinity(None, &cores);
    }
}

/// Other systems give a thread no priority of its own.
#[cfg(not(target_os = "linux"))]
fn yield_to_async_threads() {}

//! Keeps heavy computation off the async threads, and shares the cores out fairly.
//!
//! Each job belongs to a lane, such as a player's. A lane that has computed much lately queues for a
//! core with the others of its kind, one slice at a time. Any other lane's job starts at once.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::runtime::Runtime;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::JoinHandle;

use super::{Error, Result};
use crate::store::{Header, MatchId, PlayerId};

/// Up to this many operations, going to another thread would cost more than it saves.
const LIGHT_WORK: u64 = 300_000;
/// How long a sliced job may stay on an async thread, should it only have looked light.
const LIGHT_TIME: Duration = Duration::from_micros(500);
const SLICE: Duration = Duration::from_millis(10);
/// A job that cannot be sliced gives up its place in the queue after this, and runs on beside the others.
const LONGEST_TURN: Duration = Duration::from_millis(100);
const JOBS_PER_LANE: usize = 2;
/// Jobs that hold much memory while they run.
const LARGE_JOBS: usize = 8;
const QUEUE_TIMEOUT: Duration = Duration::from_secs(60);

/// Whose work a job is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lane {
    /// A player's own matches and messages.
    Player(Option<PlayerId>),
    /// One ranked match with a clock. Its players' other work must not hold it up, as that stops the clock.
    Timed(MatchId),
    /// Anyone's reading of that player's finished matches.
    Readers(Option<PlayerId>),
    /// Finding the best scores of challenges.
    Solver,
}

impl Lane {
    pub(super) fn of(header: &Header) -> Self {
        let timed = header.ranked.counts() && header.increment_ms.is_some();
        if timed { Self::Timed(header.id) } else { Self::Player(header.created_by) }
    }
}

struct LaneState {
    jobs: Arc<Semaphore>,
    /// Each millisecond of work moves this four ahead, to at most two seconds from now.
    busy_until: Mutex<Instant>,
}

impl LaneState {
    fn charge(&self, work: Duration) {
        let (mut until, now) = (self.busy_until.lock(), Instant::now());
        *until = ((*until).max(now) + 4 * work).min(now + Duration::from_secs(2));
    }

    /// True after about 25 ms of work in a row.
    fn is_busy(&self) -> bool {
        *self.busy_until.lock() > Instant::now() + Duration::from_millis(100)
    }
}

pub(crate) struct Compute {
    /// The cores, for the jobs of busy lanes. Its queue is first come, first served.
    cores: Semaphore,
    large_jobs: Arc<Semaphore>,
    lanes: Mutex<HashMap<Lane, Arc<LaneState>>>,
}

impl Compute {
    pub(super) fn new() -> Self {
        let cores = Semaphore::new(
            std::thread::available_parallelism().map_or(1, usize::from).saturating_sub(1).max(1),
        );
        Self { cores, large_jobs: Arc::new(Semaphore::new(LARGE_JOBS)), lanes: Mutex::default() }
    }

    /// Runs `job`, of about `work` operations: at once if it is light, else on a thread of low priority.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        work: u64,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        if work <= LIGHT_WORK { Ok(job()) } else { Box::pin(self.run_on_thread(lane, job)).await }
    }

    /// Calls `slice` on `state` until it gives a result. Each call should return soon after the time it is given.
    pub(super) async fn run_sliced<S: Send + 'static, T: Send + 'static>(
        &self,
        lane: Lane,
        work: u64,
        mut state: Box<S>,
        slice: fn(&mut S, Instant) -> Option<T>,
    ) -> Result<(Box<S>, T)> {
        let mut outcome =
            if work <= LIGHT_WORK { slice(&mut state, Instant::now() + LIGHT_TIME) } else { None };
        loop {
            if let Some(outcome) = outcome {
                return Ok((state, outcome));
            }
            let job = move || (slice(&mut state, Instant::now() + SLICE), state);
            (outcome, state) = Box::pin(self.run_on_thread(lane, job)).await?;
        }
    }

    async fn run_on_thread<T: Send + 'static>(
        &self,
        lane: Lane,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let permit = self.enter(lane).await?;
        let core = if permit.lane.is_busy() { Some(queue(self.cores.acquire()).await?) } else { None };
        let mut running = permit.start(job);
        if let Ok(outcome) = tokio::time::timeout(LONGEST_TURN, &mut running).await {
            return outcome.map_err(Error::internal);
        }
        drop(core);
        running.await.map_err(Error::internal)
    }

    /// Waits for the right to a job that needs much memory, so that its input need not be read earlier.
    pub(super) async fn reserve(&self, lane: Lane) -> Result<Permit> {
        let permit = self.enter(lane).await?;
        Ok(Permit { _large: Some(queue(self.large_jobs.clone().acquire_owned()).await?), ..permit })
    }

    async fn enter(&self, lane: Lane) -> Result<Permit> {
        let lane = self.lane(lane);
        Ok(Permit { _job: queue(lane.jobs.clone().acquire_owned()).await?, _large: None, lane })
    }

    fn lane(&self, lane: Lane) -> Arc<LaneState> {
        let mut lanes = self.lanes.lock();
        lanes.get(&lane).cloned().unwrap_or_else(|| {
            lanes.retain(|_, state| Arc::strong_count(state) > 1 || state.is_busy());
            let jobs = Arc::new(Semaphore::new(JOBS_PER_LANE));
            let state = Arc::new(LaneState { jobs, busy_until: Mutex::new(Instant::now()) });
            lanes.entry(lane).or_insert(state).clone()
        })
    }
}

async fn queue<T, E>(permit: impl Future<Output = std::result::Result<T, E>>) -> Result<T> {
    let permit = tokio::time::timeout(QUEUE_TIMEOUT, permit).await.ok().and_then(|permit| permit.ok());
    permit.ok_or_else(|| {
        Error::unavailable("busy", "heavy work is queued ahead of this request").retry_after(10)
    })
}

/// The right to one job.
pub(super) struct Permit {
    lane: Arc<LaneState>,
    _job: OwnedSemaphorePermit,
    _large: Option<OwnedSemaphorePermit>,
}

impl Permit {
    pub(super) async fn run<T: Send + 'static>(self, job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        self.start(job).await.map_err(Error::internal)
    }

    fn start<T: Send + 'static>(self, job: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
        THREADS.spawn_blocking(move || {
            let started = Instant::now();
            let outcome = job();
            self.lane.charge(started.elapsed());
            drop(self);
            outcome
        })
    }
}

/// A runtime that is used only for its pool of threads, which grows and shrinks with the work.
static THREADS: LazyLock<Runtime> = LazyLock::new(|| {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder.thread_name("heavy").max_blocking_threads(256).on_thread_start(yield_to_async_threads);
    builder.build().expect("a runtime with no drivers needs nothing from the system")
});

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

//! Group commit: one writer stores the steps of all matches together.
//!
//! It starts at once when idle. Whatever arrives during a commit makes up the next one.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use sqlx::{Executor, PgConnection, PgPool};
use tokio::sync::{mpsc, oneshot};

use super::{Answer, Change, MatchId, Result, Store, change};

const MAX_GROUP: usize = 1024;
/// Larger changes get a transaction of their own, so that small ones do not wait for them.
const SMALL_BYTES: usize = 16 << 10;
/// A database that has not answered by then is taken to be gone.
const PATIENCE: Duration = Duration::from_secs(30);

type Job = (Arc<Change>, oneshot::Sender<Result<bool>>);

pub(crate) struct Writer {
    store: Store,
    // Unbounded is safe: a match has at most one change on its way.
    jobs: mpsc::UnboundedSender<Job>,
}

impl Writer {
    pub(crate) fn start(store: Store) -> Self {
        let (jobs, queue) = mpsc::unbounded_channel();
        tokio::spawn(work(store.clone(), queue));
        Self { store, jobs }
    }

    /// Returns `true` once the change is durable, or `false` if another writer got there first.
    pub(crate) async fn commit(&self, change: Arc<Change>) -> Result<bool> {
        let moves = change.moves.iter().map(|taken| taken.input.len() + 64);
        let bytes: usize = moves.chain(change.answers.iter().map(Answer::bytes)).sum();
        if change.new_header || bytes > SMALL_BYTES {
            // Boxed, so that every open socket does not carry room for a whole transaction.
            return Box::pin(in_time(self.commit_alone(&change))).await;
        }
        let (reply, outcome) = oneshot::channel();
        self.jobs.send((change, reply)).map_err(|_| sqlx::Error::WorkerCrashed)?;
        outcome.await.map_err(|_| sqlx::Error::WorkerCrashed)?
    }

    async fn commit_alone(&self, change: &Change) -> Result<bool> {
        let mut tx = self.store.begin().await?;
        let held = tx.apply(change).await?;
        tx.commit().await?;
        Ok(held)
    }
}

async fn in_time<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    tokio::time::timeout(PATIENCE, work).await.map_err(|elapsed| sqlx::Error::Io(elapsed.into()))?
}

async fn work(store: Store, mut queue: mpsc::UnboundedReceiver<Job>) {
    let mut connection = None;
    let mut jobs = Vec::new();
    while queue.recv_many(&mut jobs, MAX_GROUP).await > 0 {
        // Nodes that lock rows in one order do not deadlock.
        jobs.sort_by_key(|(change, _)| change.id());
        // A caller that gave up can leave two changes of one match here. The later one is told to retry.
        let same_match = |later: &mut Job, first: &mut Job| later.0.id() == first.0.id();
        jobs.dedup_by(same_match);
        let changes: Vec<&Change> = jobs.iter().map(|(change, _)| &**change).collect();
        let started = Instant::now();
        let mut outcome = in_time(commit_group(&store, &mut connection, &changes)).await;
        metrics::histogram!("nemesis_commit_seconds").record(started.elapsed());
        metrics::counter!("nemesis_committed_changes_total").increment(changes.len() as u64);
        if let Ok(held) = &mut outcome {
            held.sort();
        }
        for (change, reply) in jobs.drain(..) {
            let _ = reply.send(match &outcome {
                Ok(held) => Ok(held.binary_search(&change.id()).is_ok()),
                Err(error) => Err(sqlx::Error::Io(io::Error::other(error.to_string()))),
            });
        }
    }
}

async fn commit_group(
    store: &Store,
    kept: &mut Option<PgConnection>,
    changes: &[&Change],
) -> Result<Vec<MatchId>> {
    if let Store::Postgres(pool) = store {
        // Taken out, so that a failure or a time-out discards the connection.
        let mut connection = match kept.take() {
            Some(connection) => connection,
            None => own_connection(pool).await?,
        };
        let held = change::postgres(&mut connection, changes).await?;
        *kept = Some(connection);
        return Ok(held);
    }
    let mut tx = store.begin().await?;
    let held = tx.write_steps(changes).await?;
    tx.commit().await?;
    Ok(held)
}

/// A connection outside the pool, which would add two round trips to each commit.
async fn own_connection(pool: &PgPool) -> Result<PgConnection> {
    let mut connection = pool.acquire().await?.detach();
    // Plan once, and by index even while the tables are still small.
    let settings = "SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off; \
                    SET enable_hashjoin = off; SET enable_mergejoin = off; SET jit = off";
    connection.execute(settings).await?;
    Ok(connection)
}

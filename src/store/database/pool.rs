//! Postgres connections, with a bound on every wait.
//!
//! sqlx's own pool waits without limit when it takes a connection back, so each connection that went
//! silent would cost it a place for good. Here a connection returns only after a complete answer;
//! otherwise it is dropped, which also ends its transaction.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use sqlx::postgres::PgConnectOptions;
use sqlx::{ConnectOptions, Connection, Executor, PgConnection};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::stalls::Stalls;
use crate::store::failure::{Failure, Result, is_refusal, timed_out};

/// A database that has not answered by then is taken to be gone.
pub(crate) const STATEMENT_TIMEOUT: Duration = Duration::from_secs(5);
/// The same for statements that read much, such as those behind standings.
pub(super) const SLOW_STATEMENT_TIMEOUT: Duration = Duration::from_secs(25);
/// Enrolling the largest class over a slow network has to fit.
const TRANSACTION_TIMEOUT: Duration = Duration::from_secs(120);
/// For a free connection, and for one's turn at a contended row.
const QUEUE_TIMEOUT: Duration = Duration::from_secs(10);
/// A connection that was idle for longer than this is tried before use, and has as long to answer.
const PING_AFTER: Duration = Duration::from_secs(1);

/// What the code assumes of a session, whatever the database's defaults are. Postgres' own time-outs
/// free the locks of a node that has gone silent. A reply means stored, so commits wait for the disk.
const SESSION: &str = "SET default_transaction_isolation = 'read committed'; SET statement_timeout = 25000; \
    SET lock_timeout = 3000; SET idle_in_transaction_session_timeout = 5000; SET tcp_keepalives_idle = 10; \
    SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3; SET tcp_user_timeout = 25000; SET jit = off; \
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";

/// A row that many transactions may want to lock at once, by its id.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Contended {
    Tournament(i64),
    Player(i64),
}

pub(crate) struct Pool {
    options: PgConnectOptions,
    idle: Mutex<Vec<(PgConnection, Instant)>>,
    connections: Arc<Semaphore>,
    /// Fewer than the connections, so that reads go on while transactions wait for locks.
    transactions: Arc<Semaphore>,
    rows: Mutex<HashMap<Contended, Weak<Semaphore>>>,
    /// Whether the last heartbeat failed. A commit that hangs keeps its session, so none is started then.
    unwritable: AtomicBool,
    /// False for `nemesis copy`, which serves nobody and may take long.
    bounded: bool,
    stalls: Stalls,
}

pub(crate) async fn within<T>(limit: Duration, work: impl Future<Output = Result<T>>) -> Result<T> {
    tokio::time::timeout(limit, work).await.map_err(|_| timed_out("the database did not answer in time"))?
}

async fn queue_for(semaphore: Arc<Semaphore>) -> Result<OwnedSemaphorePermit> {
    let permit = tokio::time::timeout(QUEUE_TIMEOUT, semaphore.acquire_owned()).await;
    permit.ok().and_then(|permit| permit.ok()).ok_or(sqlx::Error::PoolTimedOut)
}

impl Pool {
    pub(in crate::store) fn new(options: PgConnectOptions, size: usize, bounded: bool) -> Self {
        Self {
            options,
            idle: Mutex::default(),
            connections: Arc::new(Semaphore::new(size)),
            transactions: Arc::new(Semaphore::new(size - (size / 3).max(1))),
            rows: Mutex::default(),
            unwritable: AtomicBool::new(false),
            bounded,
            stalls: Stalls::new(),
        }
    }

    pub(in crate::store) fn options(&self) -> &PgConnectOptions {
        &self.options
    }

    /// A new connection that does not count against the pool.
    pub(in crate::store) async fn connect(&self) -> Result<PgConnection> {
        within(STATEMENT_TIMEOUT, async {
            let mut connection = self.options.connect().await?;
            connection.execute(SESSION).await?;
            if !self.bounded {
                connection
                    .execute("SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0")
                    .await?;
            }
            Ok(connection)
        })
        .await
    }

    /// Whether a player may be waiting on a silent connection or a lock, so that clocks should pause.
    pub(in crate::store) fn is_stalled(&self) -> bool {
        self.stalls.should_pause()
    }

    pub(super) async fn acquire(self: &Arc<Self>) -> Result<Lease> {
        self.stalls.watch(self.find_connection()).await
    }

    async fn find_connection(self: &Arc<Self>) -> Result<Lease> {
        let permits = vec![queue_for(self.connections.clone()).await?];
        let mut idle = self.idle.lock().pop();
        if let Some((connection, since)) = &mut idle
            && since.elapsed() > PING_AFTER
            && within(PING_AFTER, connection.ping()).await.is_err()
        {
            // The others have been idle for even longer.
            self.forget_idle();
            idle = None;
        }
        let connection = match idle {
            Some((connection, _)) => connection,
            None => self.connect().await?,
        };
        Ok(Lease { pool: self.clone(), connection: Some(connection), began: None, permits })
    }

    pub(super) async fn begin(self: &Arc<Self>, row: Option<Contended>) -> Result<Lease> {
        if self.unwritable.load(Relaxed) {
            return Err(timed_out("the database is not taking commits"));
        }
        let mut permits = Vec::new();
        if let Some(row) = row {
            permits.push(queue_for(self.queue_of(row)).await?);
        }
        permits.push(queue_for(self.transactions.clone()).await?);
        let mut lease = self.acquire().await?;
        lease.permits.append(&mut permits);
        lease.execute("BEGIN").await?;
        lease.began = Some(Instant::now());
        Ok(lease)
    }

    fn queue_of(&self, row: Contended) -> Arc<Semaphore> {
        let mut rows = self.rows.lock();
        rows.get(&row).and_then(Weak::upgrade).unwrap_or_else(|| {
            rows.retain(|_, queue| queue.strong_count() > 0);
            let queue = Arc::new(Semaphore::new(1));
            rows.insert(row, Arc::downgrade(&queue));
            queue
        })
    }

    pub(in crate::store) fn note_heartbeat(&self, failure: Option<&Failure>) {
        self.unwritable.store(failure.is_some(), Relaxed);
        if failure.is_some_and(|failure| !is_refusal(failure)) {
            self.forget_idle();
        }
    }

    /// When one connection breaks, the others most likely have too, or lead to a former primary.
    pub(super) fn forget_idle(&self) {
        self.idle.lock().clear();
    }

    pub(super) async fn close(&self) {
        self.connections.close();
        let idle = std::mem::take(&mut *self.idle.lock());
        for (connection, _) in idle {
            let _ = connection.close().await;
        }
    }
}

/// How long one statement may take.
pub(super) struct Limit<'a> {
    pool: &'a Pool,
    timeout: Duration,
}

impl Limit<'_> {
    pub(super) async fn on<T>(self, statement: impl Future<Output = Result<T>>) -> Result<T> {
        if !self.pool.bounded {
            statement.await
        } else if self.timeout > STATEMENT_TIMEOUT {
            within(self.timeout, statement).await
        } else {
            within(self.timeout, self.pool.stalls.watch(statement)).await
        }
    }
}

/// The use of one connection.
pub(crate) struct Lease {
    pool: Arc<Pool>,
    /// Taken out while a statement runs.
    connection: Option<PgConnection>,
    /// When its transaction began, if it has one.
    began: Option<Instant>,
    permits: Vec<OwnedSemaphorePermit>,
}

impl Lease {
    /// The connection for one statement, and the limit on it. [`Lease::give_back`] must follow.
    pub(super) fn take(&mut self, timeout: Duration) -> Result<(PgConnection, Limit<'_>)> {
        if self.pool.bounded && self.began.is_some_and(|began| began.elapsed() > TRANSACTION_TIMEOUT) {
            return Err(timed_out("the transaction took too long"));
        }
        let connection = self.connection.take().ok_or_else(|| timed_out("the transaction has failed"))?;
        Ok((connection, Limit { pool: &self.pool, timeout }))
    }

    pub(super) fn give_back<T>(&mut self, connection: PgConnection, outcome: Result<T>) -> Result<T> {
        match &outcome {
            Ok(_) => self.connection = Some(connection),
            // Not kept, since a failed transaction would answer COMMIT as if all were well.
            Err(failure) if is_refusal(failure) => {}
            Err(_) => self.pool.forget_idle(),
        }
        outcome
    }

    async fn execute(&mut self, statement: &'static str) -> Result<()> {
        let (mut connection, limit) = self.take(STATEMENT_TIMEOUT)?;
        let outcome = limit.on(connection.execute(statement)).await;
        self.give_back(connection, outcome).map(drop)
    }

    pub(super) async fn commit(mut self) -> Result<()> {
        self.execute("COMMIT").await?;
        self.began = None;
        Ok(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Some(connection) = self.connection.take() else { return };
        if self.began.is_none() {
            self.pool.idle.lock().push((connection, Instant::now()));
        } else if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            let (pool, permits) = (self.pool.clone(), std::mem::take(&mut self.permits));
            runtime.spawn(async move {
                let _ = Self { pool, connection: Some(connection), began: None, permits }
                    .execute("ROLLBACK")
                    .await;
            });
        }
    }
}

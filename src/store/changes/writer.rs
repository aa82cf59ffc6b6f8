//! Group commit: one writer stores the changes of all matches together.
//!
//! It starts at once when idle. Whatever arrives during a commit makes up the next one. The node's
//! heartbeat goes the same way, so that it stops exactly when moves cannot be stored.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use sqlx::{Executor, PgConnection};
use tokio::sync::{mpsc, oneshot};

use super::change::Row;
use super::{Change, Chunk, append};
use crate::store::database::{Contended, STATEMENT_TIMEOUT, Store, sql, within};
use crate::store::failure::{Failure, Result, copy_of, is_duplicate, is_out_of_space, is_refusal};
use crate::store::heartbeat;
use crate::store::notices::NodeId;
use crate::store::{MatchId, Uptime};

const MAX_GROUP: usize = 1024;
/// Larger changes get a transaction of their own, so that small ones do not wait for them.
const SMALL_BYTES: usize = 16 << 10;

enum Job {
    Change(Arc<Change>, Reply),
    Beat(oneshot::Sender<Result<Uptime>>),
}

/// Whether the change was stored; `None` if the database refused its group.
type Reply = oneshot::Sender<Result<Option<bool>>>;

pub(crate) struct Writer {
    store: Store,
    // Unbounded is safe: a match has at most one change on its way.
    jobs: mpsc::UnboundedSender<Job>,
    /// Set when the database had no room for a change.
    full: AtomicBool,
}

impl Writer {
    pub(crate) fn start(store: Store, node: NodeId) -> Self {
        let (jobs, queue) = mpsc::unbounded_channel();
        tokio::spawn(Worker { store: store.clone(), node, connection: None }.work(queue));
        Self { store, jobs, full: AtomicBool::new(false) }
    }

    /// Returns `true` once the change is durable, or `false` if the match is not where it builds on.
    pub(crate) async fn commit(&self, change: &Arc<Change>) -> Result<bool> {
        if !change.new_header
            && change.chunks.len() == 1
            && change.size() <= SMALL_BYTES
            && let Some(stored) = self.ask(|reply| Job::Change(change.clone(), reply)).await?
        {
            return Ok(stored);
        }
        // Boxed, so that every open socket does not carry room for a whole transaction.
        Box::pin(self.commit_alone(change)).await.inspect_err(|failure| self.note_failure(failure))
    }

    /// Commits a heartbeat, and returns the uptime.
    pub(crate) async fn beat(&self) -> Result<Uptime> {
        self.ask(Job::Beat).await
    }

    /// Fails if the database was full and still is. A heartbeat cannot tell, as it needs no new room.
    pub(crate) async fn check_space(&self) -> Result<()> {
        if !self.full.load(Relaxed) {
            return Ok(());
        }
        // About 128 KiB in rows of the usual kind, for a match number that is never given out.
        let chunk = Chunk { entries: vec![0; 1024], ..Chunk::default() };
        let row =
            |revision| Row { match_id: MatchId(0), revision, stamp: 0, progress: Vec::new(), chunk: &chunk };
        let mut tx = self.store.begin().await?;
        tx.insert_rows(&(0..128).map(row).collect::<Vec<_>>()).await?;
        sql("DELETE FROM changes WHERE match_id = 0").run(&mut tx).await?;
        tx.commit().await?;
        self.full.store(false, Relaxed);
        Ok(())
    }

    /// Remembers a failure that means a full disk.
    pub(crate) fn note_failure(&self, failure: &Failure) {
        self.full.fetch_or(is_out_of_space(failure), Relaxed);
    }

    async fn ask<T>(&self, job: impl FnOnce(oneshot::Sender<Result<T>>) -> Job) -> Result<T> {
        let (reply, outcome) = oneshot::channel();
        self.jobs.send(job(reply)).map_err(|_| sqlx::Error::WorkerCrashed)?;
        outcome.await.map_err(|_| sqlx::Error::WorkerCrashed)?
    }

    async fn commit_alone(&self, change: &Change) -> Result<bool> {
        let mut tx = match change.record.header.ranked.tournament_id {
            Some(tournament) => self.store.begin_on(Contended::Tournament(tournament.0)).await?,
            None => self.store.begin().await?,
        };
        if !tx.append(change).await? {
            return Ok(false);
        }
        tx.commit().await?;
        count(&[change]);
        Ok(true)
    }
}

fn count(stored: &[&Change]) {
    let steps = |change: &&Change| change.record.progress.served - change.chunks[0].served;
    metrics::counter!("nemesis_steps_total").increment(stored.iter().map(steps).sum::<i64>() as u64);
}

struct Worker {
    store: Store,
    node: NodeId,
    /// On Postgres, its own connection. It is taken out for each use, so that a time-out discards it.
    connection: Option<PgConnection>,
}

impl Worker {
    async fn work(mut self, mut queue: mpsc::UnboundedReceiver<Job>) {
        let (mut jobs, mut beats, mut group) = (Vec::new(), Vec::new(), Vec::new());
        while queue.recv_many(&mut jobs, MAX_GROUP).await > 0 {
            for job in jobs.drain(..) {
                match job {
                    Job::Change(change, reply) => group.push((change, reply)),
                    Job::Beat(reply) => beats.push(reply),
                }
            }
            // A new connection beats first. While commits hang, as on an absent standby, the beat
            // then fails on its predecessor's lock, and no more sessions are left hanging.
            if !beats.is_empty() || (self.store.is_shared() && self.connection.is_none()) {
                let uptime = self.beat().await;
                beats.drain(..).for_each(|reply| _ = reply.send(uptime.as_ref().copied().map_err(copy_of)));
                if let Err(failure) = uptime {
                    group.drain(..).for_each(|(_, reply)| _ = reply.send(Err(copy_of(&failure))));
                }
            }
            if !group.is_empty() {
                self.commit_and_reply(&mut group).await;
            }
        }
    }

    async fn beat(&mut self) -> Result<Uptime> {
        let Store::Postgres(pool) = &self.store else { return heartbeat::sqlite(&self.store).await };
        let (kept, node) = (self.connection.take(), self.node);
        let beat = within(STATEMENT_TIMEOUT, async {
            let mut connection = match kept {
                Some(connection) => connection,
                None => tune(pool.connect().await?).await?,
            };
            Ok((heartbeat::postgres(&mut connection, node, pool.is_stalled()).await?, connection))
        });
        let outcome = beat.await;
        pool.note_heartbeat(outcome.as_ref().err());
        let (uptime, connection) = outcome?;
        self.connection = Some(connection);
        Ok(uptime)
    }

    async fn commit_and_reply(&mut self, group: &mut Vec<(Arc<Change>, Reply)>) {
        // Nodes that insert in one order do not deadlock.
        group.sort_unstable_by_key(|(change, _)| change.id());
        let mut changes: Vec<&Change> = group.iter().map(|(change, _)| &**change).collect();
        let started = Instant::now();
        let mut outcome = self.commit(&changes).await;
        // Most likely another node won a race, and by now the loser is left out like any stale change.
        if outcome.as_ref().is_err_and(is_duplicate) {
            outcome = self.commit(&changes).await;
        }
        metrics::histogram!("nemesis_commit_seconds").record(started.elapsed());
        metrics::counter!("nemesis_committed_changes_total").increment(changes.len() as u64);
        if let Ok(stored) = &mut outcome {
            stored.sort_unstable();
            changes.retain(|change| stored.binary_search(&change.stamp()).is_ok());
            count(&changes);
        }
        for (change, reply) in group.drain(..) {
            let stamp = change.stamp();
            drop(change);
            let _ = reply.send(match &outcome {
                Ok(stored) => Ok(Some(stored.binary_search(&stamp).is_ok())),
                // One change may be to blame, so each tries by itself.
                Err(failure) if is_refusal(failure) => Ok(None),
                Err(failure) => Err(copy_of(failure)),
            });
        }
    }

    async fn commit(&mut self, changes: &[&Change]) -> Result<Vec<i64>> {
        let Some(mut connection) = self.connection.take() else {
            let mut tx = self.store.begin().await?;
            let stored = tx.append_first_rows(changes).await?;
            return tx.commit().await.map(|()| stored);
        };
        let outcome = within(STATEMENT_TIMEOUT, append::postgres(&mut connection, changes)).await;
        match &outcome {
            Err(failure) if !is_refusal(failure) => self.store.forget_idle_connections(),
            _ => self.connection = Some(connection),
        }
        outcome
    }
}

async fn tune(mut connection: PgConnection) -> Result<PgConnection> {
    // Plan once, and by index even while the tables are still small. Give up soon on a row that
    // another node has locked, since every match on this node waits meanwhile.
    let settings = "SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off; \
                    SET enable_hashjoin = off; SET enable_mergejoin = off; SET lock_timeout = 250";
    connection.execute(settings).await?;
    Ok(connection)
}

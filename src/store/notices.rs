//! How nodes on one Postgres tell each other that a match has moved on.
//!
//! Notices are only hints: they travel after the commit and may be lost, so nodes also poll.

use std::time::Duration;

use sqlx::postgres::{PgListener, PgPoolOptions};

use super::MatchId;
use super::database::{STATEMENT_TIMEOUT, Store, sql, within};
use super::failure::Result;
use super::record::{Record, newest};

const CHANNEL: &str = "nemesis";
/// So many notices stay below the 8,000 bytes that a payload may have.
const PER_PAYLOAD: usize = 100;
/// Every heartbeat sends a greeting, so a listener that hears nothing for this long has been cut off.
const LONGEST_SILENCE: Duration = Duration::from_secs(3);

/// One run of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodeId(pub(super) i64);

/// Where a match stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, sqlx::FromRow)]
pub(crate) struct Notice {
    pub id: MatchId,
    pub revision: i64,
    pub stamp: i64,
    pub over: bool,
}

impl Notice {
    pub(crate) fn of(record: &Record) -> Self {
        let (header, head) = (&record.header, record.progress.head);
        Self { id: header.id, revision: head.revision, stamp: head.stamp, over: header.is_over() }
    }

    fn text(&self) -> String {
        format!(" {}:{}:{}:{}", self.id, self.revision, self.stamp, u8::from(self.over))
    }

    fn parse(text: &str) -> Option<Self> {
        let mut numbers = text.split(':').map(|part| part.parse::<i64>().ok());
        let mut next = || numbers.next().flatten();
        Some(Self { id: MatchId(next()?), revision: next()?, stamp: next()?, over: next()? == 1 })
    }
}

/// The statement by which a node says that it is there: a payload with no notices.
pub(super) fn greeting(node: NodeId) -> String {
    format!("NOTIFY {CHANNEL}, '{}'", node.0)
}

impl Store {
    pub(crate) async fn announce(&self, node: NodeId, notices: &[Notice]) -> Result<()> {
        for chunk in notices.chunks(PER_PAYLOAD) {
            let payload = node.0.to_string() + &chunk.iter().map(Notice::text).collect::<String>();
            sql("SELECT pg_notify($1, $2)").bind(CHANNEL).bind(payload.as_str()).run(self.write()).await?;
        }
        Ok(())
    }

    /// Hands `hear` each payload's sender and notices, until the connection fails or goes silent.
    pub(crate) async fn listen(&self, mut hear: impl FnMut(NodeId, Vec<Notice>)) -> Result<()> {
        let Self::Postgres(pool) = self else { return Ok(()) };
        // The library listens only on a connection from a pool of its own.
        let own = PgPoolOptions::new().max_connections(1).connect_lazy_with(pool.options().clone());
        let mut listener = within(STATEMENT_TIMEOUT, PgListener::connect_with(&own)).await?;
        within(STATEMENT_TIMEOUT, listener.listen(CHANNEL)).await?;
        loop {
            let heard = within(LONGEST_SILENCE, listener.recv()).await?;
            let mut words = heard.payload().split(' ');
            if let Some(sender) = words.next().and_then(|word| word.parse().ok()) {
                hear(NodeId(sender), words.filter_map(Notice::parse).collect());
            }
        }
    }

    /// Where those of the matches that exist stand now.
    pub(crate) async fn poll(&self, ids: &[MatchId]) -> Result<Vec<Notice>> {
        let (listed, ids) = self.listed(ids);
        sql(format!(
            "SELECT m.id, COALESCE({}, 0) AS revision, COALESCE({}, 0) AS stamp, m.finished_at IS NOT NULL AS \"over\" \
             FROM matches m WHERE m.id IN ({listed})",
            newest("revision"),
            newest("stamp"),
        ))
        .bind(ids.as_str())
        .all(self.read())
        .await
    }
}

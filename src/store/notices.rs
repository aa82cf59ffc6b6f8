//! How nodes on one Postgres tell each other that a match has moved on.
//!
//! Notices are only hints: they travel after the commit and may be lost, so nodes also poll.

use sqlx::postgres::PgListener;

use super::{MatchId, Result, Store, sql};

const CHANNEL: &str = "nemesis";
/// So many notices stay below the 8,000 bytes that a payload may have.
const PER_PAYLOAD: usize = 150;

#[derive(Clone, Copy, Debug, sqlx::FromRow)]
pub(crate) struct Notice {
    pub id: MatchId,
    pub revision: i64,
    pub over: bool,
}

impl Notice {
    fn text(&self) -> String {
        format!("{}:{}:{}", self.id, self.revision, self.over)
    }

    fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split(':');
        let id = MatchId(parts.next()?.parse().ok()?);
        Some(Self { id, revision: parts.next()?.parse().ok()?, over: parts.next()?.parse().ok()? })
    }
}

impl Store {
    pub(crate) fn is_shared(&self) -> bool {
        matches!(self, Self::Postgres(_))
    }

    pub(crate) async fn announce(&self, notices: &[Notice]) -> Result<()> {
        for chunk in notices.chunks(PER_PAYLOAD) {
            let payload = chunk.iter().map(Notice::text).collect::<Vec<_>>().join(" ");
            sql("SELECT pg_notify($1, $2)").bind(CHANNEL).bind(payload.as_str()).run(self.write()).await?;
        }
        Ok(())
    }

    /// Hands `hear` every notice, until the connection fails.
    pub(crate) async fn listen(&self, mut hear: impl FnMut(Notice)) -> Result<()> {
        let Self::Postgres(pool) = self else { return Ok(()) };
        let mut listener = PgListener::connect_with(pool).await?;
        listener.listen(CHANNEL).await?;
        loop {
            listener.recv().await?.payload().split(' ').filter_map(Notice::parse).for_each(&mut hear);
        }
    }

    /// Where each of the matches stands now.
    pub(crate) async fn poll(&self, ids: &[MatchId]) -> Result<Vec<Notice>> {
        let (listed, ids) = self.listed(ids);
        sql(format!(
            "SELECT m.id, p.revision, m.finished_at IS NOT NULL AS \"over\" \
             FROM matches m JOIN progress p ON p.match_id = m.id WHERE m.id IN ({listed})"
        ))
        .bind(ids.as_str())
        .all(self.read())
        .await
    }
}

//! Standings as they were when a scoreboard froze.

use super::database::Sql;
use super::{Result, Seat, Store, TournamentId, WallTime, sql};

fn keyed(text: &'static str, id: TournamentId, freeze_at: WallTime, seat: Option<Seat>) -> Sql {
    sql(text).bind(id).bind(freeze_at).bind(seat.map_or("", Seat::word))
}

impl Store {
    /// As JSON.
    pub(crate) async fn frozen_standings(
        &self,
        id: TournamentId,
        freeze_at: WallTime,
        seat: Option<Seat>,
    ) -> Result<Option<String>> {
        let find = "SELECT standings FROM frozen_standings WHERE tournament_id = $1 AND freeze_at = $2 AND seat = $3";
        Ok(keyed(find, id, freeze_at, seat).optional(self.read()).await?.map(|(standings,)| standings))
    }

    /// The first to be kept stays.
    pub(crate) async fn keep_frozen_standings(
        &self,
        id: TournamentId,
        freeze_at: WallTime,
        seat: Option<Seat>,
        standings: &str,
    ) -> Result<()> {
        let insert = "INSERT INTO frozen_standings VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
        keyed(insert, id, freeze_at, seat).bind(standings).run(self.write()).await.map(drop)
    }
}

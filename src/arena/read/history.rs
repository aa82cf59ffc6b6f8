//! Reading matches, their steps and their optimal schedules.

use serde::Deserialize;
use utoipa::IntoParams;

use super::views::{MatchView, ScheduleView, ScheduledStep};
use super::{Reader, secrets};
use crate::arena::live::{LiveMatch, Slot};
use crate::arena::roles::restricted;
use crate::arena::{Error, Lane, Page, Result};
use crate::games::{Cost, Limits};
use crate::referee::{Spec, schedule};
use crate::store::{MatchFilter, MatchId, Player, PlayerId, Record, Status};

/// The longest history for which a schedule is computed; its requests are all in memory at once.
const MAX_SCHEDULE_BYTES: i64 = 64 << 20;

/// Which matches to list.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct MatchQuery {
    /// A player in either seat: their name, or their id if nobody has that as a name.
    pub player: Option<String>,
    pub status: Option<Status>,
    /// A game's kind.
    pub game: Option<String>,
    /// An algorithm's name.
    pub algorithm: Option<String>,
    /// A challenge's slug. Its matches in tournaments are listed too.
    pub challenge: Option<String>,
    /// A tournament's slug.
    pub tournament: Option<String>,
}

impl Reader {
    pub(crate) async fn show(&self, viewer: Option<&Player>, id: MatchId) -> Result<MatchView> {
        let record = self.live.record(id).await?;
        self.show_record(viewer, &self.live.slot(id), record).await
    }

    /// The match with its position, as of `record` or later.
    pub(crate) async fn show_record(
        &self,
        viewer: Option<&Player>,
        slot: &Slot,
        record: Record,
    ) -> Result<MatchView> {
        let (record, positions) = self
            .live
            .inspect(
                slot,
                viewer.map(|viewer| viewer.id),
                record,
                LiveMatch::state_work,
                LiveMatch::positions,
            )
            .await?;
        self.lens(viewer, &record).await?.record(&record, positions.unwrap_or_default())
    }

    /// Matches, newest first.
    pub(crate) async fn list(
        &self,
        viewer: Option<&Player>,
        query: MatchQuery,
        before: Option<i64>,
        limit: usize,
    ) -> Result<Page<MatchView>> {
        let MatchQuery { player, status, game, algorithm, challenge, tournament } = query;
        let (unfrozen_for, open_to) = (secrets::unfrozen_for(viewer, status), restricted(viewer));
        let mut filter =
            MatchFilter { status, game, algorithm, before, unfrozen_for, open_to, ..MatchFilter::default() };
        let nothing = || Ok(Page { items: Vec::new(), next: None });
        if let Some(name) = player {
            let named = self.store.player_named(&name).await?.map(|player| player.id);
            let Some(player) = named.or(name.parse().ok().map(PlayerId)) else { return nothing() };
            filter.player = Some(player);
        }
        if let Some(slug) = challenge {
            let Some(challenge) = self.store.challenge(&slug).await? else { return nothing() };
            filter.challenge = Some(challenge.id);
        }
        if let Some(slug) = tournament {
            let Some(tournament) = self.store.tournament(&slug).await? else { return nothing() };
            filter.tournament = Some(tournament.id);
        }
        let (records, more) = self.store.records(&filter, limit).await?;
        let mut items = Vec::with_capacity(records.len());
        for (record, lens) in records.iter().zip(self.lenses(viewer, &records).await?) {
            items.push(lens.record(record, (None, None))?);
        }
        Ok(Page { items, next: records.last().filter(|_| more).map(|record| record.header.id.to_string()) })
    }

    /// A page of the served steps after step `after`, as JSON.
    pub(crate) async fn steps(
        &self,
        viewer: Option<&Player>,
        id: MatchId,
        after: i64,
        limit: usize,
    ) -> Result<Vec<u8>> {
        let record = self.live.record(id).await?;
        let lens = self.lens(viewer, &record).await?;
        let served = lens.shown_steps(record.progress.served);
        let steps = self.store.steps(&record, after, served.min(after.saturating_add(limit as i64))).await?;
        let next = Some(after + steps.len()).filter(|&last| last < served).map(|last| last.to_string());
        let work = steps.size() as u64 * 4;
        let write = move || {
            let mut out = br#"{"items":"#.to_vec();
            lens.write_steps(&steps, &mut out);
            out.extend_from_slice(format!(r#","next":{}}}"#, serde_json::json!(next)).as_bytes());
            out
        };
        self.live.compute.run(Lane::Readers(record.header.created_by), work, write).await
    }

    /// A [`ScheduleView`] as JSON, which is written off the async threads because it can be long.
    pub(crate) async fn schedule(&self, viewer: Option<&Player>, id: MatchId) -> Result<String> {
        let record = self.live.record(id).await?;
        if !self.lens(viewer, &record).await?.shows_schedule() {
            return Err(Error::conflict(
                "schedule_unavailable",
                format!(
                    "match {id} shows its schedule once it is over, unless a tournament or a record hides its moves"
                ),
            ));
        } else if record.progress.bytes > MAX_SCHEDULE_BYTES {
            let detail = format!("schedules are served for histories of up to {MAX_SCHEDULE_BYTES} bytes");
            return Err(Error::invalid("limit_exceeded", detail));
        }
        let lane = Lane::Readers(record.header.created_by);
        // Taken before a long history is read, so that readers who wait hold no memory.
        let permit = match record.progress.bytes > 1 << 20 {
            true => Some(self.live.compute.reserve(lane).await?),
            false => None,
        };
        let mut requests = Vec::new();
        while (requests.len() as i64) < record.progress.served {
            let page = self.store.steps(&record, requests.len() as i64, record.progress.served).await?;
            requests.extend(page.iter().map(|step| String::from_utf8_lossy(step.request).into_owned()));
        }
        let limits = self.live.settings.limits();
        let plan = move || plan(&record.header.spec, &requests, &limits);
        match permit {
            Some(permit) => permit.run(plan).await?,
            None => self.live.compute.run(lane, u64::MAX, plan).await?,
        }
    }
}

fn plan(spec: &str, requests: &[String], limits: &Limits) -> Result<String> {
    let schedule = schedule(&Spec::from_json(&serde_json::from_str(spec)?)?, requests, limits)?;
    let (mut total, mut steps) = (Cost::ZERO, Vec::with_capacity(requests.len()));
    for (step, (action, cost)) in (1..).zip(schedule.moves) {
        total = total.plus(cost)?;
        steps.push(ScheduledStep { step, action, cost, total });
    }
    Ok(serde_json::to_string(&ScheduleView { start: schedule.start, steps })?)
}

//! What contests hide of a match from those who have no seat in it.

use std::collections::BTreeSet;

use super::Reader;
use super::views::Hidden;
use crate::arena::live::Slot;
use crate::arena::roles::{manages, restricted};
use crate::arena::{Error, Result};
use crate::store::{
    ChallengeId, Header, Leader, Player, PlayerId, Ranked, Record, Running, Scoring, Seat, Status, Track,
    WallTime, wall_clock,
};

/// What has to be looked up to tell what is hidden.
#[derive(Default)]
pub(super) struct Secrets {
    running: Vec<Running>,
    leaders: Vec<Leader>,
}

pub(super) fn holds(viewer: Option<&Player>, header: &Header, seat: Seat) -> bool {
    viewer.is_some_and(|viewer| header.holder(seat) == Some(viewer.id))
}

/// Whose match it is, if it is practice or on a challenge, and the viewer has no seat in it.
pub(super) fn rival(viewer: Option<&Player>, header: &Header) -> Option<PlayerId> {
    let seated = holds(viewer, header, Seat::Adversary) || holds(viewer, header, Seat::Algorithm);
    header.created_by.filter(|_| (header.ranked.challenge_id.is_some() || header.ranked.practice) && !seated)
}

/// The open challenge whose leaderboard a match is on, unless the viewer sees all its matches.
fn open_board(viewer: Option<&Player>, header: &Header) -> Option<ChallengeId> {
    let ranked = &header.ranked;
    let on_board = ranked.track == Some(Track::Open) && ranked.counts() && ranked.tournament_id.is_none();
    ranked.challenge_id.filter(|_| on_board && !manages(viewer, ranked.challenge_owner))
}

impl Reader {
    /// For a match of `rival`'s. With a `slot`, all who follow the match share a query.
    pub(super) async fn hidden_from(
        &self,
        viewer: Option<&Player>,
        slot: Option<&Slot>,
        record: &Record,
        rival: PlayerId,
    ) -> Result<Option<Hidden>> {
        let header = &record.header;
        if !self.may_know_of(viewer, &header.ranked).await? {
            return Err(Error::not_found(format_args!("match {}", header.id)));
        }
        let running = match slot {
            Some(slot) => self.live.running_for_followers(slot, rival).await?,
            None => self.store.running_for(&[rival], wall_clock()).await?,
        };
        let leaders = self.leaders(viewer, std::slice::from_ref(record)).await?;
        Ok(Secrets { running, leaders }.hidden(viewer, record))
    }

    async fn may_know_of(&self, viewer: Option<&Player>, ranked: &Ranked) -> Result<bool> {
        Ok(match (ranked.tournament_id.zip(ranked.private_to), viewer) {
            (None, _) => !ranked.practice || manages(viewer, None),
            (Some((_, organiser)), _) if manages(viewer, Some(organiser)) => true,
            (Some((id, _)), Some(viewer)) => self.store.read().entrant(id, viewer.id).await?.is_some(),
            (Some(_), None) => false,
        })
    }

    pub(super) async fn secrets_of_list(
        &self,
        viewer: Option<&Player>,
        records: &[Record],
    ) -> Result<Secrets> {
        let rivals = Vec::from_iter(records.iter().filter_map(|record| rival(viewer, &record.header)));
        if rivals.is_empty() {
            return Ok(Secrets::default());
        }
        let running = self.store.running_for(&rivals, wall_clock()).await?;
        Ok(Secrets { running, leaders: self.leaders(viewer, records).await? })
    }

    async fn leaders(&self, viewer: Option<&Player>, records: &[Record]) -> Result<Vec<Leader>> {
        let over = records.iter().filter(|record| record.header.is_over());
        let boards: BTreeSet<_> = over.filter_map(|record| open_board(viewer, &record.header)).collect();
        let mut leaders = Vec::new();
        for challenge in boards {
            leaders.extend(self.store.leader(challenge).await?);
        }
        Ok(leaders)
    }
}

impl Secrets {
    pub(super) fn hidden(&self, viewer: Option<&Player>, record: &Record) -> Option<Hidden> {
        let player = rival(viewer, &record.header)?;
        let unbeaten =
            open_board(viewer, &record.header).is_some_and(|id| !self.is_beaten(record, id, player));
        self.hidden_by_tournaments(viewer, &record.header, player).max(unbeaten.then_some(Hidden::Moves))
    }

    /// The holder's other matches stay hidden too, since they are most often the record with a small change.
    fn is_beaten(&self, record: &Record, challenge: ChallengeId, player: PlayerId) -> bool {
        let leader = self.leaders.iter().find(|leader| leader.challenge_id == challenge);
        // One lucky match of a series may well pass the best series.
        let in_series = record.header.ranked.scoring == Some(Scoring::Series);
        let beats = |leader: &Leader| {
            leader.player_id != player && (in_series || record.score() < Some(leader.score))
        };
        record.header.is_over() && leader.is_some_and(beats)
    }

    /// An entrant's leaderboard matches on a tournament's challenge could be copied too, so they are hidden as well.
    fn hidden_by_tournaments(
        &self,
        viewer: Option<&Player>,
        header: &Header,
        player: PlayerId,
    ) -> Option<Hidden> {
        let entry = (player, header.ranked.challenge_id?);
        let mut entered =
            self.running.iter().filter(|running| (running.player_id, running.challenge_id) == entry);
        let foreign = |running: &Running| !manages(viewer, Some(running.created_by));
        let Some(own) = entered.clone().find(|running| header.ranked.tournament_id == Some(running.id))
        else {
            return entered.any(foreign).then_some(Hidden::Moves);
        };
        match frozen_since(viewer, own.created_by, own.freeze_at) {
            Some(since) if header.finished_at.is_none_or(|at| at >= since) => Some(Hidden::Result),
            _ => foreign(own).then_some(Hidden::Moves),
        }
    }
}

/// When the scoreboard of a running tournament froze, if it has for this viewer.
pub(in crate::arena) fn frozen_since(
    viewer: Option<&Player>,
    organiser: PlayerId,
    freeze_at: Option<WallTime>,
) -> Option<WallTime> {
    freeze_at.filter(|&at| at <= wall_clock() && !manages(viewer, Some(organiser)))
}

/// A list by final status would tell how frozen matches ended, so it leaves them out.
pub(super) fn unfrozen_for(viewer: Option<&Player>, status: Option<Status>) -> Option<Option<PlayerId>> {
    restricted(viewer).filter(|_| status > Some(Status::Live))
}

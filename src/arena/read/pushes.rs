//! What players and followers are sent as a match goes on.

use super::views::MatchView;
use super::{Lens, Reader};
use crate::arena::live::{Follower, LiveMatch, Played};
use crate::arena::{Lane, Result};
use crate::referee::write_json;
use crate::store::Player;

/// The operations that writing one step takes.
const STEP_WORK: u64 = 200;

impl Reader {
    /// The match with its position. The follower goes on from there.
    pub(crate) async fn greeting(
        &self,
        viewer: Option<&Player>,
        follower: &mut Follower,
    ) -> Result<MatchView> {
        let (id, record) = (viewer.map(|viewer| viewer.id), follower.record.clone());
        let (record, positions) = self
            .live
            .inspect(&follower.slot, id, record, LiveMatch::state_work, LiveMatch::positions)
            .await?;
        let view = self.lens(viewer, &record).await?.record(&record, positions.unwrap_or_default());
        follower.skip_to(record);
        view
    }

    /// The JSON object with the `steps` and the `clock` of `played`. `opening` goes before those fields.
    pub(crate) async fn steps_json(
        &self,
        lens: Lens,
        played: Played,
        opening: &'static str,
    ) -> Result<Vec<u8>> {
        let (lane, count) = (Lane::Readers(played.record.header.created_by), played.steps.len() as usize);
        let work = STEP_WORK * count as u64 + played.steps.size() as u64 / 4;
        let write = move || {
            let mut out = Vec::with_capacity(64 + 160 * count);
            out.extend_from_slice(opening.as_bytes());
            out.extend_from_slice(br#""steps":"#);
            lens.write_steps(&played.steps, &mut out);
            if let Some(clock) = lens.clock(&played.record) {
                out.extend_from_slice(br#","clock":"#);
                write_json(&mut out, &clock);
            }
            out.push(b'}');
            out
        };
        self.live.compute.run(lane, work, write).await
    }
}

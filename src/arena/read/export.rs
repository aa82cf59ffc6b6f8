//! A whole match as one document, streamed page by page.

use std::sync::Arc;

use futures_util::{Stream, StreamExt, stream};
use serde::Deserialize;
use utoipa::ToSchema;

use super::step_view::JsonText;
use super::{Lens, Reader};
use crate::arena::live::LiveMatch;
use crate::arena::{Error, Lane, Result};
use crate::games::Cost;
use crate::referee::EXPORT_VERSION;
use crate::store::{Chunk, Cursor, Entry, MatchId, Player, Record, StepList};

const PAGE_STEPS: i64 = 10_000;
const CSV_HEADER: &str = "step,request,action,cost,online,offline,ratio,serve,adversary,distribution\n";

/// The form of an export. Only JSON can be verified.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ExportFormat {
    #[default]
    Json,
    Csv,
}

impl Reader {
    /// The pieces of a match's export, as of now.
    pub(crate) async fn export(
        self: Arc<Self>,
        viewer: Option<Player>,
        id: MatchId,
        format: ExportFormat,
    ) -> Result<impl Stream<Item = Result<Vec<u8>>> + use<>> {
        let (slot, record) = (self.live.slot(id), self.live.record(id).await?);
        let player = viewer.as_ref().map(|viewer| viewer.id);
        let (record, positions) =
            self.live.inspect(&slot, player, record, LiveMatch::state_work, LiveMatch::positions).await?;
        let lens = self.lens(viewer.as_ref(), &record).await?;
        let view = lens.record(&record, positions.unwrap_or_default())?;
        let (json, served, lane) =
            (format == ExportFormat::Json, view.served, Lane::Readers(record.header.created_by));
        let has_pending = json && lens.shows_pending() && view.step > served;
        let first_pending =
            if has_pending { Some(self.store.find_move(id, served + 1).await?) } else { None };
        let [head, middle, tail] = if json {
            let head = format!(
                r#"{{"version":{EXPORT_VERSION},"match":{},"steps":["#,
                serde_json::to_string(&view)?
            );
            [head, "\n],\"pending\":[".to_owned(), "]}\n".to_owned()]
        } else {
            [CSV_HEADER.to_owned(), String::new(), String::new()]
        }
        .map(|text| stream::iter([Ok(text.into_bytes())]));

        let steps = stream::try_unfold(
            (self.clone(), record.clone(), 0),
            move |(reader, record, after)| async move {
                let steps = reader.store.steps(&record, after, served.min(after + PAGE_STEPS)).await?;
                if steps.is_empty() {
                    return Ok(None);
                }
                let (last, work) = (after + steps.len(), 20 * steps.size() as u64);
                let write = move || if json { Ok(json_rows(lens, &steps)) } else { csv_rows(lens, &steps) };
                Ok(Some((reader.live.compute.run(lane, work, write).await??, (reader, record, last))))
            },
        );
        let pending = stream::try_unfold((self, record, first_pending), async |(reader, record, cursor)| {
            let Some(mut cursor) = cursor else { return Ok(None) };
            let page = reader.pending_moves(&record, &mut cursor).await?;
            Ok(page.map(|page| (page, (reader, record, Some(cursor)))))
        });
        Ok(head.chain(steps).chain(middle).chain(pending).chain(tail))
    }

    /// The next page of the moves that were taken but never served, as items of a JSON list.
    async fn pending_moves(&self, record: &Record, cursor: &mut Cursor) -> Result<Option<Vec<u8>>> {
        let (page, first) = (self.store.chunks(record, cursor, i64::MAX).await?, record.progress.served + 1);
        let mut text = Vec::new();
        for entry in page.iter().flat_map(Chunk::entries) {
            if let Entry::Move { step, input } = entry
                && step >= first
            {
                text.extend((step > first).then_some(b','));
                text.extend_from_slice(input);
            }
        }
        Ok((!page.is_empty()).then_some(text))
    }
}

fn json_rows(lens: Lens, steps: &StepList) -> Vec<u8> {
    let mut text = Vec::new();
    for step in lens.steps(steps) {
        text.extend(if step.step > 1 { ",\n" } else { "\n" }.as_bytes());
        step.write(&mut text);
    }
    text
}

/// Every cell is a number, or JSON that the referee wrote, so none can be a formula.
fn csv_rows(lens: Lens, steps: &StepList) -> Result<Vec<u8>> {
    let json = |text: Option<JsonText<'_>>| {
        text.map(|text| String::from_utf8_lossy(text.0).into_owned()).unwrap_or_default()
    };
    let cost = |value: Option<Cost>| value.map(|cost| cost.to_string()).unwrap_or_default();
    let mut writer = csv::Writer::from_writer(Vec::new());
    for step in lens.steps(steps) {
        let row = [
            step.step.to_string(),
            json(step.request),
            json(step.action),
            cost(step.cost),
            cost(step.online),
            cost(step.offline),
            step.ratio.flatten().map(|ratio| ratio.to_string()).unwrap_or_default(),
            json(step.serve),
            cost(step.adversary),
            json(step.distribution),
        ];
        writer.write_record(row).map_err(Error::internal)?;
    }
    writer.into_inner().map_err(Error::internal)
}

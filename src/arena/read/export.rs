//! A whole match as one document, streamed page by page.

use std::sync::Arc;

use futures_util::{Stream, StreamExt, stream};
use serde::Deserialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::Reader;
use super::views::StepView;
use crate::arena::{Error, Lane, Result};

use crate::games::Cost;
use crate::referee::EXPORT_VERSION;
use crate::store::{MatchId, Player};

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
        let record = self.live.record(id).await?;
        let view = self.show_record(viewer.as_ref(), &self.live.slot(id), record.clone()).await?;
        // The lens of the earlier record shows no more than that of the view.
        let lens = self.lens(viewer.as_ref(), &record).await?;
        let (json, served, lane) = (
            format == ExportFormat::Json,
            lens.shown_steps(view.served),
            Lane::Readers(record.header.created_by),
        );
        let pending_end = if json && lens.shows_pending() { view.step } else { served };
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

        let steps = stream::try_unfold((self.clone(), 0), move |(reader, after)| async move {
            let answers = reader.store.answers(id, after, served).await?;
            let Some(last) = answers.last().map(|answer| answer.step) else { return Ok(None) };
            let work = 1000 * answers.len() as u64;
            let write = move || {
                if json { json_rows(&lens.steps(&answers)?) } else { csv_rows(&lens.steps(&answers)?) }
            };
            Ok(Some((reader.live.compute.run(lane, work, write).await??, (reader, last))))
        });
        let pending = stream::try_unfold((self, served), move |(reader, after)| async move {
            let moves = reader.store.moves(id, after, pending_end).await?;
            let Some(last) = moves.last().map(|taken| taken.step) else { return Ok(None) };
            let inputs =
                moves.iter().flat_map(|taken| [if taken.step > served + 1 { "," } else { "" }, &taken.input]);
            Ok(Some((inputs.collect::<String>().into_bytes(), (reader, last))))
        });
        Ok(head.chain(steps).chain(middle).chain(pending).chain(tail))
    }
}

fn json_rows(steps: &[StepView]) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    for step in steps {
        text.extend(if step.step > 1 { ",\n" } else { "\n" }.as_bytes());
        serde_json::to_writer(&mut text, step)?;
    }
    Ok(text)
}

/// Every cell is a number, or JSON that the referee wrote, so none can be a formula.
fn csv_rows(steps: &[StepView]) -> Result<Vec<u8>> {
    let json = |value: &Option<Box<RawValue>>| value.as_ref().map(ToString::to_string).unwrap_or_default();
    let cost = |value: Option<Cost>| value.map(|cost| cost.to_string()).unwrap_or_default();
    let mut writer = csv::Writer::from_writer(Vec::new());
    for step in steps {
        let row = [
            step.step.to_string(),
            json(&step.request),
            json(&step.action),
            cost(step.cost),
            cost(step.online),
            cost(step.offline),
            step.ratio.flatten().map(|ratio| ratio.to_string()).unwrap_or_default(),
            json(&step.serve),
            cost(step.adversary),
            json(&step.distribution),
        ];
        writer.write_record(row).map_err(Error::internal)?;
    }
    writer.into_inner().map_err(Error::internal)
}

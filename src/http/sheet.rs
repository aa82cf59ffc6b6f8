//! Lists as CSV that a spreadsheet opens safely.

use axum::Json;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::IntoParams;

use super::Server;
use crate::arena::read::ExportFormat;
use crate::arena::{Error, Lane, Result};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Form {
    /// `csv` gives the items as a file for a spreadsheet.
    #[param(inline)]
    format: Option<ExportFormat>,
}

impl Form {
    pub(super) fn is_csv(&self) -> bool {
        self.format == Some(ExportFormat::Csv)
    }
}

/// The name of a CSV file, and the fields that head it even when it has no rows.
pub(super) struct Sheet(pub &'static str, pub &'static [&'static str]);

impl Server {
    /// Answers with `page`, or with its `items` as CSV.
    pub(super) async fn list_as<P, T>(
        &self,
        form: &Form,
        sheet: Sheet,
        page: P,
        items: fn(P) -> Vec<T>,
    ) -> Result<Response>
    where
        P: Serialize,
        T: Serialize + Send + 'static,
    {
        if !form.is_csv() {
            return Ok(Json(page).into_response());
        }
        let (Sheet(name, usual), items) = (sheet, items(page));
        let text = self
            .arena
            .compute
            .run(Lane::Readers(None), 5000 * items.len() as u64, move || csv(usual, &items));
        let headers = [
            (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
            (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}.csv\"")),
        ];
        Ok((headers, text.await??).into_response())
    }
}

/// An item's cells. Each of its `parts` gives columns of its own, such as `adversary.points`.
fn cells(item: &impl Serialize) -> Result<Map<String, Value>> {
    let mut cells: Map<String, Value> = serde_json::from_value(serde_json::to_value(item)?)?;
    if let Some(Value::Array(parts)) = cells.shift_remove("parts") {
        for (part, field) in parts.iter().flat_map(|part| ["points", "score"].map(|field| (part, field))) {
            cells.insert(
                format!("{}.{field}", part["name"].as_str().unwrap_or_default()),
                part[field].clone(),
            );
        }
    }
    Ok(cells)
}

pub(crate) fn csv(usual: &[&str], items: &[impl Serialize]) -> Result<Vec<u8>> {
    let mut columns: Vec<String> = usual.iter().map(|&column| column.into()).collect();
    for item in items {
        let new: Vec<String> =
            cells(item)?.into_iter().map(|(key, _)| key).filter(|key| !columns.contains(key)).collect();
        columns.extend(new);
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&columns).map_err(Error::internal)?;
    for item in items {
        let cells = cells(item)?;
        writer.write_record(columns.iter().map(|column| text(cells.get(column)))).map_err(Error::internal)?;
    }
    let text = writer.into_inner().map_err(Error::internal)?;
    // Excel takes a file for UTF-8 only by its byte-order mark.
    Ok(if text.is_ascii() { text } else { ["\u{feff}".as_bytes(), &text].concat() })
}

/// A spreadsheet would run a cell that starts like a formula, and may start a cell at any semicolon.
fn text(cell: Option<&Value>) -> String {
    let defused = |piece: &str| {
        let formula =
            piece.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if formula { format!("'{piece}") } else { piece.to_owned() }
    };
    match cell {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(text)) => text.split_inclusive([';', ',']).map(defused).collect(),
        Some(other) => other.to_string(),
    }
}

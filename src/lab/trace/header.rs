//! Finds a table's header, and decides whether to trust it.

use anyhow::{anyhow, bail, ensure};

use super::columns::{Columns, first_name};
use super::headings::{self, MOST_ABOVE, is_comment};
use super::ids::is_code;
use super::options::ReadOptions;
use crate::text::{Row, RowReader, usual_width};

/// How many rows stand above a table's requests, and the header among them if a flag names a column.
pub(super) fn top_of_table(
    rows: &RowReader<'_>,
    options: &ReadOptions,
    is_spaced: bool,
) -> anyhow::Result<(usize, Row)> {
    let (ahead, none) = (rows.ahead(), Row::default());
    let Some(name) = first_name(options, ahead)? else {
        if let Some(told) = options.skip_rows {
            return Ok((told, none));
        }
        let ids = Columns { names: &none, rows: ahead, id: None, hexadecimal: &[] }.ids(options);
        let ids = ids.map_err(|why| match options.column {
            Some(_) => why,
            None => anyhow!("{why}{}", other_readings(rows)),
        })?;
        return Ok((headings::rows_above_ids(ahead, ids.last().map_or(0, |id| id.index))?, none));
    };
    let at = rows.find_header(name)?;
    let (header, above) = (&ahead[at], options.skip_rows.unwrap_or(0).max(at + 1));
    let titles =
        ahead.iter().take(at).filter(|row| !is_comment(row) && row.filled() >= header.filled()).count();
    ensure!(
        titles <= MOST_ABOVE || options.skip_rows.is_some(),
        "{name} first stands on line {}, too far down for a header; give the column by its number",
        header.line
    );
    if let Some(row) = misfit(header, ahead.iter().skip(above), is_spaced) {
        bail!(
            "line {} has {} cells, but the header has {}; give the column by its number: {}",
            row.line,
            row.width(),
            header.filled(),
            row.numbered()
        );
    }
    Ok((above, header.clone()))
}

/// A usual row, if the `header` does not have one name for each of the cells in `rows`.
pub(super) fn misfit<'a>(
    header: &Row,
    rows: impl Iterator<Item = &'a Row>,
    is_spaced: bool,
) -> Option<&'a Row> {
    let rows = Vec::from_iter(rows.filter(|row| !is_comment(row)));
    let width = usual_width(rows.iter().copied());
    let usual = *rows.iter().find(|row| row.width() == width)?;
    // Optional fields at the end make some rows shorter than the header, but not all of them.
    let whole = rows.iter().filter(|row| row.width() >= header.filled()).count();
    let is_too_wide = if is_spaced { 10 * whole < rows.len() } else { whole == 0 };
    (usual.filled() > header.width() || is_too_wide).then_some(usual)
}

/// The further ways to read lines of several fields, to follow the advice to pick a column.
fn other_readings(rows: &RowReader<'_>) -> String {
    let ahead = rows.ahead();
    let is_letter = |cell: &str| cell.chars().count() == 1;
    let is_uniform = |row: &Row| row.filled() > 1 && (row.cells().all(is_code) || row.cells().all(is_letter));
    let titles = ahead.iter().take_while(|row| !is_uniform(row)).count();
    let is_list =
        titles < ahead.len() && ahead.iter().skip(titles).all(|row| row.filled() == 1 || is_uniform(row));
    let list = match titles {
        _ if !is_list => String::new(),
        0 => ", or --trace-format list if every field is a request".into(),
        _ => format!(", or --skip-rows {titles} --trace-format list if every field is a request"),
    };
    format!(", or pass --trace-format text if a whole line is one id{list}")
}

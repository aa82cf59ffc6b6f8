//! Tables with a column of ids.

use anyhow::{Context, bail, ensure};

use super::chunks::Sink;
use super::ids::is_number;
use super::notes::{self, Notes};
use super::{Trace, headings};
use crate::text::{Input, Row, Table, Text};

pub(super) fn read(input: Input, trace: &Trace, sink: &mut Sink) -> anyhow::Result<()> {
    let mut text = Text::new(input);
    // Logs often part their fields with spaces, but in a CSV file a space belongs to its cell.
    let spaced = !trace.name().to_lowercase().contains(".csv") && Table::is_spaced(text.sample());
    let mut table = Table::new(text, spaced.then_some(b' '))?;
    let (mut header, mut row) = (Row::default(), Row::default());
    let Some((column, mut skip)) = find_ids(&mut table, trace, &mut header)? else { return Ok(()) };
    // A single column is a list, with the notes that lists have.
    let mut notes = None;
    if headings::usual_width(table.ahead().iter()) == 1 {
        let lines = Vec::from_iter(table.ahead().iter().map(|row| (row.line, row.cell(0))));
        if skip == 0 && trace.skip_rows.is_none() && header.width() == 0 {
            skip = notes::rows_above(&lines)?;
        }
        notes = Some(Notes::new(&lines, skip, trace.skip_rows));
    }
    for _ in 0..skip {
        if !table.next_row(&mut header)? {
            return Ok(());
        }
    }
    let width = headings::usual_width(table.ahead().iter());
    // Some programs leave out empty cells at the end of a row.
    let least = table.ahead().iter().filter(|row| row.width() == width).map(Row::filled).min().unwrap_or(0);
    let numeric = headings::numeric_above_footer(table.ahead());
    // Where many rows begin with `#`, it belongs to their first cell.
    let comments = trace.skip_rows != Some(0)
        && 2 * table.ahead().iter().filter(|row| headings::is_comment(row)).count() < table.ahead().len();
    // A row of numbers that was skipped may come again as a request.
    let repeats = notes.is_none() && (header.cell(0).is_empty() || !header.cells().all(is_number))
        || trace.column.is_some() && !is_number(header.cell(column));
    let mut first = trace.skip_rows.is_none();
    while table.next_row(&mut row)? {
        // Files that were joined end to end repeat their header.
        if repeats && row.cell(column) == header.cell(column) && row.cells().eq(header.cells()) {
            continue;
        }
        let (line, cells) = (row.line, row.width());
        if comments && headings::is_comment(&row) {
            let spaced = row.cell(0) == "#" || row.cell(0).starts_with("# ");
            if numeric.first() == Some(&0) && column > 0 || spaced && (cells != width || width == 1) {
                continue;
            }
            ensure!(
                !spaced,
                "line {line} ({}) looks like a comment, not a request; remove it",
                row.summary()
            );
        }
        if let Some(notes) = &mut notes
            && !notes.is_id(row.cell(0), line)?
        {
            continue;
        }
        ensure!(
            cells >= least,
            "line {line} has {cells} of the {width} cells of other rows; is it truncated?"
        );
        ensure!(
            width == 0 || cells <= width || row.filled() <= width,
            "line {line} has {cells} cells, but other rows have {width}; quote a cell that holds the separator"
        );
        if let Some(kind) = headings::stray(&row, &numeric, column, std::mem::take(&mut first)) {
            bail!("line {line} ({}) looks like {kind}, not a request; remove it", row.summary());
        }
        ensure!(!row.cell(column).is_empty(), "line {line} has no id in column {}", column + 1);
        sink.id(row.cell(column), line)?;
    }
    Ok(())
}

/// The column of the ids and the number of rows still above them; `None` for an empty table.
///
/// A header that is found by a name goes into `header`.
fn find_ids(
    table: &mut Table<'_>,
    trace: &Trace,
    header: &mut Row,
) -> anyhow::Result<Option<(usize, usize)>> {
    let width = headings::usual_width(table.ahead().iter());
    let Some(first) = table.ahead().iter().find(|row| row.width() == width) else { return Ok(None) };
    let (line, cells) = (first.line, first.summary());
    let column = match trace.column.as_deref().map(|name| (name, name.trim().parse::<usize>())) {
        None if table.ahead().iter().all(|row| row.width() != width || row.filled() == 1) => 0,
        None => bail!("line {line} has {width} columns ({cells}); pick the ids with --column NAME_OR_NUMBER"),
        Some((_, Ok(number))) if (1..=width).contains(&number) => number - 1,
        Some((_, Ok(number))) => {
            bail!("there is no column {number}: they count from 1, and line {line} has {width} ({cells})")
        }
        Some((name, Err(_))) => {
            let before = table.ahead().len();
            *header = table.header(&[name])?;
            let above = before - table.ahead().len();
            let named = header.width();
            if let Some(row) = table.ahead().front().filter(|row| row.filled() > named) {
                let (line, cells) = (row.line, row.filled());
                bail!("line {line} has {cells} cells, but the header has {named}; give --column a number");
            }
            let column = header.column(&[name])?.context("the header lacks the column")?;
            return Ok(Some((column, trace.skip_rows.unwrap_or(0).saturating_sub(above))));
        }
    };
    let skip = trace.skip_rows.map_or_else(|| headings::rows_above_ids(table.ahead(), column), Ok)?;
    Ok(Some((column, skip)))
}

//! Works out from the first rows where the requests begin and which fields they are, and reads them.

use super::chunks::Sink;
use super::columns::Columns;
use super::filter::Column;
use super::header::{misfit, top_of_table};
use super::headings::is_comment;
use super::layouts::{Fields, Shape};
use super::notes::{self, Notes};
use super::options::ReadOptions;
use super::reading::Reading;
use super::screen::Screen;
use super::select::Selection;
use crate::text::{Row, RowReader};

struct Plan {
    selection: Selection,
    /// For a table.
    screen: Option<Screen>,
    /// For a single column.
    notes: Option<Notes>,
}

/// Sends the requests among `fields` to `sink`.
pub(super) fn send(
    fields: Fields,
    options: &ReadOptions,
    sink: &mut Sink,
    reading: &Reading,
) -> anyhow::Result<()> {
    let Fields { layout, mut rows, shape } = fields;
    reading.describe(layout);
    let mut row = Row::default();
    if rows.ahead().is_empty() {
        // There may be damage to report.
        return rows.next_row(&mut row).map(drop);
    }
    let Plan { mut selection, mut screen, mut notes } =
        plan(&mut rows, &shape, options, reading).map_err(|why| rows.damage_or(why))?;
    while rows.next_row(&mut row)? {
        let mut skipped = None;
        if let Some(screen) = &mut screen {
            skipped = screen.skips(&row)?;
        }
        if let (Some(notes), None) = (&mut notes, skipped) {
            skipped = notes.skips(row.cell(0), row.line)?;
        }
        if skipped.is_none() && !selection.passes(&row)? {
            skipped = Some("--where");
        }
        if let Some(kind) = skipped {
            reading.skip(kind, row.line);
            continue;
        }
        if let Some(screen) = &mut screen {
            screen.check(&row, reading)?;
        }
        selection.send(&row, sink, reading)?;
    }
    screen.map_or(Ok(()), Screen::finish)?;
    selection.finish(sink, reading)
}

fn plan(
    rows: &mut RowReader<'_>,
    shape: &Shape,
    options: &ReadOptions,
    reading: &Reading,
) -> anyhow::Result<Plan> {
    let (mut above, mut header) = (0, Row::default());
    match *shape {
        Shape::Table { is_spaced } => (above, header) = top_of_table(rows, options, is_spaced)?,
        Shape::Lines => above = options.skip_rows.unwrap_or(0),
        Shape::Items | Shape::Named { .. } => {}
    }
    let is_single = rows.ahead().iter().skip(above).all(|row| row.filled() == 1 || is_comment(row));
    let mut notes = None;
    if is_single && matches!(shape, Shape::Table { .. } | Shape::Lines) {
        let lines = Vec::from_iter(rows.ahead().iter().map(|row| (row.line, row.cell(0))));
        if above == 0 && options.skip_rows.is_none() {
            above = notes::rows_above(&lines)?;
        }
        notes = Some(Notes::new(&lines, above, options.skip_rows));
    }
    let mut last = Row::default();
    for left in (0..above).rev() {
        if !rows.next_row(&mut last)? {
            break;
        }
        let is_header = if header.width() > 0 { last.line == header.line } else { left == 0 };
        let kind = if is_header { "header" } else { "title" };
        reading.skip(if options.skip_rows.is_some() { "--skip-rows" } else { kind }, last.line);
    }
    let header = if header.width() > 0 { header } else { last };
    let none = Row::default();
    let columns = match shape {
        Shape::Named { names, id, hexadecimal } => {
            Columns { names, rows: rows.ahead(), id: *id, hexadecimal }
        }
        _ => {
            let is_spaced = matches!(shape, Shape::Table { is_spaced: true });
            let names =
                if misfit(&header, rows.ahead().iter(), is_spaced).is_none() { &header } else { &none };
            Columns { names, rows: rows.ahead(), id: None, hexadecimal: &[] }
        }
    };
    let mut selection = columns.selection(options)?;
    selection.expects_one_word = notes.is_some() && options.column.is_none() && options.format.is_none();
    describe(&selection, !matches!(shape, Shape::Items | Shape::Lines), options, reading);
    let screen = match *shape {
        Shape::Table { is_spaced } => {
            // The notes judge the repeats of a single column's header, which could be ids.
            let header = if notes.is_some() && options.column.is_none() { &none } else { &header };
            Some(Screen::new(rows.ahead(), header, selection.last.index, is_spaced, options.skip_rows))
        }
        _ => None,
    };
    Ok(Plan { selection, screen, notes })
}

fn describe(selection: &Selection, has_columns: bool, options: &ReadOptions, reading: &Reading) {
    let name = |Column { index, label }: &Column| match (index + 1).to_string() {
        number if number == *label => number,
        number => format!("{number} ({label})"),
    };
    if has_columns {
        let names = Vec::from_iter(selection.first.iter().chain([&selection.last]).map(name));
        reading.describe(format!("column{} {}", if names.len() > 1 { "s" } else { "" }, names.join(" and ")));
    }
    if let Some(addresses) = &selection.addresses {
        let base = if addresses.base == 16 { "hexadecimal " } else { "" };
        let pages = addresses.geometry.description().map_or(String::new(), |pages| format!(" {pages}"));
        reading.describe(format!("{base}addresses{pages}"));
    }
    if let Some(column) = &options.length_column {
        let unit = if options.page_size.is_some() { "bytes" } else { "pages" };
        reading.describe(format!("lengths in {unit} from column {column}"));
    }
}

//! Measures a workbook before the library unpacks it into memory.

use std::io::{Cursor, Read};

use anyhow::{Context, ensure};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

/// For the file, for its parts unpacked, and for the text of its cells.
pub(super) const MAX_BYTES: usize = 64 << 20;
/// Rows times columns. A class of 5,000 with 400 columns of grades fits.
pub(super) const MAX_CELLS: usize = 2_000_000;
const DAMAGED: &str = "the workbook or zip archive is truncated or damaged; save it as CSV";

pub(super) enum Archive {
    Xlsx,
    Ods,
}

pub(super) fn check_size(bytes: usize, cells: usize) -> anyhow::Result<()> {
    ensure!(bytes <= MAX_BYTES, "the workbook holds more than {} MiB; save it as CSV", MAX_BYTES >> 20);
    ensure!(cells <= MAX_CELLS, "the workbook spans more than {MAX_CELLS} cells; save it as CSV");
    Ok(())
}

/// The kind of workbook that a zip archive is, if it is one. Its parts are unpacked to be measured,
/// since the sizes that it states may be false.
pub(super) fn check_archive(bytes: &[u8]) -> anyhow::Result<Option<Archive>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).context(DAMAGED)?;
    let has = |name: &str| archive.index_for_name(name).is_some();
    let kind = match () {
        () if has("xl/workbook.xml") => Archive::Xlsx,
        () if has("content.xml") && has("mimetype") => Archive::Ods,
        () => return Ok(None),
    };
    let (mut total, mut part) = (0, Vec::new());
    for index in 0..archive.len() {
        part.clear();
        let room = (MAX_BYTES - total) as u64 + 1;
        total +=
            archive.by_index(index).context(DAMAGED)?.take(room).read_to_end(&mut part).context(DAMAGED)?;
        check_size(total, 0)?;
        if matches!(kind, Archive::Ods) && archive.index_for_name("content.xml") == Some(index) {
            check_repeats(&part)?;
        }
    }
    Ok(Some(kind))
}

/// An .ods file can say in a few bytes that a cell repeats a billion times. Repeats of empty cells
/// at the end of a row or a sheet are usual, and cost nothing.
fn check_repeats(content: &[u8]) -> anyhow::Result<()> {
    let repeats = |tag: &BytesStart<'_>, name: &str| -> anyhow::Result<usize> {
        let given = tag.try_get_attribute(name).context(DAMAGED)?;
        Ok(given.map_or(Ok(1), |given| given.value.parse::<u32>()).context(DAMAGED)?.max(1) as usize)
    };
    let mut xml = quick_xml::Reader::from_reader(content);
    // The cells of earlier sheets, and the extent of the filled cells in this one.
    let (mut earlier, mut height, mut width) = (0, 0, 0);
    let (mut row, mut column, mut row_repeats, mut copies, mut bytes) = (0, 0, 1, 0usize, 0usize);
    loop {
        let (before, event) = (xml.buffer_position(), xml.read_event().context(DAMAGED)?);
        let mut length = (xml.buffer_position() - before) as usize;
        match &event {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => match tag.name().0 {
                "table:table" => (earlier, height, width, row) = (earlier + height * width, 0, 0, 0),
                "table:table-row" => {
                    row_repeats = repeats(tag, "table:number-rows-repeated")?;
                    (row, column, copies) = (row + row_repeats, 0, 0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let column_repeats = repeats(tag, "table:number-columns-repeated")?;
                    column += column_repeats;
                    let is_value = |name: &str| name.contains("value") || name == "table:formula";
                    let is_filled =
                        tag.attributes().any(|found| found.ok().is_none_or(|a| is_value(a.key.0)));
                    copies = if is_filled { row_repeats.saturating_mul(column_repeats) } else { 0 };
                    if is_filled {
                        (height, width) = (row, width.max(column));
                    }
                }
                "text:s" => length += repeats(tag, "text:c")?,
                _ => {}
            },
            _ => {}
        }
        bytes = bytes.saturating_add(length.saturating_mul(copies));
        check_size(bytes, height.saturating_mul(width).saturating_add(earlier))?;
    }
}

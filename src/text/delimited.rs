//! CSV as spreadsheets save it, with any usual separator.

use std::io::Read;

use anyhow::{Context, bail, ensure};
use csv::ReaderBuilder;

use super::decode::Text;
use super::row::Row;
use super::row_reader::{RowReader, SAMPLE_ROWS};

/// An unclosed quote would otherwise take the rest of the file into one cell.
const MAX_ROW_BYTES: u64 = 16 << 20;
/// Ends the text with a row of its own, unless a quote is still open. Text has no zero bytes.
const END: &str = "\n\0\n";

pub(crate) fn delimited_rows(mut text: Text<'_>, separator: u8) -> RowReader<'_> {
    let is_declared = declared_separator(text.sample()).is_some();
    let mut reader = builder(separator).from_reader(text.chain(END.as_bytes()).take(MAX_ROW_BYTES));
    RowReader::new(move |row: &mut Row| {
        loop {
            reader.get_mut().set_limit(MAX_ROW_BYTES);
            let read = reader.read_record(&mut row.cells);
            let next_line = reader.position().line();
            if !read.with_context(|| format!("line {next_line}"))? || row.cells.as_slice() == "\0" {
                return Ok(false);
            }
            // The library's own line for a row is that of the blank lines before it.
            let text = row.cells.as_slice();
            let closed = !text.ends_with(END) && reader.get_ref().limit() > 0;
            row.line = next_line - u64::from(closed) - text.bytes().filter(|&b| b == b'\n').count() as u64;
            ensure!(closed, "line {}: a quote is never closed, or the row is longer than 16 MiB", row.line);
            // DOS tools leave a mark at the end of a file.
            if row.cells().any(|cell| !cell.is_empty() && cell != "\x1a") && !(is_declared && row.line == 1) {
                return Ok(true);
            }
        }
    })
}

/// The separator in a first line `sep=;`, or else the one that cuts most rows of `sample` into the
/// same number of cells, if one does.
pub(crate) fn find_separator(sample: &str) -> anyhow::Result<Option<u8>> {
    if let Some(declared) = declared_separator(sample) {
        return Ok(Some(declared));
    }
    let mut fits: Vec<_> =
        b"\t;,|".iter().filter_map(|&s| Some((rows_of_one_width(sample, s)?, s))).collect();
    fits.sort_by_key(|&(rows, _)| std::cmp::Reverse(rows));
    match fits[..] {
        // Nobody types a tab into a cell, so tabs win a tie.
        [(best, a), (second, b), ..] if best == second && a != b'\t' => {
            let (a, b) = (a as char, b as char);
            bail!("line 1: both `{a}` and `{b}` could be the separator; add a first line sep={a} or sep={b}")
        }
        _ => Ok(fits.first().map(|&(_, separator)| separator)),
    }
}

/// How many rows have the commonest number of cells above one, if a third or more are cut at all.
pub(crate) fn rows_of_one_width(sample: &str, separator: u8) -> Option<usize> {
    let rows = builder(separator).from_reader(sample.as_bytes()).into_records().map_while(Result::ok);
    let filled = rows.filter(|row| !row.as_slice().trim().is_empty());
    let mut widths: Vec<usize> = filled.take(SAMPLE_ROWS).map(|row| row.len()).collect();
    let rows = widths.len();
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).map(<[_]>::len).max().filter(|_| 3 * widths.len() >= rows)
}

fn builder(separator: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder
}

/// Excel's way of naming the separator.
fn declared_separator(sample: &str) -> Option<u8> {
    match sample.lines().next()?.trim_matches('"').to_ascii_lowercase().as_bytes() {
        [b's', b'e', b'p', b'=', separator, ..] if separator.is_ascii() => Some(*separator),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_cells(bytes: &[u8]) -> anyhow::Result<Vec<(u64, String)>> {
        let mut text = Text::new(bytes);
        let separator = find_separator(text.sample())?.unwrap();
        let (mut rows, mut row, mut cells) = (delimited_rows(text, separator), Row::default(), Vec::new());
        while rows.next_row(&mut row)? {
            cells.push((row.line, row.cell(row.filled() - 1).to_owned()));
        }
        Ok(cells)
    }

    #[test]
    fn rows_keep_their_lines() {
        let file = b"sep=;\r\nClass 7;\r\n\r\n\"a\r\nb\"; Zo\xeb \r\n;\r\n\r\nc;\"B; A\"";
        assert_eq!(last_cells(file).unwrap(), [(2, "Class 7".into()), (4, "Zoë".into()), (8, "B; A".into())]);
    }

    #[test]
    fn an_open_quote_is_refused() {
        let error = last_cells(b"full name,x\na,1\n\n\"b,2\nc,3\n").unwrap_err().to_string();
        assert!(error.starts_with("line 4: a quote is never closed"), "{error}");
    }
}

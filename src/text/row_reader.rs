//! Tables as spreadsheets save them: any usual separator, titles above the header, blank rows.

use std::collections::VecDeque;
use std::io::{self, Read};

use anyhow::{Context, bail, ensure};
use csv::{ReaderBuilder, StringRecord};

use super::Text;

/// How many rows are looked at to find the separator and the header.
const SAMPLE_ROWS: usize = 200;
/// An unclosed quote would otherwise take the rest of the file into one cell.
const MAX_ROW_BYTES: u64 = 16 << 20;
/// Ends the text with a row of its own, unless a quote is still open. Text has no zero bytes.
const END: &str = "\n\0\n";

/// Whether two column names are one, whatever their case, spaces, dashes and underscores.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        let name = name.trim_start_matches('#');
        name.chars().filter(|&c| !c.is_whitespace() && c != '_' && c != '-').flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}

/// A row that is not blank.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// The line on which it begins, from 1.
    pub line: u64,
    cells: StringRecord,
}

impl Row {
    /// A cell without the spaces around it; empty past the end of the row.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim)
    }

    /// How many cells it has, the empty ones too.
    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    /// How many cells it has, up to the last that is not empty.
    pub(crate) fn filled(&self) -> usize {
        (0..self.width()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// Its first cells, for a message.
    pub(crate) fn summary(&self) -> String {
        self.cells().take(30).map(|cell| format!("{cell:.40}")).collect::<Vec<_>>().join(", ")
    }

    /// In a header, the column with the first of `names` that it has. Two such columns are an error.
    pub(crate) fn column(&self, names: &[&str]) -> anyhow::Result<Option<usize>> {
        for name in names {
            let mut found = (0..self.width()).filter(|&column| same_name(self.cell(column), name));
            match (found.next(), found.next()) {
                (Some(a), Some(b)) => {
                    bail!("line {}: columns {} and {} are both named {name:?}", self.line, a + 1, b + 1)
                }
                (None, _) => {}
                (column, None) => return Ok(column),
            }
        }
        Ok(None)
    }
}

/// A stream of rows.
pub(crate) struct Table<'a> {
    reader: csv::Reader<io::Take<io::Chain<Text<'a>, &'static [u8]>>>,
    /// The first rows, read ahead.
    ahead: VecDeque<Row>,
}

impl<'a> Table<'a> {
    /// Without a `separator`, it is the one in a first line `sep=;`, or the one that fits best.
    pub(crate) fn new(mut text: Text<'a>, separator: Option<u8>) -> anyhow::Result<Self> {
        let sample = text.sample();
        let declared = declared_separator(sample);
        let separator = match separator.or(declared) {
            Some(separator) => separator,
            None => Self::separator(sample)?.unwrap_or(b','),
        };
        let reader = builder(separator).from_reader(text.chain(END.as_bytes()).take(MAX_ROW_BYTES));
        let (mut table, mut row) = (Self { reader, ahead: VecDeque::new() }, Row::default());
        while table.ahead.len() < SAMPLE_ROWS && table.read(&mut row)? {
            if declared.is_none() || row.line > 1 {
                table.ahead.push_back(row.clone());
            }
        }
        Ok(table)
    }

    /// Whether spaces, and nothing else, part the cells of `sample`.
    pub(crate) fn is_spaced(sample: &str) -> bool {
        let most = |rows: usize| 2 * rows > sample.lines().take(SAMPLE_ROWS).count();
        matches!(Self::separator(sample), Ok(None)) && fit(sample, b' ').is_some_and(most)
    }

    /// The separator that cuts most rows of `sample` into the same number of cells, if one does.
    fn separator(sample: &str) -> anyhow::Result<Option<u8>> {
        let mut fits: Vec<_> = b"\t;,|".iter().filter_map(|&s| Some((fit(sample, s)?, s))).collect();
        fits.sort_by_key(|&(rows, _)| std::cmp::Reverse(rows));
        match fits[..] {
            // Nobody types a tab into a cell, so tabs win a tie.
            [(best, a), (second, b), ..] if best == second && a != b'\t' => {
                let (a, b) = (a as char, b as char);
                bail!("line 1: both `{a}` and `{b}` could be the separator; add a first line such as sep={a}")
            }
            _ => Ok(fits.first().map(|&(_, separator)| separator)),
        }
    }

    /// The next rows, up to 200 at the start, which stay to be read.
    pub(crate) fn ahead(&self) -> &VecDeque<Row> {
        &self.ahead
    }

    /// Skips title lines and returns the header: the first row with a cell named one of `names`.
    pub(crate) fn header(&mut self, names: &[&str]) -> anyhow::Result<Row> {
        let named = |row: &Row| row.cells().any(|cell| names.iter().any(|name| same_name(cell, name)));
        let Some(first) = self.ahead.iter().position(named) else {
            let widest = self.ahead.iter().rev().max_by_key(|row| row.filled()).context("has no rows")?;
            bail!("no column is named {}; line {} has {}", names.join(" or "), widest.line, widest.summary())
        };
        // A title can be the very word that names a column.
        let is_title = self.ahead[first].filled() == 1
            && self.ahead.get(first + 1).is_some_and(|next| named(next) && next.filled() > 1);
        self.ahead.drain(..=first + usize::from(is_title)).next_back().context("has no rows")
    }

    /// Reads the next row that is not blank into `row`. False at the end.
    pub(crate) fn next_row(&mut self, row: &mut Row) -> anyhow::Result<bool> {
        match self.ahead.pop_front() {
            Some(first) => *row = first,
            None => return self.read(row),
        }
        Ok(true)
    }

    fn read(&mut self, row: &mut Row) -> anyhow::Result<bool> {
        loop {
            self.reader.get_mut().set_limit(MAX_ROW_BYTES);
            let read = self.reader.read_record(&mut row.cells);
            let next_line = self.reader.position().line();
            if !read.with_context(|| format!("line {next_line}"))? || row.cells.as_slice() == "\0" {
                return Ok(false);
            }
            // The library's own line for a row is that of the blank lines before it.
            let text = row.cells.as_slice();
            let closed = !text.ends_with(END) && self.reader.get_ref().limit() > 0;
            row.line = next_line - u64::from(closed) - text.bytes().filter(|&b| b == b'\n').count() as u64;
            ensure!(closed, "line {}: a quote is never closed, or the row is longer than 16 MiB", row.line);
            if row.cells().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
    }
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

/// How many rows have the commonest number of cells above one, if a third or more are cut at all.
fn fit(sample: &str, separator: u8) -> Option<usize> {
    let rows = builder(separator).from_reader(sample.as_bytes()).into_records().map_while(Result::ok);
    let filled = rows.filter(|row| !row.as_slice().trim().is_empty());
    let mut widths: Vec<usize> = filled.take(SAMPLE_ROWS).map(|row| row.len()).collect();
    let rows = widths.len();
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).map(<[_]>::len).max().filter(|_| 3 * widths.len() >= rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(bytes: &[u8]) -> anyhow::Result<Vec<(u64, String)>> {
        let mut table = Table::new(Text::new(bytes), None)?;
        let column = table.header(&["full name"])?.column(&["full name"])?.unwrap();
        let (mut row, mut names) = (Row::default(), Vec::new());
        while table.next_row(&mut row)? {
            names.push((row.line, row.cell(column).to_owned()));
        }
        Ok(names)
    }

    #[test]
    fn rows_keep_their_lines() {
        let file = b"sep=;\r\nClass 7;\r\n\r\nNote;FULL_NAME\r\n\"a\r\nb\"; Zo\xeb \r\n;\r\n\r\nc;\"B; A\"";
        assert_eq!(names(file).unwrap(), [(5, "Zoë".into()), (9, "B; A".into())]);
    }

    #[test]
    fn an_open_quote_is_refused() {
        let error = names(b"full name,x\na,1\n\n\"b,2\nc,3\n").unwrap_err().to_string();
        assert!(error.starts_with("line 4: a quote is never closed"), "{error}");
    }
}

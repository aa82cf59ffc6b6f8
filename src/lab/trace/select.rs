//! From the fields of a row to its requests.

use anyhow::{Context, ensure};
use smallvec::SmallVec;

use super::address::{self, Geometry};
use super::chunks::{Id, Sink};
use super::filter::{Column, Filter};
use super::ids::is_digits;
use super::reading::Reading;
use crate::text::Row;

/// How to read the last column of an id as an address.
pub(super) struct Addresses {
    pub geometry: Geometry,
    pub base: u32,
    /// The column of lengths, and their base.
    pub length: Option<(usize, u32)>,
}

pub(super) struct Selection {
    /// The columns of an id of several, but for the last.
    pub first: Vec<Column>,
    pub last: Column,
    pub filters: Vec<Filter>,
    pub addresses: Option<Addresses>,
    /// Whether the user has chosen neither columns nor whole lines, so that an id should be one word.
    pub expects_one_word: bool,
    pub kinds: IdKinds,
}

/// A few words among many numbers are more likely a fault in the file than ids.
#[derive(Default)]
pub(super) struct IdKinds {
    rows: u64,
    words: u64,
    first_word: Option<(u64, String)>,
}

impl Selection {
    #[inline]
    pub(super) fn passes(&mut self, row: &Row) -> anyhow::Result<bool> {
        self.filters.iter_mut().try_fold(true, |so_far, filter| Ok(so_far && filter.passes(row)?))
    }

    #[inline]
    pub(super) fn send(&mut self, row: &Row, sink: &mut Sink, reading: &Reading) -> anyhow::Result<()> {
        let (line, id) = (row.line, filled(row, &self.last)?);
        let mut first = SmallVec::<[&str; 4]>::new();
        for column in &self.first {
            first.push(filled(row, column)?);
        }
        self.kinds.rows += 1;
        let Some(Addresses { geometry, base, length }) = self.addresses else {
            if !is_digits(id) && sink.takes_any_id() {
                self.note_word(id, line, reading);
            }
            return sink.push(&first, Id::Text(id), line);
        };
        let pages = || {
            let length = length.map_or(Ok(1), |(at, base)| address::parse(row.cell(at), base, "length"))?;
            let start = address::parse(id, base, "address")?;
            (length > 0).then(|| geometry.pages(start, length)).transpose()
        };
        match pages().with_context(|| format!("line {line}"))? {
            Some(mut pages) => pages.try_for_each(|page| sink.push(&first, Id::Number(page), line))?,
            None => reading.skip("length 0", line),
        }
        Ok(())
    }

    fn note_word(&mut self, id: &str, line: u64, reading: &Reading) {
        self.kinds.words += 1;
        self.kinds.first_word.get_or_insert_with(|| (line, format!("{id:.40}")));
        if self.expects_one_word && id.bytes().any(|byte| matches!(byte, b' ' | b'\t' | b',' | b';' | b'|')) {
            let why = "several words were taken as one id; pick one with --column, \
                       or pass --trace-format text if whole lines are meant";
            reading.doubt(why, line);
        }
    }

    /// Judges the file as a whole, once it has been read.
    pub(super) fn finish(&self, sink: &Sink, reading: &Reading) -> anyhow::Result<()> {
        let IdKinds { rows, words, first_word } = &self.kinds;
        if *rows == 0 {
            self.filters.iter().rev().try_for_each(Filter::explain_no_rows)?;
        }
        if let Some((line, word)) = first_word.as_ref().filter(|_| 10 * words <= *rows) {
            reading.warn(format!(
                "line {line}: all ids but {words} are whole numbers; \"{word}\" was taken as an id too"
            ));
        }
        // That is how a file looks whose fields are parted by something unknown.
        if self.expects_one_word && sink.distinct_words() == *rows && (*rows == 1 || *rows >= 20) {
            reading
                .warn("no id comes twice; if a line holds several, put commas or spaces between them".into());
        }
        Ok(())
    }
}

#[inline]
fn filled<'a>(row: &'a Row, column: &Column) -> anyhow::Result<&'a str> {
    let (cell, Column { index, label }) = (row.cell(column.index), column);
    ensure!(
        !cell.is_empty(),
        "line {} has no id in column {}; mend it, or pass --where '{label}!=' to skip such rows",
        row.line,
        index + 1
    );
    Ok(cell)
}

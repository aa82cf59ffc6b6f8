//! The rows of any kind of file as a stream, of which the first can be looked at in advance.

use std::collections::VecDeque;

use anyhow::{Context, bail};

use super::row::{Row, same_name, usual_width};

/// How many rows are looked at to find the layout and the header.
pub(crate) const SAMPLE_ROWS: usize = 200;
/// Fewer are looked at if they hold this much.
const SAMPLE_BYTES: usize = 16 << 20;

/// Puts the next row that is not blank into its argument. False at the end.
type ReadRow<'a> = Box<dyn FnMut(&mut Row) -> anyhow::Result<bool> + 'a>;

pub(crate) struct RowReader<'a> {
    read: ReadRow<'a>,
    /// The first rows, read ahead.
    ahead: VecDeque<Row>,
    /// What comes after those, if the file ends or fails there.
    end: Option<anyhow::Result<bool>>,
}

impl<'a> RowReader<'a> {
    pub(crate) fn new(mut read: impl FnMut(&mut Row) -> anyhow::Result<bool> + 'a) -> Self {
        let (mut ahead, mut end, mut bytes) = (VecDeque::new(), None, 0);
        while end.is_none() && ahead.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES {
            let mut row = Row::default();
            match read(&mut row) {
                Ok(true) => {
                    bytes += row.cells.as_slice().len() + row.width();
                    ahead.push_back(row);
                }
                other => end = Some(other),
            }
        }
        Self { read: Box::new(read), ahead, end }
    }

    /// The next rows, up to 200 at the start, which stay to be read.
    pub(crate) fn ahead(&self) -> &VecDeque<Row> {
        &self.ahead
    }

    /// The damage that cut the rows ahead short, which explains more than `consequence` does.
    pub(crate) fn damage_or(&mut self, consequence: anyhow::Error) -> anyhow::Error {
        self.end.take().and_then(Result::err).unwrap_or(consequence)
    }

    /// Where among the rows ahead the header is: the first row with a cell called `name`.
    pub(crate) fn find_header(&self, name: &str) -> anyhow::Result<usize> {
        let width = usual_width(self.ahead.iter());
        let mut named =
            (0..self.ahead.len()).filter(|&at| self.ahead[at].cells().any(|c| same_name(c, name)));
        let Some(first) = named.next() else {
            let widest = self.ahead.iter().rev().max_by_key(|row| row.filled()).context("has no rows")?;
            let row =
                self.ahead.iter().find(|row| row.width() == width && 2 * row.filled() > widest.filled());
            let row = row.unwrap_or(widest);
            bail!("no column is named {name}; line {} has {}", row.line, row.numbered())
        };
        // A title or a comment may have the very word in it.
        let is_header = |&at: &usize| {
            let row = &self.ahead[at];
            row.width() == width && row.filled() > 1 && row.cells().all(|cell| cell.parse::<f64>().is_err())
        };
        Ok(std::iter::once(first).chain(named.take(3)).find(is_header).unwrap_or(first))
    }

    /// Reads the next row that is not blank into `row`. False at the end.
    #[inline]
    pub(crate) fn next_row(&mut self, row: &mut Row) -> anyhow::Result<bool> {
        if let Some(first) = self.ahead.pop_front() {
            *row = first;
            return Ok(true);
        }
        match &mut self.end {
            Some(end) => std::mem::replace(end, Ok(false)),
            None => (self.read)(row),
        }
    }
}

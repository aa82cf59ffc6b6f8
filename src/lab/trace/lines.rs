//! Traces with one request a line: ids, or JSON.

use anyhow::{anyhow, bail};

use super::chunks::Sink;
use super::notes::{self, Notes};
use super::{Trace, headings};
use crate::text::{Input, Text, json_fault};

pub(super) fn read_ids(input: Input, trace: &Trace, sink: &mut Sink) -> anyhow::Result<()> {
    let mut text = Text::new(input);
    let lines = (1..).zip(text.sample().lines().map(str::trim)).filter(|(_, line)| counts(line));
    let sample: Vec<(u64, &str)> = lines.take(200).map(|(number, line)| (number, unquoted(line))).collect();
    if trace.format.is_none()
        && let Some((number, line)) = headings::first_of_table(&sample)
    {
        bail!(
            "line {number}: {line:.60} has several columns; pick one with --column, \
             or pass --trace-format text to take whole lines as ids"
        );
    }
    let skip = trace.skip_rows.map_or_else(|| notes::rows_above(&sample), Ok)?;
    let mut notes = Notes::new(&sample, skip, trace.skip_rows);
    each_line(text, skip, |line, number| match unquoted(line) {
        id if !id.is_empty() && notes.is_id(id, number)? => sink.id(id, number),
        _ => Ok(()),
    })
}

/// A spreadsheet may quote even a single column.
fn unquoted(line: &str) -> &str {
    line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(line)
}

pub(super) fn read_json(input: Input, trace: &Trace, sink: &mut Sink) -> anyhow::Result<()> {
    each_line(Text::new(input), trace.skip_rows.unwrap_or(0), |line, number| {
        let wire = serde_json::from_str(line)
            .map_err(|error| anyhow!("line {number}, {}", json_fault(&error, line)));
        sink.wire(wire?, number)
    })
}

/// Blank lines and comments do not count. Nor does the mark that DOS tools leave at the end.
fn counts(line: &str) -> bool {
    !(line.is_empty() || line == "#" || line.starts_with("# ") || line == "\x1a")
}

fn each_line(
    text: Text<'_>,
    mut skip: usize,
    mut take: impl FnMut(&str, u64) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    text.each_line(|line, number| {
        if counts(line) {
            match skip.checked_sub(1) {
                Some(left) => skip = left,
                None => take(line, number)?,
            }
        }
        Ok(())
    })
}

//! Cuts a list into its items as a stream, since a list may be one line of any length.

use std::io::BufRead;

use anyhow::{Context, ensure};

use crate::text::{Row, Text};

const MAX_ITEM: usize = 16 << 20;

pub(super) struct Items {
    text: Text<'static>,
    line: u64,
    /// No item may begin after it. It is 0 once the bracket has closed.
    last_line: Option<u64>,
    /// The bracket that ends the list, until it has come.
    close: Option<u8>,
    is_open: bool,
    /// Whether a space ends an item. In `New York, Paris` it does not.
    spaces_part: bool,
    item: Vec<u8>,
}

impl Items {
    /// The list begins on `line`, where `text` stands, and with the counterpart of `close` if it has one.
    pub(super) fn new(text: Text<'static>, line: u64, close: Option<u8>, spaces_part: bool) -> Self {
        Self { text, line, last_line: None, close, is_open: false, spaces_part, item: Vec::new() }
    }

    /// Refuses items past the first line.
    pub(super) fn keep_to_one_line(&mut self) {
        self.last_line = Some(self.line);
    }

    pub(super) fn read(&mut self, row: &mut Row) -> anyhow::Result<bool> {
        self.item.clear();
        let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
        loop {
            let line = self.line;
            let Some(&byte) = self.text.fill_buf().with_context(|| format!("line {line}"))?.first() else {
                let is_whole = self.close.is_none() && depth == 0 && quote.is_none();
                ensure!(
                    is_whole,
                    "line {line}: a bracket or a quote is never closed; is the list truncated?"
                );
                break;
            };
            let is_inside = depth > 0 || quote.is_some();
            let is_space = byte == b' ' && (self.spaces_part || self.item.is_empty());
            let is_break = !is_inside && (is_space || b",;|\t\n\x1a".contains(&byte));
            let is_close = !is_inside && self.close == Some(byte);
            if (is_break || is_close && self.is_open) && !self.item.is_empty() {
                break;
            }
            self.text.consume(1);
            self.line += u64::from(byte == b'\n');
            if is_break || self.close.is_some() && !std::mem::replace(&mut self.is_open, true) {
                continue;
            } else if is_close {
                (self.close, self.last_line) = (None, Some(0));
                continue;
            }
            if self.item.is_empty() {
                ensure!(
                    self.last_line.is_none_or(|last| line <= last),
                    "line {line}: the text goes on after the list; name its layout with --trace-format"
                );
                row.restart(line);
            }
            match (quote, byte) {
                (Some(open), _) if open == byte && !is_escaped => quote = None,
                (Some(_), _) => {}
                (None, b'"' | b'\'') if self.item.is_empty() || depth > 0 => quote = Some(byte),
                (None, b'[' | b'{') => depth += 1,
                (None, b']' | b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            is_escaped = byte == b'\\' && !is_escaped;
            self.item.push(byte);
            ensure!(
                self.item.len() < MAX_ITEM,
                "line {}: an item is longer than {} MiB",
                row.line,
                MAX_ITEM >> 20
            );
        }
        ensure!(self.item != b"...", "line {}: `...` stands for items that were left out", row.line);
        row.push(&String::from_utf8_lossy(&self.item));
        Ok(!self.item.is_empty())
    }
}

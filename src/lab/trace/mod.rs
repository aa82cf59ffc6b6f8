//! Traces: sequences of requests in the forms that researchers keep them, read as a stream.

use std::path::Path;

use anyhow::Context;
use indicatif::ProgressBar;
use serde_json::Value;

use super::text::{self, Text};

/// Reads one request a line.
pub(crate) fn read(path: &Path) -> anyhow::Result<Vec<Value>> {
    let mut text = Text::new(text::open(path, &ProgressBar::hidden())?)?;
    let (mut line, mut requests) = (String::new(), Vec::new());
    while text.next_line(&mut line)? {
        if !line.trim().is_empty() {
            requests.push(serde_json::from_str(&line).with_context(|| text::name_of(path))?);
        }
    }
    Ok(requests)
}

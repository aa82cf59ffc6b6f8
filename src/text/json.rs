//! JSON files, with errors that give the line and the cause.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use indicatif::ProgressBar;
use serde_json::Value;
use serde_json::error::Category;

use super::decode::Text;
use super::source::{name_of, open};
use super::unique::UniqueKeys;

const MAX_BYTES: u64 = 256 << 20;

/// Reads a JSON file and hands its value to `parse`, whose error then names the file.
pub(crate) fn read_json_with<T, E: Into<anyhow::Error>>(
    path: &Path,
    parse: impl FnOnce(&Value) -> Result<T, E>,
) -> anyhow::Result<T> {
    parse(&read_json(path)?).map_err(|why| why.into().context(name_of(path)))
}

/// Reads a file that holds one JSON value, or standard input for `-`.
pub(crate) fn read_json(path: &Path) -> anyhow::Result<Value> {
    let read = || {
        let mut text = String::new();
        let read = Text::new(open(path, &ProgressBar::hidden())?).take(MAX_BYTES).read_to_string(&mut text);
        let length = read.with_context(|| format!("line {}", text.split('\n').count()))?;
        ensure!((length as u64) < MAX_BYTES, "is larger than {} MiB", MAX_BYTES >> 20);
        ensure!(!text.trim().is_empty(), "is empty");
        serde_json::from_str(&text).and_then(|UniqueKeys| serde_json::from_str(&text)).map_err(|error| {
            let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
            anyhow!("line {}, {}", error.line(), json_fault(&error, line))
        })
    };
    read().with_context(|| name_of(path))
}

/// The column and the cause of a JSON error. `line` is the text of its line, if that is at hand.
pub(crate) fn json_fault(error: &serde_json::Error, line: &str) -> String {
    let whole = error.to_string();
    let cause = whole.rsplit_once(" at line ").map_or(whole.as_str(), |(cause, _)| cause);
    match error.classify() {
        Category::Eof => format!("column {}: the JSON is truncated ({cause})", error.column()),
        Category::Syntax => {
            let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
            let found = if rest.is_empty() { String::new() } else { format!(" at `{rest:.20}`") };
            format!("column {}: invalid JSON{found}: {cause}{}", error.column(), hint(line))
        }
        Category::Data | Category::Io => format!("column {}: {cause}", error.column()),
    }
}

/// The habits of editors and other languages that the parser's own message does not name.
fn hint(line: &str) -> &'static str {
    if line.contains(['“', '”', '„', '‘', '’', '\'']) {
        "; JSON takes straight double quotes"
    } else if line.contains("//") || line.contains("/*") || line.contains('#') {
        "; JSON has no comments"
    } else if line.contains('\u{a0}') {
        "; the line has a non-breaking space"
    } else {
        ""
    }
}

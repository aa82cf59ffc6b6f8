//! Tells the formats apart, by the file's name and its first bytes.

use anyhow::{bail, ensure};
use serde_json::Value;

use super::{Trace, oracle};
use crate::text::{Input, Text, peek};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// One id a line: numbers or any strings.
    Text,
    /// One move a line, in its wire form.
    Jsonl,
    /// A table with a column of ids.
    #[value(alias = "tsv")]
    Csv,
    /// The 24-byte records of libCacheSim.
    #[value(name = "oracleGeneral", alias = "oracle-general")]
    OracleGeneral,
    /// A k-server instance, with its sites and requests.
    Inst,
}

impl Format {
    pub(super) fn detect(trace: &Trace, input: &mut Input) -> anyhow::Result<Self> {
        let name = trace.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let extension = name.rsplit('.').find(|part| !["gz", "zst", "zstd"].contains(part));
        let head = peek(input, 4096);
        match extension.filter(|_| name.contains('.')) {
            Some("csv" | "tsv") => return Ok(Self::Csv),
            Some("jsonl" | "ndjson") => return Ok(Self::Jsonl),
            Some("inst") => return Ok(Self::Inst),
            Some("oraclegeneral") => return Ok(Self::OracleGeneral),
            extension if Text::is_binary(&head) && extension != Some("txt") => {
                ensure!(
                    extension == Some("bin") || name.contains("oraclegeneral") || oracle::is_plausible(&head),
                    "is neither text nor, by its first records, oracleGeneral; --trace-format names the format"
                );
                return Ok(Self::OracleGeneral);
            }
            _ if trace.column.is_some() => return Ok(Self::Csv),
            _ => {}
        }
        let mut text = Text::new(&head[..]);
        let sample = text.sample();
        if is_spread_json(sample.trim()) {
            let line = 1 + sample.lines().take_while(|line| line.trim().is_empty()).count();
            bail!(
                "line {line}: a JSON value runs over several lines, but a trace has one request a line; \
                 `jq -c '.[]'` writes an array that way"
            );
        }
        let mut lines = sample.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_json = |line: &str| {
            line.starts_with(['[', '{'])
                && serde_json::from_str::<Value>(line).err().is_none_or(|e| e.is_eof() && line.len() > 1000)
        };
        Ok(if lines.clone().any(|line| super::instance::section(line).as_deref() == Some("sites")) {
            Self::Inst
        } else if lines.next().is_some_and(is_json) {
            Self::Jsonl
        } else {
            Self::Text
        })
    }
}

/// Whether `sample` begins an array or an object that goes on past its first line.
fn is_spread_json(sample: &str) -> bool {
    let Some((first, _)) = sample.split_once('\n') else { return false };
    let fault = |text: &str| serde_json::from_str::<Value>(text).err();
    // Other languages print lists much as JSON does, with a comma at the end of each line.
    let listed = sample.lines().take(2).any(|line| line.trim_end().ends_with(','));
    first.starts_with(['[', '{'])
        && !first.trim_end().ends_with([']', '}'])
        && (listed || fault(sample).is_none_or(|error| error.is_eof()))
}

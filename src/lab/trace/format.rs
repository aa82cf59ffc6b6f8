//! Tells the formats apart, by the file's name and its first bytes.

use anyhow::ensure;
use serde_json::Value;

use super::{Trace, oracle};
use crate::lab::text::{Input, Text, peek};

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
        let mut lines = text.sample().lines().map(str::trim).filter(|line| !line.is_empty());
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

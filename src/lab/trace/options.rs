//! What a user may say about the form of a trace.

use std::num::NonZeroU64;

use anyhow::{Context, ensure};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// One id a line, whatever the line holds.
    #[value(alias = "lirs")]
    Text,
    /// Every field is a request, as in 7, 0, 1 or a JSON list.
    #[value(alias = "json")]
    List,
    /// A table, whose separator is found by its first rows.
    #[value(alias = "tsv")]
    Csv,
    /// A table with any number of spaces or tabs between its columns.
    Spaced,
    /// One JSON record, or one move in its wire form, a line.
    Jsonl,
    /// A web server's log in the common or the combined format.
    #[value(alias = "nginx")]
    Apache,
    /// A web server's log with a line #Fields:.
    #[value(alias = "iis")]
    W3c,
    /// The output of valgrind --tool=lackey --trace-mem=yes.
    Lackey,
    /// A label and a hexadecimal address a line.
    #[value(alias = "din")]
    Dinero,
    /// The 24-byte records of libCacheSim.
    #[value(name = "oracleGeneral", alias = "oracle-general")]
    OracleGeneral,
    /// Its 27-byte records.
    #[value(name = "oracleGeneralOpNS")]
    OracleGeneralOpNs,
    /// Its files with a header, versions 1 to 8.
    Lcs,
    /// VMware's block traces, versions 1 and 2.
    Vscsi,
    /// Raw 32-bit ids, little-endian.
    U32le,
    /// Raw 32-bit ids, big-endian.
    U32be,
    /// Raw 64-bit ids, little-endian.
    U64le,
    /// Raw 64-bit ids, big-endian.
    U64be,
    /// A k-server instance, with its sites and requests.
    Inst,
}

/// A column is given by its name, or by its number from 1.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct ReadOptions {
    /// The trace's layout, when its content does not tell.
    #[arg(long = "trace-format", value_name = "FORMAT", ignore_case = true)]
    pub format: Option<Format>,
    /// The column of the ids, by name or by number from 1. With A,B an id is the pair.
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    pub column: Option<String>,
    /// Take only the rows with this value; != takes the others. It may be repeated.
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    pub filters: Vec<String>,
    /// The ids are addresses, and a request is for the page of this size that holds one.
    #[arg(long, value_name = "BYTES", value_parser = parse_size)]
    pub page_size: Option<NonZeroU64>,
    /// The addresses count sectors of this size, not bytes.
    #[arg(long, value_name = "BYTES", value_parser = parse_size, requires = "page_size")]
    pub sector_size: Option<NonZeroU64>,
    /// The column of a request's length: in bytes with --page-size, and otherwise in pages.
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    pub length_column: Option<String>,
    /// 10 or 16, for addresses without 0x, when their first rows do not tell.
    #[arg(long, value_name = "BASE", value_parser = parse_base)]
    pub address_base: Option<u32>,
    /// How many rows stand above the first request, not counting blank ones.
    #[arg(long, value_name = "N")]
    pub skip_rows: Option<usize>,
}

impl ReadOptions {
    /// The first flag given that speaks of columns.
    pub(super) fn column_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--column", self.column.is_some()),
            ("--where", !self.filters.is_empty()),
            ("--length-column", self.length_column.is_some()),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    pub(super) fn refuse_column_flags(&self) -> anyhow::Result<()> {
        self.column_flag().map_or(Ok(()), |flag| anyhow::bail!("is not a table, so {flag} does not apply"))
    }

    pub(super) fn refuse_row_flags(&self) -> anyhow::Result<()> {
        ensure!(self.skip_rows.is_none(), "has no rows, so --skip-rows does not apply");
        self.refuse_column_flags()
    }
}

/// A number of bytes, such as 4096, 4K or 2MiB.
fn parse_size(text: &str) -> anyhow::Result<NonZeroU64> {
    let text = text.trim().to_ascii_lowercase();
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.trim().trim_end_matches('b').trim_end_matches('i');
    let size = || {
        let power = ["", "k", "m", "g"].iter().position(|known| *known == unit)?;
        NonZeroU64::new(digits.parse::<u64>().ok()?.checked_mul(1 << (10 * power))?)
    };
    size().context("a size is a number of bytes above 0, such as 4096 or 4K")
}

fn parse_base(text: &str) -> anyhow::Result<u32> {
    text.parse().ok().filter(|base| [10, 16].contains(base)).context("the base is 10 or 16")
}

//! `nemesis verify`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use indicatif::ProgressBar;

use crate::lab::verify::{Verified, verify};
use crate::text;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A match's JSON export, or - for standard input. It may be gzip- or zstd-compressed.
    file: PathBuf,
}

pub(super) fn run(Args { file }: Args) -> anyhow::Result<()> {
    let verified = text::open(&file, &ProgressBar::hidden()).and_then(verify);
    let Verified { steps, online, offline, ratio } = verified.with_context(|| text::name_of(&file))?;
    let ratio = ratio.map(|ratio| format!(", ratio {ratio:.4}")).unwrap_or_default();
    let plural = if steps == 1 { "" } else { "s" };
    let totals = format!("online {online}, offline {offline}{ratio}");
    Ok(writeln!(io::stdout(), "verified the seed commitment and {steps} step{plural}: {totals}")?)
}

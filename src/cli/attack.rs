//! `nemesis attack`.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;

use super::reports;
use super::spec_flags::{SpecArgs, name_or_object};
use crate::games::{Cost, Invalid};
use crate::lab::attack::{self, Options, Progress, Rival};

#[derive(clap::Args)]
#[command(mut_arg("steps", |arg| arg.help("The most requests in the sequence [default: the spec's, or 100000]")))]
#[command(after_help = "Examples:
  nemesis attack -k 32 --algorithm sieve
  nemesis attack -k 100 --algorithm clock --seconds 30 --output worst.jsonl
  nemesis attack -k 16 --algorithm fifo --against lru
  nemesis attack --challenge work-function --json")]
pub(super) struct Args {
    #[command(flatten, next_help_heading = "What is played")]
    spec: SpecArgs,
    /// Compare with this algorithm, in place of the optimum.
    #[arg(long, value_name = "ALGORITHM", conflicts_with = "challenge")]
    against: Option<String>,
    /// Maximise a challenge's score, online / max(offline, COST).
    #[arg(long, value_name = "COST", conflicts_with = "challenge")]
    min_offline: Option<Cost>,

    /// How long to search, for each algorithm and size [default: 10, unless --work is given]
    #[arg(long, value_name = "N", help_heading = "Effort")]
    seconds: Option<f64>,
    /// Stop after serving about so many requests. With --threads 1, a seed then always gives the same result.
    #[arg(long, value_name = "N", help_heading = "Effort")]
    work: Option<u64>,
    /// Stop early, at this ratio or score.
    #[arg(long, value_name = "RATIO", help_heading = "Effort")]
    target: Option<f64>,
    /// How many threads search [default: one for each core]
    #[arg(long, value_name = "N", help_heading = "Effort")]
    threads: Option<usize>,

    /// Write the sequence to this file, one request a line, for `simulate --trace`.
    #[arg(long, value_name = "FILE.jsonl", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Print JSON: one object, or a list of them for a comparison.
    #[arg(long, help_heading = "Output")]
    json: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let specs = args.spec.specs(None)?;
    let against = args.against.as_ref().map(|name| name_or_object("--against", name)).transpose()?;
    let options = Options {
        algorithm: None,
        against: against.as_ref().map(Rival::BuiltIn),
        min_offline: args.spec.min_offline()?.or(args.min_offline),
        seconds: args.seconds,
        work: args.work,
        target: args.target,
        threads: args.threads,
    };
    if let Some(path) = &args.output {
        ensure!(specs.len() == 1, "--output takes one algorithm and one k");
        // A path that cannot be written must not cost a whole search, nor a failed search an old file.
        File::options().append(true).create(true).open(path).with_context(|| path.display().to_string())?;
    }
    let written = Vec::from_iter(specs.iter().map(|spec| spec.json().clone()));
    reports::print(&written, false, args.json, |index| {
        let report = attack::attack(&specs[index], &options, &mut watch()?)?;
        if let Some(path) = &args.output {
            write(path, &report.requests).with_context(|| path.display().to_string())?;
        }
        Ok(report)
    })
}

/// Shows progress on a terminal.
fn watch() -> anyhow::Result<impl FnMut(Progress) -> Result<(), Invalid>> {
    const LENGTH: u64 = 1000;
    let style = ProgressStyle::with_template("{wide_bar} {elapsed} {msg}")?;
    let bar = ProgressBar::new(LENGTH).with_style(style).with_finish(ProgressFinish::AndClear);
    Ok(move |Progress { done, ratio }| {
        bar.set_position((done * LENGTH as f64) as u64);
        bar.set_message(ratio.map(|ratio| format!("best so far {ratio:.4}")).unwrap_or_default());
        Ok(())
    })
}

fn write(path: &Path, requests: &[Value]) -> std::io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    requests.iter().try_for_each(|request| writeln!(file, "{request}"))?;
    file.flush()
}

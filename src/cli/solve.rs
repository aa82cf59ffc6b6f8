//! `nemesis solve`.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Context;
use indicatif::{HumanBytes, HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

use crate::games::Invalid;
use crate::lab::solve::{self, Report};
use crate::solver::{Certificate, MAX_STATES, Meter, Usage};
use crate::text::{self, Text};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A match spec with a finite game; `-` for standard input.
    #[arg(long, value_name = "FILE", required_unless_present = "check")]
    spec: Option<PathBuf>,
    /// Find the best ratio of any deterministic algorithm; the spec then needs no algorithm.
    #[arg(long)]
    best: bool,
    /// Write the proof, with its potential function, to this file.
    #[arg(long, value_name = "FILE", conflicts_with = "best")]
    certificate: Option<PathBuf>,
    /// Check a proof that --certificate wrote, instead of solving.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["spec", "best", "certificate"])]
    check: Option<PathBuf>,
    /// Keep positions apart that differ only in the names of pages or points.
    #[arg(long)]
    no_symmetry: bool,
    /// Stop past this many states.
    #[arg(long, value_name = "N", default_value_t = MAX_STATES)]
    max_states: usize,
    /// Stop once the search holds about this many MiB.
    #[arg(long, value_name = "MIB", default_value_t = 4096)]
    max_memory: u64,
    /// Print JSON.
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let report = answer(&args)?;
    let mut out = io::stdout().lock();
    if args.json { writeln!(out, "{}", serde_json::to_string(&report)?) } else { write!(out, "{report}") }?;
    Ok(())
}

fn answer(args: &Args) -> anyhow::Result<Report> {
    let meter = &mut Meter::new(args.max_states, watch(args.max_memory)?);
    if let Some(path) = &args.check {
        return read(path)
            .and_then(|proof| Ok(solve::check(&proof, meter)?))
            .with_context(|| text::name_of(path));
    }
    let spec = text::read_json(args.spec.as_deref().context("--spec is missing")?)?;
    if args.best {
        return solve::solve_game(&spec, !args.no_symmetry, meter).map_err(advise);
    }
    let (report, certificate) = solve::solve(&spec, !args.no_symmetry, meter).map_err(advise)?;
    if let Some(path) = &args.certificate {
        let certificate = certificate.context("--certificate needs a deterministic algorithm")?;
        write(path, &certificate).with_context(|| path.display().to_string())?;
    }
    Ok(report)
}

/// Shows progress on a terminal, and holds the search to `max_memory` MiB.
fn watch(max_memory: u64) -> anyhow::Result<impl FnMut(Usage) -> Result<(), Invalid>> {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}")?;
    let bar = ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
    let mut shown = Instant::now();
    Ok(move |Usage { stage, states, bytes, .. }| {
        let states = HumanCount(states as u64);
        if shown.elapsed() > Duration::from_millis(200) {
            shown = Instant::now();
            bar.set_message(format!("{stage}: {states} states, {}", HumanBytes(bytes)));
        }
        if bytes >> 20 >= max_memory {
            return Err(Invalid::limit(format!(
                "the search needs more than {max_memory} MiB, at {states} states; --max-memory raises the limit"
            )));
        }
        Ok(())
    })
}

fn advise(invalid: Invalid) -> anyhow::Error {
    if invalid.detail.ends_with(" states") {
        return anyhow::anyhow!("{invalid}; --max-states raises it");
    }
    invalid.into()
}

fn read(path: &Path) -> anyhow::Result<Certificate> {
    let text = Text::new(text::open(path, &ProgressBar::hidden())?);
    serde_json::from_reader(BufReader::new(text)).context("this is not a certificate")
}

fn write(path: &Path, certificate: &Certificate) -> anyhow::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    serde_json::to_writer(&mut file, certificate)?;
    writeln!(file)?;
    Ok(file.flush()?)
}

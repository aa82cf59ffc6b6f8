//! `nemesis simulate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{bail, ensure};
use clap::{ArgGroup, value_parser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::spec_flags::{SpecArgs, name_or_object};
use crate::games::{Cost, ModelKind};
use crate::lab::simulate::Simulation;
use crate::lab::simulate::report::{self, Entry};
use crate::lab::trace::{Format, Trace};
use crate::referee::Step;
use crate::text;

#[derive(clap::Args)]
#[command(group(ArgGroup::new("drawing").args(["json", "csv", "svg"])))]
#[command(after_help = "Examples:
  nemesis simulate -k 10,100,1000 --algorithm lru,fifo --trace requests.csv --column key
  nemesis simulate -k 8 --algorithm marking --adversary cruel
  nemesis simulate --spec spec.json --trace requests.jsonl --each-step")]
pub(super) struct Args {
    #[command(flatten, next_help_heading = "What is played")]
    spec: SpecArgs,
    /// Play so many times with independent coins, and print the means.
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=1_000_000_000))]
    runs: Option<u64>,
    /// Give the exact expected cost on the trace, over all the algorithm's coins.
    #[arg(long, requires = "trace", conflicts_with_all = ["runs", "each_step", "adversary"])]
    exact: bool,
    /// With --exact, the most states that the algorithm may be in at once.
    #[arg(long, value_name = "N", default_value_t = 1_000_000, requires = "exact")]
    max_states: usize,

    /// A file of requests, or - for standard input. It may be gzip- or zstd-compressed.
    #[arg(long, value_name = "FILE", help_heading = "Requests")]
    trace: Option<PathBuf>,
    /// A built-in adversary: a name, or a JSON object with `name` and parameters.
    #[arg(long, value_name = "NAME", conflicts_with = "trace", help_heading = "Requests")]
    adversary: Option<String>,
    /// The id column of a table, by name or by number from 1.
    #[arg(long, value_name = "NAME_OR_NUMBER", requires = "trace", help_heading = "Requests")]
    column: Option<String>,
    /// The trace's format, when its name and content do not tell.
    #[arg(long, value_name = "FORMAT", ignore_case = true, requires = "trace", help_heading = "Requests")]
    trace_format: Option<Format>,
    /// How many rows stand above the first request, not counting blank ones.
    #[arg(long, value_name = "N", requires = "trace", help_heading = "Requests")]
    skip_rows: Option<usize>,

    /// Print each step as a line of JSON instead of the totals.
    #[arg(long, conflicts_with_all = ["csv", "svg"], help_heading = "Output")]
    each_step: bool,
    /// Print JSON: one object, or a list of them for a comparison.
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Print CSV.
    #[arg(long, help_heading = "Output")]
    csv: bool,
    /// Print an SVG plot.
    #[arg(long, help_heading = "Output")]
    svg: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let (title, lines) = play(&args, &mut out)?;
    match args {
        Args { each_step: true, .. } => {}
        Args { json: true, .. } => report::json(&mut out, &lines)?,
        Args { csv: true, .. } => report::csv(&mut out, &lines)?,
        Args { svg: true, .. } => {
            out.write_all(report::svg(&title, &lines, args.trace.is_some())?.as_bytes())?
        }
        _ => report::table(&mut out, &lines)?,
    }
    Ok(out.flush()?)
}

/// What was played, and how it came out.
fn play(args: &Args, out: &mut impl Write) -> anyhow::Result<(String, Vec<Entry>)> {
    let progress = if args.each_step { ProgressBar::hidden() } else { progress_bar(args)? };
    let trace = args.trace.clone().map(|path| Trace {
        path,
        format: args.trace_format,
        column: args.column.clone(),
        skip_rows: args.skip_rows,
    });
    ensure!(
        !(args.spec.is_on_stdin() && trace.as_ref().is_some_and(|trace| trace.path == *"-")),
        "the spec and the trace cannot both be on standard input"
    );
    let opened = trace.map(|trace| trace.open(&progress)).transpose()?;
    let specs = args.spec.specs(opened.as_ref())?;
    let single = specs.len() == 1 && args.runs.unwrap_or(1) == 1;
    ensure!(single || !args.each_step, "--each-step shows one match: one algorithm, one k and one run");

    let drawn = matches!(specs[0].model, ModelKind::Diffuse | ModelKind::Markov);
    ensure!(
        !(args.exact && drawn),
        "--exact needs a fixed sequence, but under this model the requests are drawn"
    );

    let mut print = |step: &Step| Ok(writeln!(out, "{}", serde_json::to_string(step)?)?);
    let simulation =
        Simulation::new(&specs, args.runs, &progress).exact(args.exact.then_some(args.max_states));
    let simulation = simulation.watched(if args.each_step { Some(&mut print) } else { None });
    let markov = (specs[0].model == ModelKind::Markov).then_some("markov");
    let (title, outcomes) = match (opened, args.adversary.as_deref().or(markov)) {
        (Some(opened), _) => {
            let whole = specs[0].steps.is_none() && specs[0].json()["game"]["offline_k"].is_null();
            let stated = opened.instance().and_then(|instance| instance.optimum).filter(|_| whole);
            let (name, file) = (opened.trace.name(), opened.trace.path.file_name().map(PathBuf::from));
            let outcomes = simulation.on(opened)?;
            if outcomes[0].steps.to_f64() == 0.0 {
                progress.suspend(|| eprintln!("warning: {name} has no requests"));
            }
            let found = outcomes[0].offline.to_f64();
            if let Some(stated) = stated.map(Cost::to_f64).filter(|&stated| stated != found) {
                let doubt = format!("{name} states the optimum {stated}, but its requests give {found}");
                progress.suspend(|| eprintln!("warning: {doubt}; is it truncated?"));
            }
            (text::name_of(&file.unwrap_or_default()), outcomes)
        }
        (None, Some(adversary)) => {
            (format!("Against {adversary}"), simulation.against(&name_or_object("--adversary", adversary)?)?)
        }
        (None, None) => {
            bail!("the requests have to come from somewhere: pass --trace FILE or --adversary NAME")
        }
    };
    Ok((title, specs.iter().zip(outcomes).map(|(spec, outcome)| Entry::new(spec, outcome)).collect()))
}

/// It draws on a terminal only, and clears itself when dropped.
fn progress_bar(args: &Args) -> anyhow::Result<ProgressBar> {
    let is_pipe = args.trace.as_ref().is_some_and(|path| !path.is_file());
    let template = if is_pipe { "{spinner} {bytes} read" } else { "{wide_bar} {percent}%, {eta} left" };
    let bar = ProgressBar::new(u64::MAX).with_style(ProgressStyle::with_template(template)?);
    Ok(bar.with_finish(ProgressFinish::AndClear))
}

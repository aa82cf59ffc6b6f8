//! `nemesis simulate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{bail, ensure};
use clap::{ArgGroup, value_parser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::spec_flags::{SpecArgs, name_or_object};
use crate::games::{Cost, ModelKind};
use crate::lab::algorithm_command::AlgorithmCommand;
use crate::lab::simulate::report::{self, Entry};
use crate::lab::simulate::{Outcome, Simulation};
use crate::lab::trace::{Opened, ReadOptions, Source, Trace};
use crate::referee::{Spec, Step};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("drawing").args(["json", "csv", "svg"])))]
#[command(group(ArgGroup::new("sequence").args(["trace", "requests"])))]
#[command(after_help = "Examples:
  nemesis simulate -k 3 --algorithm lru,fifo --requests '7 0 1 2 0 3 0 4'
  nemesis simulate -k 10,100,1000 --algorithm lru,fifo --trace requests.csv --column key
  nemesis simulate -k 64 --algorithm clock --trace gcc.trace.gz --column 2 --page-size 4096
  nemesis simulate -k 8 --algorithm marking --adversary cruel
  nemesis simulate --spec spec.json --trace requests.jsonl --each-step")]
pub(super) struct Args {
    #[command(flatten, next_help_heading = "What is played")]
    spec: SpecArgs,
    /// A program to play as one more algorithm: it reads a `turn` and writes an `action`, a line of JSON each.
    #[arg(long, value_name = "CMD", conflicts_with = "exact")]
    algorithm_command: Option<String>,
    /// How long that program may take for one answer.
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0, requires = "algorithm_command")]
    algorithm_timeout: f64,
    /// Play so many times with independent coins, and print the means.
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=1_000_000_000))]
    runs: Option<u64>,
    /// Give the exact expected cost on the trace, over all the algorithm's coins.
    #[arg(long, requires = "sequence", conflicts_with_all = ["runs", "each_step", "adversary"])]
    exact: bool,
    /// With --exact, the most states that the algorithm may be in at once.
    #[arg(long, value_name = "N", default_value_t = 1_000_000, requires = "exact")]
    max_states: usize,

    /// Files of requests, or - for standard input. Several are played one by one, and summed.
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = "Requests")]
    trace: Vec<PathBuf>,
    /// The requests themselves, such as "7 0 1 2".
    #[arg(
        long,
        value_name = "LIST",
        allow_hyphen_values = true,
        conflicts_with = "format",
        help_heading = "Requests"
    )]
    requests: Option<String>,
    /// A built-in adversary: a name, or a JSON object with `name` and parameters.
    #[arg(long, value_name = "NAME", conflicts_with_all = ["sequence", "ReadOptions"], help_heading = "Requests")]
    adversary: Option<String>,
    #[command(flatten, next_help_heading = "How a trace is read")]
    read: ReadOptions,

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

pub(super) fn run(mut args: Args) -> anyhow::Result<()> {
    if args.algorithm_command.is_some() {
        args.spec.add_algorithm(Spec::REMOTE);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let traces = traces(&args)?;
    let (title, mut entries) = match &traces[..] {
        [] => play(&args, None, &mut out)?,
        [trace] => play(&args, Some(trace), &mut out)?,
        several => (format!("{} traces", several.len()), play_each(&args, several, &mut out)?),
    };
    match args {
        Args { each_step: true, .. } => {}
        Args { json: true, .. } => report::json(&mut out, &entries)?,
        Args { csv: true, .. } => report::csv(&mut out, &entries)?,
        Args { svg: true, .. } => {
            // Of several traces, only the total is drawn. It comes last.
            if traces.len() > 1 {
                entries.drain(..entries.len() / (traces.len() + 1) * traces.len());
            }
            out.write_all(report::svg(&title, &entries, !traces.is_empty())?.as_bytes())?
        }
        _ => report::table(&mut out, &entries)?,
    }
    Ok(out.flush()?)
}

fn traces(args: &Args) -> anyhow::Result<Vec<Trace>> {
    let piped = args.trace.iter().filter(|path| *path == "-").count();
    ensure!(piped < 2, "standard input can be only one of the traces");
    ensure!(
        piped == 0 || !args.spec.is_on_stdin(),
        "the spec and the trace cannot both be on standard input"
    );
    ensure!(args.trace.len() < 2 || !args.each_step, "--each-step shows one match, so it takes one trace");
    ensure!(
        args.trace.len() < 2 || !args.spec.is_on_stdin(),
        "with several traces, the spec has to be a file"
    );
    let files = args.trace.iter().cloned().map(Source::File);
    let sources = files.chain(args.requests.clone().map(Source::Typed));
    Ok(sources.map(|source| Trace { source, options: args.read.clone() }).collect())
}

/// The entries of each trace under its name, and then their totals.
fn play_each(args: &Args, traces: &[Trace], out: &mut impl Write) -> anyhow::Result<Vec<Entry>> {
    let mut all = Vec::new();
    for trace in traces {
        let (_, entries) = play(args, Some(trace), out)?;
        all.push(Vec::from_iter(
            entries.into_iter().map(|entry| Entry { trace: Some(trace.name()), ..entry }),
        ));
    }
    let total = report::total(&all);
    Ok(all.into_iter().flatten().chain(total).collect())
}

/// What was played, and how it came out.
fn play(args: &Args, trace: Option<&Trace>, out: &mut impl Write) -> anyhow::Result<(String, Vec<Entry>)> {
    let progress = if args.each_step { ProgressBar::hidden() } else { progress_bar(trace)? };
    let opened = trace.map(|trace| trace.open(&progress)).transpose()?;
    let specs = args.spec.specs(opened.as_ref())?;
    let single = specs.len() == 1 && args.runs.unwrap_or(1) == 1;
    ensure!(single || !args.each_step, "--each-step shows one match: one algorithm, one k and one run");

    let drawn = matches!(specs[0].model, ModelKind::Diffuse | ModelKind::Markov);
    ensure!(
        !(args.exact && drawn),
        "--exact needs a fixed sequence, but under this model the requests are drawn"
    );

    let command =
        args.algorithm_command.as_ref().map(|line| AlgorithmCommand::new(line, args.algorithm_timeout));
    let command = command.transpose()?;
    let mut print = |step: &Step| Ok(writeln!(out, "{}", serde_json::to_string(step)?)?);
    let simulation =
        Simulation::new(&specs, args.runs, &progress).exact(args.exact.then_some(args.max_states));
    let simulation = simulation.watched(if args.each_step { Some(&mut print) } else { None });
    let simulation = simulation.with_user(command.as_ref().map(|command| command as _));
    let markov = (specs[0].model == ModelKind::Markov).then_some("markov");
    let (title, outcomes) = match (opened, args.adversary.as_deref().or(markov)) {
        (Some(opened), _) => {
            let name = PathBuf::from(opened.trace.name());
            let title = name.file_name().unwrap_or_default().display().to_string();
            (title, on_trace(simulation, opened, &specs[0], &progress)?)
        }
        (None, Some(adversary)) => {
            (format!("Against {adversary}"), simulation.against(&name_or_object("--adversary", adversary)?)?)
        }
        (None, None) => {
            bail!(
                "the requests have to come from somewhere: pass --trace FILE or --adversary NAME, or --requests LIST"
            )
        }
    };
    Ok((title, specs.iter().zip(outcomes).map(|(spec, outcome)| Entry::new(spec, outcome)).collect()))
}

/// Plays a trace, and says on standard error how it was read and what is doubtful about it.
fn on_trace(
    simulation: Simulation<'_>,
    opened: Opened,
    spec: &Spec,
    progress: &ProgressBar,
) -> anyhow::Result<Vec<Outcome>> {
    let whole = spec.steps.is_none() && spec.json()["game"]["offline_k"].is_null();
    let stated = opened.instance().and_then(|instance| instance.optimum).filter(|_| whole);
    let (name, reading) = (opened.trace.name(), opened.reading.clone());
    let outcomes = simulation.on(opened)?;
    let (mut warnings, found) = (reading.warnings(), outcomes[0].offline.to_f64());
    if outcomes[0].steps.to_f64() == 0.0 {
        warnings.push(format!("{name} has no requests"));
    }
    if let Some(stated) = stated.map(Cost::to_f64).filter(|&stated| stated != found) {
        warnings.push(format!(
            "{name} states the optimum {stated}, but its requests give {found}; is it truncated?"
        ));
    }
    progress.suspend(|| {
        eprintln!("{}", reading.summary());
        warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    });
    Ok(outcomes)
}

/// It draws on a terminal only, and clears itself when dropped.
fn progress_bar(trace: Option<&Trace>) -> anyhow::Result<ProgressBar> {
    let is_pipe = trace.is_some_and(|trace| trace.size().is_none());
    let template = if is_pipe { "{spinner} {bytes} read" } else { "{wide_bar} {percent}%, {eta} left" };
    let bar = ProgressBar::new(u64::MAX).with_style(ProgressStyle::with_template(template)?);
    Ok(bar.with_finish(ProgressFinish::AndClear))
}

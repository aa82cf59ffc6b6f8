//! `nemesis simulate`.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::Value;

use crate::lab::simulate::{Run, Tally};
use crate::lab::{text, trace};
use crate::referee::Seed;

#[derive(clap::Args)]
pub(super) struct Args {
    #[arg(long)]
    spec: PathBuf,
    #[arg(long, required_unless_present = "adversary", conflicts_with = "adversary")]
    trace: Option<PathBuf>,
    #[arg(long)]
    adversary: Option<String>,
    #[arg(long)]
    runs: Option<u64>,
    #[arg(long)]
    seed: Option<u64>,
    #[arg(long)]
    steps: Option<u64>,
    #[arg(long)]
    each_step: bool,
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    let mut spec = text::read_spec(&args.spec)?;
    if let Some(steps) = args.steps.or(spec.steps).or(args.adversary.as_ref().map(|_| 10_000)) {
        spec = spec.with_steps(steps);
    }
    let adversary = args.adversary.map(|text| serde_json::from_str(&text).unwrap_or(Value::String(text)));
    let requests = args.trace.map(|path| trace::read(&path)).transpose()?.unwrap_or_default();
    let (seed, runs) = (Seed::from_integer(args.seed.or(spec.seed).unwrap_or(0)), args.runs.unwrap_or(1));
    let (mut tally, mut out) = (Tally::default(), io::stdout().lock());
    for index in 0..runs {
        let seed = if runs == 1 { seed } else { seed.child(index) };
        let mut run = <dyn Run>::start(&spec, &seed, adversary.as_ref(), args.each_step)?;
        requests.iter().try_for_each(|request| run.take(request))?;
        run.spar(u64::MAX)?;
        tally.add(run.finish()?);
        for step in run.steps() {
            writeln!(out, "{}", serde_json::to_string(&step)?)?;
        }
    }
    if !args.each_step {
        writeln!(out, "{}", serde_json::to_string(&tally.outcome(args.runs.is_some()))?)?;
    }
    Ok(())
}

//! `nemesis reproduce`.

use std::io::{self, Write};

use anyhow::ensure;
use indicatif::{ProgressBar, ProgressFinish};

use crate::lab::aligned;
use crate::lab::reproduce::{self, Finding};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Measure only the claims that contain this text. It may be given several times.
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Print a JSON list, with the spec and the adversary of each match.
    #[arg(long)]
    json: bool,
}

pub(super) fn run(Args { only, json }: Args) -> anyhow::Result<()> {
    let mut claims = reproduce::claims();
    let mentions = |title: &str, text: &str| title.to_lowercase().contains(&text.to_lowercase());
    for text in &only {
        ensure!(claims.iter().any(|claim| mentions(&claim.title, text)), "no claim contains {text:?}");
    }
    claims.retain(|claim| only.is_empty() || only.iter().any(|text| mentions(&claim.title, text)));
    let progress = ProgressBar::new(claims.len() as u64).with_finish(ProgressFinish::AndClear);
    let findings = reproduce::measure(&claims, &progress)?;
    drop(progress);

    let out = &mut io::stdout().lock();
    let printed = if json {
        writeln!(out, "{}", serde_json::to_string_pretty(&findings)?)
    } else {
        let header = ["claim", "source", "theory", "measured", "holds"].map(String::from).into();
        let rows: Vec<_> = [header].into_iter().chain(findings.iter().map(row)).collect();
        aligned::write(out, &rows, &[0, 1, 2, 4])
    };
    // Before any error of the output: a closed pipe must not hide a failed claim.
    let failed = findings.iter().filter(|finding| !finding.holds).count();
    ensure!(failed == 0, "{failed} of {} claims do not hold", findings.len());
    Ok(printed?)
}

fn row(Finding { claim, source, theory, measured, holds, .. }: &Finding<'_>) -> Vec<String> {
    [*claim, *source, theory.as_str(), &format!("{measured:.3}"), if *holds { "yes" } else { "NO" }]
        .map(String::from)
        .into()
}

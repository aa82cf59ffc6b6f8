//! The outcomes of a simulation as a table, CSV or JSON.

use std::io::Write;

use serde::Serialize;
use serde_json::Value;

use super::Outcome;
pub(crate) use super::plot::svg;
use super::tally::Amount;
use crate::lab::aligned;
use crate::referee::Spec;

/// One algorithm with one cache size.
#[derive(Serialize)]
pub(crate) struct Entry {
    /// Its name, and its parameters if it has any.
    pub algorithm: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<u64>,
    #[serde(flatten)]
    pub outcome: Outcome,
}

impl Entry {
    pub(crate) fn new(spec: &Spec, outcome: Outcome) -> Self {
        let (game, written) = (&spec.json()["game"], spec.json()["algorithm"].as_object());
        let parameters = written.into_iter().flatten().filter(|(name, _)| *name != "name");
        let algorithm = parameters.fold(spec.algorithm.clone(), |label, (name, value)| {
            format!("{label} {name}={}", value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        });
        let servers = || game["servers"].as_array().map(|servers| servers.len() as u64);
        Self { algorithm, k: game["k"].as_f64().map(|k| k as u64).or_else(servers), outcome }
    }

    /// The fields that it has, by name. `rounded` is for people to read.
    fn cells(&self, rounded: bool) -> Vec<(&'static str, String)> {
        let Outcome { steps, online, online_stderr, offline, adversary, ratio, .. } = self.outcome;
        let number = |x: f64| if rounded { format!("{x:.4}") } else { Value::from(x).to_string() };
        let amount = |amount: Amount| amount.text(rounded);
        let no_ratio = if rounded { "-" } else { "" };
        let cells = [
            ("algorithm", Some(self.algorithm.clone())),
            ("k", self.k.map(|k| k.to_string())),
            ("steps", Some(amount(steps))),
            ("online", Some(amount(online))),
            ("online_stderr", online_stderr.map(number)),
            ("offline", Some(amount(offline))),
            ("adversary", adversary.map(amount)),
            ("ratio", Some(ratio.map_or(no_ratio.into(), number))),
        ];
        cells.into_iter().filter_map(|(name, cell)| Some((name, cell?))).collect()
    }
}

fn rows(lines: &[Entry], rounded: bool) -> Vec<Vec<String>> {
    let header = lines.first().map(|line| line.cells(rounded).iter().map(|&(name, _)| name.into()).collect());
    let row = |line: &Entry| line.cells(rounded).into_iter().map(|(_, cell)| cell).collect();
    header.into_iter().chain(lines.iter().map(row)).collect()
}

pub(crate) fn table(out: &mut impl Write, lines: &[Entry]) -> anyhow::Result<()> {
    Ok(aligned::write(out, &rows(lines, true), &[0])?)
}

pub(crate) fn csv(out: &mut impl Write, lines: &[Entry]) -> anyhow::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows(lines, false).iter().try_for_each(|row| writer.write_record(row))?;
    Ok(out.write_all(&writer.into_inner()?)?)
}

/// One object for a single line, and a list for a comparison.
pub(crate) fn json(out: &mut impl Write, lines: &[Entry]) -> anyhow::Result<()> {
    let text = match lines {
        [only] => serde_json::to_string(&only.outcome),
        _ => serde_json::to_string(lines),
    };
    Ok(writeln!(out, "{}", text?)?)
}

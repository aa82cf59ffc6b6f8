//! The outcomes of a simulation as a table, CSV or JSON.

use std::io::Write;

use serde::Serialize;
use serde_json::Value;

use super::outcome::{Amount, Outcome};
pub(crate) use super::plot::svg;
use crate::lab::aligned;
use crate::referee::Spec;

/// One algorithm with one cache size.
#[derive(Clone, Serialize)]
pub(crate) struct Entry {
    /// Where several traces are played: the file's name, or `total`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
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
        // Without a server, only a command can have played it.
        let name = if spec.is_remote() { "command".into() } else { spec.algorithm.clone() };
        let algorithm = parameters.fold(name, |label, (name, value)| {
            format!("{label} {name}={}", value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        });
        let servers = || game["servers"].as_array().map(|servers| servers.len() as u64);
        let outcome = if spec.kind == "paging" { outcome.with_miss_ratios() } else { outcome };
        Self { trace: None, algorithm, k: game["k"].as_f64().map(|k| k as u64).or_else(servers), outcome }
    }

    /// Its fields by name, with `None` for those that it lacks. `rounded` is for people to read.
    fn cells(&self, rounded: bool) -> [(&'static str, Option<String>); 11] {
        let Outcome { steps, online, online_stderr, offline, adversary, ratio, .. } = self.outcome;
        let number = |x: f64| if rounded { format!("{x:.4}") } else { Value::from(x).to_string() };
        let amount = |amount: Amount| amount.text(rounded);
        [
            ("trace", self.trace.clone()),
            ("algorithm", Some(self.algorithm.clone())),
            ("k", self.k.map(|k| k.to_string())),
            ("steps", Some(amount(steps))),
            ("online", Some(amount(online))),
            ("online_stderr", online_stderr.map(number)),
            ("offline", Some(amount(offline))),
            ("adversary", adversary.map(amount)),
            ("ratio", ratio.map(number)),
            ("miss_ratio", self.outcome.miss_ratio.map(number)),
            ("offline_miss_ratio", self.outcome.offline_miss_ratio.map(number)),
        ]
    }
}

/// The sums over several traces, each of which has its entries in the same order.
pub(crate) fn total(traces: &[Vec<Entry>]) -> Vec<Entry> {
    let mut sums = traces.first().cloned().unwrap_or_default();
    for entries in traces.iter().skip(1) {
        for (sum, entry) in sums.iter_mut().zip(entries) {
            sum.trace = Some("total".into());
            sum.k = sum.k.filter(|&k| entry.k == Some(k));
            sum.outcome = sum.outcome.plus(entry.outcome);
        }
    }
    sums
}

/// A header and a row for each entry, in the columns that some entry has.
fn rows(entries: &[Entry], rounded: bool) -> Vec<Vec<String>> {
    let all = Vec::from_iter(entries.iter().map(|entry| entry.cells(rounded)));
    let Some(first) = all.first() else { return Vec::new() };
    let is_shown = |&at: &usize| first[at].0 == "ratio" || all.iter().any(|cells| cells[at].1.is_some());
    let shown = Vec::from_iter((0..first.len()).filter(is_shown));
    let missing = || if rounded { "-" } else { "" }.to_owned();
    let mut rows = vec![Vec::from_iter(shown.iter().map(|&at| first[at].0.to_owned()))];
    rows.extend(
        all.iter().map(|cells| shown.iter().map(|&at| cells[at].1.clone().unwrap_or_else(missing)).collect()),
    );
    rows
}

pub(crate) fn table(out: &mut impl Write, entries: &[Entry]) -> anyhow::Result<()> {
    let words: &[usize] = if entries.iter().any(|entry| entry.trace.is_some()) { &[0, 1] } else { &[0] };
    Ok(aligned::write(out, &rows(entries, true), words)?)
}

pub(crate) fn csv(out: &mut impl Write, entries: &[Entry]) -> anyhow::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows(entries, false).iter().try_for_each(|row| writer.write_record(row))?;
    Ok(out.write_all(&writer.into_inner()?)?)
}

/// One object for a single entry, and a list for a comparison.
pub(crate) fn json(out: &mut impl Write, entries: &[Entry]) -> anyhow::Result<()> {
    let text = match entries {
        [only] => serde_json::to_string(&only.outcome),
        _ => serde_json::to_string(entries),
    };
    Ok(writeln!(out, "{}", text?)?)
}

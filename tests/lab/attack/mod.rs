//! `nemesis attack`. Each search has one thread and a budget of work, so its result is fixed.

mod commands;
mod findings;
mod refusals;

use std::process::Output;

use serde_json::{Value, json};

use crate::common::{command, json_output, nemesis};

/// Runs `nemesis` with the words of `line`.
fn run(line: &str) -> Output {
    command().args(line.split_whitespace()).output().unwrap()
}

fn printed(line: &str) -> String {
    let output = run(line);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The report, and the sequence that was written.
fn attack(spec: &Value, flags: &str) -> (Value, Vec<Value>) {
    let folder = tempfile::tempdir().unwrap();
    let (file, output) = (folder.path().join("spec.json"), folder.path().join("worst.jsonl"));
    let mut spec = spec.clone();
    spec["seed"] = 1.into();
    std::fs::write(&file, spec.to_string()).unwrap();
    let mut attack = command();
    attack.args(["attack", "--json", "--threads", "1"]).args(flags.split_whitespace());
    let report = json_output(attack.arg("--spec").arg(file).arg("--output").arg(&output).output().unwrap());
    let lines = std::fs::read_to_string(output).unwrap();
    (report, lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

/// Like [`attack`], and `simulate` must replay the sequence to the same costs.
fn replayed_attack(spec: &Value, flags: &str) -> (Value, Vec<Value>) {
    let (report, requests) = attack(spec, flags);
    let runs = report["runs"].as_u64().unwrap_or(1).to_string();
    let replay = nemesis(&["simulate", "--json", "--runs", &runs], spec, &requests);
    for field in ["steps", "online", "offline", "ratio"] {
        assert!((number(&report[field]) - number(&replay[field])).abs() < 1e-6, "{field}: {report} {replay}");
    }
    (report, requests)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn paging(k: u64, algorithm: &str, steps: u64) -> Value {
    json!({"game": {"kind": "paging", "k": k}, "algorithm": algorithm, "steps": steps})
}

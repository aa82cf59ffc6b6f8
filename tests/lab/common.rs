//! Shared helpers.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use nemesis_arena::{Invalid, Limits, Match, Seed, Spec, Step};
use serde_json::Value;

/// Starts a match under a server's limits.
pub fn start(spec: &Value, seed: u64) -> Result<Match, Invalid> {
    Match::new(&Spec::from_json(spec)?, &Seed::from_integer(seed), &Limits::default())
}

/// Plays `requests` to the end and returns every step.
pub fn play(spec: &Value, seed: u64, requests: &[Value]) -> Vec<Step> {
    let mut game = start(spec, seed).unwrap_or_else(|why| panic!("{spec}: {why}"));
    let mut steps = game.submit(requests).unwrap_or_else(|why| panic!("{spec}: {why}"));
    steps.extend(game.finish().unwrap());
    steps
}

/// Why a spec is refused.
pub fn refusal(spec: &Value) -> Invalid {
    start(spec, 0).err().unwrap_or_else(|| panic!("{spec} was accepted"))
}

/// The cases in one file of `tests/vectors`.
pub fn vectors(name: &str) -> Vec<Value> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/vectors/{name}.jsonl"));
    std::fs::read_to_string(path).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Holds every case of a vector file against the referee.
pub fn check_vectors(name: &str) {
    let cases = vectors(name);
    assert!(!cases.is_empty());
    for case in cases {
        let (spec, requests) = (&case["spec"], case["requests"].as_array().unwrap());
        // Euclidean answers were computed without rounding.
        let slack = if spec["game"]["metric"]["norm"] == "l2" { 1e-3 } else { 1e-9 };
        let close = |got: f64, want: &Value| (got - want.as_f64().unwrap()).abs() <= slack;
        let steps = play(spec, 0, requests);
        assert_eq!(steps.len(), requests.len(), "{spec}");
        for (step, want) in steps.iter().zip(case["offline"].as_array().unwrap()) {
            assert!(close(step.offline.to_f64(), want), "{spec}: {step:?} should have offline {want}");
        }
        if let Some(want) = case.get("online") {
            let online = steps.last().unwrap().online;
            assert!(close(online.to_f64(), want), "{spec}: online is {online}, not {want}");
        }
        if let Some(want) = case.get("expected_online") {
            let runs = nemesis(&["simulate", "--json", "--runs", "20000"], spec, requests);
            let (mean, error) = (runs["online"].as_f64().unwrap(), runs["online_stderr"].as_f64().unwrap());
            let gap = (mean - want.as_f64().unwrap()).abs();
            assert!(gap <= 4.0 * error + slack, "{spec}: the mean is {mean} ± {error}, not {want}");
        }
    }
}

/// The JSON that a `nemesis` command prints for a seeded spec and a trace.
pub fn nemesis(args: &[&str], spec: &Value, requests: &[Value]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let (spec_file, trace) = (folder.path().join("spec.json"), folder.path().join("trace.jsonl"));
    let mut spec = spec.clone();
    spec.as_object_mut().unwrap().entry("seed").or_insert(1.into());
    std::fs::write(&spec_file, spec.to_string()).unwrap();
    std::fs::write(&trace, requests.iter().map(|request| format!("{request}\n")).collect::<String>())
        .unwrap();
    json_output(command().args(args).arg("--spec").arg(spec_file).arg("--trace").arg(trace).output().unwrap())
}

/// The `nemesis` binary.
pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_nemesis"))
}

/// What a command that succeeded printed.
pub fn json_output(output: Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// A public data file, from `NEMESIS_DATA` or `../shared/data`. Says so when it is missing.
pub fn public_data(name: &str) -> Option<PathBuf> {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let path = std::env::var_os("NEMESIS_DATA").map_or_else(default, PathBuf::from).join(name);
    if !path.exists() {
        // Written past the test harness, which hides what passing tests print.
        use std::io::Write;
        let mut stderr = std::io::stderr();
        writeln!(stderr, "skipped: the checks on {name}, which is not at {}", path.display()).unwrap();
    }
    path.exists().then_some(path)
}

use std::path::Path;

use serde_json::Value;

use crate::common::{check_vectors, command, json_output, public_data};

fn simulate(trace: &Path, algorithm: &str, k: &str) -> Value {
    let args = ["simulate", "--json", "-k", k, "--algorithm", algorithm, "--trace"];
    json_output(command().args(args).arg(trace).output().unwrap())
}

#[test]
fn deterministic_vectors() {
    check_vectors("paging");
}

#[test]
fn randomized_vectors() {
    check_vectors("randomized_paging");
}

#[test]
fn lookahead_vectors() {
    check_vectors("lookahead");
}

#[test]
fn a_real_trace_gives_the_published_counts() {
    let Some(trace) = public_data("cloudPhysicsIO.txt") else { return };
    let optimum = [102_486, 94_010, 87_025, 61_843];
    for (algorithm, misses) in [
        ("lru", [107_620, 100_215, 94_823, 79_438]),
        ("fifo", [107_793, 101_495, 95_520, 79_210]),
        ("fwf", [108_987, 102_883, 96_016, 90_038]),
        ("clock", [107_584, 100_047, 94_727, 84_750]),
        ("sieve", [106_040, 98_130, 93_975, 81_059]),
        ("lfu", [107_693, 100_973, 95_562, 81_059]),
    ] {
        for (at, k) in ["10", "100", "1000", "10000"].into_iter().enumerate() {
            let result = simulate(&trace, algorithm, k);
            assert_eq!(result["online"], misses[at], "{algorithm}, k = {k}");
            assert_eq!(result["offline"], optimum[at], "k = {k}");
        }
    }
}

/// Holds a policy to the `misses` that libCacheSim 0.3.5 counts. Only the sketch of `tiny_lfu` may differ.
fn assert_as_libcachesim(trace: &Path, algorithm: &str, k: &str, misses: u32) {
    let ours = simulate(trace, algorithm, k)["online"].as_f64().unwrap();
    let slack = if algorithm == "tiny_lfu" { 0.05 } else { 0.0 };
    assert!((ours / f64::from(misses) - 1.0).abs() <= slack, "{algorithm}, k = {k}: {ours}, not {misses}");
}

const SHARED_POLICIES: [&str; 6] = ["arc", "two_queue", "slru", "s3_fifo", "lirs", "tiny_lfu"];

#[test]
fn deployed_policies_miss_as_in_libcachesim_on_a_real_trace() {
    let Some(trace) = public_data("cloudPhysicsIO.txt") else { return };
    for (k, misses) in [
        ("100", [97_330, 97_458, 98_316, 97_332, 97_875, 98_799]),
        ("1000", [94_027, 94_117, 94_084, 94_005, 94_304, 94_911]),
        ("5000", [87_770, 87_879, 89_800, 85_689, 85_289, 88_109]),
    ] {
        for (algorithm, misses) in SHARED_POLICIES.into_iter().zip(misses) {
            assert_as_libcachesim(&trace, algorithm, k, misses);
        }
    }
}

#[test]
fn deployed_policies_miss_as_in_libcachesim_on_loops_and_scans() {
    // Every 5,000 requests: a loop over 700 pages, a loop over 1,300, and a scan of new pages.
    let page = |time: u64| match time % 5_000 {
        at @ ..1_400 => 1 + at % 700,
        at @ ..4_000 => 501 + at % 1_300,
        _ => 10_000 + time,
    };
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("trace.txt");
    std::fs::write(&trace, (0..40_000).map(|time| format!("{}\n", page(time))).collect::<String>()).unwrap();
    for (algorithm, misses) in
        SHARED_POLICIES.into_iter().zip([26_300, 26_914, 23_550, 29_815, 28_950, 22_385])
    {
        assert_as_libcachesim(&trace, algorithm, "1000", misses);
    }
}

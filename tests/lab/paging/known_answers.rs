use crate::common::{check_vectors, command, json_output, public_data};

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
            let args = ["simulate", "--json", "-k", k, "--algorithm", algorithm, "--trace"];
            let result = json_output(command().args(args).arg(&trace).output().unwrap());
            assert_eq!(result["online"], misses[at], "{algorithm}, k = {k}");
            assert_eq!(result["offline"], optimum[at], "k = {k}");
        }
    }
}

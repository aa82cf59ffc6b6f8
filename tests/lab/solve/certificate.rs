//! Certificates: they describe the real match, and no altered one passes.

use rand::{RngExt, SeedableRng};

use super::*;
use crate::common::play;

/// The report and the certificate.
fn certify_with(flags: &[&str], spec: &Value) -> (Value, Value) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let args = ["solve", "--json", "--certificate", file.path().to_str().unwrap()];
    let report = json_output(run(&[&args, flags].concat(), spec));
    (report, serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap())
}

fn certify(spec: &Value) -> (Value, Value) {
    certify_with(&["--no-symmetry"], spec)
}

fn check(certificate: &Value) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, certificate.to_string()).unwrap();
    command().args(["solve", "--json", "--check"]).arg(file.path()).output().unwrap()
}

#[test]
fn the_tables_agree_with_the_referee_on_long_random_sequences() {
    let weighted = json!({"kind": "weighted_paging", "k": 2, "weights": [1, 2, 2, 3]});
    let tree = json!({"kind": "graph", "edges": [[0, 1, 1], [1, 2, 2], [1, 3, 1]]});
    let paging = ["lru", "fifo", "fwf", "lazy_marking", "clock", "sieve", "lifo", "mru"]
        .map(|name| spec(paging(3, 4), name));
    let others = [
        spec(weighted.clone(), "lru"),
        spec(with(weighted, "offline_k", 1), "greedy_dual"),
        spec(servers(circle(5), &[0, 0, 3]), "work_function"),
        spec(with(servers(circle(5), &[0, 1, 2]), "offline_k", 2), "work_function"),
        spec(servers(line(&[0.0, 1.0, 1.0, 3.0]), &[0, 3]), "work_function"),
        spec(servers(tree.clone(), &[0, 2]), "double_coverage"),
        spec(servers(circle(3), &[0, 1]), "balance"),
        spec(weighted_servers([1, 3]), "work_function"),
        spec(json!({"kind": "traversal", "metric": tree}), "cyclic"),
    ];
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for spec in paging.iter().chain(&others) {
        let (_, certificate) = certify(spec);
        let tables = ["algorithm", "work_functions"].map(|name| &certificate["tables"][name]["next"]);
        let choices = tables[0][0].as_array().unwrap().len();
        let requests = Vec::from_iter((0..1000).map(|_| json!(random.random_range(0..choices))));
        let (mut rows, mut totals) = ([0, 0], [0, 0]);
        for step in play(spec, 0, &requests) {
            for side in 0..2 {
                let link = &tables[side][rows[side]][step.request.as_u64().unwrap() as usize];
                rows[side] = link[0].as_u64().unwrap() as usize;
                totals[side] += link[1].as_i64().unwrap();
            }
            assert_eq!(totals, [step.online.millionths(), step.offline.millionths()], "{spec}: {step:?}");
        }
    }
}

#[test]
fn a_certificate_is_checked_again_from_its_file() {
    let greedy = spec(servers(line(&[0.0, 1.0, 5.0]), &[0, 2]), "greedy");
    let smaller = spec(with(servers(circle(4), &[0, 1]), "offline_k", 1), "work_function");
    for spec in [spec(paging(2, 4), "fifo"), spec(skis(4), "break_even"), greedy, smaller] {
        let (report, certificate) = certify_with(&[], &spec);
        assert_eq!(json_output(check(&certificate)), report);
    }
}

#[test]
fn an_altered_certificate_is_rejected() {
    let (_, genuine) = certify(&spec(paging(2, 3), "lru"));
    let cycle = genuine["cycle"].as_array().unwrap();
    let count = genuine["positions"].as_array().unwrap().len();
    for (place, forged, fault) in [
        ("/ratio", json!([3, 1]), "another ratio"),
        ("/ratio", json!([3, 2]), "another ratio"),
        ("/ratio", json!([1, 0]), "another ratio"),
        ("/ratio", json!([0, 0]), "no fraction"),
        ("/symmetric", json!(true), "not the start"),
        ("/strict", json!(true), "another ratio"),
        ("/cycle", json!([]), "another ratio"),
        ("/cycle", json!(cycle[..1]), "does not close"),
        ("/prefix", json!([7]), "unknown request"),
        ("/potential", json!(vec![0; count]), "does not pay"),
        ("/potential", json!([]), "not every position"),
        ("/potential/0", json!(-1), "negative"),
        ("/positions/0", json!([1, 0]), "not the start"),
        ("/positions/1", json!([99, 99]), "position is missing"),
        ("/spec/algorithm", json!("fifo"), "moves otherwise"),
        ("/spec/game/k", json!(1), "work function"),
        ("/spec/game/pages", json!(4), "leads nowhere"),
        ("/tables/algorithm/next/1/1/1", json!(0), "pays otherwise"),
        ("/tables/algorithm/next/1/1/0", json!(0), "moves otherwise"),
        ("/tables/algorithm/next/1/1", Value::Null, "leads nowhere"),
        ("/tables/work_functions/next/1/1/1", json!(i64::MAX), "grows otherwise"),
        ("/tables/work_functions/next/1/1/0", json!(999), "leads nowhere"),
        ("/tables/work_functions/supports/1", json!([]), "too high"),
        ("/tables/work_functions/supports/1", json!([[u64::MAX, i64::MIN]]), "too low"),
    ] {
        let mut certificate = genuine.clone();
        *certificate.pointer_mut(place).unwrap() = forged;
        let said = complaint(check(&certificate));
        assert!(said.contains("the certificate is wrong") && said.contains(fault), "{place}: {said}");
    }
    assert!(complaint(check(&json!({"ratio": 3}))).contains("not a certificate"));
}

#[test]
fn a_real_cycle_does_not_prove_a_ratio_that_is_too_low() {
    let (_, mut certificate) = certify(&spec(paging(2, 3), "lru"));
    // Each lap costs both sides 2.
    certificate["prefix"] = json!([0, 1, 0, 1]);
    certificate["cycle"] = json!([2, 1, 2, 1, 0, 1, 0, 1]);
    certificate["ratio"] = json!([1, 1]);
    assert!(complaint(check(&certificate)).contains("does not pay"));
}

#[test]
fn the_potential_is_checked_under_symmetry_too() {
    let (_, genuine) = certify_with(&[], &spec(servers(circle(5), &[0, 1]), "work_function"));
    let count = genuine["positions"].as_array().unwrap().len();
    assert!(complaint(check(&with(genuine.clone(), "potential", vec![0; count]))).contains("does not pay"));
    let greedy = with(genuine["spec"].clone(), "algorithm", "greedy");
    assert!(complaint(check(&with(genuine, "spec", greedy))).contains("no symmetry"));
}

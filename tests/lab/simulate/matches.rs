//! What `simulate` plays, and how it prints it.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::{Folder, LRU};
use crate::common::{nemesis, play, vectors};

fn random_pages(count: usize) -> Vec<Value> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..count).map(|_| rng.random_range(0..12u64).into()).collect()
}

fn lines(requests: &[Value]) -> String {
    requests.iter().map(|request| format!("{request}\n")).collect()
}

#[test]
fn a_single_run_is_the_match_that_a_server_plays() {
    let lookahead = json!({"kind": "strong", "size": 2});
    let spec = json!({"game": {"kind": "paging", "k": 4}, "algorithm": "marking", "lookahead": lookahead, "seed": 9});
    let requests = random_pages(300);
    let folder = Folder::with("s.json", spec.to_string()).and("t", lines(&requests));
    assert_eq!(json!(folder.steps("simulate --spec s.json --trace t")), json!(play(&spec, 9, &requests)));
}

#[test]
fn a_comparison_equals_its_matches_played_one_by_one() {
    let (requests, steps) = (random_pages(18_000), 17_000);
    let line = format!("simulate -k 8,4 --algorithm lru,random,fwf --seed 3 --steps {steps} --trace t");
    let found = Folder::with("t", lines(&requests)).json(&line);
    assert_eq!(found.as_array().unwrap().len(), 6);
    for line in found.as_array().unwrap() {
        let spec = json!({"game": {"kind": "paging", "k": line["k"]}, "algorithm": line["algorithm"]});
        let last = play(&spec, 3, &requests[..steps]).pop().unwrap();
        assert_eq!(
            json!([line["steps"], line["online"], line["offline"]]),
            json!([steps, last.online, last.offline])
        );
    }
}

#[test]
fn runs_give_a_mean_and_its_standard_error() {
    // The last request misses with probability 1/2, so the cost is 3 or 4.
    let folder = Folder::with("t", "1\n2\n3\n1\n");
    let found = folder.json("simulate -k 2 --algorithm random --trace t --runs 400");
    let share = found["online"].as_f64().unwrap() - 3.0;
    let error = found["online_stderr"].as_f64().unwrap();
    assert!(
        (share - 0.5).abs() < 0.1 && (error - (share * (1.0 - share) / 399.0).sqrt()).abs() < 1e-12,
        "{found}"
    );
    let exact = json!({"steps": 4, "online": 3.5, "expected_online": 3.5, "offline": 3, "ratio": 3.5 / 3.0,
        "miss_ratio": 0.875, "offline_miss_ratio": 0.75});
    assert_eq!(folder.json("simulate -k 2 --algorithm random --trace t --exact"), exact);
    folder.refuses("simulate -k 2 --algorithm random --trace t --exact --max-states 1", "more than 1 states");
}

#[test]
fn runs_that_share_an_optimum_equal_runs_played_in_full() {
    // A lookahead, which this algorithm ignores, sends every run through the referee.
    let mut spec = json!({"game": {"kind": "weighted_paging", "k": 3, "weights": Vec::from_iter(1..=12)}});
    (spec["algorithm"], spec["steps"]) = ("harmonic".into(), 150.into());
    let trace: String = random_pages(200).iter().map(|page| format!("{page}\n")).collect();
    let folder = Folder::with("t", trace).and("shared", spec.to_string());
    spec["lookahead"] = json!({"kind": "weak", "size": 1});
    let folder = folder.and("full", spec.to_string());
    let [shared, full] =
        ["shared", "full"].map(|spec| folder.json(&format!("simulate --spec {spec} --trace t --runs 9")));
    assert!(shared == full && full["online_stderr"].as_f64() > Some(0.0), "{shared} {full}");
}

#[test]
fn exact_costs_equal_the_known_expectations() {
    for case in vectors("randomized_paging") {
        let found =
            nemesis(&["simulate", "--exact", "--json"], &case["spec"], case["requests"].as_array().unwrap());
        let gap = found["online"].as_f64().unwrap() - case["expected_online"].as_f64().unwrap();
        assert!(gap.abs() < 1e-8, "{case}: {found}");
    }
}

#[test]
fn each_model_has_its_requests_and_its_ratio() {
    let wasteful = [(1, json!([])), (2, json!([1])), (1, json!([2]))];
    let moves = wasteful.map(|(page, evicted)| json!({"request": page, "serve": {"evicted": evicted}}));
    let folder = Folder::with("-", lines(&moves));
    let own = json!({"steps": 3, "online": 2, "offline": 2, "adversary": 3, "ratio": 2.0 / 3.0,
        "miss_ratio": 2.0 / 3.0, "offline_miss_ratio": 2.0 / 3.0});
    assert_eq!(folder.json(&format!("{LRU} --model adaptive_online --trace -")), own);
    let chain = r#"--model {"kind":"markov","transitions":[[0,1,0],[0,0,1],[1,0,0]]} --steps 9"#;
    assert_eq!(folder.json(&format!("{LRU} {chain}"))["online"], 9);
    assert_eq!(folder.json(&format!("{LRU} --adversary cruel"))["online"], 10_000);
    assert_eq!(folder.json(&format!(r#"{LRU} --adversary {{"name":"cyclic","pages":2}}"#))["online"], 2);
}

#[test]
fn a_comparison_prints_as_a_table_csv_or_a_plot() {
    let folder = Folder::with("a<b", "1\n2\n3\n1\n");
    let line = r#"simulate -k 2,3 --algorithm lru,{"name":"fifo"} --trace a<b"#;
    let table = folder.text(line);
    let head = "algorithm  k  steps  online  offline   ratio  miss_ratio  offline_miss_ratio\n\
                lru        2      4       4        3  1.3333      1.0000              0.7500\n";
    assert!(table.starts_with(head) && table.lines().count() == 5, "{table}");
    let csv = folder.text(&format!("{line} --csv"));
    assert!(
        csv.starts_with("algorithm,k,steps,online,offline,ratio,miss_ratio,offline_miss_ratio\n")
            && csv.ends_with("\nfifo,3,4,3,3,1.0,0.75,0.75\n")
    );
    let plot = folder.text(&format!("{line} --svg"));
    // The axis runs from 400 for no misses to 56 for only misses.
    for part in ["<title>a&lt;b</title>", ">optimum<", "82.0,56.0 568.0,142.0", "82.0,142.0 568.0,142.0"] {
        assert!(plot.contains(part), "{plot} lacks {part}");
    }
    assert!(folder.text(&format!("{LRU} --trace a<b --svg")).contains(">0.750<"));
}

#[test]
fn several_traces_each_start_afresh_and_are_summed() {
    let folder = Folder::with("a", "1\n2\n3\n1\n").and("b", "1\n1\n1\n2\n");
    let rows = "trace,algorithm,k,steps,online,offline,ratio,miss_ratio,offline_miss_ratio\n\
                a,lru,2,4,4,3,1.3333333333333333,1.0,0.75\nb,lru,2,4,2,2,1.0,0.5,0.5\ntotal,lru,2,8,6,5,1.2,0.75,0.625\n";
    for traces in ["--trace a b", "--trace a --trace b"] {
        assert_eq!(folder.text(&format!("{LRU} {traces} --csv")), rows);
    }
    assert!(folder.text(&format!("{LRU} --trace a b --svg")).contains(">0.625<"));
    folder.refuses(&format!("{LRU} --trace a b --each-step"), "takes one trace");
}

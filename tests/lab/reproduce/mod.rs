//! `nemesis reproduce`, on a few of its cheap lines. The whole of it needs a release build.

use serde_json::{Value, json};

use crate::common::{command, json_output};

#[test]
fn a_finding_can_be_played_again_from_its_spec() {
    let only = ["--only", "cruel against FWF", "--only", "ping_pong against greedy", "--only", "ski_rental"];
    let findings = json_output(command().args(["reproduce", "--json"]).args(only).output().unwrap());
    let findings = findings.as_array().unwrap();
    let theory: Vec<&Value> = findings.iter().map(|finding| &finding["theory"]).collect();
    assert_eq!(theory, ["tends to 8", "unbounded", "exactly 1.8"]);
    for finding in findings {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, finding["spec"].to_string()).unwrap();
        let adversary = finding["adversary"].as_str().map_or(finding["adversary"].to_string(), String::from);
        let mut simulate = command();
        simulate.args(["simulate", "--json", "--adversary", &adversary, "--spec"]).arg(file.path());
        assert_eq!(json_output(simulate.output().unwrap())["ratio"], finding["measured"], "{finding}");
        assert_eq!(finding["holds"], json!(true));
    }
}

#[test]
fn the_table_has_a_line_for_each_claim() {
    let output = command().args(["reproduce", "--only", "break_even"]).output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    assert!(table.lines().count() == 2 && table.ends_with("exactly 1.8     1.800  yes\n"), "{table}");
}

#[test]
fn a_filter_that_matches_nothing_is_an_error() {
    let output = command().args(["reproduce", "--only", "chess"]).output().unwrap();
    assert!(
        !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("no claim contains")
    );
}

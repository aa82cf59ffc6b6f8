//! Small files in the layouts of real ones. Their counts come from a plain simulation of the list
//! from which each was written.

use serde_json::json;

use super::{Folder, input};

const USUAL: [u64; 4] = [24, 13, 14, 10];
const BOTH: &str = "simulate -k 3 --algorithm lru,fifo";

/// Each file, its flags, and with k = 3 its requests and the misses of LRU, FIFO and the optimum.
pub(super) const TRACES: [(&str, &str, [u64; 4]); 18] = [
    ("op-address-gap.trace", "--column 2", USUAL),
    ("dinero.din", "--column 2 --page-size 4096", [24, 10, 8, 7]),
    ("lackey.log", "--page-size 4096", [24, 10, 8, 7]),
    ("access-combined.log", "", USUAL),
    ("w3c.log", "--column cs-uri-stem", USUAL),
    ("lirs-star.trace", "", USUAL),
    ("error-cell.csv", "--column lbn", USUAL),
    ("textbook-commas.txt", "", [20, 12, 15, 9]),
    ("list.json", "", [20, 12, 15, 9]),
    ("letters-spaces.txt", "", [11, 5, 7, 5]),
    ("two-volumes.spc", "--column 1,2", [24, 18, 18, 15]),
    ("msr.csv", "--column 5 --length-column 6 --page-size 4096", [48, 34, 35, 24]),
    ("kv-ops.csv", "--column key --where op=GET", [18, 10, 11, 8]),
    ("aligned.txt", "--column key", USUAL),
    ("records.jsonl", "--column key", USUAL),
    ("ids.txt.xz", "", USUAL),
    ("ids.lcs", "", USUAL),
    ("int64be.trace", "--trace-format u64be", USUAL),
];

#[test]
fn each_file_gives_its_counts_under_its_name_and_from_a_pipe() {
    for (file, flags, counts) in TRACES {
        for name in [file, "-"] {
            let found = Folder::with(name, input(file)).json(&format!("{BOTH} --trace {name} {flags}"));
            let found =
                json!([found[0]["steps"], found[0]["online"], found[1]["online"], found[0]["offline"]]);
            assert_eq!(found, json!(counts), "{file} as {name}");
        }
    }
}

#[test]
fn what_cannot_be_read_without_a_flag_is_refused_with_advice() {
    for (name, flags, advice) in [
        ("op-address-gap.trace", "", r#"(1 "s", 2 "0x0010b054", 3 "0"); pick the ids with --column"#),
        ("two-volumes.spc", "", r#"(1 "0", 2 "24", 3 "512""#),
        ("records.jsonl", "", r#"(1 "time", 2 "key")"#),
        ("int64be.trace", "", "--trace-format u64be begins 3, 4, 1, 6"),
        ("keys.parquet", "--column key", "is a Parquet file; convert it"),
        ("kv-ops.csv", "--column key --where op=READ", r#"column op has "SET", "GET""#),
    ] {
        Folder::with(name, input(name)).refuses(&format!("{BOTH} --trace {name} {flags}"), advice);
    }
}

#[test]
fn one_line_says_how_a_trace_was_read() {
    for (name, flags, said) in [
        (
            "kv-ops.csv",
            "--column key --where op=GET",
            "a table separated by `,`, column 1 (key); first ids 4, 1, 6; \
             skipped header (line 1), --where (6 rows from line 2)",
        ),
        (
            "lackey.log",
            "--page-size 4K",
            "a lackey trace, column 2 (address), hexadecimal addresses in pages of 4096 bytes; \
             first ids 267, 268, 266; skipped valgrind's message (4 rows from line 1)",
        ),
        ("ids.lcs", "", "lcs records of 24 bytes; first ids 3, 4, 1; skipped nothing"),
    ] {
        let found = Folder::with(name, input(name)).says(&format!("{BOTH} --trace {name} {flags}"));
        assert_eq!(found, format!("read {name} as {said}\n"));
    }
}

#[test]
fn requests_can_be_typed() {
    let line = ["simulate", "-k", "3", "--algorithm", "lru", "--json", "--requests", "7 0 1 2 0 3 0 4"];
    let found = crate::common::json_output(crate::common::command().args(line).output().unwrap());
    assert_eq!([&found["steps"], &found["online"]], [8, 6]);
}

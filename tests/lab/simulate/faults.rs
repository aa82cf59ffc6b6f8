//! A file that is damaged or could mean two things gets the place and the cause.

use super::{Folder, INSTANCE, LRU, gzip, oracle, utf16, zstd};

#[test]
fn a_bad_table_names_its_line() {
    for (table, column, cause) in [
        ("a,id,size\n1,5,512\n2,6,512\n3,7", "id", "line 4 has 2 of the 3 cells"),
        ("a,id\n1,5\n2,6\n3,x,7\n4,5\n", "id", "line 4 has 3 cells, but other rows have 2"),
        ("a,id\n1,5\n\n2,\n3,6\n", "id", "line 4 has no id in column 2"),
        ("a,id\n1,5\n2,\"6\n3,7\n", "id", "line 3: a quote is never closed"),
        ("a,b\n1,5\n", "id", "no column is named id; line 1 has 1 \"a\", 2 \"b\""),
        ("id,ID\n1,5\n", "id", "line 1: columns 1 and 2 are both named"),
        ("id,size\n1,5,512\n2,6,512\n", "id", "line 2 has 3 cells, but the header has 2"),
        ("a,id\n1,5\n", "0", "there is no column 0: they count from 1"),
        ("a,id\n1,5\n", "3", "there is no column 3"),
        ("1,5;2\n2,5;3\n", "2", "both `;` and `,` could be the separator"),
        ("x,y\nGET,a\nPUT,b\n", "2", "line 1: \"x, y\" could be a header or an id"),
        ("a,id\n1,5\n2,6\nTotal,11\n", "id", "line 4 (Total, 11) looks like a row of totals"),
        ("a,id\ns,block\n1,5\n2,6\n", "id", "line 2 (s, block) looks like a second header or a row of units"),
        ("a,id\n1,1.23457E+15\n", "id", "line 2: the id 1.23457E+15 has been rounded"),
    ] {
        Folder::with("t.csv", table).refuses(&format!("{LRU} --trace t.csv --column {column}"), cause);
    }
}

#[test]
fn a_bad_trace_names_its_place() {
    let cut = |bytes: Vec<u8>, by: usize| bytes[..bytes.len() - by].to_vec();
    let cases: [(&str, Vec<u8>, &str); _] = [
        ("t.bin", cut(oracle(&[1, 2, 3]), 5), "t.bin: record 3, at byte 48, has 19 of its 24 bytes"),
        ("t.gz", cut(gzip("1\n2\n3\n"), 3), "line 4: the gzip data is truncated"),
        ("t.zst", cut(zstd("1\n2\n3\n"), 2), "the zstd data is truncated"),
        ("t.txt", cut(utf16("\u{feff}1\n2\n3", u16::to_le_bytes), 1), "line 3: the UTF-16 text is truncated"),
        ("t.txt", "1\n2\n\0\0\0".into(), "line 3: there is a zero byte"),
        ("-", "1\0\0\0\n\0\0\0".repeat(6).into(), "neither text nor"),
        ("t.xlsx", "PK\x03\x04...".into(), "save it as CSV"),
        (
            "t.csv",
            "a,id\n1,5\n".into(),
            r#"line 1 has several columns (1 "a", 2 "id"); pick the ids with --column"#,
        ),
        ("-", "a,id\n1,5\n2,6\n".into(), "line 1 has several columns"),
        ("t.txt", format!("x\n{}", "1\n".repeat(10)).into(), "line 1: \"x\" could be a header or an id"),
        ("t.jsonl", "1\n\n[2,".into(), "line 3, column 3: the JSON is truncated"),
        ("t.jsonl", "1\n\n[2]\n".into(), "t.jsonl: line 3: [2] is no id"),
    ];
    for (name, bytes, cause) in cases {
        Folder::with(name, bytes).refuses(&format!("{LRU} --trace {name}"), cause);
    }
}

#[test]
fn an_illegal_request_names_its_line() {
    let spec = r#"{"game": {"kind": "paging", "k": 2, "pages": 5}, "algorithm": "lru"}"#;
    let folder = Folder::with("t.jsonl", "1\n\n-2\n").and("s", spec);
    folder.refuses(
        "simulate --spec s --trace t.jsonl",
        "t.jsonl: line 3: step 2: a page must be a whole number",
    );
}

#[test]
fn a_fault_after_the_last_step_does_not_count() {
    let folder = Folder::with("t.txt", "1\n2\n\0");
    for flags in ["", "--runs 2", "--exact"] {
        assert_eq!(folder.json(&format!("{LRU} --trace t.txt --steps 2 {flags}"))["online"], 2.0);
    }
}

#[test]
fn a_bad_instance_names_its_line() {
    for (from, to, cause) in [
        ("0 1 0 1", "0 3", "line 13: there is no site 3"),
        ("0 5", "0", "line 9: a site is two numbers"),
        ("\n2\n", "\ntwo\n", "line 5: k must be a whole number"),
        ("# demandes\n0 1 0 1\n", "", "line 11: the file ends with nothing under `# demandes`"),
    ] {
        let folder = Folder::with("a.inst", INSTANCE.replace(from, to));
        folder.refuses("simulate --algorithm greedy --trace a.inst", cause);
    }
}

#[test]
fn a_bad_spec_file_names_the_cause() {
    for (spec, cause) in [
        ("{\n\"game\": {\"kind\": \"pag", "s.json: line 2, column 21: the JSON is truncated"),
        ("{\n\n“game”: 1}", "JSON takes straight double quotes"),
        ("{\n\"steps\": NaN}", "line 2, column 10: invalid JSON at `NaN}`"),
        ("{\"game\": {\"k\": 2,\n\"k\": 3}}", "line 2, column 3: the key \"k\" appears twice"),
        (" \n", "s.json: is empty"),
        ("[]", "a spec is a JSON object"),
        (r#"{"game": {"kind": "paging", "k": 2}, "algorithm": "lur"}"#, "valid ones: lru"),
        (r#"{"game": {"kind": "paging", "k": 2}, "algorithm": "remote"}"#, "needs a server"),
    ] {
        Folder::with("s.json", spec).and("t", "1").refuses("simulate --spec s.json --trace t", cause);
    }
}

#[test]
fn flags_that_make_no_sense_say_so() {
    let folder = Folder::with("t.bin", oracle(&[1]));
    for (flags, cause) in [
        ("", "pass --trace FILE or --adversary NAME"),
        ("--trace nowhere", "nowhere: cannot be opened"),
        ("--trace t.bin --column 2", "is not a table"),
        ("--trace t.bin -k 3 --each-step", "shows one match"),
        ("--adversary nobody", "valid ones: cruel"),
    ] {
        folder.refuses(&format!("{LRU} {flags}"), cause);
    }
}

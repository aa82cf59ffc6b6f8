//! What stands around the ids is never counted in silence, and ids that look odd still are.

use super::{Folder, LRU};

fn numbers() -> String {
    (0..30).map(|number| format!("{number}\n")).collect()
}

fn assert_steps(name: &str, text: &str, flags: &str, steps: usize) {
    let printed = Folder::with(name, text).run(&format!("{LRU} --json --trace {name} {flags}"));
    let totals: serde_json::Value = serde_json::from_slice(&printed.stdout).unwrap_or_default();
    assert_eq!(totals["steps"], steps, "{name} {text:?}: {}", String::from_utf8_lossy(&printed.stderr));
}

#[test]
fn headings_and_blank_rows_are_passed_over() {
    let numbers = numbers();
    for (text, steps) in [
        ("key\na\nb\na\n".into(), 3),
        ("Trace of May\nkey\na\nb\na\n".into(), 3),
        ("address\n0x1f\n0xa0\n0x1f\n".into(), 3),
        ("address\n7f3a\nbeef\n7f3a\n".into(), 3),
        ("Trace\n1\n2\n1".into(), 3),
        ("#trace\n1\n2\n1".into(), 3),
        (format!("id\n{numbers}id\n{numbers}"), 60),
        (format!("id\n{}id\n{numbers}", numbers.repeat(10)), 330),
        (format!("{numbers},\n"), 30),
    ] {
        for name in ["t.txt", "-", "t.csv"] {
            assert_steps(name, &text, "", steps);
        }
    }
    assert_steps("-", "key\na\nb\nkey\na\n", "--skip-rows 1", 3);
}

#[test]
fn a_line_that_could_be_a_note_is_named() {
    let numbers = numbers();
    for (text, cause) in [
        ("Trace of May\na\nb\na\n".into(), "line 1: \"Trace of May\" could be a header"),
        ("May 2024\n1\n2\n1\n".into(), "line 1: \"May 2024\" could be a header"),
        (format!("x\n{numbers}x\n{numbers}"), "line 1: \"x\" could be a header"),
        ("key\na\nb\nkey\na\n".into(), "line 4: \"key\" looks like the header again"),
        (format!("{numbers}Total: 30\n"), "line 31: \"Total: 30\" looks like a row of totals"),
        (format!("{}(300 rows)\n", numbers.repeat(10)), "line 301: \"(300 rows)\" looks like"),
        (format!("{numbers}id\n{numbers}"), "line 31: \"id\" looks like"),
        ("a\nb\na\nTotal: 3\n".into(), "line 4: \"Total: 3\" looks like a row of totals"),
        ("a\nb\na\n;;\n".into(), "line 4: \";;\" looks like a blank row"),
    ] {
        Folder::with("-", text).refuses(&format!("{LRU} --trace -"), cause);
    }
    Folder::with("t.csv", format!("id\n{numbers}Total: 30\n"))
        .refuses(&format!("{LRU} --trace t.csv"), "line 32");
}

#[test]
fn any_strings_are_ids_however_few() {
    for ids in [
        "a",
        "key",
        "a|1|2|1",
        "1|2|a",
        "1|a|2|b",
        "a|b|key|c",
        "id|key|id|page",
        "New York|Paris|Rome",
        "page 1|page 2",
        "#fff|#000",
        "#a|b|#a",
        "a|,|.|a",
        "sum|of|all",
        "[a]|[b]",
        "[|a|]",
        "1|key|2",
        "total:1|total:2",
        "a|1|b|end",
    ] {
        assert_steps("-", &ids.replace('|', "\n"), "", ids.split('|').count());
    }
    assert_steps("-", &format!("{0}a\n{0}b", numbers()), "", 62);
    assert_steps("-", "key\n1\n,\nTotal: 3\n", "--skip-rows 0", 4);
}

#[test]
fn a_table_has_headers_of_numbers_and_comments() {
    for table in [
        ",0\n0,5\n1,6\n2,5",
        ",0,1\n7,5,1\n8,6,1\n9,5,1",
        "0,5\n1,6\n2,5\n# done, ok",
        "t,id\n0,a\n# half, way, there\n1,b\n2,a\n#done,ok",
        "# t,id\n0,5\n1,6\n2,5\n",
    ] {
        assert_steps("t.csv", table, "--column 2", 3);
    }
    assert_steps("t.csv", "5\n6\n5\n7\n", "--skip-rows 1", 3);
    for table in ["0,5\n1,6\n2,5\ndone, ok", "0,a\n1,b\n2,a\ndone, ok", "GET,a\nGET,b\nGET,a\n# done, ok"] {
        Folder::with("t.csv", table).refuses(&format!("{LRU} --trace t.csv --column 2"), "line 4");
    }
}

#[test]
fn an_exponent_is_fine_if_no_digit_is_lost() {
    let folder = Folder::with("t", "1.000000000000000000e+00\n0.000000e+00\n1.25E+02\n1.200000e+01\n");
    let steps = folder.steps(&format!("{LRU} --trace t"));
    assert_eq!(Vec::from_iter(steps.iter().map(|step| step["request"].clone())), [1, 0, 125, 12]);
    for id in ["1E+15", "1.2e+02", "1.234567890123456768e+18", "1.0e+99999999999999999999"] {
        Folder::with("t", id).refuses(&format!("{LRU} --trace t"), "has been rounded");
    }
}

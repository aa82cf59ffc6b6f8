//! Further layouts of text, each holding the requests a, b, a, c.

use serde_json::json;

use super::{Folder, LRU, input};

fn assert_reads(cases: &[(&str, &str)]) {
    for (text, flags) in cases {
        assert_eq!(
            Folder::with("-", text).pattern(&format!("{LRU} --trace - {flags}")),
            [0, 1, 0, 2],
            "{text}"
        );
    }
}

#[test]
fn a_list_is_read_however_it_is_written() {
    assert_reads(&[
        ("7, 0, 7, 1", ""),
        ("# from the book\n7;0;7;1;\n", ""),
        ("{7,0,7,1}", ""),
        ("\"7,0,7,1\"", ""),
        ("New York, Paris, New York, Rome", ""),
        ("['a b', 'c', 'a b', 'd']", ""),
        ("[\n  \"a\",\n  \"b,]\",\n  \"\\u0061\",\n  \"c\"\n]\n", ""),
        ("[7 0\n 7 1]", ""),
        ("7,\n0,\n7,\n1\n", ""),
        ("Exercise 4\n7 0\n7 1\n", "--skip-rows 1 --trace-format list"),
    ]);
}

#[test]
fn json_records_are_read_by_their_paths() {
    let big = [0, 1, 0, 2].map(|n| format!("{{\"id\": 1844674407370955161600{n}}}\n")).concat();
    let nested = ["a", "b", "a", "c"].map(|url| json!({"t": 1, "request": {"url": url}}));
    assert_reads(&[
        (&big, ""),
        (&format!("{:#}", json!(nested)), "--column request.url"),
        (&nested.map(|record| format!("{record:#}\n")).concat(), "--column request.url"),
        ("[0, 5]\n[1, 6]\n[2, 5]\n[3, 7]\n", "--column 2"),
        ("{\"k\":5}\n{\"up\":1}\n{\"x\":0,\"k\":6}\n{\"k\":5}\n{\"k\":7}", "--column k --where k!="),
    ]);
}

#[test]
fn columns_may_be_aligned_or_ragged() {
    assert_reads(&[
        ("# time key\n0 5\n1 6\n# half way\n2 5\n3 7\n#eof\n", "--column key"),
        ("time  key\n----  ---\n   0    5\n   1    6\n   2    5\n   3    7\n", "--column key"),
        (
            "op  tag  key  size\nR   x      5   512\nW          6   512\nR   y      5   512\nR   x      7   512\n",
            "--column key",
        ),
        ("0x1: W 5\n0x2: R 6\n0x3: R 5\n0x4: R 7\n#eof\n", "--column 3"),
        ("1::5::3\n1::6::4\n2::5::1\n2::7::1\n", "--column 2"),
        ("| t | key |\n|---|---:|\n| 0 | 5 |\n| 1 | 6 |\n| 2 | 5 |\n| 3 | 7 |\n", "--column key"),
        ("R 5\nW 6 dirty\nR 5\nW 7 dirty too\n", "--column 2"),
        ("R,5\nW,6,dirty\nR,5\nW,7,dirty\n", "--column 2"),
        ("R x 5\nW  6\nR y 5\nR x 7\n", "--column 3"),
        (
            "8,0  3  1 Q R 50 + 8\n8,0  3  2 Q R 60 + 8\n8,0  3  3 Q W 50 + 8\n8,0  3  4 Q R 70 + 8\n",
            "--column 6",
        ),
    ]);
}

#[test]
fn logs_keep_their_fields() {
    let apache = ["GET /a?x=1 HTTP/1.0", "GET /b \"c\".gif", "-", "POST /a?x=1 HTTP/1.1", "GET /a HTTP/1.0"]
        .map(|request| format!("host - - [01/Jul/1995:00:00:01 -0400] \"{request}\" 200 -\n"))
        .concat();
    assert_reads(&[
        (&format!("{apache}hos"), ""),
        ("#Fields: time cs-uri-stem\n1 /a\n2 /b\n#Fields: cs-uri-stem time s-ip\n/a 3 x\n/c 4 x\n", ""),
        ("I  0400,3\n L 1ffe0,8\nhello\n S 0a00,8\n M 01ffe0,8\n L 0b00,4\n", "--where op!=I"),
    ]);
}

#[test]
fn addresses_become_pages() {
    assert_reads(&[
        ("0x1000\n0x2fff\n0X1FFF\n0x3000\n", "--page-size 4096"),
        ("0041f7a0 R\n13f5e2c0 R\n0041f000 W\n00420000 R\n", "--column 1 --page-size 4096"),
        ("0010\n0020\n0019\n0030\n", "--page-size 16 --address-base 16"),
        ("start,blocks\n5,2\n9,0\n5,1\n7,1\n", "--column start --length-column blocks"),
        (
            "lbn,size\n7,1024\n0,512\n16,4096\n",
            "--column lbn --length-column size --page-size 4096 --sector-size 512",
        ),
        ("a,10\nb,10\na,15\na,16\n", "--column 1,2 --page-size 8"),
    ]);
}

#[test]
fn what_could_be_misread_is_refused() {
    let late_hex = format!("{}1f\n", "10\n".repeat(300));
    for (text, flags, cause) in [
        ("GET /a\nGET /b\n", "", r#"(1 "GET", 2 "/a")"#),
        ("R 5\nR 6\nR 5\n", "", "has several columns"),
        ("7 0 1\n2 0 3\n", "", "--trace-format list if every field is a request"),
        ("Reference string: 7 0 1 2", "", "\"Reference\" stands in a list of numbers"),
        ("3\n20\n7 0 1 2\n", "", "line 3: \"7 0 1 2\" has several numbers"),
        ("op,k\nGET,1\nGET.,2\n", "--column k --where op=GET", "line 3: \"GET.\" is nearly \"GET\""),
        ("```json\n[7, 0, 1]\n```\n", "", "a Markdown code block"),
        ("[7, null]", "", "null is no id"),
        ("[7, 0, 1", "", "is the list truncated?"),
        ("[7, 0, ..., 1]", "", "`...` stands for items"),
        ("{\n\"requests\": [1, 2]\n}", "", "is a list, not an id"),
        ("Time (s) key size\n0 5 1\n1 6 1\n", "--column key", "but the header has 4"),
        ("key,size\nr1,5,1\nr2,6,1\n", "--column key", r#"by its number: 1 "r1", 2 "5""#),
        ("0 5 1\n1 6 1\n2 5 1\n3 7", "--column 2", "line 4 has 2 of the 3 cells"),
        ("t,id\n0,5\n1,#REF!\n", "--column id", "line 3: the id #REF! is a spreadsheet's error value"),
        ("0010\n0020\n", "--page-size 16", "could be decimal or hexadecimal"),
        (&late_hex, "--page-size 16", "line 301: 1f is hexadecimal"),
        ("0,99999999999\n", "--column 1 --length-column 2", "covers more than 1048576 pages"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "", "a Git LFS pointer"),
    ] {
        Folder::with("-", text).refuses(&format!("{LRU} --trace - {flags}"), cause);
    }
}

#[test]
fn doubtful_ids_get_a_warning() {
    let numbers = format!("{}NULL\n", "1\n".repeat(20));
    for (text, warning) in [
        ("New York\nParis\nRome\n", "line 1: several words were taken as one id"),
        ("7->0->1", "no id comes twice"),
        (&numbers, "line 21: all ids but 1 are whole numbers; \"NULL\""),
    ] {
        let said = Folder::with("t", text).says(&format!("{LRU} --trace t"));
        assert!(said.contains(&format!("\nwarning: t: {warning}")), "{said}");
    }
}

#[test]
fn a_list_is_one_move_only_where_the_game_takes_it_so() {
    let spec = |metric, servers| json!({"game": {"kind": "k_server", "metric": metric, "servers": servers}, "algorithm": "greedy"});
    let folder =
        Folder::with("plane", spec(json!({"kind": "plane", "norm": "l1"}), json!([[0, 0]])).to_string())
            .and("line", spec(json!({"kind": "line"}), json!([0])).to_string())
            .and("t", "[3, 4]")
            .and("t.csv", "x,y\n3,4\n");
    for (flags, steps, cost) in
        [("plane --trace t", 1, 7), ("line --trace t", 2, 4), ("plane --trace t.csv --column x,y", 1, 7)]
    {
        let found = folder.json(&format!("simulate --spec {flags}"));
        assert_eq!([&found["steps"], &found["online"]], [steps, cost], "{flags}");
    }
}

#[test]
fn a_workbook_is_a_table() {
    let said = Folder::with("t", input("class.ods")).says(&format!("{LRU} --trace t --column id_number"));
    assert!(
        said.contains("the sheet \"Grades\" of a workbook, column 3 (ID number); first ids 7001, 7002"),
        "{said}"
    );
}

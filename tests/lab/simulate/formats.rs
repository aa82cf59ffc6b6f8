//! Every form of a trace gives the same match.

use serde_json::{Value, json};

use super::{Folder, INSTANCE, LRU, as_saved, bzip2, gzip, oracle, zstd};
use crate::common::public_data;

const IDS: [u64; 7] = [5, 6, 5, 7, 6, 5, 7];

/// By hand: LRU with two pages hits only the third request, and the optimum also the fifth and last.
fn assert_plays_ids(name: &str, bytes: &[u8], flags: &str) {
    let totals = Folder::with(name, bytes).json(&format!("{LRU} --trace {name} {flags}"));
    let file = String::from_utf8_lossy(bytes);
    assert_eq!(
        totals,
        json!({"steps": 7, "online": 6, "offline": 4, "ratio": 1.5, "miss_ratio": 6.0 / 7.0, "offline_miss_ratio": 4.0 / 7.0}),
        "{name} {flags}: {file}"
    );
}

/// One row for each of `IDS`, with `@` standing for the id and `%` for the row's number.
fn rows(above: &str, row: &str) -> String {
    let row =
        |(at, id): (usize, &u64)| row.replace('@', &id.to_string()).replace('%', &at.to_string()) + "\n";
    above.to_owned() + &IDS.iter().enumerate().map(row).collect::<String>()
}

#[test]
fn all_forms_of_the_block_trace_give_the_published_counts() {
    for (form, flags) in [("txt", ""), ("csv", "--column lbn"), ("oracleGeneral.bin.zst", "")] {
        let name = format!("cloudPhysicsIO.{form}");
        let Some(path) = public_data(&name) else { continue };
        let line = format!("simulate -k 10,10000 --algorithm lru,fifo --trace {name} {flags}");
        let found = Folder::with(&name, std::fs::read(path).unwrap()).json(&line);
        let counts = |line: &Value| json!([line["steps"], line["online"], line["offline"]]);
        let published = [[107620, 102486], [107793, 102486], [79438, 61843], [79210, 61843]];
        let published = published.map(|[online, offline]| json!([113872, online, offline]));
        assert_eq!(found.as_array().unwrap().iter().map(counts).collect::<Vec<_>>(), published, "{name}");
    }
}

#[test]
fn formats_are_told_apart_compressed_or_piped() {
    for (name, bytes, flags) in [
        ("t.txt", rows("", "@").trim_end().into(), ""),
        ("t.jsonl", rows("", "@").into(), ""),
        ("t.csv", rows("time,id\n", "%,@").into(), "--column id"),
        ("t.oracleGeneral.bin", oracle(&IDS), ""),
    ] {
        let (front, back) = bytes.split_at(9);
        let joined = [
            [gzip(front), gzip(back)].concat(),
            [zstd(front), zstd(back)].concat(),
            [bzip2(front), bzip2(back)].concat(),
        ];
        for bytes in joined.iter().chain([&bytes]) {
            assert_plays_ids(name, bytes, flags);
            assert_plays_ids("-", bytes, flags);
        }
    }
    assert_plays_ids("t.txt", &oracle(&IDS), "--trace-format oraclegeneral");
    assert_plays_ids("t.csv", rows("", "a,@").as_bytes(), "--trace-format text");
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for bytes in as_saved(&rows("", "café @")) {
        assert_plays_ids("-", &bytes, "");
    }
    for bytes in as_saved(&rows("clé;taille\n", "é@;1,5")) {
        assert_plays_ids("t.csv", &bytes, "--column CLÉ");
    }
    for bytes in as_saved("{\"game\": {\"kind\": \"paging\", \"k\": 2},\n\"algorithm\": \"lru\"}\n") {
        let folder = Folder::with("s.json", bytes).and("t", rows("", "@"));
        assert_eq!(folder.json("simulate --spec s.json --trace t")["online"], 6);
    }
}

#[test]
fn titles_headers_and_blank_rows_are_not_requests() {
    for text in
        [rows("\n", " @ \n"), rows("My trace\n\nID\n", "\"@\""), rows("# keys\n", "k@"), rows("", "@.0")]
    {
        assert_plays_ids("t.txt", text.as_bytes(), "");
    }
    for table in [
        rows("time,Obj Id,size\n", "%,@,512"),
        rows("Disk trace, 2024\n\ntime\tOBJ_ID\tsize\n", "%\t@\t512"),
        rows("Export;;\n;;\ntime; obj_id ;size\n", "0,%;@;1,5\n;;"),
        rows("sep=|\ntime|obj_id|note\n", "%|@|\"a|b\nc\""),
        rows("\"op\",\"obj_id\",\n", "\"GET\",\"key,@\","),
        rows("time obj_id size\n", "% @ 512"),
        rows("", "time,obj_id\n%,@"),
    ] {
        assert_plays_ids("-", table.as_bytes(), "--column obj_id");
        assert_plays_ids("-", table.as_bytes(), "--column 2");
    }
    for table in [rows("", "%,@"), rows("", "GET,k@"), rows("A title\n", "%,k@")] {
        assert_plays_ids("t.csv", table.as_bytes(), "--column 2");
    }
    assert_plays_ids("t.csv", rows("id\n", "@").as_bytes(), "");
    assert_plays_ids("t.csv", rows("0,1\n", "%,@").as_bytes(), "--column 2 --skip-rows 1");
}

#[test]
fn different_ids_never_share_a_page() {
    let edge: u64 = (1 << 53) - (1 << 40);
    let numbers = [0, 7, edge - 1, edge + 1, edge, 1 << 53, (1 << 53) + 1, u64::MAX - 1, u64::MAX];
    let words = ["07", "+7", "-7", "7.5", "a", "A", "18446744073709551616", "12e45"].map(String::from);
    let ids: Vec<String> = numbers.iter().map(u64::to_string).chain(words).collect();
    let folder = Folder::with("t.txt", [ids.join("\n"), ids.join("\n")].join("\n"));
    let folder = folder.and("t.bin", oracle(&[numbers, numbers].concat()));
    for (name, distinct) in [("t.txt", ids.len()), ("t.bin", numbers.len())] {
        let steps = folder.steps(&format!("simulate -k 50 --algorithm lru --trace {name}"));
        assert_eq!(steps.last().unwrap()["online"], distinct, "{name}");
        assert_eq!([&steps[1]["request"], &steps[2]["request"]], [7, edge - 1]);
    }
}

#[test]
fn an_instance_brings_its_own_game() {
    let totals = json!({"steps": 4, "online": 6, "offline": 6, "ratio": 1.0});
    for bytes in as_saved(INSTANCE) {
        assert_eq!(Folder::with("-", bytes).json("simulate --algorithm greedy --trace -"), totals);
    }
    let folder = Folder::with("a.inst", INSTANCE)
        .and("bare.json", r#"{"algorithm": "greedy"}"#)
        .and("other.json", r#"{"game": {"kind": "paging", "k": 2}, "algorithm": "lru"}"#)
        .and("cut.inst", INSTANCE.replace(" 1 0 1", ""));
    assert_eq!(folder.json("simulate --spec bare.json --trace a.inst"), totals);
    folder.refuses("simulate --spec other.json --trace a.inst", "`kind` differs");
    let warning = folder.run("simulate --algorithm greedy --trace cut.inst").stderr;
    assert!(String::from_utf8(warning).unwrap().contains("states the optimum 6, but its requests give 1"));
}

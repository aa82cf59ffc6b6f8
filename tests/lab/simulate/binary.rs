//! Packed records are told by their content, and raw ids are never taken for them.

use super::{Folder, LRU, input, oracle};

fn op_ns(ids: &[u64]) -> Vec<u8> {
    oracle(ids).chunks(24).flat_map(|record| [&record[..16], &[1, 2, 0], &record[16..]].concat()).collect()
}

/// A file of each layout that is told by its content, and what the summary calls it.
pub(super) fn of_every_layout(ids: &[u64]) -> Vec<(&'static str, Vec<u8>)> {
    let each = |record: &dyn Fn(&[u8]) -> Vec<u8>| {
        Vec::from_iter(ids.iter().flat_map(|id| record(&id.to_le_bytes())))
    };
    let mut header = input("ids.lcs")[..8192].to_vec();
    (header[8], header[24]) = (3, ids.len() as u8);
    let (length, one) = (&512u32.to_le_bytes()[..], &1u32.to_le_bytes()[..]);
    vec![
        ("oracleGeneral records", oracle(ids)),
        ("oracleGeneralOpNS records", op_ns(ids)),
        ("lcs records of 36", [header, each(&|id| [one, id, &[0; 16], &[0xff; 8]].concat())].concat()),
        (
            "vscsi records of 32",
            each(&|id| [one, length, one, &[0x2a, 0, 0, 1], id, &[0, 0, 0, 0, 0, 0, 9, 0]].concat()),
        ),
        ("vscsi records of 40", each(&|id| [&[0x28, 0, 0, 2], one, length, one, id, &[7; 16]].concat())),
    ]
}

#[test]
fn records_are_told_by_their_content_whatever_the_name() {
    for (layout, file) in of_every_layout(&[5, 6, 5, 7, 8, 9, 5, 6]) {
        for name in ["t.bin", "t.oracleGeneral", "t.csv"] {
            let said = Folder::with(name, &file).says(&format!("{LRU} --trace {name}"));
            assert!(
                said.contains(layout) && said.ends_with("first ids 5, 6, 5; skipped nothing\n"),
                "{said}"
            );
        }
    }
}

#[test]
fn raw_ids_are_read_only_when_named() {
    type Pack = fn(u64) -> Vec<u8>;
    let packs: [(&str, Pack); 4] = [
        ("u32le", |id| (id as u32).to_le_bytes().into()),
        ("u32be", |id| (id as u32).to_be_bytes().into()),
        ("u64le", |id| id.to_le_bytes().into()),
        ("u64be", |id| id.to_be_bytes().into()),
    ];
    for (format, pack) in packs {
        for first in [1, 1 << 24] {
            let folder = Folder::with("t.bin", Vec::from_iter((first..first + 60).flat_map(pack)));
            folder.refuses(
                &format!("{LRU} --trace t.bin"),
                &format!("--trace-format {format} begins {first}, "),
            );
            let steps = folder.steps(&format!("{LRU} --trace t.bin --trace-format {format}"));
            assert!(
                steps.iter().map(|step| step["request"].as_u64().unwrap()).eq(first..first + 60),
                "{format}"
            );
        }
    }
}

#[test]
fn a_wrong_name_or_later_damage_is_noticed() {
    let line = format!("{LRU} --trace t");
    let folder = Folder::with("t", op_ns(&[1; 8]));
    folder.refuses(&format!("{line} --trace-format oracleGeneral"), "its records are oracleGeneralOpNS");
    let joined = [oracle(&[1; 1000]), vec![0x55; 48]].concat();
    Folder::with("t", joined).refuses(&line, "record 1001, at byte 24000, is not oracleGeneral");
    let said = Folder::with("t", &input("ids.lcs")[..8192 + 48]).says(&line);
    assert!(said.contains("its header states 24 requests, but it has 2"), "{said}");
}

#[test]
fn longer_records_that_also_divide_into_24_bytes_keep_their_count() {
    let file = op_ns(&Vec::from_iter(42_932_745..42_932_745 + 20_000));
    assert_eq!(Folder::with("t.bin", file).json(&format!("{LRU} --trace t.bin"))["steps"], 20_000);
}

//! Small files that would unpack to very large ones are refused.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::{Folder, LRU, input};

/// A workbook of `tests/inputs` with the first `from` in one of its parts replaced.
fn edited(workbook: &str, part: &str, from: &str, to: &str) -> Vec<u8> {
    let mut old = ZipArchive::new(Cursor::new(input(workbook))).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let (mut file, mut text) = (old.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        let name = file.name().unwrap().into_owned();
        assert!(name != part || text.contains(from), "{text}");
        new.start_file(&name, SimpleFileOptions::default()).unwrap();
        new.write_all(if name == part { text.replacen(from, to, 1) } else { text }.as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_may_not_span_too_many_cells() {
    let far =
        Vec::from_iter((9..200).map(|row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#)));
    let repeated = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell
        table:number-columns-repeated="90" office:value-type="float" office:value="1"/></table:table-row><table:table-row"#;
    for (file, cause) in [
        (
            edited(
                "class.xlsx",
                "xl/worksheets/sheet1.xml",
                "</sheetData>",
                &(far.concat() + "</sheetData>"),
            ),
            "spans more than 2000000 cells",
        ),
        (edited("class.ods", "content.xml", "<table:table-row", repeated), "holds more than 64 MiB"),
    ] {
        Folder::with("t", file).refuses(&format!("{LRU} --trace t --column 1"), cause);
    }
}

#[test]
fn a_decoder_may_not_ask_for_over_two_gibibytes() {
    // A zstd frame whose window descriptor says 2^36 bytes.
    let frame = [0x28, 0xb5, 0x2f, 0xfd, 0, 26 << 3, 1, 0, 0];
    Folder::with("t", frame).refuses(&format!("{LRU} --trace t"), "the zstd data needs over 2 GiB");
}

//! Seeded mutations of good files end in a result or an error, never in a panic.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Folder, INSTANCE, LRU, bzip2, exports, gzip, input, oracle, utf16, zstd};

const PIECES: &str = "\n \r \" , ; \t \0 - [ { } é \u{feff} # null 1e999 18446744073709551616 0 . sep=";

fn mutated(mut bytes: Vec<u8>, rng: &mut ChaCha8Rng) -> Vec<u8> {
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    for _ in 0..rng.random_range(1..4) {
        let from = rng.random_range(0..=bytes.len());
        let to = bytes.len().min(from + rng.random_range(0..6));
        let (range, new) = match rng.random_range(0..8) {
            0 => (from..bytes.len(), Vec::new()),
            1 => (from..to, vec![rng.random()]),
            2 => (from..from, bytes[from..to].to_vec()),
            _ => (from..to, pieces.choose(rng).unwrap().as_bytes().to_vec()),
        };
        bytes.splice(range, new);
    }
    bytes
}

#[test]
fn no_reader_panics() {
    let rounds = std::env::var("NEMESIS_FUZZ_ROUNDS").map_or(20, |rounds| rounds.parse().unwrap());
    let table = "Title\n\ntime;id;note\n1;5;\"a;b\"\n2;é;c\n3;5;\n";
    let on_trace = |flags: &str| format!("{LRU} --trace - {flags}");
    let mut samples: Vec<(String, Vec<u8>)> = vec![
        (on_trace(""), "id\n1\n2\n\n3\n1\n".into()),
        (on_trace("--column id"), table.into()),
        (on_trace("--column 2"), table.into()),
        (on_trace("--column 2"), utf16(table, u16::to_le_bytes)),
        (on_trace("--column 2"), gzip(table)),
        (on_trace("--svg"), oracle(&[1, u64::MAX, 1])),
        (on_trace(""), zstd(oracle(&[1, 2, 1]))),
        (on_trace("--model adaptive_online"), r#"{"request": 1, "serve": {"evicted": []}}"#.into()),
        ("simulate --algorithm greedy --trace -".into(), INSTANCE.into()),
    ];
    let traces = super::inputs::TRACES.iter().map(|(name, flags, _)| (on_trace(flags), input(name)));
    samples.extend(
        traces.chain(
            super::binary::of_every_layout(&[1, 2, 1]).into_iter().map(|(_, file)| (on_trace(""), file)),
        ),
    );
    samples.extend(
        ["class.xlsx", "class.xls", "class.ods"]
            .map(|name| (on_trace("--column 1 --skip-rows 1"), input(name))),
    );
    samples.push((on_trace(""), bzip2("1\n2\n")));
    for export in exports::of_every_kind().into_iter().skip(2) {
        let spec = format!("{:#}", export["match"]["spec"]);
        samples.push(("simulate --spec - --trace t --steps 3".into(), spec.into()));
        samples.push(("verify -".into(), export.to_string().into()));
    }
    let (mut rng, mut folder) = (ChaCha8Rng::seed_from_u64(1), Folder::with("t", "1\n2\n"));
    let mut outcomes = [0; 2];
    for (line, sample) in samples.iter().cycle().take(rounds * samples.len()) {
        let bytes = mutated(sample.clone(), &mut rng);
        folder = folder.and("-", &bytes);
        let output = folder.run(line);
        let Some(code @ (0 | 1)) = output.status.code() else {
            panic!("{line} on \"{}\": {}", bytes.escape_ascii(), String::from_utf8_lossy(&output.stderr));
        };
        outcomes[code as usize] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > rounds), "too few cases pass or fail: {outcomes:?}");
}

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Chunk, ChunkWriter, Entry};
use crate::games::Cost;
use crate::referee::StepText;
use crate::store::Uptime;
use crate::store::record::{Head, Progress};

fn cost(rng: &mut ChaCha8Rng) -> Cost {
    Cost::from_millionths(rng.random::<i64>() >> rng.random_range(0..64))
}

fn stored(chunk: &Chunk) -> Option<Chunk> {
    Chunk::from_stored(chunk.step, chunk.served, chunk.stored().to_vec())
}

#[test]
fn entries_come_back_as_they_went_in() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let long = "x".repeat(40_000);
    let texts = ["1", "\"é\"", "{\"miss\":true}", "[0.5,2]", "1", "22", "1", &long[..200], &long];
    for count in [0, 1, 2, 30, 400] {
        let (mut taken, mut served) = (7, 3);
        let (mut writer, mut written) = (ChunkWriter::after(taken, served), Vec::new());
        for _ in 0..count {
            let [input, action, note, reply] = [(); 4].map(|()| texts[rng.random_range(0..9)].as_bytes());
            if rng.random() {
                taken += 1;
                writer.add_move(taken, input);
                written.push(Entry::Move { step: taken, input });
                continue;
            }
            served += 1;
            let text = StepText {
                step: served,
                request: input,
                action,
                cost: cost(rng),
                online: cost(rng),
                offline: cost(rng),
                adversary: Some(cost(rng)).filter(|_| rng.random()),
                note: Some(note).filter(|_| rng.random()),
            };
            let (released, reply) = (rng.random(), Some(reply).filter(|_| rng.random()));
            writer.add_step(&text, released, reply);
            written.push(Entry::Step { text, released, reply });
        }
        let chunks: Vec<Chunk> = writer.finish().iter().map(|chunk| stored(chunk).unwrap()).collect();
        assert_eq!(chunks.iter().flat_map(Chunk::entries).collect::<Vec<_>>(), written);
        assert!(count < 400 || chunks.len() > 10);
    }
}

/// Databases hold these bytes.
#[test]
fn the_encoding_of_a_step_is_fixed() {
    let mut writer = ChunkWriter::after(0, 0);
    writer.add_move(1, b"7");
    let (cost, online, offline) = (Cost::ONE, Cost::ONE, Cost::from_millionths(1));
    let text =
        StepText { step: 1, request: b"7", action: b"{}", cost, online, offline, ..StepText::default() };
    writer.add_step(&text, true, None);
    assert_eq!(writer.finish()[0].stored(), b"\x01\x027\x04\x04{}\x80\x89\x7a\x00\x02");
}

#[test]
fn bytes_that_are_cut_short_give_no_entry() {
    for input in [&b"12345"[..], &[b'x'; 500]] {
        let mut writer = ChunkWriter::after(0, 0);
        writer.add_move(1, input);
        let whole = writer.finish()[0].stored().to_vec();
        assert!((1..whole.len()).all(|end| {
            Chunk::from_stored(0, 0, whole[..end].to_vec()).is_none_or(|chunk| chunk.entries().count() == 0)
        }));
    }
}

#[test]
fn progress_comes_back_as_it_went_in() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for _ in 0..200 {
        let [a, b, c, d, e, f, g, h, i, j] = [(); 10].map(|()| rng.random_range(0..1 << 40));
        let progress = Progress {
            head: Head { served: a, revision: b, stamp: rng.random() },
            step: c,
            served: d,
            online: cost(rng),
            offline: cost(rng),
            adversary: Some(cost(rng)).filter(|_| rng.random()),
            work_us: e,
            bytes: f,
            touched: Uptime(g),
            deadline: Some(Uptime(h)).filter(|_| rng.random()),
            adversary_ms: Some(i).filter(|_| rng.random()),
            algorithm_ms: Some(j).filter(|_| rng.random()),
            closed: rng.random(),
            algorithm_to_move: rng.random(),
        };
        assert_eq!(Progress::decode(progress.head.stamp, &progress.encode()), Some(progress));
    }
}

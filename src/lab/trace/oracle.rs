//! oracleGeneral: packed little-endian records of `u32 time, u64 id, u32 size, i64 next`.

use std::io::Read;

use anyhow::{Context, ensure};

use super::Trace;
use super::chunks::{CHUNK, Sink};
use crate::text::Input;

const RECORD: usize = 24;

fn field(record: &[u8; RECORD], offset: usize) -> [u8; 8] {
    std::array::from_fn(|byte| record[offset + byte])
}

/// Whether each `next` in `head` is the number of a request, or one of the ways to say "never".
pub(super) fn is_plausible(head: &[u8]) -> bool {
    let mut nexts = head.as_chunks().0.iter().map(|record| i64::from_le_bytes(field(record, 16)));
    nexts.all(|next| (-2..1 << 35).contains(&next) || next == i64::MAX)
}

pub(super) fn read(mut input: Input, _: &Trace, sink: &mut Sink) -> anyhow::Result<()> {
    let (mut bytes, mut count) = (Vec::with_capacity(CHUNK * RECORD), 0);
    loop {
        bytes.clear();
        let read = input.by_ref().take((CHUNK * RECORD) as u64).read_to_end(&mut bytes);
        let (records, rest) = bytes.as_chunks();
        sink.numbers(records.iter().map(|record| u64::from_le_bytes(field(record, 4))))?;
        count += records.len();
        let (next, left) = (count + 1, rest.len());
        read.with_context(|| format!("record {next}"))?;
        ensure!(
            left == 0,
            "record {next}, at byte {}, has {left} of its {RECORD} bytes: \
             the file is truncated, or is not oracleGeneral",
            count * RECORD
        );
        if records.len() < CHUNK {
            return Ok(());
        }
    }
}

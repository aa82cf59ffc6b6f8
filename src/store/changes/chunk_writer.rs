//! Writes entries, and cuts them into chunks.

use std::ops::Range;

use super::chunk::{ADVERSARY, Chunk, MOVE, NOTE, RELEASED, REPLY, REQUEST};
use super::varint::{put, put_text};
use crate::games::Cost;
use crate::referee::StepText;

/// Reading one step means reading its whole chunk, so a chunk ends once it has this size.
const CHUNK_BYTES: usize = 32 << 10;

#[derive(Default)]
pub(crate) struct ChunkWriter {
    full: Vec<Chunk>,
    open: Chunk,
    /// How many requests are taken, and how many served, after the last entry.
    step: i64,
    served: i64,
    /// Where the open chunk has the text of its last move.
    input: Range<usize>,
    /// The online, offline and adversary's totals of the open chunk's last step.
    totals: [i64; 3],
}

impl ChunkWriter {
    /// For entries that follow `step` moves and `served` steps.
    pub(crate) fn after(step: i64, served: i64) -> Self {
        let open = Chunk { step, served, entries: Vec::with_capacity(64), compressed: None };
        Self { open, step, served, ..Self::default() }
    }

    pub(crate) fn add_move(&mut self, step: i64, input: &[u8]) {
        self.make_room(step - 1, self.served);
        let entries = &mut self.open.entries;
        entries.push(MOVE);
        put_text(entries, input);
        (self.step, self.input) = (step, entries.len() - input.len()..entries.len());
    }

    /// [`Entry::Step`](super::Entry::Step) explains the arguments.
    pub(crate) fn add_step(&mut self, text: &StepText<'_>, released: bool, reply: Option<&[u8]>) {
        self.make_room(self.step, text.step - 1);
        let entries = &mut self.open.entries;
        let request = Some(text.request).filter(|&request| *request != entries[self.input.clone()]);
        let flag = |set: bool, flag: u8| if set { flag } else { 0 };
        entries.push(
            flag(request.is_some(), REQUEST)
                | flag(released, RELEASED)
                | flag(text.adversary.is_some(), ADVERSARY)
                | flag(text.note.is_some(), NOTE)
                | flag(reply.is_some(), REPLY),
        );
        request.into_iter().chain([text.action]).for_each(|text| put_text(entries, text));
        let totals = [text.online, text.offline, text.adversary.unwrap_or_default()].map(Cost::millionths);
        let grown = |total: usize| totals[total].wrapping_sub(self.totals[total]);
        let cost = text.cost.millionths();
        put(entries, cost);
        put(entries, grown(0).wrapping_sub(cost));
        put(entries, grown(1));
        if text.adversary.is_some() {
            put(entries, grown(2));
        }
        text.note.into_iter().chain(reply).for_each(|text| put_text(entries, text));
        (self.served, self.totals) = (text.step, totals);
    }

    /// Starts a new chunk if the open one is full. So does a gap in the numbers, which only a
    /// damaged database of an older release has.
    fn make_room(&mut self, step: i64, served: i64) {
        if self.open.size() >= CHUNK_BYTES || (step, served) != (self.step, self.served) {
            let full = std::mem::replace(self, Self::after(step, served));
            self.full = full.finish();
        }
    }

    /// At least one chunk, which may be empty.
    pub(super) fn finish(mut self) -> Vec<Chunk> {
        self.open.compress();
        self.full.push(self.open);
        self.full
    }

    /// Removes the chunks that take no more entries.
    pub(super) fn take_full(&mut self) -> Vec<Chunk> {
        std::mem::take(&mut self.full)
    }
}

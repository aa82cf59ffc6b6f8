//! The column `changes.entries`: moves and steps, in the order in which they happened.
//!
//! Each entry starts with a byte of flags. A move then has its text. A step has its request unless
//! that is the text of the last move, its action, its cost, what the totals have grown by, and
//! whatever else the flags name. Totals start from zero in each chunk, so it can be read by itself.
//! Databases hold this encoding, so it can only gain flags.

use std::cell::RefCell;

use zstd::bulk::{Compressor, Decompressor};

use super::varint::{take, take_if, take_text};
use crate::games::Cost;
use crate::referee::StepText;

pub(super) const MOVE: u8 = 1;
pub(super) const REQUEST: u8 = 1 << 1;
pub(super) const RELEASED: u8 = 1 << 2;
pub(super) const ADVERSARY: u8 = 1 << 3;
pub(super) const NOTE: u8 = 1 << 4;
pub(super) const REPLY: u8 = 1 << 5;
/// In place of the first flags: a zstd frame with the entries follows.
const COMPRESSED: u8 = 1 << 7;

/// Fewer bytes than this do not shrink.
const COMPRESS_FROM: usize = 160;
/// Far above any real chunk, so that a damaged length cannot use up the memory.
const MAX_BYTES: usize = 1 << 30;

/// The entries of one row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chunk {
    /// How many requests were taken, and how many served, before it.
    pub step: i64,
    pub served: i64,
    pub(super) entries: Vec<u8>,
    /// What to store, if that is shorter than `entries`.
    pub(super) compressed: Option<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entry<'a> {
    /// The adversary's move for request number `step`, as it was sent.
    Move { step: i64, input: &'a [u8] },
    Step {
        text: StepText<'a>,
        /// Whether the last move let it be served, and so got it as an answer.
        released: bool,
        /// What a remote algorithm sent.
        reply: Option<&'a [u8]>,
    },
}

thread_local! {
    // Setting zstd up takes longer than compressing a small chunk.
    static COMPRESSOR: RefCell<Compressor<'static>> = RefCell::new(Compressor::new(1).unwrap_or_default());
    static DECOMPRESSOR: RefCell<Decompressor<'static>> = RefCell::default();
}

impl Chunk {
    pub(super) fn compress(&mut self) {
        if self.entries.len() >= COMPRESS_FROM
            && let Ok(frame) = COMPRESSOR.with_borrow_mut(|zstd| zstd.compress(&self.entries))
            && frame.len() + 1 < self.entries.len()
        {
            self.compressed = Some([&[COMPRESSED], frame.as_slice()].concat());
        }
    }

    pub(super) fn stored(&self) -> &[u8] {
        self.compressed.as_ref().unwrap_or(&self.entries)
    }

    /// The size that `stored` bytes have in memory.
    pub(super) fn size_of_stored(stored: &[u8]) -> usize {
        let [COMPRESSED, frame @ ..] = stored else { return stored.len() };
        let size = zstd::zstd_safe::get_frame_content_size(frame).ok().flatten();
        size.map_or(0, |size| size.min(MAX_BYTES as u64) as usize)
    }

    /// `None` if the bytes do not decompress. Other damage ends [`Chunk::entries`] early, which readers
    /// notice by their counts.
    pub(super) fn from_stored(step: i64, served: i64, stored: Vec<u8>) -> Option<Self> {
        let entries = match stored.as_slice() {
            [COMPRESSED, frame @ ..] => {
                let size = Self::size_of_stored(&stored);
                DECOMPRESSOR.with_borrow_mut(|zstd| zstd.decompress(frame, size)).ok()?
            }
            _ => stored,
        };
        Some(Self { step, served, entries, compressed: None })
    }

    pub(crate) fn size(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn entries(&self) -> Entries<'_> {
        let last = StepText { step: self.served, ..StepText::default() };
        Entries { rest: &self.entries, taken: self.step, input: &[], last }
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = StepText<'_>> {
        self.entries().filter_map(|entry| match entry {
            Entry::Step { text, .. } => Some(text),
            Entry::Move { .. } => None,
        })
    }
}

pub(crate) struct Entries<'a> {
    rest: &'a [u8],
    /// The number and the text of the last move, and the last step.
    taken: i64,
    input: &'a [u8],
    last: StepText<'a>,
}

impl<'a> Iterator for Entries<'a> {
    type Item = Entry<'a>;

    fn next(&mut self) -> Option<Entry<'a>> {
        let bytes = &mut self.rest;
        let flags = *bytes.split_off_first()?;
        let has = |flag: u8| flags & flag != 0;
        if has(MOVE) {
            (self.taken, self.input) = (self.taken + 1, take_text(bytes)?);
            return Some(Entry::Move { step: self.taken, input: self.input });
        }
        let grown = |total: Cost, by: i64| Cost::from_millionths(total.millionths().wrapping_add(by));
        let request = take_if(has(REQUEST), bytes, take_text)?.unwrap_or(self.input);
        let (action, cost, last) = (take_text(bytes)?, take(bytes)?, self.last);
        self.last = StepText {
            step: last.step + 1,
            request,
            action,
            cost: Cost::from_millionths(cost),
            online: grown(grown(last.online, cost), take(bytes)?),
            offline: grown(last.offline, take(bytes)?),
            adversary: take_if(has(ADVERSARY), bytes, take)?
                .map(|by| grown(last.adversary.unwrap_or_default(), by)),
            note: take_if(has(NOTE), bytes, take_text)?,
        };
        let reply = take_if(has(REPLY), bytes, take_text)?;
        Some(Entry::Step { text: self.last, released: has(RELEASED), reply })
    }
}

//! Writes a match's moves and steps down as the referee plays them. This is a step's one encoding.

use std::time::Instant;

use serde_json::Value;

use crate::games::Cost;
use crate::referee::{AnyServed, Listener, write_json};
use crate::store::{ChunkWriter, Progress};

/// What one event has added.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub moves: u64,
    pub steps: u64,
    /// Of JSON, before compression.
    pub bytes: usize,
}

pub(super) struct Recorder {
    pub entries: ChunkWriter,
    pub usage: Usage,
    /// The adversary's own total at the last step.
    pub adversary: Option<Cost>,
    /// A batch is interrupted at the end of a slice, and when its answers grow too large.
    pub slice_end: Instant,
    cheap: bool,
    max_bytes: usize,
    taken: i64,
    /// Whether the steps that come now answer the last move.
    answering: bool,
    scratch: Vec<u8>,
}

impl Recorder {
    pub(super) fn after(progress: &Progress, max_bytes: usize, cheap: bool) -> Self {
        Self {
            entries: ChunkWriter::after(progress.step, progress.served),
            usage: Usage::default(),
            adversary: progress.adversary,
            slice_end: Instant::now(),
            cheap,
            max_bytes,
            taken: progress.step,
            answering: false,
            scratch: Vec::with_capacity(128),
        }
    }

    /// The steps that follow are served for another reason than a move.
    pub(super) fn unprompted(&mut self) -> &mut Self {
        self.answering = false;
        self
    }

    /// Records a step, with what a remote algorithm sent for it.
    pub(super) fn add_step(&mut self, step: &dyn AnyServed, reply: Option<&[u8]>) {
        let text = step.to_text(&mut self.scratch);
        self.entries.add_step(&text, self.answering, reply);
        self.adversary = text.adversary;
        self.usage.steps += 1;
        self.usage.bytes += self.scratch.len() + reply.map_or(0, <[u8]>::len);
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.usage.moves > 0 && self.usage.bytes > self.max_bytes
    }
}

impl Listener for Recorder {
    fn taking(&mut self, input: &Value) {
        self.scratch.clear();
        self.usage.bytes += write_json(&mut self.scratch, input);
        self.usage.moves += 1;
        (self.taken, self.answering) = (self.taken + 1, true);
        self.entries.add_move(self.taken, &self.scratch);
    }

    fn served(&mut self, step: &dyn AnyServed) {
        self.add_step(step, None);
    }

    fn has_enough(&mut self) -> bool {
        // Reading the time takes as long as a cheap step.
        let look = !self.cheap || self.usage.moves.is_multiple_of(8);
        self.is_too_large() || (look && Instant::now() >= self.slice_end)
    }
}

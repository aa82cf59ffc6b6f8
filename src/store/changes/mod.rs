//! A match's history: rows that are only ever appended.
//!
//! A commit is a [`Change`]. Its moves and steps are entries in [`Chunk`]s, and each chunk is one row.

mod append;
mod change;
mod chunk;
mod chunk_writer;
mod old_steps;
mod progress;
mod read;
mod step_list;
#[cfg(test)]
mod tests;
mod varint;
mod writer;

pub(crate) use change::Change;
pub(crate) use chunk::{Chunk, Entry};
pub(crate) use chunk_writer::ChunkWriter;
pub(crate) use read::Cursor;
pub(crate) use step_list::StepList;
pub(crate) use writer::Writer;

//! Requests on their way from a reader to the matches, some thousands at a time.

use std::sync::mpsc::SyncSender;

use anyhow::{Context, anyhow};
use serde_json::Value;

use super::ids::{self, Pages};
use crate::games::ModelKind;
use crate::referee::Spec;

pub(super) const CHUNK: usize = 16_384;
/// A move in wire form can be a long list, so fewer of those wait in memory.
const WIRE_CHUNK: usize = 256;

pub(crate) enum Requests {
    Pages(Vec<u64>),
    Wire(Vec<Value>),
}

pub(crate) struct Chunk {
    pub requests: Requests,
    /// How many requests came before.
    before: u64,
    /// The line of each request; empty in a binary file.
    lines: Vec<u64>,
}

impl Chunk {
    pub(crate) fn len(&self) -> usize {
        match &self.requests {
            Requests::Pages(pages) => pages.len(),
            Requests::Wire(moves) => moves.len(),
        }
    }

    /// Where in the file the request at `index` is.
    pub(crate) fn place(&self, index: usize) -> String {
        match self.lines.get(index) {
            Some(line) => format!("line {line}"),
            None => format!("record {}", self.before + index as u64 + 1),
        }
    }
}

/// Takes what a reader finds. One reader gives it one kind of thing.
pub(super) struct Sink {
    sender: SyncSender<Chunk>,
    /// Present where any id may stand for a page: in paging with no limit on the pages.
    names: Option<Pages>,
    pages: Vec<u64>,
    moves: Vec<Value>,
    lines: Vec<u64>,
    sent: u64,
}

impl Sink {
    pub(super) fn new(spec: &Spec, sender: SyncSender<Chunk>) -> Self {
        let game = &spec.json()["game"];
        let plain = !matches!(spec.model, ModelKind::AdaptiveOnline | ModelKind::Diffuse | ModelKind::Markov);
        let open = spec.kind == "paging" && game["pages"].is_null() && game["access_graph"].is_null();
        let names = (plain && open).then(Pages::default);
        Self { sender, names, pages: Vec::new(), moves: Vec::new(), lines: Vec::new(), sent: 0 }
    }

    /// An id as it is written in a line or a cell.
    pub(super) fn id(&mut self, id: &str, line: u64) -> anyhow::Result<()> {
        let Some(names) = &mut self.names else { return self.wire(ids::wire(id), line) };
        self.pages.push(names.of_text(id).with_context(|| format!("line {line}"))?);
        self.lines.push(line);
        if self.pages.len() < CHUNK { Ok(()) } else { self.flush() }
    }

    /// A move in its wire form.
    pub(super) fn wire(&mut self, wire: Value, line: u64) -> anyhow::Result<()> {
        self.moves.push(wire);
        self.lines.push(line);
        if self.moves.len() < WIRE_CHUNK { Ok(()) } else { self.flush() }
    }

    /// A chunk of ids from a binary file.
    pub(super) fn numbers(&mut self, ids: impl Iterator<Item = u64>) -> anyhow::Result<()> {
        match &mut self.names {
            Some(names) => self.pages.extend(ids.map(|id| names.of_number(id))),
            None => self.moves.extend(ids.map(Value::from)),
        }
        self.flush()
    }

    pub(super) fn flush(&mut self) -> anyhow::Result<()> {
        let requests = if self.moves.is_empty() {
            Requests::Pages(std::mem::take(&mut self.pages))
        } else {
            Requests::Wire(std::mem::take(&mut self.moves))
        };
        let chunk = Chunk { requests, before: self.sent, lines: std::mem::take(&mut self.lines) };
        if chunk.len() == 0 {
            return Ok(());
        }
        self.sent += chunk.len() as u64;
        self.sender.send(chunk).map_err(|_| anyhow!("the match has ended"))
    }
}

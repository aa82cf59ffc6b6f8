//! Requests on their way from a reader to the matches, some thousands at a time.

use std::sync::mpsc::SyncSender;

use anyhow::{Context, anyhow};
use serde_json::Value;

use super::ids::{self, Pages};
use super::reading::{FIRST_IDS, Reading};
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

/// An id, or the last part of an id of several columns.
#[derive(Clone, Copy)]
pub(super) enum Id<'a> {
    /// As it is written in a line or a cell.
    Text(&'a str),
    Number(u64),
}

/// Whether any id may stand for a page, as in paging with no limit on the pages.
pub(super) fn takes_any_id(spec: &Spec) -> bool {
    let game = &spec.json()["game"];
    let plain = !matches!(spec.model, ModelKind::AdaptiveOnline | ModelKind::Diffuse | ModelKind::Markov);
    plain && spec.kind == "paging" && game["pages"].is_null() && game["access_graph"].is_null()
}

/// Makes requests of the ids that a reader finds.
pub(super) struct Sink {
    sender: SyncSender<Chunk>,
    reading: Reading,
    /// Present where any id may stand for a page.
    names: Option<Pages>,
    pages: Vec<u64>,
    moves: Vec<Value>,
    lines: Vec<u64>,
    sent: u64,
    shown: usize,
}

impl Sink {
    pub(super) fn new(spec: &Spec, sender: SyncSender<Chunk>, reading: Reading) -> Self {
        let names = takes_any_id(spec).then(Pages::default);
        let (pages, moves, lines) = Default::default();
        Self { sender, reading, names, pages, moves, lines, sent: 0, shown: 0 }
    }

    pub(super) fn takes_any_id(&self) -> bool {
        self.names.is_some()
    }

    /// How many different ids that are not numbers have come.
    pub(super) fn distinct_words(&self) -> u64 {
        self.names.as_ref().map_or(0, Pages::distinct_words)
    }

    /// A request for the id that is made of the `first` parts, if it has several, and the `last`.
    #[inline]
    pub(super) fn push(&mut self, first: &[&str], last: Id<'_>, line: u64) -> anyhow::Result<()> {
        if self.shown < FIRST_IDS {
            self.show(first, last);
        }
        match &mut self.names {
            Some(names) => self.pages.push(page(names, first, last).with_context(|| format!("line {line}"))?),
            None => self.moves.push(wire(first, last)),
        }
        self.lines.push(line);
        if self.pages.len() < CHUNK && self.moves.len() < WIRE_CHUNK { Ok(()) } else { self.flush() }
    }

    /// A chunk of ids from a binary file.
    pub(super) fn numbers(&mut self, mut ids: Vec<u64>) -> anyhow::Result<()> {
        for &id in ids.iter().take(FIRST_IDS - self.shown) {
            self.show(&[], Id::Number(id));
        }
        match &mut self.names {
            Some(names) => {
                ids.iter_mut().for_each(|id| *id = names.of_number(*id));
                self.pages = ids;
            }
            None => self.moves.extend(ids.into_iter().map(Value::from)),
        }
        self.flush()
    }

    /// Sends the requests that came before the end of the file, or before the fault in `read`.
    pub(super) fn finish(&mut self, read: anyhow::Result<()>) -> anyhow::Result<()> {
        if read.is_ok() {
            self.reading.complete();
        }
        self.flush().and(read)
    }

    #[cold]
    fn show(&mut self, first: &[&str], last: Id<'_>) {
        let last = match last {
            Id::Text(text) if text.contains([' ', ',', ';']) => format!("\"{text:.36}\""),
            Id::Text(text) => text.to_owned(),
            Id::Number(number) => number.to_string(),
        };
        self.reading.show_id(&if first.is_empty() {
            last
        } else {
            format!("({}, {last})", first.join(", "))
        });
        self.shown += 1;
    }

    fn flush(&mut self) -> anyhow::Result<()> {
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

#[inline]
fn page(names: &mut Pages, first: &[&str], last: Id<'_>) -> anyhow::Result<u64> {
    let mut page = match last {
        Id::Text(text) => names.of_text(text)?,
        Id::Number(number) => names.of_number(number),
    };
    for part in first {
        let part = names.of_text(part)?;
        page = names.of_pair(part, page);
    }
    Ok(page)
}

/// Several parts make a list, such as the coordinates of a point.
fn wire(first: &[&str], last: Id<'_>) -> Value {
    let last = match last {
        Id::Text(text) => ids::wire(text),
        Id::Number(number) => number.into(),
    };
    if first.is_empty() { last } else { first.iter().map(|part| ids::wire(part)).chain([last]).collect() }
}

//! Traces: sequences of requests in the forms that researchers keep them, read as a stream.

mod chunks;
mod columns;
mod format;
mod headings;
mod ids;
mod instance;
mod lines;
mod notes;
mod oracle;

use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, ensure};
use indicatif::ProgressBar;

use self::chunks::Sink;
pub(crate) use self::chunks::{Chunk, Requests};
pub(crate) use self::format::Format;
pub(crate) use self::instance::Instance;
use crate::referee::Spec;
use crate::text::{self, Input, Text};

/// Where a trace is, and what its owner says about its form.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    /// `-` is standard input.
    pub path: PathBuf,
    pub format: Option<Format>,
    /// The name, or the number from 1, of a table's id column.
    pub column: Option<String>,
    /// How many rows that are not blank stand above the first request.
    pub skip_rows: Option<usize>,
}

/// A trace whose format is known, ready to be read once.
pub(crate) struct Opened {
    pub trace: Trace,
    body: Body,
}

enum Body {
    Stream(Reader, Input),
    Instance(Instance),
}

type Reader = fn(Input, &Trace, &mut Sink) -> anyhow::Result<()>;

impl Trace {
    pub(crate) fn name(&self) -> String {
        text::name_of(&self.path)
    }

    /// The size of a regular file. Anything else can be read only once.
    pub(crate) fn size(&self) -> Option<u64> {
        self.path.metadata().ok().filter(|file| file.is_file() && self.path != *"-").map(|file| file.len())
    }

    pub(crate) fn open(&self, progress: &ProgressBar) -> anyhow::Result<Opened> {
        let body = self.body(progress).with_context(|| self.name())?;
        Ok(Opened { trace: self.clone(), body })
    }

    fn body(&self, progress: &ProgressBar) -> anyhow::Result<Body> {
        let mut input = text::open(&self.path, progress)?;
        let format = self.format.map_or_else(|| Format::detect(self, &mut input), Ok)?;
        ensure!(self.column.is_none() || format == Format::Csv, "is not a table, so --column does not apply");
        let has_rows = matches!(format, Format::Text | Format::Csv | Format::Jsonl);
        ensure!(self.skip_rows.is_none() || has_rows, "has no rows, so --skip-rows does not apply");
        let reader: Reader = match format {
            Format::Text => lines::read_ids,
            Format::Jsonl => lines::read_json,
            Format::Csv => columns::read,
            Format::OracleGeneral => oracle::read,
            Format::Inst => return Instance::read(Text::new(input)).map(Body::Instance),
        };
        Ok(Body::Stream(reader, input))
    }
}

impl Opened {
    /// The game that the file brings with it, if it does.
    pub(crate) fn instance(&self) -> Option<&Instance> {
        if let Body::Instance(instance) = &self.body { Some(instance) } else { None }
    }

    /// The requests for the game of `spec`, decoded on a thread of their own.
    ///
    /// A fault in the file comes after all the requests before it.
    pub(crate) fn chunks(self, spec: &Spec) -> impl Iterator<Item = anyhow::Result<Chunk>> + use<> {
        let (sender, receiver) = mpsc::sync_channel(4);
        let mut sink = Sink::new(spec, sender);
        // Not waited for when the match ends first: it may be blocked on a pipe.
        let mut reader = Some(thread::spawn(move || {
            let read = match self.body {
                Body::Stream(reader, input) => reader(input, &self.trace, &mut sink),
                Body::Instance(instance) => instance.send(&mut sink),
            };
            sink.flush().and(read).with_context(|| self.trace.name())
        }));
        std::iter::from_fn(move || match receiver.recv() {
            Ok(chunk) => Some(Ok(chunk)),
            Err(_) => super::rethrow(reader.take()?.join()).err().map(Err),
        })
    }
}

//! Traces: sequences of requests in the forms that researchers keep them, read as a stream.
//!
//! Every text takes one way. A layout (`layouts`) cuts it into rows of fields; `plan` finds the
//! header and the chosen columns; `screen` tells requests from other rows; `select` makes ids of
//! their fields; and the `Sink` makes requests of the ids. Binary records (`binary`) give their ids
//! to the sink directly. Each stage notes in the `Reading` what it decided and what it skipped.

mod address;
mod binary;
mod chunks;
mod columns;
mod filter;
mod header;
mod headings;
mod ids;
mod instance;
mod layouts;
mod notes;
mod options;
mod plan;
mod reading;
mod screen;
mod select;

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, ensure};
use indicatif::ProgressBar;

use self::chunks::Sink;
pub(crate) use self::chunks::{Chunk, Requests};
pub(crate) use self::instance::Instance;
pub(crate) use self::options::{Format, ReadOptions};
pub(crate) use self::reading::Reading;
use crate::referee::Spec;
use crate::text::{self, Input, Text, Worksheet};

/// How many first bytes tell a file's kind.
const HEAD: u64 = 64 << 10;

/// Where a trace is, and what its owner says about its form.
#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub source: Source,
    pub options: ReadOptions,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// `-` is standard input.
    File(PathBuf),
    /// A list of requests on the command line.
    Typed(String),
}

/// A trace that is ready to be read once.
pub(crate) struct Opened {
    pub trace: Trace,
    /// How it is read. It is complete once the requests have been taken.
    pub reading: Reading,
    body: Body,
}

enum Body {
    Text(Input),
    Workbook(Worksheet),
    Binary(binary::Records),
    Instance(Instance),
}

impl Trace {
    pub(crate) fn name(&self) -> String {
        match &self.source {
            Source::File(path) => text::name_of(path),
            Source::Typed(_) => "--requests".into(),
        }
    }

    /// The size of a trace that can be read again, which a pipe cannot.
    pub(crate) fn size(&self) -> Option<u64> {
        match &self.source {
            Source::File(path) if path == "-" => None,
            Source::File(path) => path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()),
            Source::Typed(list) => Some(list.len() as u64),
        }
    }

    pub(crate) fn open(&self, progress: &ProgressBar) -> anyhow::Result<Opened> {
        let (mut trace, reading) = (self.clone(), Reading::new(self.name()));
        let body = match &self.source {
            Source::File(path) => text::open(path, progress)
                .and_then(|input| self.body(input, &reading))
                .context(self.name())?,
            Source::Typed(list) => {
                trace.options.format = Some(Format::List);
                Body::Text(Box::new(Cursor::new(list.clone())))
            }
        };
        Ok(Opened { trace, reading, body })
    }

    fn body(&self, mut input: Input, reading: &Reading) -> anyhow::Result<Body> {
        let (head, options, extension) = (text::peek(&mut input, HEAD), &self.options, self.extension());
        if text::is_workbook(&head) {
            return Worksheet::read(input).map(Body::Workbook);
        }
        text::refuse_other_formats(&head)?;
        if let Some(layout) = binary::layout(&head, options.format, &extension, reading)? {
            options.refuse_row_flags()?;
            return Ok(Body::Binary(binary::Records { layout, input }));
        }
        let is_instance = || extension == "inst" || instance::has_sites(Text::new(&head[..]).sample());
        if options.format.map_or_else(is_instance, |format| format == Format::Inst) {
            options.refuse_row_flags()?;
            ensure!(options.page_size.is_none(), "has no addresses, so --page-size does not apply");
            reading.describe("a k-server instance".into());
            return Instance::read(Text::new(input)).map(Body::Instance);
        }
        Ok(Body::Text(input))
    }

    /// In lower case, and without that of the compression.
    fn extension(&self) -> String {
        let Source::File(path) = &self.source else { return String::new() };
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let extensions = name.split('.').skip(1);
        extensions
            .filter(|part| !["gz", "zst", "zstd", "xz", "bz2"].contains(part))
            .last()
            .unwrap_or("")
            .into()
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
        let (mut sink, spec) = (Sink::new(spec, sender, self.reading.clone()), spec.clone());
        // Not waited for when the match ends first: it may be blocked on a pipe.
        let mut reader = Some(thread::spawn(move || {
            let name = self.trace.name();
            let read = self.read(&spec, &mut sink);
            sink.finish(read).context(name)
        }));
        std::iter::from_fn(move || match receiver.recv() {
            Ok(chunk) => Some(Ok(chunk)),
            Err(_) => super::rethrow(reader.take()?.join()).err().map(Err),
        })
    }

    fn read(self, spec: &Spec, sink: &mut Sink) -> anyhow::Result<()> {
        let (options, reading) = (&self.trace.options, &self.reading);
        let fields = match self.body {
            Body::Text(input) => layouts::of_text(input, options, &self.trace.extension(), spec, reading)?,
            Body::Workbook(sheet) => layouts::of_worksheet(sheet, reading),
            Body::Binary(records) => return records.send(options, sink, reading),
            Body::Instance(instance) => return instance.send(sink),
        };
        plan::send(fields, options, sink, reading)
    }
}

//! Traces of packed records. Their layout follows from their content, whatever the file is called.

mod layouts;

use std::io::{self, Read};

use anyhow::{Context, bail, ensure};

use self::layouts::{Kind, LAYOUTS, LCS_MAGIC, Layout, bytes_at};
use super::address::Geometry;
use super::chunks::{CHUNK, Sink};
use super::options::{Format, ReadOptions};
use super::reading::Reading;
use crate::text::{Input, Text};

/// Only so many first bytes decide the layout, so that damage further on is reported at its place.
const JUDGED: usize = 16 << 10;

/// The layout of a file that begins with `head`, or `None` for text. `told` is the user's word.
pub(super) fn layout(
    head: &[u8],
    told: Option<Format>,
    extension: &str,
    reading: &Reading,
) -> anyhow::Result<Option<&'static Layout>> {
    let head = &head[..head.len().min(JUDGED)];
    let is_binary = Text::is_binary(head);
    let fitting = || LAYOUTS.iter().filter(|layout| is_binary && layout.fits(head));
    let found = fitting().find(|layout| Some(layout.format) == told).or(fitting().next());
    ensure!(
        found.is_some() || !head.starts_with(&LCS_MAGIC),
        "is an lcs file with a damaged header, or of a version other than 1 to 8"
    );
    let Some(told) = told else {
        let is_text = !is_binary || found.is_none() && is_damaged_text(head, extension);
        return if is_text { Ok(None) } else { found.map(Some).with_context(|| unknown(head)) };
    };
    let Some(named) = LAYOUTS.iter().find(|layout| layout.format == told) else { return Ok(None) };
    match (found, named.kind) {
        (Some(found), _) if found.format == told => return Ok(Some(found)),
        (Some(found), Kind::Raw { .. }) => reading.warn(format!("it looks like {}, not raw ids", found.name)),
        (Some(found), _) => {
            bail!("its records are {}, not {}; leave out --trace-format", found.name, named.name)
        }
        (None, Kind::Lcs(_) | Kind::Vscsi { .. }) => bail!("does not begin as {} files do", named.name),
        (None, _) if !is_binary && !head.is_empty() && str::from_utf8(head).is_ok() => {
            bail!("is text, not {} records; leave out --trace-format", named.name)
        }
        (None, Kind::Oracle) if !head.is_empty() => {
            reading.warn(format!("its records do not look like those of {}", named.name));
        }
        (None, _) => {}
    }
    Ok(Some(named))
}

/// Whether text comes before the first zero byte, so that the reader of text can name its line.
fn is_damaged_text(head: &[u8], extension: &str) -> bool {
    let start = head.split(|&byte| byte == 0).next().unwrap_or_default();
    let is_plain = start.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace());
    is_plain
        && (start.len() > 16 || start.contains(&b'\n') && ["txt", "csv", "tsv", "jsonl"].contains(&extension))
}

/// Shows the first ids under each way of reading raw ones, so that their owner can choose.
fn unknown(head: &[u8]) -> String {
    let raw = LAYOUTS.iter().filter(|layout| matches!(layout.kind, Kind::Raw { .. }));
    let choices = raw.map(|layout| {
        let ids = head.chunks_exact(layout.size).take(4).map(|record| layout.id(record).to_string());
        format!("\n  --trace-format {} begins {}", layout.name, Vec::from_iter(ids).join(", "))
    });
    format!(
        "is neither text nor, by its first records, oracleGeneral, oracleGeneralOpNS, lcs or vscsi. \
         If it holds nothing but ids:{}",
        String::from_iter(choices)
    )
}

pub(super) struct Records {
    pub layout: &'static Layout,
    pub input: Input,
}

impl Records {
    pub(super) fn send(
        mut self,
        options: &ReadOptions,
        sink: &mut Sink,
        reading: &Reading,
    ) -> anyhow::Result<()> {
        let (layout, geometry) = (self.layout, Geometry::new(options));
        let Layout { name, size, header, .. } = *layout;
        reading.describe(format!("{name} records of {size} bytes"));
        geometry.description().into_iter().for_each(|phrase| reading.describe(phrase));
        let mut bytes = vec![0; header];
        self.input.read_exact(&mut bytes).with_context(|| format!("the {name} header is truncated"))?;
        // Only lcs has a header. Older files of it leave the count at 0.
        let stated = u64::from_le_bytes(bytes_at(&bytes, 24));
        let mut count = 0;
        bytes.resize(CHUNK * size, 0);
        loop {
            let (length, read) = fill(&mut self.input, &mut bytes);
            let mut ids = layout.ids(&bytes[..length], options.format.is_none());
            let whole = ids.len();
            if options.page_size.is_some() {
                ids.iter_mut().try_for_each(|id| geometry.pages(*id, 1).map(|pages| *id = *pages.start()))?;
            }
            sink.numbers(ids)?;
            count += whole;
            let (next, left) = (count + 1, length - whole * size);
            let place = || format!("record {next}, at byte {}", header + count * size);
            ensure!(left < size, "{}, is not {name} like those before it: the file is damaged", place());
            read.with_context(|| format!("record {next}"))?;
            ensure!(
                left == 0,
                "{}, has {left} of its {size} bytes: the file is truncated, or is not {name}",
                place()
            );
            if whole < CHUNK {
                break;
            }
        }
        if stated > 0 && stated != count as u64 {
            reading
                .warn(format!("its header states {stated} requests, but it has {count}; is it truncated?"));
        }
        Ok(())
    }
}

/// How much of `buffer` was filled, and the failure if one came before the end of `input`.
fn fill(input: &mut Input, buffer: &mut [u8]) -> (usize, io::Result<()>) {
    let mut length = 0;
    while length < buffer.len() {
        match input.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(amount) => length += amount,
            Err(why) if why.kind() == io::ErrorKind::Interrupted => {}
            Err(why) => return (length, Err(why)),
        }
    }
    (length, Ok(()))
}

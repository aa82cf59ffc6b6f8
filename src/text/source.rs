//! Opens a file or standard input, compressed or not.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Context, bail, ensure};
use indicatif::ProgressBar;

pub(crate) type Input = Box<dyn Read + Send>;

/// What messages call `path`.
pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of `path`, or of standard input for `-`, without their gzip or zstd compression.
///
/// `progress` advances by the bytes as they are stored.
pub(crate) fn open(path: &Path, progress: &ProgressBar) -> anyhow::Result<Input> {
    ensure!(!path.is_dir(), "is a directory");
    let mut input: Input = if path == "-" {
        Box::new(progress.wrap_read(io::stdin()))
    } else {
        Box::new(progress.wrap_read(File::open(path).context("cannot be opened")?))
    };
    Ok(match peek(&mut input, 10)[..] {
        [0x1f, 0x8b, 8, ..] => Box::new(Unpacked("gzip", flate2::read::MultiGzDecoder::new(input))),
        // The second form is a skippable frame, with which parallel compressors begin.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::new(input)?;
            // Published traces are often packed with `--long`.
            decoder.window_log_max(31)?;
            Box::new(Unpacked("zstd", decoder))
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            bail!("is a workbook or a zip archive; save it as CSV, or unpack it")
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
            bail!("is compressed with xz or bzip2; unpack it, or use gzip or zstd")
        }
        _ => input,
    })
}

/// Up to `count` first bytes of `input`, which will still give them.
pub(crate) fn peek(input: &mut Input, count: u64) -> Vec<u8> {
    let (head, whole) = look_ahead(std::mem::replace(input, Box::new(io::empty())), count);
    *input = Box::new(whole);
    head
}

/// Up to `count` first bytes of `input`, and all of it. A failure stays at its place in the stream.
pub(super) fn look_ahead<R: Read>(mut input: R, count: u64) -> (Vec<u8>, impl Read + use<R>) {
    let mut head = Vec::new();
    let failure = Failure(input.by_ref().take(count).read_to_end(&mut head).err());
    // A terminal would wait for a second end of input.
    let rest = input.take(if (head.len() as u64) < count { 0 } else { u64::MAX });
    (head.clone(), Cursor::new(head).chain(failure).chain(rest))
}

struct Failure(Option<io::Error>);

impl Read for Failure {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// A decompressor whose errors name its format.
struct Unpacked<R>(&'static str, R);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|why| {
            io::Error::new(why.kind(), format!("the {} data is truncated or damaged ({why})", self.0))
        })
    }
}

//! Undoes gzip, zstd, xz and bzip2 as a stream, within limits.

use std::io::{self, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::peek::{Input, peek};

/// A decoder may keep 2^31 bytes of its output. Published traces are often packed with `zstd --long=31`.
const MAX_WINDOW_LOG: u32 = 31;
/// Past so many bytes of output, a file may unpack to `MAX_RATIO` times its size. Real traces
/// shrink 3 to 100 times.
const FREE_BYTES: u64 = 256 << 20;
const MAX_RATIO: u64 = 1000;

/// `input` without the compression that its first bytes name, if they name one.
pub(super) fn unpacked(mut input: Input) -> anyhow::Result<Input> {
    let head = peek(&mut input, 10);
    let packed = Arc::new(AtomicU64::new(0));
    let counted = |input| Counted { input, count: Arc::clone(&packed) };
    let (tool, decoder): (_, Input) = match head[..] {
        [0x1f, 0x8b, 8, ..] => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(counted(input)))),
        // The second form is a skippable frame, with which parallel compressors begin.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::new(counted(input))?;
            decoder.window_log_max(MAX_WINDOW_LOG)?;
            ("zstd", Box::new(decoder))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            let (input, kibibytes) = (BufReader::new(counted(input)), 1 << (MAX_WINDOW_LOG - 10));
            ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(input, true, kibibytes)))
        }
        // A block follows the level, or the end of an empty stream.
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] | [b'B', b'Z', b'h', _, 0x17, b'r', ..] => {
            ("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(counted(input))))
        }
        _ => return Ok(input),
    };
    Ok(Box::new(Unpacked { tool, decoder, packed, unpacked: 0 }))
}

struct Counted {
    input: Input,
    count: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.input.read(buffer)?;
        self.count.fetch_add(amount as u64, Ordering::Relaxed);
        Ok(amount)
    }
}

/// A decoder whose errors name its format.
struct Unpacked {
    tool: &'static str,
    decoder: Input,
    packed: Arc<AtomicU64>,
    unpacked: u64,
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let tool = self.tool;
        if self.unpacked > FREE_BYTES.max(MAX_RATIO * self.packed.load(Ordering::Relaxed)) {
            return Err(io::Error::other(format!(
                "the {tool} data unpacks to over {} MiB, more than {MAX_RATIO} times its size; \
                 if that is meant, pipe it in from `{tool} -dc`",
                FREE_BYTES >> 20
            )));
        }
        let amount = self.decoder.read(buffer).map_err(|why| {
            let is_large =
                why.kind() == io::ErrorKind::OutOfMemory || why.to_string().contains("too much memory");
            let fault = if is_large { "needs over 2 GiB to unpack" } else { "is truncated or damaged" };
            io::Error::other(format!("the {tool} data {fault} ({why})"))
        })?;
        self.unpacked += amount as u64;
        Ok(amount)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_not_unpack_to_over_a_thousand_times_its_size() {
        let mebibyte = zstd::encode_all(&vec![b'\n'; 1 << 20][..], 1).unwrap();
        let unpack = |count| {
            let mut input = unpacked(Box::new(io::Cursor::new(mebibyte.repeat(count)))).unwrap();
            io::copy(&mut input, &mut io::sink())
        };
        assert_eq!(unpack(256).unwrap(), FREE_BYTES);
        assert!(unpack(257).unwrap_err().to_string().contains("more than 1000 times its size"));
    }
}

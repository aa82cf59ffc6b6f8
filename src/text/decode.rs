//! From bytes in any usual encoding to UTF-8 with `\n` line ends, as a stream.

use std::io::{self, BufRead, Read};

use anyhow::{Context, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::peek::look_ahead;

const BLOCK: u64 = 64 << 10;
const MAX_LINE: usize = 16 << 20;

/// Text in UTF-8 or UTF-16, with or without a byte-order mark, or in Windows-1252.
pub(crate) struct Text<'a> {
    bytes: Box<dyn Read + 'a>,
    utf16: bool,
    /// Bytes that may be the first part of a character.
    undecoded: Vec<u8>,
    decoded: String,
    consumed: usize,
    /// How many lines `next_line` has given.
    lines: u64,
    after_return: bool,
    ended: bool,
    /// Reported once the text before it has been read, so that the reader knows the line.
    fault: Option<io::Error>,
}

impl<'a> Text<'a> {
    pub(crate) fn new(bytes: impl Read + 'a) -> Self {
        let (head, bytes) = look_ahead(bytes, 256);
        let utf16 = utf16(&head);
        Self {
            bytes: match utf16 {
                Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(utf16).build(bytes)),
                None => Box::new(bytes),
            },
            utf16: utf16.is_some(),
            undecoded: Vec::new(),
            decoded: String::new(),
            consumed: 0,
            lines: 0,
            after_return: false,
            ended: false,
            fault: None,
        }
    }

    /// Whether a file that begins with `head` is something other than text.
    pub(crate) fn is_binary(head: &[u8]) -> bool {
        head.contains(&0) && utf16(head).is_none()
    }

    /// The whole lines among the next 64 KiB or so, which stay to be read.
    pub(crate) fn sample(&mut self) -> &str {
        while self.decoded.len() - self.consumed < BLOCK as usize {
            if !self.decode_block() {
                return &self.decoded[self.consumed..];
            }
        }
        let sample = &self.decoded[self.consumed..];
        sample.rsplit_once('\n').map_or(sample, |(lines, _)| lines)
    }

    /// The next line, without its end, and its number from 1.
    #[inline]
    pub(crate) fn next_line(&mut self) -> anyhow::Result<Option<(u64, &str)>> {
        self.lines += 1;
        let length = match self.decoded.as_bytes()[self.consumed..].iter().position(|&byte| byte == b'\n') {
            Some(length) => length,
            None => match self.decode_line()? {
                Some(length) => length,
                None => return Ok(None),
            },
        };
        let start = self.consumed;
        self.consumed = self.decoded.len().min(start + length + 1);
        Ok(Some((self.lines, &self.decoded[start..start + length])))
    }

    /// Decodes up to the end of a line, and gives its length.
    fn decode_line(&mut self) -> anyhow::Result<Option<usize>> {
        self.decoded.drain(..std::mem::take(&mut self.consumed));
        loop {
            let searched = self.decoded.len();
            ensure!(searched < MAX_LINE, "line {} is longer than {} MiB", self.lines, MAX_LINE >> 20);
            let more = self.decode_block();
            if let Some(at) = self.decoded[searched..].find('\n') {
                return Ok(Some(searched + at));
            }
            if !more {
                self.fault.take().map_or(Ok(()), Err).with_context(|| format!("line {}", self.lines))?;
                return Ok(Some(self.decoded.len()).filter(|&length| length > 0));
            }
        }
    }

    /// Hands `take` each line, without the spaces around it, and its number from 1.
    pub(crate) fn each_line(
        mut self,
        mut take: impl FnMut(&str, u64) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        while let Some((number, line)) = self.next_line()? {
            take(line.trim(), number)?;
        }
        Ok(())
    }

    /// False once nothing more can come.
    fn decode_block(&mut self) -> bool {
        if self.ended {
            return false;
        }
        let mut bytes = std::mem::take(&mut self.undecoded);
        let read = self.bytes.by_ref().take(BLOCK).read_to_end(&mut bytes);
        let more = matches!(read, Ok(1..));
        self.fault = read.err();
        let mut block = String::with_capacity(bytes.len());
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            block += chunk.valid();
            if more && chunks.peek().is_none() {
                self.undecoded = chunk.invalid().to_vec();
            } else {
                block += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            }
        }
        self.append(block);
        self.ended = !more || self.fault.is_some();
        more
    }

    fn append(&mut self, mut block: String) {
        let cut = self.utf16.then(|| block.find(char::REPLACEMENT_CHARACTER)).flatten();
        for (at, why) in [
            (cut, "the UTF-16 text is truncated or damaged"),
            (block.find('\0'), "there is a zero byte, so this is not text in UTF-8, UTF-16 or Windows-1252"),
        ] {
            if let Some(at) = at.filter(|&at| at < block.len()) {
                block.truncate(at);
                self.fault = Some(io::Error::other(why));
            }
        }
        if self.after_return && block.starts_with('\n') {
            block.remove(0);
        }
        self.after_return = block.ends_with('\r');
        if block.contains('\r') {
            block = block.replace("\r\n", "\n").replace('\r', "\n");
        }
        // Files that were joined end to end have a byte-order mark at each seam.
        if !block.is_ascii() {
            block = block.replace('\u{feff}', "");
        }
        self.decoded += &block;
    }
}

/// The byte order of UTF-16 text: from its mark, or from where the zero halves of ASCII fall.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = head.as_chunks::<2>();
    if pairs.contains(&[0, 0]) {
        return None;
    }
    let mostly_zero = |half: usize| 2 * pairs.iter().filter(|pair| pair[half] == 0).count() > pairs.len();
    match head {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly_zero(1) => Some(UTF_16LE),
        _ => mostly_zero(0).then_some(UTF_16BE),
    }
}

impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.decoded.len() {
            self.decoded.clear();
            self.consumed = 0;
            if !self.decode_block() && self.decoded.is_empty() {
                return self.fault.take().map_or(Ok(&[]), Err);
            }
        }
        Ok(&self.decoded.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_and_line_ends_survive_the_edge_of_a_block() {
        for shift in 1..6 {
            let padding = "x".repeat(BLOCK as usize - shift);
            let mut text = String::new();
            let bytes = [padding.as_bytes(), "€\r\né\r".as_bytes(), b"\xe9\xe2"].concat();
            Text::new(&bytes[..]).read_to_string(&mut text).unwrap();
            assert_eq!(&text[padding.len()..], "€\né\néâ");
        }
    }
}

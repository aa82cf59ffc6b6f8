//! A look at the first bytes of a stream that can be read only once.

use std::io::{self, Cursor, Read};

pub(crate) type Input = Box<dyn Read + Send>;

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

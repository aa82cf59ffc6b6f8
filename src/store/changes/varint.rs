//! Numbers and byte strings in few bytes: seven bits a byte, lowest first, as in Protocol Buffers.

/// The sign goes in the lowest bit, so that small negative numbers are short too.
pub(super) fn put(bytes: &mut Vec<u8>, number: i64) {
    let mut rest = ((number << 1) ^ (number >> 63)) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

pub(super) fn put_text(bytes: &mut Vec<u8>, text: &[u8]) {
    put(bytes, text.len() as i64);
    bytes.extend_from_slice(text);
}

/// Each `take` moves `bytes` past what it has read, and gives `None` if they are cut short.
pub(super) fn take(bytes: &mut &[u8]) -> Option<i64> {
    let mut number = 0u64;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some((number >> 1) as i64 ^ -((number & 1) as i64));
        }
    }
    None
}

pub(super) fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = usize::try_from(take(bytes)?).ok()?;
    bytes.split_off(..length)
}

/// Reads with `take` only if the value is `present`.
pub(super) fn take_if<'a, T>(
    present: bool,
    bytes: &mut &'a [u8],
    take: impl FnOnce(&mut &'a [u8]) -> Option<T>,
) -> Option<Option<T>> {
    if present { take(bytes).map(Some) } else { Some(None) }
}

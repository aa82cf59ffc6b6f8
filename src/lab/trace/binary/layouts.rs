//! The known layouts of packed records, and how each tells its own records from other bytes.

use crate::lab::trace::options::Format;

pub(in crate::lab::trace) struct Layout {
    pub(super) format: Format,
    pub(super) name: &'static str,
    /// The bytes before the first record.
    pub(super) header: usize,
    pub(super) size: usize,
    /// Where in a record the id is.
    pub(super) id: usize,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// libCacheSim's: `u32 time, u64 id`, the object's size, and at the end `i64 next`, the number
    /// of the next request for the id.
    Oracle,
    /// Its files with a header, which names the version.
    Lcs(u64),
    /// With the offsets of `u16 command, u16 version` and of `u32 length`.
    Vscsi { version: u8, command: usize, length: usize },
    /// Nothing but an id, so that any bytes could be such records.
    Raw { big_endian: bool },
}

pub(super) const LCS_MAGIC: [u8; 8] = 0x1234_5678_9abc_def0_u64.to_le_bytes();
pub(super) const LCS_HEADER: usize = 8192;

const fn oracle(format: Format, name: &'static str, size: usize) -> Layout {
    Layout { format, name, header: 0, size, id: 4, kind: Kind::Oracle }
}

const fn lcs(version: u64, size: usize) -> Layout {
    Layout { format: Format::Lcs, name: "lcs", header: LCS_HEADER, size, id: 4, kind: Kind::Lcs(version) }
}

const fn vscsi(version: u8, size: usize, command: usize, length: usize) -> Layout {
    let kind = Kind::Vscsi { version, command, length };
    Layout { format: Format::Vscsi, name: "vscsi", header: 0, size, id: 16, kind }
}

const fn raw(format: Format, name: &'static str, size: usize, big_endian: bool) -> Layout {
    Layout { format, name, header: 0, size, id: 0, kind: Kind::Raw { big_endian } }
}

const ORACLE_GENERAL: Layout = oracle(Format::OracleGeneral, "oracleGeneral", 24);

pub(super) static LAYOUTS: [Layout; 16] = [
    lcs(1, 24),
    lcs(2, 28),
    lcs(3, 36),
    lcs(4, 40),
    lcs(5, 44),
    lcs(6, 52),
    lcs(7, 68),
    lcs(8, 100),
    ORACLE_GENERAL,
    oracle(Format::OracleGeneralOpNs, "oracleGeneralOpNS", 27),
    vscsi(1, 32, 12, 4),
    vscsi(2, 40, 0, 8),
    raw(Format::U32le, "u32le", 4, false),
    raw(Format::U32be, "u32be", 4, true),
    raw(Format::U64le, "u64le", 8, false),
    raw(Format::U64be, "u64be", 8, true),
];

#[inline]
pub(super) fn bytes_at<const N: usize>(record: &[u8], offset: usize) -> [u8; N] {
    record.get(offset..).and_then(<[u8]>::first_chunk).copied().unwrap_or([0; N])
}

/// The ways in which a record says that its id never comes again.
fn is_never(next: i64) -> bool {
    matches!(next, -2 | -1 | i64::MAX)
}

impl Layout {
    #[inline]
    pub(super) fn id(&self, record: &[u8]) -> u64 {
        match (self.kind, self.size) {
            (Kind::Raw { big_endian: false }, 4) => u32::from_le_bytes(bytes_at(record, 0)).into(),
            (Kind::Raw { big_endian: true }, 4) => u32::from_be_bytes(bytes_at(record, 0)).into(),
            (Kind::Raw { big_endian: true }, _) => u64::from_be_bytes(bytes_at(record, 0)),
            _ => u64::from_le_bytes(bytes_at(record, self.id)),
        }
    }

    /// The ids of the whole records in `bytes`; if `is_checked`, only up to the first impossible one.
    pub(super) fn ids(&self, bytes: &[u8], is_checked: bool) -> Vec<u64> {
        // The usual layout gets a loop of its own, in which its size and offsets are constants.
        match (self.kind, self.size) {
            (Kind::Oracle, 24) => ORACLE_GENERAL.decode(bytes, is_checked),
            _ => self.decode(bytes, is_checked),
        }
    }

    #[inline(always)]
    fn decode(&self, bytes: &[u8], is_checked: bool) -> Vec<u64> {
        let (records, mut are_possible) = (bytes.chunks_exact(self.size), true);
        let mut ids = Vec::from_iter(records.clone().map(|record| {
            are_possible &= self.is_possible(record);
            self.id(record)
        }));
        if is_checked && !are_possible {
            ids.truncate(records.take_while(|record| self.is_possible(record)).count());
        }
        ids
    }

    #[inline]
    fn next(&self, record: &[u8]) -> i64 {
        i64::from_le_bytes(bytes_at(record, self.size - 8))
    }

    /// Whether `record` could be one of these at all.
    #[inline]
    fn is_possible(&self, record: &[u8]) -> bool {
        match self.kind {
            Kind::Oracle => (-2..1 << 48).contains(&self.next(record)) || self.next(record) == i64::MAX,
            Kind::Vscsi { version, command, .. } => record[command + 3] == version,
            Kind::Lcs(_) | Kind::Raw { .. } => true,
        }
    }

    /// Whether a file that begins with `head` bears the marks of this layout. Raw ids bear none.
    pub(super) fn fits(&self, head: &[u8]) -> bool {
        let records = || head.chunks_exact(self.size);
        let mostly =
            |holds: &dyn Fn(&[u8]) -> bool| 2 * records().filter(|r| holds(r)).count() > records().len();
        let word = |record: &[u8], offset: usize| u32::from_le_bytes(bytes_at(record, offset));
        let is_marked = match self.kind {
            // Raw ids read as these records have either no size or a `next` beyond 32 bits.
            Kind::Oracle => {
                records().any(|record| is_never(self.next(record)))
                    || mostly(&|record| word(record, 12) > 0) && records().all(|r| self.next(r) >> 32 == 0)
            }
            Kind::Lcs(version) => {
                let ends = head.get(LCS_HEADER - 8..LCS_HEADER).is_none_or(|end| end == LCS_MAGIC);
                head.starts_with(&LCS_MAGIC) && ends && u64::from_le_bytes(bytes_at(head, 8)) == version
            }
            // A SCSI command has one byte, and transfers whole sectors.
            Kind::Vscsi { command, length, .. } => {
                mostly(&|record| record[command + 1] == 0 && word(record, length).is_multiple_of(512))
            }
            Kind::Raw { .. } => false,
        };
        is_marked && records().all(|record| self.is_possible(record))
    }
}

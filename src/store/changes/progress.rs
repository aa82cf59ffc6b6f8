//! The column `changes.progress`: a byte of flags, then the numbers that are present.
//!
//! Databases hold this encoding, so it can only gain fields at its end.

use super::varint::{put, take, take_if};
use crate::games::Cost;
use crate::store::Uptime;
use crate::store::record::{Head, Progress};

impl Progress {
    pub(super) fn encode(&self) -> Vec<u8> {
        let optional = [
            self.adversary.map(Cost::millionths),
            self.deadline.map(|deadline| deadline.0),
            self.adversary_ms,
            self.algorithm_ms,
        ];
        let flags = [self.closed, self.algorithm_to_move].into_iter().chain(optional.map(|n| n.is_some()));
        let mut bytes = Vec::with_capacity(48);
        bytes.push(flags.enumerate().map(|(bit, set)| u8::from(set) << bit).sum());
        let always = [
            self.head.revision,
            self.served,
            self.served - self.head.served,
            self.step - self.served,
            self.online.millionths(),
            self.offline.millionths(),
            self.work_us,
            self.bytes,
            self.touched.0,
        ];
        always.into_iter().chain(optional.into_iter().flatten()).for_each(|number| put(&mut bytes, number));
        bytes
    }

    pub(in crate::store) fn decode(stamp: i64, mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let flags = *bytes.split_off_first()?;
        let flag = |bit: u8| flags >> bit & 1 == 1;
        let (revision, served) = (take(bytes)?, take(bytes)?);
        Some(Self {
            head: Head { served: served.checked_sub(take(bytes)?)?, revision, stamp },
            served,
            step: served.checked_add(take(bytes)?)?,
            online: Cost::from_millionths(take(bytes)?),
            offline: Cost::from_millionths(take(bytes)?),
            work_us: take(bytes)?,
            bytes: take(bytes)?,
            touched: Uptime(take(bytes)?),
            adversary: take_if(flag(2), bytes, take)?.map(Cost::from_millionths),
            deadline: take_if(flag(3), bytes, take)?.map(Uptime),
            adversary_ms: take_if(flag(4), bytes, take)?,
            algorithm_ms: take_if(flag(5), bytes, take)?,
            closed: flag(0),
            algorithm_to_move: flag(1),
        })
    }
}

//! The matches that this node is busy with, and who may move each.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use foldhash::HashMap;
use parking_lot::Mutex;

use super::live_match::LiveMatch;
use super::news::News;
use crate::store::{Change, MatchId, Notice, PlayerId, Record, Seat};

/// A snapshot is renewed once replaying from it would take longer than this, and than copying 20 times.
const SNAPSHOT_MICROSECONDS: i64 = 20_000;

/// One match on this node.
pub(crate) struct Slot {
    pub id: MatchId,
    pub(super) news: News,
    /// Whoever holds the lock may move.
    resident: tokio::sync::Mutex<Resident>,
    /// One queue for each seat and one for everybody else, so that nobody can crowd a seat out.
    gates: [tokio::sync::Mutex<()>; 3],
    holders: [AtomicI64; 2],
    /// Milliseconds from the node's start to the last use, and the size of what is resident.
    used: AtomicU64,
    bytes: AtomicU64,
}

/// What is in memory of a match. Each part is as of some commit, and may be missing.
#[derive(Default)]
pub(super) struct Resident {
    pub live: Option<Box<LiveMatch>>,
    /// An earlier copy. When a move is played but not stored, the replay starts from here.
    pub snapshot: Option<Box<LiveMatch>>,
}

impl Resident {
    pub(super) fn record(&self) -> Option<&Record> {
        self.live.as_ref().map(|live| &live.record)
    }

    /// Takes the match out if it stands exactly at `record`.
    pub(super) fn take_at(&mut self, record: &Record) -> Option<Box<LiveMatch>> {
        let mut live = self.live.take_if(|live| live.record.progress.head == record.progress.head)?;
        // An organiser can change a header without a commit to the match.
        live.record.header = record.header.clone();
        Some(live)
    }

    /// Puts the match back, now that it stands at `record`.
    pub(super) fn keep(&mut self, mut live: Box<LiveMatch>, record: &Record) {
        if record.header.is_over() {
            *self = Self::default();
        } else {
            live.record = record.clone();
            self.live = Some(live);
        }
    }

    pub(super) fn wants_snapshot(&self, live: &LiveMatch) -> bool {
        // Besides the computation, reading a row back takes about two microseconds.
        let cost = |live: &LiveMatch| live.record.progress.work_us + 2 * live.record.progress.head.revision;
        let replay = cost(live) - self.snapshot.as_deref().map_or(0, cost);
        replay > SNAPSHOT_MICROSECONDS && replay > live.bytes() as i64 / 100
    }

    fn bytes(&self) -> u64 {
        self.live.iter().chain(&self.snapshot).map(|live| live.bytes()).sum()
    }
}

/// The right to use what is in memory of a match.
pub(super) struct Access<'a> {
    pub resident: tokio::sync::MutexGuard<'a, Resident>,
    _gate: tokio::sync::MutexGuard<'a, ()>,
}

impl Slot {
    pub(super) async fn enter(&self, player: Option<PlayerId>) -> Access<'_> {
        let seat = self.holders.iter().position(|holder| Some(PlayerId(holder.load(Relaxed))) == player);
        let _gate = self.gates[seat.unwrap_or(2)].lock().await;
        Access { _gate, resident: self.resident.lock().await }
    }

    /// Whether this node has heard of a later commit than that of `record`.
    pub(super) fn has_heard_past(&self, record: &Record) -> bool {
        self.news.latest().revision > record.progress.head.revision
    }

    /// Tells this node's followers of a stored change, and returns the notice for other nodes.
    pub(super) fn publish(&self, change: &Arc<Change>) -> Notice {
        self.news.publish(change)
    }
}

pub(super) struct Slots {
    all: Mutex<HashMap<MatchId, Arc<Slot>>>,
    started: Instant,
    bytes: AtomicU64,
    max_bytes: u64,
}

impl Slots {
    pub(super) fn new(max_bytes: u64) -> Self {
        Self { all: Mutex::default(), started: Instant::now(), bytes: AtomicU64::new(0), max_bytes }
    }

    pub(super) fn get(&self, id: MatchId) -> Arc<Slot> {
        let new = || {
            Arc::new(Slot {
                id,
                news: News::default(),
                resident: Default::default(),
                gates: Default::default(),
                holders: Default::default(),
                used: AtomicU64::new(0),
                bytes: AtomicU64::new(0),
            })
        };
        self.all.lock().entry(id).or_insert_with(new).clone()
    }

    /// Passes on what another node has done.
    pub(super) fn hear(&self, notice: Notice) {
        if let Some(slot) = self.all.lock().get(&notice.id) {
            slot.news.hear(notice);
        }
    }

    pub(super) fn whose_news(&self, wanted: fn(&News) -> bool) -> Vec<Arc<Slot>> {
        self.all.lock().values().filter(|slot| wanted(&slot.news)).cloned().collect()
    }

    /// Notes that `slot` was just used and now holds `resident`.
    pub(super) fn weigh(&self, slot: &Slot, resident: &Resident) {
        slot.used.store(self.started.elapsed().as_millis() as u64, Relaxed);
        for (holder, seat) in slot.holders.iter().zip([Seat::Adversary, Seat::Algorithm]) {
            if let Some(player) = resident.record().and_then(|record| record.header.holder(seat)) {
                holder.store(player.0, Relaxed);
            }
        }
        let bytes = resident.bytes();
        let growth = bytes.wrapping_sub(slot.bytes.swap(bytes, Relaxed));
        if self.bytes.fetch_add(growth, Relaxed).wrapping_add(growth) > self.max_bytes {
            self.unload(Duration::MAX);
        }
    }

    /// Drops the matches that have been idle for `idle`, and the longest idle ones while memory is short.
    pub(super) fn unload(&self, idle: Duration) {
        let cutoff = self.started.elapsed().saturating_sub(idle).as_millis() as u64;
        let loaded = |slot: &&Arc<Slot>| slot.bytes.load(Relaxed) > 0;
        let mut slots: Vec<_> = self
            .all
            .lock()
            .values()
            .filter(loaded)
            .map(|slot| (slot.used.load(Relaxed), slot.clone()))
            .collect();
        slots.sort_by_key(|(used, _)| *used);
        let mut count = slots.len();
        for (used, slot) in slots {
            // Going well below the limit keeps this from running at every move.
            if used >= cutoff && self.bytes.load(Relaxed) <= self.max_bytes / 4 * 3 {
                break;
            }
            if let Ok(mut resident) = slot.resident.try_lock() {
                *resident = Resident::default();
                self.bytes.fetch_sub(slot.bytes.swap(0, Relaxed), Relaxed);
                count -= 1;
            }
        }
        self.all.lock().retain(|_, slot| Arc::strong_count(slot) > 1 || slot.bytes.load(Relaxed) > 0);
        metrics::gauge!("nemesis_resident_matches").set(count as f64);
        metrics::gauge!("nemesis_resident_bytes").set(self.bytes.load(Relaxed) as f64);
    }
}

//! The matches that this node is busy with: who may move each, and who hears of it.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use foldhash::HashMap;
use tokio::sync::watch;

use super::live_match::LiveMatch;
use crate::store::{Change, MatchId, Notice, PlayerId, Seat};

/// One match on this node.
pub(crate) struct Slot {
    pub id: MatchId,
    /// Whoever holds the lock may move. The table is taken out until its change has committed,
    /// so after any failure the next move starts again from what is stored.
    table: tokio::sync::Mutex<Option<Box<LiveMatch>>>,
    /// One queue for each seat and one for everybody else, so that nobody can crowd a seat out.
    gates: [tokio::sync::Mutex<()>; 3],
    holders: [AtomicI64; 2],
    pub(in crate::arena) news: watch::Sender<News>,
    /// Milliseconds from the node's start to the table's last use, and the table's size.
    used: AtomicU64,
    bytes: AtomicU64,
}

/// The latest that is known of a match. Each piece replaces the last, so nobody waits for a slow reader.
#[derive(Clone, Default)]
pub(in crate::arena) struct News {
    pub revision: i64,
    pub over: bool,
    /// The change itself, if this node made it.
    pub change: Option<Arc<Change>>,
}

/// The right to use a match's table.
pub(in crate::arena) struct Access<'a> {
    pub table: tokio::sync::MutexGuard<'a, Option<Box<LiveMatch>>>,
    _gate: tokio::sync::MutexGuard<'a, ()>,
}

impl Slot {
    pub(in crate::arena) async fn enter(&self, player: Option<PlayerId>) -> Access<'_> {
        let seat = self.holders.iter().position(|holder| Some(PlayerId(holder.load(Relaxed))) == player);
        let _gate = self.gates[seat.unwrap_or(2)].lock().await;
        Access { _gate, table: self.table.lock().await }
    }

    pub(in crate::arena) fn publish(&self, notice: Notice, change: Option<Arc<Change>>) {
        self.news.send_if_modified(|news| {
            let newer = notice.revision > news.revision;
            if newer {
                *news = News { revision: notice.revision, over: notice.over, change };
            }
            newer
        });
    }
}

pub(in crate::arena) struct Slots {
    all: Mutex<HashMap<MatchId, Arc<Slot>>>,
    started: Instant,
    bytes: AtomicU64,
    max_bytes: u64,
}

impl Slots {
    pub(in crate::arena) fn new(max_bytes: u64) -> Self {
        Self { all: Mutex::default(), started: Instant::now(), bytes: AtomicU64::new(0), max_bytes }
    }

    fn all(&self) -> MutexGuard<'_, HashMap<MatchId, Arc<Slot>>> {
        self.all.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(in crate::arena) fn get(&self, id: MatchId) -> Arc<Slot> {
        let new = || {
            let (table, news) = (tokio::sync::Mutex::new(None), watch::Sender::default());
            Arc::new(Slot {
                id,
                table,
                gates: Default::default(),
                holders: Default::default(),
                news,
                used: AtomicU64::new(0),
                bytes: AtomicU64::new(0),
            })
        };
        self.all().entry(id).or_insert_with(new).clone()
    }

    /// Passes on what another node has done.
    pub(in crate::arena) fn hear(&self, notice: Notice) {
        if let Some(slot) = self.all().get(&notice.id) {
            slot.publish(notice, None);
        }
    }

    /// The matches that someone is waiting to hear of.
    pub(in crate::arena) fn followed(&self) -> Vec<MatchId> {
        self.all().values().filter(|slot| slot.news.receiver_count() > 0).map(|slot| slot.id).collect()
    }

    /// Notes that `slot` was just used and now holds `table`.
    pub(in crate::arena) fn weigh(&self, slot: &Slot, table: Option<&LiveMatch>) {
        slot.used.store(self.started.elapsed().as_millis() as u64, Relaxed);
        for (holder, seat) in slot.holders.iter().zip([Seat::Adversary, Seat::Algorithm]) {
            if let Some(player) = table.and_then(|table| table.record.header.holder(seat)) {
                holder.store(player.0, Relaxed);
            }
        }
        let bytes = table.map_or(0, LiveMatch::bytes);
        let growth = bytes.wrapping_sub(slot.bytes.swap(bytes, Relaxed));
        if self.bytes.fetch_add(growth, Relaxed).wrapping_add(growth) > self.max_bytes {
            self.unload(Duration::MAX);
        }
    }

    /// Drops the tables that have been idle for `idle`, and the longest idle ones while memory is short.
    pub(in crate::arena) fn unload(&self, idle: Duration) {
        let cutoff = self.started.elapsed().saturating_sub(idle).as_millis() as u64;
        let loaded = |slot: &&Arc<Slot>| slot.bytes.load(Relaxed) > 0;
        let mut slots: Vec<_> =
            self.all().values().filter(loaded).map(|slot| (slot.used.load(Relaxed), slot.clone())).collect();
        slots.sort_by_key(|(used, _)| *used);
        let mut resident = slots.len();
        for (used, slot) in slots {
            // Going well below the limit keeps this from running at every move.
            if used >= cutoff && self.bytes.load(Relaxed) <= self.max_bytes / 4 * 3 {
                break;
            }
            if let Ok(mut table) = slot.table.try_lock() {
                *table = None;
                self.bytes.fetch_sub(slot.bytes.swap(0, Relaxed), Relaxed);
                resident -= 1;
            }
        }
        self.all().retain(|_, slot| Arc::strong_count(slot) > 1 || slot.bytes.load(Relaxed) > 0);
        metrics::gauge!("nemesis_resident_matches").set(resident as f64);
        metrics::gauge!("nemesis_resident_bytes").set(self.bytes.load(Relaxed) as f64);
    }
}

//! How much of its time, or of its work, a search has used.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Instant;

/// The whole search's allowance, shared by its threads. A unit of work is one request served.
pub(super) struct Effort {
    started: Instant,
    seconds: Option<f64>,
    max_work: Option<u64>,
    work: AtomicU64,
    cancelled: AtomicBool,
}

impl Effort {
    pub(super) fn new(seconds: Option<f64>, max_work: Option<u64>) -> Self {
        Self { started: Instant::now(), seconds, max_work, work: 0.into(), cancelled: false.into() }
    }

    pub(super) fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub(super) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// A thread's own view.
    pub(super) fn meter(&self) -> Meter<'_> {
        Meter { effort: self, unshared: 0, calls: 0 }
    }
}

/// Counts one thread's work, and shares it in batches.
pub(super) struct Meter<'a> {
    effort: &'a Effort,
    unshared: u64,
    calls: u32,
}

impl Meter<'_> {
    /// A share that only a cancelled search is past.
    pub(super) const CANCELLED: f64 = f64::MAX;

    #[inline]
    pub(super) fn add(&mut self, work: usize) {
        self.unshared += work as u64;
        if self.unshared >= 4096 {
            self.effort.work.fetch_add(std::mem::take(&mut self.unshared), Relaxed);
        }
    }

    /// The used share of the allowance: 1 when it runs out, and infinite once cancelled.
    pub(super) fn spent(&self) -> f64 {
        let effort = self.effort;
        if effort.cancelled.load(Relaxed) {
            return f64::INFINITY;
        }
        let of_time = effort.seconds.map_or(0.0, |seconds| effort.started.elapsed().as_secs_f64() / seconds);
        let of_work =
            effort.max_work.map_or(0.0, |most| (effort.work() + self.unshared) as f64 / most as f64);
        of_time.max(of_work)
    }

    /// The deadline for a task that may take `share` from now.
    pub(super) fn after(&self, share: f64) -> f64 {
        (self.spent() + share).min(Self::CANCELLED)
    }

    /// Whether more than `share` is spent. Reading the clock costs more than a step of paging, so
    /// most calls just say no.
    #[inline]
    pub(super) fn is_past(&mut self, share: f64) -> bool {
        self.calls = self.calls.wrapping_add(1);
        self.calls.is_multiple_of(16) && self.spent() > share
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.effort.work.fetch_add(self.unshared, Relaxed);
    }
}

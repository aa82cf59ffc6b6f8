//! Searches for a sequence on which an algorithm does badly, where the solver would take too long.
//!
//! `search` runs one `beam` after another over the phases that a `program` plays. The `stretches`
//! of a short result are tried as a `cycle`. Whatever looks like a record is judged as a `finding`,
//! and the best is made shorter by `shrink`. Nothing here knows a game or an algorithm by name.

mod adversaries;
mod beam;
mod cycle;
mod dice;
mod effort;
mod finding;
mod frontier;
mod game_position;
mod goal;
mod history;
mod instance;
mod node;
mod options;
mod plan;
mod position;
mod program;
mod recency;
mod record;
mod report;
mod search;
mod setup;
mod shrink;
mod stretches;
#[cfg(test)]
mod tests;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;

use self::dice::Dice;
use self::effort::Effort;
use self::finding::Finding;
pub(crate) use self::options::{Options, Rival};
use self::record::Record;
pub(crate) use self::report::Report;
use self::search::Search;
use super::{cores, rethrow};
use crate::games::{Invalid, ModelKind};
use crate::referee::Spec;

const WATCH_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    /// From 0 to 1.
    pub done: f64,
    /// The ratio of the best sequence so far, or its score if there is a `min_offline`.
    pub ratio: Option<f64>,
}

/// Searches on other threads, and calls `watch` on this one. An error from `watch` cancels the search.
pub(crate) fn attack(
    spec: &Spec,
    options: &Options<'_>,
    watch: &mut dyn FnMut(Progress) -> Result<(), Invalid>,
) -> Result<Report, Invalid> {
    options.check()?;
    let (effort, record) = (&Effort::new(options.time_limit(), options.work), &Record::default());
    let progress = || {
        let best = record.best();
        let ratio =
            if options.min_offline.is_some() { best.score } else { best.totals.online / best.totals.offline };
        Progress {
            done: effort.meter().spent().min(1.0),
            ratio: Some(ratio).filter(|ratio| ratio.is_finite()),
        }
    };
    thread::scope(|scope| {
        let (running, ended) = mpsc::channel::<()>();
        let worker = scope.spawn(move || {
            let _running = running;
            run(spec, options, effort, record)
        });
        let mut watched = Ok(());
        while watched.is_ok() && ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            watched = watch(progress()).inspect_err(|_| effort.cancel());
        }
        watched.and(rethrow(worker.join()))
    })
}

fn run(spec: &Spec, options: &Options<'_>, effort: &Effort, record: &Record) -> Result<Report, Invalid> {
    let mut meter = effort.meter();
    let instance = &setup::instance(spec, options, &mut meter)?;
    let threads = options.threads.unwrap_or_else(cores);
    let search = &Search { instance, record, target: options.target, threads, lessons: Mutex::default() };
    record.offer(instance.known.clone(), instance, &mut meter)?;
    thread::scope(|scope| {
        let work = |index| {
            let mut dice = Dice(instance.seed.child(index).adversary_coins());
            scope.spawn(move || search.run(&mut effort.meter(), &mut dice).inspect_err(|_| effort.cancel()))
        };
        Vec::from_iter((0..threads as u64).map(work))
            .into_iter()
            .try_for_each(|worker| rethrow(worker.join()))
    })?;
    let best = Finding::clone(&record.best());
    let best = shrink::shrink(best, instance, &mut meter)?;
    let mut report = Report::measure(&best, instance, &mut meter)?;
    if spec.model == ModelKind::AdaptiveOnline {
        report.requests = instance.source.served_wire(&best.requests)?;
    }
    drop(meter);
    Ok(Report { work: effort.work(), has_rival: options.against.is_some(), ..report })
}

//! Takes out of a prefix and cycle whatever does not matter, as a property test shrinks its input.

use super::cycle::{Cycle, Projection};
use super::effort::Meter;
use super::finding::Finding;
use super::instance::Instance;
use super::recency::{Rank, to_ranks};
use crate::games::Invalid;

/// Ranks come first, since taking one out renames all later requests to suit.
pub(super) fn shrink(
    mut best: Finding,
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<Finding, Invalid> {
    for in_ranks in [true, false] {
        let cycle = if in_ranks {
            Cycle::of(&to_ranks(&best.requests, instance.choices), true)
        } else {
            best.cycle.clone()
        };
        let Some(cycle) = cycle else { continue };
        let shorter = shorten(cycle.clone(), instance, meter)?;
        // A proof can come from the first few laps, and has then still to be played to the end.
        let is_unfinished = best.recurs_after.is_some() && best.requests.len() < instance.max_steps();
        if shorter == cycle && !is_unfinished {
            continue;
        }
        let found =
            Finding::judge(shorter.requests(instance.max_steps(), instance.choices), instance, meter)?;
        if found.beats(&best, instance.goal) {
            best = found;
        }
    }
    Ok(best)
}

/// Tries lower ranks, and then to do without ever smaller runs of items.
fn shorten(mut cycle: Cycle, instance: &Instance, meter: &mut Meter<'_>) -> Result<Cycle, Invalid> {
    let until = meter.after(((1.0 - meter.spent()) / 3.0).min(0.15));
    let steps = (4 * cycle.lap.len()).max(16 * instance.choices).max(256);
    let Some(goal) = cycle.project(steps, instance, meter)? else { return Ok(cycle) };
    let is_as_good = |new: Projection| {
        if goal.is_free && instance.goal.is_long_run() {
            new.is_free && new.score > 0.9 * goal.score
        } else {
            new.score >= goal.score * (1.0 - 1e-4)
        }
    };
    // Lower ranks use fewer pages, and the same requests then come round sooner.
    let mut caps = if cycle.in_ranks { [&cycle.prefix[..], &cycle.lap].concat() } else { Vec::new() };
    caps.sort_unstable();
    caps.dedup();
    for &cap in caps.iter().rev().skip(1) {
        let capped = |ranks: &[Rank]| ranks.iter().map(|&rank| rank.min(cap)).collect();
        let trial = Cycle { in_ranks: true, prefix: capped(&cycle.prefix), lap: capped(&cycle.lap) };
        if meter.spent() > until || !trial.project(steps, instance, meter)?.is_some_and(is_as_good) {
            break;
        }
        cycle = trial;
    }
    let mut run = cycle.len().next_power_of_two();
    while run > 0 {
        let before = cycle.len();
        let mut end = cycle.len();
        while end > 0 && meter.spent() < until {
            let (mut trial, split) = (cycle.clone(), cycle.prefix.len());
            let start = end.saturating_sub(run).max(if end > split { split } else { 0 });
            if end > split {
                trial.lap.drain(start - split..end - split);
            } else {
                trial.prefix.drain(start..end);
            }
            if !trial.lap.is_empty() && trial.project(steps, instance, meter)?.is_some_and(is_as_good) {
                cycle = trial;
            }
            end = start;
        }
        if cycle.len() == before {
            run /= 2;
        }
    }
    Ok(cycle)
}

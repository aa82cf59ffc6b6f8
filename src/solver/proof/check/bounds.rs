//! The worst sequence reaches the ratio, and the potential shows that nothing passes it.

use foldhash::HashMap;
use serde_json::Value;

use super::run::Run;
use super::verdict::{link, require, wrong};
use crate::games::Invalid;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, no_coins};
use crate::solver::model::tables::Link;
use crate::solver::proof::certificate::Certificate;

/// The worst sequence has the ratio, and its cycle returns to where it began.
pub(super) fn lower(certificate: &Certificate, mut run: Run<'_, '_>) -> Result<(), Invalid> {
    let Certificate { tables, prefix, cycle, strict, ratio, .. } = certificate;
    let (mut function, coins) = (0, &mut no_coins());
    let mut play = |requests: &[Value]| {
        let (mut online, mut offline) = (0i64, 0i64);
        for request in requests {
            let request = run.instance.number(request);
            let request = request.ok_or_else(|| wrong("the worst sequence has an unknown request"))?;
            let grown = link(&tables.work_functions.next, function, request)?;
            function = grown.to;
            let paid = run.serve(request, coins)?;
            let price = run.algorithm.price(paid, grown.cost);
            let sums = online.checked_add(price.online).zip(offline.checked_add(price.offline));
            (online, offline) = sums.ok_or_else(|| wrong("the worst sequence costs too much"))?;
        }
        Ok::<_, Invalid>(((run.name(None)?, function), (i128::from(online), i128::from(offline))))
    };
    let ((entry, whole), (exit, lap)) = (play(prefix)?, play(cycle)?);
    require(exit == entry, "the cycle does not close")?;
    let (online, offline) = if *strict { whole } else { lap };
    let equal = online * i128::from(ratio.1) == offline * i128::from(ratio.0);
    require(equal && (online > 0 || ratio.0 == 0), "the worst sequence has another ratio")
}

/// On every request, online - ratio * offline is at most the fall of a potential that is never negative.
///
/// Under symmetry, a state stands for all renamings of itself with its work function in `owns`.
pub(super) fn upper(
    certificate: &Certificate,
    algorithm: &dyn AnyAlgorithm<'_>,
    owns: &[Option<u32>],
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let Certificate { tables, positions, potential, strict, symmetric, ratio, .. } = certificate;
    require(positions.len() == potential.len(), "not every position has a potential")?;
    require(positions.first() == Some(&(0, 0)), "position 0 is not the start")?;
    require(!strict || potential[0] == 0, "a strict ratio allows no potential at the start")?;
    let numbers: HashMap<(u32, u32), u32> = positions.iter().copied().zip(0..).collect();
    require(numbers.len() == positions.len(), "a position is listed twice")?;
    for (&(state, function), &before) in positions.iter().zip(potential) {
        require(before >= 0, "a potential is negative")?;
        require((state as usize) < owns.len(), "a position has an unknown state")?;
        let links = tables.algorithm.next[state as usize].iter().enumerate();
        for (request, _) in links.filter(|(_, link)| **link != Link::MISSING) {
            let paid = link(&tables.algorithm.next, state, request)?;
            let grown = link(&tables.work_functions.next, function, request)?;
            let next = (paid.to, owns[paid.to as usize].filter(|_| *symmetric).unwrap_or(grown.to));
            let after = numbers.get(&next).ok_or_else(|| wrong("a position is missing"))?;
            let price = algorithm.price(paid.cost, grown.cost);
            let excess = i128::from(ratio.1) * i128::from(price.online)
                - i128::from(ratio.0) * i128::from(price.offline);
            require(
                excess <= before.saturating_sub(potential[*after as usize]),
                "the potential does not pay for a request",
            )?;
            meter.work(30)?;
        }
    }
    Ok(())
}

//! Checks a certificate against the rules and the real algorithm. It uses none of the search.

use foldhash::HashMap;
use serde_json::Value;

use super::certificate::{Certificate, Link, Tables, WorkTable};
use super::instance::Instance;
use super::meter::Meter;
use super::player::{Player, full_name, remembers_work_function};
use super::rows::Rows;
use super::space::Space;
use crate::games::{Invalid, Stream};

/// Succeeds only if the certificate's ratio is the competitive ratio of `player`.
pub(crate) fn check(
    certificate: &Certificate,
    instance: &Instance,
    player: &dyn Player<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    meter.stage("checking the proof");
    let (tables, (numerator, denominator)) = (&certificate.tables, certificate.ratio);
    require(numerator >= 0 && denominator >= 0 && certificate.ratio != (0, 0), "the ratio is no fraction")?;
    work_functions(&tables.work_functions, &instance.offline, instance.requests.len(), meter)?;
    if let Some(own) = &tables.own_work_functions {
        work_functions(own, &instance.online, instance.requests.len(), meter)?;
    }
    algorithm(tables, instance, player, meter)?;
    lower_bound(certificate, instance)?;
    if denominator == 0 { Ok(()) } else { upper_bound(certificate, meter) }
}

fn require(holds: bool, fault: &str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(wrong(fault)) }
}

fn wrong(fault: &str) -> Invalid {
    Invalid::spec(format!("the certificate is wrong: {fault}"))
}

/// The link for `request` out of `from`, if it leads to a row of the table.
fn link(next: &Rows<Link>, from: u32, request: usize) -> Result<Link, Invalid> {
    let inside = |row: u32| (row as usize) < next.len();
    let link = inside(from).then(|| next[from as usize].get(request)).flatten();
    link.copied().filter(|link| inside(link.to)).ok_or_else(|| wrong("a request leads nowhere"))
}

/// Each function has minimum 0, and each link gives exactly the work function after its request.
fn work_functions(
    table: &WorkTable,
    space: &Space,
    requests: usize,
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let WorkTable { supports, next } = table;
    require(supports.len() == next.len(), "the tables of work functions differ in length")?;
    require(supports.iter().next() == Some(&[(space.start(), 0)]), "work function 0 is not the start")?;
    let (mut reached, mut served) = (1, Vec::new());
    for (from, support) in supports.iter().enumerate() {
        require(from < reached, "a work function is listed before any that leads to it")?;
        for request in (0..requests).filter(|&request| next[from].get(request) != Some(&Link::MISSING)) {
            let Link { to, cost: rise } = link(next, from as u32, request)?;
            served.clear();
            for &(config, value) in support {
                space.moves(config, request, |step| served.push((step.to, value + step.cost)));
            }
            require(
                served.iter().map(|&(_, value)| value).min() == Some(rise),
                "the optimum grows otherwise",
            )?;
            served.iter_mut().for_each(|(_, value)| *value -= rise);
            let after = &supports[to as usize];
            require(after.iter().all(|entry| served.contains(entry)), "a work function is too low")?;
            let implied =
                |&(config, value): &_| after.iter().any(|&(c, v)| space.reaches(c, config, value - v));
            require(served.iter().all(implied), "a work function is too high")?;
            meter.work(5 * served.len() * after.len())?;
        }
        while next[from].iter().any(|link| link.to as usize == reached) {
            reached += 1;
        }
    }
    Ok(())
}

/// Each state answers every legal request as the real algorithm does.
fn algorithm(
    tables: &Tables,
    instance: &Instance,
    start: &dyn Player<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let (names, next) = (&tables.algorithm.names, &tables.algorithm.next);
    require(names.len() == next.len(), "the tables of the algorithm differ in length")?;
    let shared = (instance.online == instance.offline).then_some(&tables.work_functions);
    let functions = tables.own_work_functions.as_ref().or(shared).map(|table| &table.next);
    // Each state is run once, coming from the first that leads to it: a short way from the start.
    let mut parents = HashMap::from_iter([(0, None)]);
    for (state, links) in (0..).zip(next.iter()) {
        for (request, link) in links.iter().enumerate() {
            parents.entry(link.to).or_insert(Some((state, request)));
        }
    }
    let (mut name, coins) = (Vec::new(), &mut Stream::new([0; 32], 0));
    let own = remembers_work_function(start).then_some(0);
    full_name(start, None, own, &mut name)?;
    require(names.iter().next() == Some(&name), "state 0 is not the start")?;
    let (mut stack, mut visited) = (vec![(0, start.fork(), None, own)], 0);
    while let Some((state, player, last, own)) = stack.pop() {
        visited += 1;
        for request in 0..next[state as usize].len().max(instance.requests.len()) {
            if request >= instance.requests.len() || !instance.allows(last, request) {
                let listed = next[state as usize].get(request);
                require(listed == Some(&Link::MISSING), "an illegal request is listed")?;
                continue;
            }
            let Link { to, cost } = link(next, state, request)?;
            let mut after = player.fork();
            require(after.serve(request, coins)? == cost, "the algorithm pays otherwise")?;
            let follow =
                |own| link(functions.ok_or_else(|| wrong("work functions are missing"))?, own, request);
            let own = own.map(follow).transpose()?.map(|link| link.to);
            full_name(&*after, instance.after(request), own, &mut name)?;
            require(names[to as usize] == name, "the algorithm moves otherwise")?;
            if parents[&to] == Some((state, request)) {
                stack.push((to, after, instance.after(request), own));
            }
            meter.work(1000)?;
        }
    }
    require(visited == names.len(), "a state is listed before any that leads to it")
}

/// The worst sequence has the ratio, and its cycle returns to where it began.
fn lower_bound(certificate: &Certificate, instance: &Instance) -> Result<(), Invalid> {
    let Certificate { tables, prefix, cycle, strict, ratio, .. } = certificate;
    let walk = |(mut state, mut function), requests: &[Value]| {
        let (mut online, mut offline) = (0i64, 0i64);
        for request in requests {
            let request = instance.requests.iter().position(|known| known == request);
            let request = request.ok_or_else(|| wrong("the worst sequence has an unknown request"))?;
            let paid = link(&tables.algorithm.next, state, request)?;
            let grown = link(&tables.work_functions.next, function, request)?;
            (state, function) = (paid.to, grown.to);
            let sums = online.checked_add(paid.cost).zip(offline.checked_add(grown.cost));
            (online, offline) = sums.ok_or_else(|| wrong("the worst sequence costs too much"))?;
        }
        Ok::<_, Invalid>(((state, function), (i128::from(online), i128::from(offline))))
    };
    let (entry, whole) = walk((0, 0), prefix)?;
    let (exit, lap) = walk(entry, cycle)?;
    require(exit == entry, "the cycle does not close")?;
    let (online, offline) = if *strict { whole } else { lap };
    let equal = online * i128::from(ratio.1) == offline * i128::from(ratio.0);
    require(equal && (online > 0 || ratio.0 == 0), "the worst sequence has another ratio")
}

/// On every request, online - ratio * offline is at most the fall of a potential that is never negative.
fn upper_bound(certificate: &Certificate, meter: &mut Meter<'_>) -> Result<(), Invalid> {
    let Certificate { tables, positions, potential, strict, ratio, .. } = certificate;
    require(positions.len() == potential.len(), "not every position has a potential")?;
    require(positions.first() == Some(&(0, 0)), "position 0 is not the start")?;
    require(!strict || potential[0] == 0, "a strict ratio allows no potential at the start")?;
    let numbers: HashMap<(u32, u32), u32> = positions.iter().copied().zip(0..).collect();
    require(numbers.len() == positions.len(), "a position is listed twice")?;
    for (&(state, function), &before) in positions.iter().zip(potential) {
        require(before >= 0, "a potential is negative")?;
        require((state as usize) < tables.algorithm.next.len(), "a position has an unknown state")?;
        let links = tables.algorithm.next[state as usize].iter().enumerate();
        for (request, paid) in links.filter(|(_, link)| **link != Link::MISSING) {
            let grown = link(&tables.work_functions.next, function, request)?;
            let after = numbers.get(&(paid.to, grown.to)).ok_or_else(|| wrong("a position is missing"))?;
            let excess =
                i128::from(ratio.1) * i128::from(paid.cost) - i128::from(ratio.0) * i128::from(grown.cost);
            let fall = before.saturating_sub(potential[*after as usize]);
            require(excess <= fall, "the potential does not pay for a request")?;
            meter.work(30)?;
        }
    }
    Ok(())
}

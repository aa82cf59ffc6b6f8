//! Lists the states of a deterministic algorithm, breadth first, by running it.

use std::collections::VecDeque;

use super::certificate::{Automaton, Link};
use super::instance::Instance;
use super::meter::Meter;
use super::player::{BoxedPlayer, COPY_WORK, Player, full_name};
use super::rows::{Catalogue, Rows};
use super::work_function::WorkFunctions;
use crate::games::{Invalid, Stream};

/// The copies of the algorithm that wait to be explored may hold this many steps of history in all.
/// Other states are rebuilt from their requests, which keeps memory small.
const MAX_HELD: usize = 1 << 16;
/// An estimate of the size of each.
const STEP_BYTES: usize = 400;

/// How a state was first reached.
#[derive(Clone, Copy)]
struct Origin {
    parent: u32,
    request: u8,
    depth: u32,
    own: Option<u32>,
}

/// States that take `horizon` requests to reach get no successors.
///
/// `own` holds the algorithm's work functions, if it remembers them.
pub(super) fn explore<'g>(
    instance: &Instance,
    start: &dyn Player<'g>,
    mut own: Option<&mut WorkFunctions<'_>>,
    horizon: u64,
    meter: &mut Meter<'_>,
) -> Result<Automaton, Invalid> {
    meter.stage("running the algorithm");
    let (mut names, mut name, mut next) = (Catalogue::new(), Vec::new(), Rows::default());
    let mut origins = vec![Origin { parent: 0, request: 0, depth: 0, own: own.is_some().then_some(0) }];
    full_name(start, None, origins[0].own, &mut name)?;
    names.number(&name);
    let mut copies = Copies::new(start);
    let coins = &mut Stream::new([0; 32], 0);
    while let Some(&origin) = origins.get(next.len()).filter(|origin| u64::from(origin.depth) < horizon) {
        let state = next.len() as u32;
        let player = copies.take(state, &origins, coins, meter)?;
        let last = instance.after(origin.request.into()).filter(|_| state != 0);
        for request in 0..instance.requests.len() {
            if !instance.allows(last, request) {
                next.add(Link::MISSING);
                continue;
            }
            let mut after = player.fork();
            let cost = after.serve(request, coins)?;
            meter.work(work(&*after, &origin))?;
            let own = match (&mut own, origin.own) {
                (Some(functions), Some(from)) => Some(functions.step(from, request, meter)?.to),
                _ => None,
            };
            full_name(&*after, instance.after(request), own, &mut name)?;
            let (to, new) = names.number(&name);
            next.add(Link { to, cost });
            if new {
                origins.push(Origin { parent: state, request: request as u8, depth: origin.depth + 1, own });
                meter.states(origins.len(), "states of the algorithm")?;
                let links = instance.requests.len() * size_of::<Link>();
                meter.keep(name.len() + links + size_of::<Origin>() + 2 * Catalogue::<u8>::OVERHEAD)?;
                copies.offer(to, after, &origins, meter)?;
            }
        }
        next.end_row();
    }
    Ok(Automaton { names: names.rows, next })
}

/// The size of the algorithm at a state. One that computes work functions may keep every request.
fn history(origin: &Origin) -> usize {
    if origin.own.is_some() { 3 + origin.depth as usize / 4 } else { 1 }
}

/// What a work function algorithm declares is for long matches, and far too much here.
fn work(player: &dyn Player<'_>, origin: &Origin) -> usize {
    if origin.own.is_some() { COPY_WORK * history(origin) } else { player.work() }
}

/// Running copies of the algorithm.
struct Copies<'g> {
    waiting: VecDeque<(u32, BoxedPlayer<'g>)>,
    held: usize,
    /// The start, and the ancestors of the state that was rebuilt last. The next one shares most.
    lineage: Vec<(u32, BoxedPlayer<'g>)>,
}

impl<'g> Copies<'g> {
    /// Deeper ancestors are not kept.
    const MAX_LINEAGE: usize = 256;

    fn new(start: &dyn Player<'g>) -> Self {
        Self { waiting: VecDeque::new(), held: 0, lineage: vec![(0, start.fork())] }
    }

    fn offer(
        &mut self,
        state: u32,
        player: BoxedPlayer<'g>,
        origins: &[Origin],
        meter: &mut Meter<'_>,
    ) -> Result<(), Invalid> {
        let size = history(&origins[state as usize]);
        if self.held + size > MAX_HELD {
            return Ok(());
        }
        self.held += size;
        self.waiting.push_back((state, player));
        meter.keep(STEP_BYTES * size)
    }

    fn take(
        &mut self,
        state: u32,
        origins: &[Origin],
        coins: &mut Stream,
        meter: &mut Meter<'_>,
    ) -> Result<BoxedPlayer<'g>, Invalid> {
        if let Some((_, player)) = self.waiting.pop_front_if(|(held, _)| *held == state) {
            let size = history(&origins[state as usize]);
            self.held -= size;
            meter.release(STEP_BYTES * size);
            return Ok(player);
        }
        let depth = |state: u32| origins[state as usize].depth as usize;
        let (mut missing, mut known) = (Vec::new(), state);
        while self.lineage.get(depth(known)).is_none_or(|(ancestor, _)| *ancestor != known) {
            missing.push(known);
            known = origins[known as usize].parent;
        }
        self.lineage.truncate(depth(known) + 1);
        let mut player = self.lineage[depth(known)].1.fork();
        for &ancestor in missing.iter().rev() {
            player.serve(origins[ancestor as usize].request.into(), coins)?;
            meter.work(work(&*player, &origins[ancestor as usize]))?;
            if ancestor != state && self.lineage.len() < Self::MAX_LINEAGE {
                self.lineage.push((ancestor, player.fork()));
            }
        }
        Ok(player)
    }
}

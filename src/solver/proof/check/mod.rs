//! Checks a certificate against the rules and the real algorithm. It uses none of the search.

mod bounds;
mod tables;

use super::certificate::Certificate;
use crate::games::{Coins, Invalid};
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, BoxedAlgorithm, full_name, remembers_work_function};
use crate::solver::model::instance::{Instance, Last};
use crate::solver::model::symmetry::Symmetry;
use crate::solver::model::tables::{Link, WorkTable};
use crate::solver::rows::Rows;

/// Succeeds only if the certificate's ratio is the competitive ratio of `algorithm`.
pub(crate) fn check(
    certificate: &Certificate,
    instance: &Instance,
    algorithm: &dyn AnyAlgorithm<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    meter.stage("checking the proof");
    let Certificate { tables, ratio, symmetric, .. } = certificate;
    require(ratio.0 >= 0 && ratio.1 >= 0 && *ratio != (0, 0), "the ratio is no fraction")?;
    let symmetry = symmetric.then(|| Symmetry::of_algorithm(instance, algorithm)).flatten();
    require(symmetry.is_some() == *symmetric, "the game or the algorithm has no symmetry")?;

    let requests = instance.requests.len();
    tables::work_functions(&tables.work_functions, &instance.offline, requests, meter)?;
    let mut functions = &tables.work_functions;
    if remembers_work_function(algorithm) && instance.online != instance.offline {
        functions = tables.own_work_functions.as_ref().ok_or_else(|| wrong("work functions are missing"))?;
        tables::work_functions(functions, &instance.online, requests, meter)?;
    }
    let own = (*symmetric || remembers_work_function(algorithm)).then_some(0);
    let start = Run { instance, functions, algorithm: algorithm.fork(), last: None, own };
    let owns = tables::automaton(&tables.algorithm, start.fork(), symmetry.as_ref(), meter)?;
    bounds::lower(certificate, start)?;
    if ratio.1 == 0 { Ok(()) } else { bounds::upper(certificate, &owns, meter) }
}

/// The real algorithm after some requests.
struct Run<'a, 'g> {
    instance: &'a Instance,
    functions: &'a WorkTable,
    algorithm: BoxedAlgorithm<'g>,
    last: Last,
    /// Its row of `functions`, where that is part of its state.
    own: Option<u32>,
}

impl Run<'_, '_> {
    fn fork(&self) -> Self {
        Self { algorithm: self.algorithm.fork(), ..*self }
    }

    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid> {
        require(self.instance.allows(self.last, request), "a request is illegal")?;
        self.last = self.instance.after(request);
        if let Some(own) = &mut self.own {
            *own = link(&self.functions.next, *own, request)?.to;
        }
        self.algorithm.serve(request, coins)
    }

    fn name(&self, symmetry: Option<&Symmetry<'_>>) -> Result<Vec<u8>, Invalid> {
        let mut name = Vec::with_capacity(256);
        match symmetry.zip(self.own) {
            Some((symmetry, own)) => {
                drop(symmetry.name(&*self.algorithm, &self.functions.supports[own as usize], &mut name))
            }
            None => full_name(&*self.algorithm, self.last, self.own, &mut name)?,
        }
        Ok(name)
    }
}

/// The link for `request` out of `from`, if it leads to a row of the table.
fn link(next: &Rows<Link>, from: u32, request: usize) -> Result<Link, Invalid> {
    let inside = |row: u32| (row as usize) < next.len();
    let link = inside(from).then(|| next[from as usize].get(request)).flatten();
    link.copied().filter(|link| inside(link.to)).ok_or_else(|| wrong("a request leads nowhere"))
}

fn require(holds: bool, fault: &str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(wrong(fault)) }
}

fn wrong(fault: &str) -> Invalid {
    Invalid::spec(format!("the certificate is wrong: {fault}"))
}

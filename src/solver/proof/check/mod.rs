//! Checks a certificate against the rules and the real algorithm. It uses none of the search.

mod bounds;
mod run;
mod sample;
mod tables;
mod verdict;

use self::run::Run;
pub(crate) use self::sample::check_sample;
use self::verdict::require;
pub(crate) use self::verdict::{is_rejection, wrong};
use super::certificate::Certificate;
use crate::games::Invalid;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, remembers_work_function};
use crate::solver::model::instance::Instance;
use crate::solver::model::symmetry::Symmetry;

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
    if ratio.1 == 0 { Ok(()) } else { bounds::upper(certificate, algorithm, &owns, meter) }
}

//! Plays a worst sequence through the referee, whose optimum shares nothing with the solver's.

use serde_json::Value;

use crate::games::{Cost, Invalid, Limits};
use crate::referee::{Match, Seed, Spec};
use crate::solver::{Certificate, Fraction};

/// The online and offline cost of one lap of the cycle, or of the whole sequence if the ratio is strict.
///
/// Fails unless they have the certificate's ratio.
pub(super) fn costs(spec: &Spec, certificate: &Certificate) -> Result<[Cost; 2], Invalid> {
    let mut game = Match::new(spec, &Seed::from_integer(0), &Limits::local())?;
    let mut play = |requests: &[Value]| {
        requests.chunks(1024).try_for_each(|batch| game.submit(batch).map(drop))?;
        Ok::<_, Invalid>([game.online().millionths(), game.offline().millionths()])
    };
    let (entry, exit) = (play(&certificate.prefix)?, play(&certificate.cycle)?);
    let [online, offline] = if certificate.strict { entry } else { [exit[0] - entry[0], exit[1] - entry[1]] };
    let (played, claimed) = (Fraction::new(online, offline), certificate.ratio());
    if played != claimed {
        return Err(Invalid::spec(format!(
            "the certificate is wrong: the referee gives its worst sequence the ratio {played}, not {claimed}"
        )));
    }
    Ok([online, offline].map(Cost::from_millionths))
}

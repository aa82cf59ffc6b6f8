//! Plays a worst sequence through the referee, whose optimum shares nothing with the solver's.

use serde_json::Value;

use super::contestant::Contestant;
use crate::games::{Cost, Invalid, Limits};
use crate::referee::{Match, Seed, Spec};
use crate::solver::{Certificate, Fraction, wrong};

/// The cost of `subject`, and that of its `rival` or else the optimum.
///
/// Fails unless they have the certificate's ratio.
pub(super) fn costs(
    subject: &Contestant<'_>,
    rival: Option<&Contestant<'_>>,
    certificate: &Certificate,
) -> Result<[Cost; 2], Invalid> {
    let [online, optimum] = play(subject, certificate)?;
    let other = match rival {
        Some(rival) => play(rival, certificate)?[0],
        None => optimum,
    };
    let (played, claimed) = (Fraction::new(online, other), certificate.ratio());
    if played != claimed {
        return Err(wrong(&format!(
            "the referee gives its worst sequence the ratio {played}, not {claimed}"
        )));
    }
    Ok([online, other].map(Cost::from_millionths))
}

/// The online and offline cost of one lap of the cycle, or of the whole sequence if the ratio is strict.
fn play(contestant: &Contestant<'_>, certificate: &Certificate) -> Result<[i64; 2], Invalid> {
    // The default model takes plain requests.
    let mut plain = contestant.spec.json().clone();
    plain["model"] = Value::Null;
    let (spec, seed) = (Spec::from_json(&plain)?, Seed::from_integer(0));
    let mut game = Match::seated(&spec, &seed, &Limits::local(), contestant.user)?;
    let mut submit = |requests: &[Value]| {
        requests.chunks(1024).try_for_each(|batch| game.submit(batch).map(drop))?;
        Ok::<_, Invalid>([game.online().millionths(), game.offline().millionths()])
    };
    let (entry, exit) = (submit(&certificate.prefix)?, submit(&certificate.cycle)?);
    Ok(if certificate.strict { entry } else { [exit[0] - entry[0], exit[1] - entry[1]] })
}

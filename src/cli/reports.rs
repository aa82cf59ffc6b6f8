//! Prints a report for each spec of a comparison.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::Context;
use serde::Serialize;
use serde_json::Value;

/// A report in a JSON list, with the spec that it is about.
#[derive(Serialize)]
struct Labelled<'a, R> {
    spec: &'a Value,
    #[serde(flatten)]
    report: R,
}

/// `report` takes an index into `specs`. In words, each is printed as soon as it is ready, under a
/// title if there are several or `always_titled`. In JSON, several make a list.
pub(super) fn print<R: Serialize + Display>(
    specs: &[Value],
    always_titled: bool,
    json: bool,
    mut report: impl FnMut(usize) -> anyhow::Result<R>,
) -> anyhow::Result<()> {
    let (mut out, mut list) = (io::stdout(), Vec::new());
    for (index, spec) in specs.iter().enumerate() {
        let report =
            if specs.len() > 1 { report(index).with_context(|| title(spec)) } else { report(index) }?;
        if json {
            list.push(Labelled { spec, report });
        } else if specs.len() > 1 || always_titled {
            write!(out, "{}{:<11}{}\n{report}", if index > 0 { "\n" } else { "" }, "instance", title(spec))?;
        } else {
            write!(out, "{report}")?;
        }
    }
    match list.as_slice() {
        [] => {}
        [only] => writeln!(out, "{}", serde_json::to_string(&only.report)?)?,
        _ => writeln!(out, "{}", serde_json::to_string(&list)?)?,
    }
    Ok(())
}

/// Such as "lru, k = 3, pages = 4".
fn title(spec: &Value) -> String {
    let algorithm = match &spec["algorithm"] {
        Value::Null => None,
        Value::String(name) => Some(name.clone()),
        other => Some(other.to_string()),
    };
    let size = |name| spec["game"].get(name).map(|value| format!("{name} = {value}"));
    Vec::from_iter(algorithm.into_iter().chain(["k", "pages"].into_iter().filter_map(size))).join(", ")
}

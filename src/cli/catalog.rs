//! `nemesis catalog`.

use std::io::{self, Write};

use serde_json::Value;

use crate::games::{Invalid, Parameter};
use crate::lab::aligned;
use crate::referee::catalog::{Catalog, CatalogGame};
use crate::referee::shipped;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  nemesis catalog
  nemesis catalog paging
  nemesis catalog work_function")]
pub(super) struct Args {
    /// A game, algorithm, adversary, metric, model or challenge to describe.
    name: Option<String>,
    /// Print the whole catalog as JSON, as a server gives it.
    #[arg(long, conflicts_with = "name")]
    json: bool,
}

type Rows = Vec<Vec<String>>;

pub(super) fn run(Args { name, json }: Args) -> anyhow::Result<()> {
    let (catalog, out) = (Catalog::new(), &mut io::stdout().lock());
    if json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&catalog)?)?);
    }
    let challenges: Vec<Value> = serde_json::from_str(shipped::JSON)?;
    let sections = match name {
        None => overview(&catalog, &challenges),
        Some(name) => {
            let (all, wanted) = (entries(&catalog, &challenges), name.trim().to_lowercase());
            let mut names = Vec::from_iter(all.iter().map(|(name, _)| name.as_str()));
            if !names.contains(&wanted.as_str()) {
                names.sort_unstable();
                names.dedup();
                return Err(Invalid::unknown_name("name", &name, names).into());
            }
            all.into_iter().filter(|(name, _)| *name == wanted).map(|(_, rows)| rows).collect()
        }
    };
    for (index, rows) in sections.iter().enumerate() {
        write!(out, "{}", if index > 0 { "\n" } else { "" })?;
        aligned::write(out, rows, &[0, 1])?;
    }
    Ok(())
}

fn overview(catalog: &Catalog, challenges: &[Value]) -> Vec<Rows> {
    fn list<T>(label: &str, items: &[T], name: impl Fn(&T) -> &str) -> Vec<String> {
        row(label, &Vec::from_iter(items.iter().map(name)).join(", "))
    }
    let game = |CatalogGame { info, algorithms, adversaries }: &CatalogGame| {
        vec![
            row("game", &format!("{}: {}", info.kind, info.summary)),
            list("algorithms", algorithms, |algorithm| algorithm.name),
            list("adversaries", adversaries, |adversary| adversary.name),
            row("example", info.example),
        ]
    };
    let rest = vec![
        list("metrics", &catalog.metrics, |metric| metric.kind),
        list("models", &catalog.models, |model| model.kind),
        list("challenges", challenges, |challenge| text(&challenge["slug"])),
        row("details", "nemesis catalog NAME"),
    ];
    catalog.games.iter().map(game).chain([rest]).collect()
}

/// Every name with its description. Several games can have an algorithm or adversary of one name.
fn entries(catalog: &Catalog, challenges: &[Value]) -> Vec<(String, Rows)> {
    let mut all = Vec::new();
    let mut add = |what: &str, name: &str, summary: &str, parameters: &[Parameter], more: &[(&str, &str)]| {
        let mut rows = vec![row(what, &format!("{name}: {summary}"))];
        rows.extend(parameters.iter().map(parameter));
        rows.extend(more.iter().map(|(label, text)| row(label, text)));
        all.push((name.to_owned(), rows));
    };
    for CatalogGame { info, algorithms, adversaries } in &catalog.games {
        let players = Vec::from_iter(
            (algorithms.iter().map(|it| ("algorithm", format!("{}: {}", it.name, it.summary))))
                .chain(adversaries.iter().map(|it| ("adversary", format!("{}: {}", it.name, it.summary)))),
        );
        let mut more = vec![("request", info.request), ("action", info.action)];
        more.extend(players.iter().map(|(label, text)| (*label, text.as_str())));
        more.push(("example", info.example));
        add("game", info.kind, info.summary, info.parameters, &more);
        for it in algorithms {
            let what = if it.randomized { "randomized algorithm" } else { "algorithm" };
            let more =
                [("game", info.kind), ("ratio", it.bound), ("source", it.source), ("example", it.example)];
            add(what, it.name, it.summary, it.parameters, &more);
        }
        for it in adversaries {
            let more = [("game", info.kind), ("source", it.source), ("example", it.example)];
            add("adversary", it.name, it.summary, it.parameters, &more);
        }
    }
    for it in &catalog.metrics {
        add("metric", it.kind, it.summary, it.parameters, &[]);
    }
    for it in &catalog.models {
        add("model", it.kind, it.summary, it.parameters, &[("sends", it.sends)]);
    }
    for it in challenges {
        let more = [("min_offline", &*it["min_offline"].to_string()), ("spec", &*it["spec"].to_string())];
        add("challenge", text(&it["slug"]), text(&it["description"]), &[], &more);
    }
    all
}

fn parameter(Parameter { name, required, summary, choices, .. }: &Parameter) -> Vec<String> {
    let optional = if *required { "" } else { " (optional)" };
    let choices = if choices.is_empty() { String::new() } else { format!(" One of {}.", choices.join(", ")) };
    row("parameter", &format!("{name}{optional}: {summary}{choices}"))
}

fn row(label: &str, text: &str) -> Vec<String> {
    vec![label.into(), text.into()]
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

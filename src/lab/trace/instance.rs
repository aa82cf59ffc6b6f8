//! `.inst` files: a k-server game on sites in the Manhattan plane, and its requests.

use anyhow::{Context, bail, ensure};
use serde_json::{Value, json};

use super::chunks::{Id, Sink};
use super::ids;
use crate::games::{Cost, parse};
use crate::referee::same_json;
use crate::text::Text;

const MAX_SERVERS: u64 = 100_000;

#[derive(Default)]
pub(crate) struct Instance {
    /// The optimum that the file states.
    pub optimum: Option<Cost>,
    k: Option<u64>,
    sites: Vec<Value>,
    /// Each site asked for, and its line.
    requests: Vec<(u64, u64)>,
}

/// The name in a line such as `# sites`.
fn section(line: &str) -> Option<String> {
    line.strip_prefix('#').map(|name| name.trim().to_lowercase())
}

pub(super) fn has_sites(sample: &str) -> bool {
    sample.lines().any(|line| section(line.trim()).as_deref() == Some("sites"))
}

impl Instance {
    pub(super) fn read(text: Text<'_>) -> anyhow::Result<Self> {
        let (mut instance, mut seen, mut last) = (Self::default(), Vec::<String>::new(), 1);
        text.each_line(|line, number| {
            last = number;
            match (section(line), seen.last()) {
                (Some(name), _) if ["opt", "k", "sites", "demandes"].contains(&name.as_str()) => {
                    ensure!(!seen.contains(&name), "line {number}: a second section `# {name}`");
                    seen.push(name);
                }
                (None, Some(name)) if !line.is_empty() => {
                    instance.take(name, line, number).with_context(|| format!("line {number}"))?;
                }
                // Titles, comments and blank lines.
                _ => {}
            }
            Ok(())
        })?;
        let sites = instance.sites.len() as u64;
        let empty =
            [("k", instance.k.is_none()), ("sites", sites == 0), ("demandes", instance.requests.is_empty())];
        if let Some((name, _)) = empty.iter().find(|(_, empty)| *empty) {
            bail!("line {last}: the file ends with nothing under `# {name}`; is it truncated?");
        }
        if let Some((site, line)) = instance.requests.iter().find(|(site, _)| *site >= sites) {
            bail!("line {line}: there is no site {site}; the {sites} sites count from 0");
        }
        Ok(instance)
    }

    fn take(&mut self, section: &str, line: &str, number: u64) -> anyhow::Result<()> {
        let words = line.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let values: Vec<Value> = words.filter(|word| !word.is_empty()).map(ids::wire).collect();
        let fault = |what: &'static str| move |why| anyhow::anyhow!("{what} {why}");
        match (section, &values[..]) {
            ("opt", [value]) if self.optimum.is_none() => {
                self.optimum = Some(parse::cost(value).map_err(fault("the optimum"))?);
            }
            ("k", [value]) if self.k.is_none() => {
                self.k = Some(parse::integer(value, 1..=MAX_SERVERS).map_err(fault("k"))?);
            }
            ("sites", [x, y]) => {
                parse::coordinate(x).and(parse::coordinate(y)).map_err(fault("a coordinate"))?;
                self.sites.push(json!([x, y]));
            }
            ("sites", _) => bail!("a site is two numbers, x and y, not \"{line:.60}\""),
            ("demandes", _) => {
                for value in &values {
                    let site = parse::integer(value, 0..=u32::MAX.into()).map_err(fault("a request"))?;
                    self.requests.push((site, number));
                }
            }
            _ => bail!("`# {section}` takes one number, so \"{line:.60}\" is out of place"),
        }
        Ok(())
    }

    /// The game, added to what a spec says of it. The servers start at the origin, the last point.
    pub(crate) fn game(&self, written: &Value) -> anyhow::Result<Value> {
        let points: Value = self.sites.iter().cloned().chain([json!([0, 0])]).collect();
        let servers = vec![self.sites.len(); self.k.unwrap_or(0) as usize];
        let metric = json!({"kind": "points", "norm": "l1", "points": points});
        let mut game = json!({"kind": "k_server", "metric": metric, "servers": servers});
        let written = if written.is_string() { &json!({"kind": written}) } else { written };
        for (field, value) in written.as_object().into_iter().flatten() {
            ensure!(
                game.get(field).is_none_or(|own| same_json(own, value)),
                "brings its own game, whose `{field}` differs from the spec's; leave `game` out of the spec"
            );
            game[field] = value.clone();
        }
        Ok(game)
    }

    pub(super) fn send(self, sink: &mut Sink) -> anyhow::Result<()> {
        self.requests.into_iter().try_for_each(|(site, line)| sink.push(&[], Id::Number(site), line))
    }
}

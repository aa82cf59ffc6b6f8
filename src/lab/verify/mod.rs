//! Replays an exported match, and checks all that the export says against the replay.

mod compare;
mod replay;

use std::fmt;
use std::io::{BufReader, Read};

use anyhow::{Context, anyhow, bail, ensure};
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use self::replay::Replay;
pub(crate) use self::replay::Verified;
use crate::games::brief;
use crate::referee::EXPORT_VERSION;
use crate::text::{Text, json_fault};

/// Verifies the JSON export in `bytes`. Steps are replayed as they are read, and not kept.
pub(crate) fn verify(bytes: impl Read) -> anyhow::Result<Verified> {
    let mut text = Text::new(bytes);
    let first = text.sample().trim_start().chars().next().context("is empty")?;
    ensure!(
        first == '{',
        "is not a JSON export, since it begins with {first:?}; a CSV export lacks the spec and the seed"
    );
    let mut export = Export::default();
    let mut json = serde_json::Deserializer::from_reader(BufReader::new(text));
    let read = json.deserialize_map(&mut export).and_then(|()| json.end());
    // A newer version may differ in any way, so its other faults mean nothing.
    if let Some(version) = export.version.as_f64().filter(|&version| version > EXPORT_VERSION as f64) {
        bail!(
            "is an export of version {version}, and this release reads up to {EXPORT_VERSION}; upgrade nemesis"
        );
    }
    read.map_err(|error| anyhow!("line {}, {}", error.line(), json_fault(&error, "")))?;
    for field in ["version", "match", "steps"] {
        ensure!(export.seen.contains(&field), "is not an export: it has no `{field}`");
    }
    ensure!(export.version.as_f64() == Some(1.0), "has the unknown version {}", brief(&export.version));
    export.replay.context("has no match")??.finish(&export.pending)
}

/// An export as it is read. Its fields may come in any order.
#[derive(Default)]
struct Export {
    seen: Vec<&'static str>,
    version: Value,
    /// After its first failure, the rest of the file is only read.
    replay: Option<anyhow::Result<Replay>>,
    /// Steps that came before the match.
    early: Vec<Box<RawValue>>,
    pending: Vec<Value>,
}

impl Export {
    fn step(&mut self, step: Box<RawValue>) {
        match &mut self.replay {
            None => self.early.push(step),
            Some(Ok(replay)) => {
                if let Err(why) = replay.step(step) {
                    self.replay = Some(Err(why));
                }
            }
            Some(Err(_)) => {}
        }
    }
}

impl<'de> Visitor<'de> for &mut Export {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an export")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            let known = ["version", "match", "steps", "pending"].into_iter().find(|&field| field == key);
            // Another reader could believe the copy that was not checked.
            if let Some(field) = known.filter(|field| self.seen.contains(field)) {
                return Err(de::Error::duplicate_field(field));
            }
            self.seen.extend(known);
            match key.as_str() {
                "version" => self.version = map.next_value()?,
                "pending" => self.pending = map.next_value::<Option<_>>()?.unwrap_or_default(),
                "steps" => map.next_value_seed(Steps(self))?,
                "match" => {
                    self.replay = Some(Replay::start(map.next_value()?));
                    std::mem::take(&mut self.early).into_iter().for_each(|step| self.step(step));
                }
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        Ok(())
    }
}

struct Steps<'a>(&'a mut Export);

impl<'de> DeserializeSeed<'de> for Steps<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Steps<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of steps")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut steps: A) -> Result<(), A::Error> {
        while let Some(step) = steps.next_element()? {
            self.0.step(step);
        }
        Ok(())
    }
}

//! Holds what an export records against what the replay gives.

use std::collections::BTreeMap;

use anyhow::{Context, bail, ensure};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::games::{Cost, brief};
use crate::referee::{Step, same_json};

/// One object of an export. A field that is left out counts as null; unknown ones are ignored.
pub(super) struct Record {
    text: Box<RawValue>,
    pub fields: Value,
}

impl Record {
    pub(super) fn new(text: Box<RawValue>) -> anyhow::Result<Self> {
        let fields: Value = serde_json::from_str(text.get()).context("cannot be read")?;
        ensure!(fields.is_object(), "must be an object, not {}", brief(&fields));
        Ok(Self { text, fields })
    }

    pub(super) fn step(&self, step: &Step) -> anyhow::Result<()> {
        self.value("request", &step.request)?;
        self.value("action", &step.action)?;
        self.cost("cost", Some(step.cost))?;
        self.cost("online", Some(step.online))?;
        self.cost("offline", Some(step.offline))?;
        self.cost("adversary", step.adversary)?;
        self.ratio(step.ratio)?;
        self.value("serve", step.serve.as_ref().unwrap_or_default())?;
        self.value("distribution", step.distribution.as_ref().unwrap_or_default())
    }

    pub(super) fn value(&self, field: &str, replayed: &Value) -> anyhow::Result<()> {
        let recorded = &self.fields[field];
        if same_json(recorded, replayed) {
            return Ok(());
        }
        let recorded = self.fields.get(field).map_or("missing".into(), brief);
        bail!("`{field}` is {recorded}, but the replay gives {}", brief(replayed))
    }

    pub(super) fn cost(&self, field: &str, replayed: Option<Cost>) -> anyhow::Result<()> {
        self.value(field, &json!(replayed))?;
        // Past 15 digits, one double stands for several costs. Then the digits have to be the
        // cost's own, or the double's, as a library writes them that has read and saved the file.
        let Some(replayed) = replayed.filter(|&cost| cost > Cost::MAX_INPUT) else { return Ok(()) };
        let texts: BTreeMap<String, &RawValue> = serde_json::from_str(self.text.get())?;
        let text = texts.get(field).map_or("", |text| text.get());
        let double = self.fields[field].as_f64().unwrap_or_default().to_string().parse().ok();
        ensure!(
            text.parse().ok().is_none_or(|recorded: Cost| recorded == replayed || Some(recorded) == double),
            "`{field}` is {text}, but the replay gives {replayed}"
        );
        Ok(())
    }

    /// A ratio follows from two exact costs, so 15 digits do; some libraries keep no more.
    pub(super) fn ratio(&self, replayed: Option<f64>) -> anyhow::Result<()> {
        match (self.fields["ratio"].as_f64(), replayed) {
            (Some(recorded), Some(replayed)) if (recorded - replayed).abs() <= 1e-14 * replayed => Ok(()),
            _ => self.value("ratio", &json!(replayed)),
        }
    }
}

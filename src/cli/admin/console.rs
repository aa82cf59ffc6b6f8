//! Asks the server, and prints what it says.

use std::io::{Write, stdout};

use anyhow::{Context, ensure};
use serde_json::Value;

use crate::cli::remote::Remote;
use crate::lab::aligned;

pub(super) struct Console {
    pub server: Remote,
    pub json: bool,
}

/// For what cannot be undone.
#[derive(clap::Args)]
pub(super) struct Consent {
    /// Go ahead. It cannot be undone.
    #[arg(long)]
    pub yes: bool,
}

impl Consent {
    pub(super) fn delete(&self, console: &Console, path: &str) -> anyhow::Result<()> {
        ensure!(self.yes, "this cannot be undone; add --yes to go ahead");
        console.act("DELETE", path, Value::Null)
    }
}

/// Text as one part of a path or a query.
pub(super) fn escaped(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
    text.bytes()
        .map(|byte| if plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}

/// `path` with those of the parameters that are given.
pub(super) fn query<const N: usize>(path: &str, parameters: [(&str, Option<String>); N]) -> String {
    let given = parameters.into_iter().filter_map(|(name, value)| Some((name, escaped(&value?))));
    given.fold(path.to_owned(), |path, (name, value)| {
        format!("{path}{}{name}={value}", if path.contains('?') { '&' } else { '?' })
    })
}

/// An object without its nulls, which stand for flags that were left out.
pub(super) fn given(mut body: Value) -> Value {
    if let Some(fields) = body.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    body
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => "-".into(),
        Value::String(text) => text.replace('\n', " "),
        Value::Number(number) if number.is_f64() => format!("{:.4}", number.as_f64().unwrap_or_default()),
        other => other.to_string(),
    }
}

impl Console {
    /// Sends one request, and prints the fields of its answer.
    pub(super) fn act(&self, method: &str, path: &str, body: Value) -> anyhow::Result<()> {
        self.fields(self.server.call(method, path, &body)?)
    }

    pub(super) fn fields(&self, answer: Value) -> anyhow::Result<()> {
        if self.json {
            return Ok(writeln!(stdout(), "{answer}")?);
        }
        let Value::Object(fields) = given(answer) else { return Ok(writeln!(stdout(), "done")?) };
        let rows: Vec<_> = fields.iter().map(|(name, value)| vec![name.clone(), cell(value)]).collect();
        Ok(aligned::write(&mut stdout(), &rows, &[0, 1])?)
    }

    /// Prints these columns of every page of a list.
    pub(super) fn list(&self, path: &str, columns: &[&str]) -> anyhow::Result<()> {
        let (mut items, mut cursor) = (Vec::new(), None);
        loop {
            let address = query(path, [("limit", Some("1000".into())), ("cursor", cursor)]);
            let mut page = self.server.call("GET", &address, &Value::Null)?;
            items.append(page["items"].as_array_mut().context("the server's answer is not a list")?);
            cursor = page["next"].as_str().map(str::to_owned);
            if cursor.is_none() {
                break;
            }
        }
        if self.json {
            return Ok(writeln!(stdout(), "{}", Value::Array(items))?);
        }
        self.table(&items, columns)
    }

    pub(super) fn table(&self, items: &[Value], columns: &[&str]) -> anyhow::Result<()> {
        let mut rows = vec![columns.iter().map(|&column| column.to_owned()).collect::<Vec<_>>()];
        rows.extend(items.iter().map(|item| columns.iter().map(|&column| cell(&item[column])).collect()));
        let is_text = |&at: &usize| !items.iter().any(|item| item[columns[at]].is_number());
        Ok(aligned::write(&mut stdout(), &rows, &(0..columns.len()).filter(is_text).collect::<Vec<_>>())?)
    }

    /// Prints a leaderboard or standings.
    pub(super) fn ranking(&self, path: &str, csv: bool, columns: &[&str]) -> anyhow::Result<()> {
        if !csv {
            return self.list(path, columns);
        }
        ensure!(!self.json, "choose one of --csv and --json");
        let text = self.server.send("GET", &query(path, [("format", Some("csv".into()))]), "", &[])?;
        Ok(write!(stdout(), "{text}")?)
    }
}

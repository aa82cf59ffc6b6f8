//! The logs of web servers.

use anyhow::{Context, ensure};

use super::fields::{Fields, Shape};
use super::sample::{Cut, Sample};
use super::spaced::words;
use crate::text::{Row, Text};

/// The fields as spaces and quotes part them, and then the three parts of `request`.
const APACHE: &str = "host ident user time zone request status bytes referer agent method url protocol";

/// Reads `host ident user [time zone] "request" status bytes "referer" "agent"`, where the last two
/// may be missing.
fn apache_fields(line: &str) -> Option<[&str; 13]> {
    let (client, rest) = line.split_once('[')?;
    let (stamp, rest) = rest.split_once("] \"")?;
    // Old servers did not escape the quotes in a URL, so the status marks the end.
    let has_status = |&(at, _): &(usize, &str)| {
        rest.as_bytes().get(at + 2..at + 5).is_some_and(|status| status.iter().all(u8::is_ascii_digit))
    };
    let (end, _) = rest.match_indices("\" ").find(has_status)?;
    let (request, mut after) = (&rest[..end], words(&rest[end + 2..]).map(|(_, word)| word));
    let mut client = client.split_whitespace();
    let [host, ident, user] = std::array::from_fn(|_| client.next().unwrap_or_default());
    let (time, zone) = stamp.split_once(' ').unwrap_or((stamp, ""));
    let [status, bytes, referer, agent] = std::array::from_fn(|_| after.next().unwrap_or_default());
    let (method, target) = request.split_once(' ').unwrap_or_default();
    let versioned = target.rsplit_once(' ').filter(|(_, protocol)| protocol.starts_with("HTTP/"));
    let (url, protocol) = versioned.unwrap_or((target, ""));
    Some([host, ident, user, time, zone, request, status, bytes, referer, agent, method, url, protocol])
}

pub(super) fn is_apache(sample: &Sample<'_>) -> bool {
    !sample.is_named_csv() && sample.is_mostly(|line| !line.starts_with('{') && apache_fields(line).is_some())
}

pub(super) fn apache(text: Text<'static>, sample: &Sample<'_>) -> anyhow::Result<Fields> {
    let by_url = sample.options.column.is_none();
    let rows = sample.records(text, move |line, row| {
        Ok(match apache_fields(line) {
            None => Cut::Skip("not a log entry"),
            Some([.., "", _]) if by_url => Cut::Skip("no URL"),
            Some(fields) => {
                fields.into_iter().for_each(|field| row.push(field));
                Cut::Row
            }
        })
    });
    let shape = Shape::Named { names: Row::new(1, APACHE.split(' ')), id: Some("url"), hexadecimal: &[] };
    Ok(Fields { layout: "an Apache log".into(), rows, shape })
}

/// The names in a line `#Fields: date time`, or in Zeek's `#fields`.
fn w3c_names(line: &str) -> Option<Vec<String>> {
    let names = line.strip_prefix("#Fields:").or_else(|| line.strip_prefix("#fields\t"))?;
    (!names.contains(',')).then(|| names.split_whitespace().map(str::to_owned).collect())
}

pub(super) fn is_w3c(sample: &Sample<'_>) -> bool {
    sample.text.lines().any(|line| w3c_names(line.trim()).is_some())
}

pub(super) fn w3c(text: Text<'static>, sample: &Sample<'_>) -> anyhow::Result<Fields> {
    let declared = (1..).zip(sample.text.lines()).find_map(|(at, line)| Some((at, w3c_names(line.trim())?)));
    let (line, first) = declared.context("has no line `#Fields:`, so it is not a W3C log")?;
    let names = Row::new(line, first.iter().map(String::as_str));
    // A server that restarts may declare other fields. These are the places of the first ones among them.
    let (mut places, mut width) = (Vec::new(), None);
    let rows = sample.records(text, move |line, row| {
        if let Some(now) = w3c_names(line) {
            places = first.iter().map(|name| now.iter().position(|other| other == name)).collect();
            width = Some(now.len());
        }
        let Some(width) = width.filter(|_| !line.starts_with('#')) else { return Ok(Cut::Skip("directive")) };
        let cells: Vec<&str> = match line.contains('\t') {
            true => line.split('\t').collect(),
            false => words(line).map(|(_, word)| word).collect(),
        };
        ensure!(
            cells.len() == width,
            "line {} has {} fields, but `#Fields:` names {width}; mend or remove it",
            row.line,
            cells.len()
        );
        places.iter().for_each(|place| row.push(place.map_or("", |place| cells[place])));
        Ok(Cut::Row)
    });
    let id = ["cs-uri-stem", "cs-uri"].into_iter().find(|id| names.cells().any(|name| name == *id));
    Ok(Fields { layout: "a W3C log".into(), rows, shape: Shape::Named { names, id, hexadecimal: &[] } })
}

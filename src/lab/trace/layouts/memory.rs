//! Traces of a program's memory accesses.

use anyhow::Context;

use super::fields::{Fields, Shape};
use super::sample::{Cut, Sample};
use crate::lab::trace::ids::{hex_digits, is_digits};
use crate::text::{Row, Text};

fn is_hex(text: &str) -> bool {
    let digits = hex_digits(text).unwrap_or(text);
    (1..=16).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Reads `L 04b9a1c0,4`: an instruction, a load, a store or a modification.
fn lackey_fields(line: &str) -> Option<[&str; 3]> {
    let (op, rest) = line.split_once(' ')?;
    let (address, size) = rest.trim_ascii_start().split_once(',')?;
    (matches!(op, "I" | "L" | "S" | "M") && is_hex(address) && is_digits(size)).then_some([op, address, size])
}

pub(super) fn is_lackey(sample: &Sample<'_>) -> bool {
    let lines = || sample.lines.iter().map(|&(_, line)| line).filter(|line| !line.starts_with("=="));
    let accesses = lines().filter(|line| lackey_fields(line).is_some()).count();
    let has_banner = sample.lines.first().is_some_and(|(_, line)| line.contains("== Lackey,"));
    has_banner || 2 * accesses > lines().count()
}

pub(super) fn lackey(text: Text<'static>, sample: &Sample<'_>) -> anyhow::Result<Fields> {
    let rows = sample.records(text, |line, row| {
        Ok(match lackey_fields(line) {
            Some(fields) => {
                fields.into_iter().for_each(|field| row.push(field));
                Cut::Row
            }
            None if line.starts_with("==") || line.starts_with("--") => Cut::Skip("valgrind's message"),
            // The program's own output may be among them.
            None => Cut::Skip("not an access"),
        })
    });
    let names = Row::new(1, ["op", "address", "size"]);
    let shape = Shape::Named { names, id: Some("address"), hexadecimal: &["address"] };
    Ok(Fields { layout: "a lackey trace".into(), rows, shape })
}

/// Reads `2 40bc74`, or `i 40bc74 4` in the extended form. The rest of a line is a comment.
fn dinero_fields(line: &str) -> Option<[&str; 3]> {
    let mut words = line.split_ascii_whitespace();
    let (label, address) = (words.next()?, words.next()?);
    let is_label = label.len() == 1 && "012345rwimcv".contains(label);
    (is_label && is_hex(address)).then_some([label, address, words.next().unwrap_or_default()])
}

/// Two columns of decimal numbers could be anything, so the name or a hexadecimal letter has to tell.
pub(super) fn is_dinero(sample: &Sample<'_>) -> bool {
    let fields = || sample.lines.iter().map(|(_, line)| dinero_fields(line));
    let is_plain = |fields: Option<[&str; 3]>| matches!(fields, Some(["0" | "1" | "2", _, ""]));
    let has_letters = fields().flatten().any(|[_, address, _]| address.len() > 3 && !is_digits(address));
    sample.extension == "din" && sample.is_mostly(|line| dinero_fields(line).is_some())
        || sample.lines.len() > 3 && fields().all(is_plain) && has_letters
}

pub(super) fn dinero(text: Text<'static>, sample: &Sample<'_>) -> anyhow::Result<Fields> {
    let rows = sample.records(text, |line, row| {
        let fields = dinero_fields(line).with_context(|| {
            format!(
                "line {}: \"{line:.60}\" is not a Dinero label and address; \
                 remove it, or pass --trace-format spaced with --column",
                row.line
            )
        })?;
        if matches!(fields[0], "4" | "5" | "c" | "v") {
            return Ok(Cut::Skip("flush"));
        }
        fields.into_iter().for_each(|field| row.push(field));
        Ok(Cut::Row)
    });
    let names = Row::new(1, ["label", "address", "size"]);
    let shape = Shape::Named { names, id: Some("address"), hexadecimal: &["address", "size"] };
    Ok(Fields { layout: "a Dinero trace".into(), rows, shape })
}

//! The known layouts of text. Each says whether a file is one of its own, and cuts it into fields.

mod fields;
mod items;
mod json;
mod list;
mod logs;
mod memory;
mod sample;
mod spaced;
mod tables;

use anyhow::Context;

pub(super) use self::fields::{Fields, Shape};
use self::sample::Sample;
pub(super) use self::tables::of_worksheet;
use super::options::{Format, ReadOptions};
use super::reading::Reading;
use crate::referee::Spec;
use crate::text::{Input, Text};

struct Layout {
    format: Format,
    fits: fn(&Sample<'_>) -> bool,
    open: fn(Text<'static>, &Sample<'_>) -> anyhow::Result<Fields>,
}

/// The first that fits is taken, so the particular ones come before the general.
const LAYOUTS: [Layout; 9] = [
    Layout { format: Format::W3c, fits: logs::is_w3c, open: logs::w3c },
    Layout { format: Format::Apache, fits: logs::is_apache, open: logs::apache },
    Layout { format: Format::Lackey, fits: memory::is_lackey, open: memory::lackey },
    Layout { format: Format::List, fits: list::is_list, open: list::list },
    Layout { format: Format::Jsonl, fits: json::is_json_lines, open: json::json_lines },
    Layout { format: Format::Dinero, fits: memory::is_dinero, open: memory::dinero },
    Layout { format: Format::Spaced, fits: tables::is_spaced, open: spaced::spaced },
    Layout { format: Format::Csv, fits: tables::is_table, open: tables::table },
    Layout { format: Format::Text, fits: |_| true, open: tables::lines },
];

pub(super) fn of_text(
    input: Input,
    options: &ReadOptions,
    extension: &str,
    spec: &Spec,
    reading: &Reading,
) -> anyhow::Result<Fields> {
    let mut text = Text::new(input);
    let start = text.sample().to_owned();
    let sample = Sample::new(&start, options, extension, spec, reading);
    let is_chosen = |layout: &&Layout| {
        options.format.map_or_else(|| (layout.fits)(&sample), |told| told == layout.format)
    };
    (LAYOUTS.iter().find(is_chosen).context("is not in a layout of text")?.open)(text, &sample)
}

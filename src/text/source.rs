//! Opens a file or standard input, compressed or not.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Context, ensure};
use indicatif::ProgressBar;

use super::compression::unpacked;
use super::peek::Input;

/// What messages call `path`.
pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of `path`, or of standard input for `-`, without their compression.
///
/// `progress` advances by the bytes as they are stored.
pub(crate) fn open(path: &Path, progress: &ProgressBar) -> anyhow::Result<Input> {
    ensure!(!path.is_dir(), "is a directory");
    unpacked(if path == "-" {
        Box::new(progress.wrap_read(io::stdin()))
    } else {
        Box::new(progress.wrap_read(File::open(path).context("cannot be opened")?))
    })
}

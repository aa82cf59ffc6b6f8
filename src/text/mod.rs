//! Files as people save them. Every command reads its text through here.

mod compression;
mod decode;
mod delimited;
mod json;
mod peek;
mod row;
mod row_reader;
mod signature;
mod source;
mod unique;
mod workbook;

pub(crate) use decode::Text;
pub(crate) use delimited::{delimited_rows, find_separator, rows_of_one_width};
pub(crate) use json::{json_fault, read_json, read_json_with};
pub(crate) use peek::{Input, peek};
pub(crate) use row::{Row, same_name, usual_width};
pub(crate) use row_reader::{RowReader, SAMPLE_ROWS};
pub(crate) use signature::refuse_other_formats;
pub(crate) use source::{name_of, open};
pub(crate) use workbook::{Worksheet, is_workbook};

//! Files as people save them. Every command reads its text through here.

mod decode;
mod json;
mod row_reader;
mod source;

mod unique;

pub(crate) use decode::Text;
pub(crate) use json::{json_fault, read_json, read_json_with, read_spec};
pub(crate) use row_reader::{Row, Table, same_name};
pub(crate) use source::{Input, name_of, open, peek};

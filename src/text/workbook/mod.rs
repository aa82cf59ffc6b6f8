//! The table in an .xlsx, .xls or .ods workbook, as rows.

mod limits;

use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::panic::catch_unwind;

use anyhow::{anyhow, bail, ensure};
use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};

use self::limits::{Archive, MAX_BYTES, MAX_CELLS, check_archive, check_size};
use super::row::Row;
use super::row_reader::RowReader;

/// How many sheets are searched for the table.
const MAX_SHEETS: usize = 10;

type File<'a> = Cursor<&'a [u8]>;

/// Whether `head` begins a zip archive or an OLE file, the containers of workbooks.
pub(crate) fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The first visible sheet that is more than a cover.
#[derive(Default)]
pub(crate) struct Worksheet {
    pub name: String,
    /// The other visible sheets.
    unread: Vec<String>,
    /// The text of each cell that has any, by row and column from 0.
    cells: BTreeMap<(u32, u32), String>,
    bytes: usize,
    height: usize,
    width: usize,
}

impl Worksheet {
    pub(crate) fn read(input: impl Read) -> anyhow::Result<Self> {
        let mut bytes = Vec::new();
        input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        check_size(bytes.len(), 0)?;
        // The library indexes with numbers from the file.
        catch_unwind(|| Self::parse(&bytes))
            .unwrap_or_else(|_| Err(damaged("its parts contradict each other")))
    }

    fn parse(bytes: &[u8]) -> anyhow::Result<Self> {
        let file = Cursor::new(bytes);
        if !bytes.starts_with(b"PK") {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_CELLS;
            return Self::first(Xls::new_with_options(file, options).map_err(damaged)?, Self::add_range);
        }
        match check_archive(bytes)? {
            Some(Archive::Xlsx) => Self::first(Xlsx::new(file).map_err(damaged)?, Self::add_stream),
            Some(Archive::Ods) => Self::first(Ods::new(file).map_err(damaged)?, Self::add_range),
            None => bail!("is a zip archive, but no .xlsx or .ods workbook; unpack it, or save it as CSV"),
        }
    }

    fn first<'a, R: Reader<File<'a>>>(
        mut workbook: R,
        add: fn(&mut Self, &mut R) -> anyhow::Result<()>,
    ) -> anyhow::Result<Self> {
        let sheets = workbook.sheets_metadata().iter();
        let visible = sheets.filter(|s| s.visible == SheetVisible::Visible && s.typ == SheetType::WorkSheet);
        let (names, mut best) = (Vec::from_iter(visible.map(|sheet| sheet.name.clone())), Self::default());
        // Many names could stand for one large, empty sheet.
        for name in names.iter().take(MAX_SHEETS) {
            let mut sheet = Self { name: name.clone(), ..Self::default() };
            add(&mut sheet, &mut workbook)?;
            if sheet.cells.len() > best.cells.len() {
                best = sheet;
            }
            // A few lines in one column may be a cover, with the table on a later sheet.
            if best.height > 10 || best.height > 1 && best.cells.len() > best.height {
                break;
            }
        }
        ensure!(!best.cells.is_empty(), "the workbook is empty, or its first {MAX_SHEETS} sheets are");
        Ok(Self { unread: names.into_iter().filter(|name| *name != best.name).collect(), ..best })
    }

    fn add_range<'a, R: Reader<File<'a>, Error: std::fmt::Display>>(
        &mut self,
        workbook: &mut R,
    ) -> anyhow::Result<()> {
        let range = workbook.worksheet_range(&self.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = range.used_cells();
        cells.try_for_each(|(row, column, value)| self.add((top + row as u32, left + column as u32), value))
    }

    /// Cell by cell, since a range would take memory for all the empty cells between two far apart.
    fn add_stream(&mut self, workbook: &mut Xlsx<File<'_>>) -> anyhow::Result<()> {
        let mut cells = workbook.worksheet_cells_reader(&self.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            self.add(cell.get_position(), &cell.get_value().clone().into())?;
        }
        Ok(())
    }

    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> anyhow::Result<()> {
        let text = match value {
            // A spreadsheet keeps 15 digits, so a longer number is written as the rounded one that it is.
            Data::Float(number) if number.abs() >= 1e15 => format!("{number:E}").replace('E', "E+"),
            other => other.to_string(),
        };
        if text.trim().is_empty() {
            return Ok(());
        }
        self.height += usize::from(self.cells.range((row, 0)..=(row, u32::MAX)).next().is_none());
        self.width = self.width.max(column as usize + 1);
        self.bytes += text.len();
        ensure!(!text.contains('\0'), damaged("a cell holds a zero byte"));
        self.cells.insert((row, column), text);
        check_size(self.bytes, self.height.saturating_mul(self.width))
    }

    /// What a user should know if the workbook has further sheets.
    pub(crate) fn warning(&self) -> Option<String> {
        let others = Vec::from_iter(self.unread.iter().take(10).map(|name| format!("{name:?}"))).join(", ");
        let name = &self.name;
        (!others.is_empty()).then(|| format!("only the sheet {name:?} was read, not {others}"))
    }

    /// Its rows, all of one width, with the spreadsheet's numbers as their lines.
    pub(crate) fn rows(self) -> RowReader<'static> {
        let (width, mut cells) = (self.width as u32, self.cells.into_iter().peekable());
        RowReader::new(move |row: &mut Row| {
            let Some(&((number, _), _)) = cells.peek() else { return Ok(false) };
            row.restart(u64::from(number) + 1);
            for column in 0..width {
                row.push(&cells.next_if(|(at, _)| *at == (number, column)).unwrap_or_default().1);
            }
            Ok(true)
        })
    }
}

fn damaged(why: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("the workbook cannot be read ({why}); save it as CSV")
}

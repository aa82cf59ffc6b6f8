//! Names the well-known formats that are not read here, with a way round for each.

use anyhow::bail;

const UNPACK: &str = "unpack it first";
const EXPORT: &str = "export the table as CSV";

/// Where a format has its mark, the mark, what the format is called, and what to do.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (0, b"PAR1", "a Parquet file", "convert it: duckdb -csv -c \"FROM 'FILE.parquet'\" > FILE.csv"),
    (0, b"ARROW1", "an Arrow or Feather file", EXPORT),
    (0, b"ORC", "an ORC file", EXPORT),
    (0, b"Obj\x01", "an Avro file", EXPORT),
    (0, b"\x89HDF\r\n", "an HDF5 file", EXPORT),
    (0, b"SQLite format 3\0", "an SQLite database", "export it: sqlite3 -csv -header FILE 'SELECT ...'"),
    (0, b"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt(FILE, array, fmt='%d')"),
    (0, b"\x80\x04\x95", "a Python pickle", "write its items one a line"),
    (0, b"\x80\x05\x95", "a Python pickle", "write its items one a line"),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file", "save it with writematrix"),
    (0, b"\xd4\xc3\xb2\xa1", "a pcap capture", "print its fields with tshark -T fields"),
    (0, b"\xa1\xb2\xc3\xd4", "a pcap capture", "print its fields with tshark -T fields"),
    (0, b"\n\r\r\n", "a pcapng capture", "print its fields with tshark -T fields"),
    (0, b"PERFILE2", "a perf recording", "print it with perf script"),
    (0, b"\x07\x74\x61\x65", "a blktrace recording", "print it with blkparse"),
    (257, b"ustar", "a tar archive", "unpack it, or pipe one file in from `tar -xOf`"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", UNPACK),
    (0, b"Rar!\x1a\x07", "a RAR archive", UNPACK),
    (0, b"\x04\x22\x4d\x18", "compressed with LZ4", "pipe it in from `lz4 -dc`"),
    (0, b"LZIP\x01", "compressed with lzip", "pipe it in from `lzip -dc`"),
    (0, b"\x5d\0\0\x80\0\xff\xff", "compressed with LZMA", "pipe it in from `xz -dc`"),
    (0, b"\x1f\x9d\x90", "compressed with compress (.Z)", "pipe it in from `gzip -dc`"),
    (0, b"\xff\x06\0\0sNaPpY", "compressed with Snappy", UNPACK),
    (0, b"\x1f\x8b\x08", "compressed with gzip", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"%PDF-", "a PDF document", EXPORT),
    (0, b"{\\rtf", "an RTF document", "save it as plain text"),
    (0, b"\x89PNG", "a PNG image", EXPORT),
    (0, b"\xff\xd8\xff\xe0", "a JPEG image", EXPORT),
    (0, b"\x7fELF", "a program", "record its accesses with valgrind --tool=lackey --trace-mem=yes"),
    (0, b"<!DOCTYPE html", "a web page", "download the file itself, or save the table as CSV"),
    (0, b"<!doctype html", "a web page", "download the file itself, or save the table as CSV"),
    (0, b"<html", "a web page", "download the file itself, or save the table as CSV"),
    (0, b"<?xml ", "an XML document", EXPORT),
    (0, b"```", "a Markdown code block", "remove the lines with ```"),
    (0, b"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with `git lfs pull`"),
];

/// An error that names the format, if a file that begins with `head` is in one of the above.
pub(crate) fn refuse_other_formats(head: &[u8]) -> anyhow::Result<()> {
    for &(offset, mark, name, remedy) in SIGNATURES {
        // Text may well begin with `ORC`, or with blank lines.
        let could_be_text =
            mark.iter().all(|byte| byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace());
        if head.get(offset..).is_some_and(|rest| rest.starts_with(mark))
            && (!could_be_text || head.contains(&0))
        {
            bail!("is {name}; {remedy}");
        }
    }
    Ok(())
}

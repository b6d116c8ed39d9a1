//! Files that hold no text, by what they are.

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::line_at;

/// How they begin, and what to tell their owners. No list of labels begins so.
const KINDS: &[(&[&[u8]], &str)] = &[
    (&[b"PAR1\x15"], "a Parquet table; save it as CSV, as with pandas.read_parquet(file).to_csv(index=False)"),
    (
        &[b"ARROW1\0", b"FEA1\0", b"\xff\xff\xff\xff"],
        "a Feather or Arrow table; save it as CSV, as with pandas.read_feather(file).to_csv(index=False)",
    ),
    (&[b"\x89HDF"], "in HDF5; save its table as CSV, or its matrix with scipy.io.mmwrite"),
    (&[b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"], "a MATLAB MAT-file; save its matrix with writematrix"),
    (&[b"X\n\0\0", b"RDX2\n", b"RDX3\n"], "R data (RDS or RData); save it with write.csv, or igraph's write_graph"),
    (&[b"SQLite format 3\0"], "an SQLite database; export the table of edges with sqlite3 -csv -header"),
    (&[b"<stata_dta>", b"q\x02\x01\0", b"r\x02\x01\0", b"s\x02\x01\0"], "Stata data; save it with export delimited"),
    (&[b"$FL2@(#)", b"$FL3@(#)"], "SPSS data; save it as CSV"),
    (&[b"\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x60", b"HEADER RECORD*******LIB"], "SAS data; export it as CSV"),
    (&[b"\x93NUMPY"], "a binary numpy array; save it with numpy.savetxt"),
    (&[b"\x80\x02c", b"\x80\x03c", b"\x80\x04\x95", b"\x80\x05\x95"], "a Python pickle; save it as GraphML or CSV"),
    (&[b"\xe2\x9b\xbe gt\x01"], "in graph-tool's own format; save the graph as GraphML"),
    (&[b"7z\xbc\xaf"], "a 7z archive; unpack it"),
    (&[b"Rar!\x1a"], "a RAR archive; unpack it"),
    (&[b"\x04\x22\x4d\x18"], "lz4 data; unpack it"),
    (&[b"\x1f\x9d"], "data from compress (.Z); unpack it"),
    (&[b"%PDF-"], "a PDF document, not a graph"),
    (&[b"\x89PNG", b"\xff\xd8\xff"], "a picture, not a graph"),
    (&[b"\xff\xfe\0\0", b"\0\0\xfe\xff"], "in UTF-32; save it as UTF-8"),
];

pub fn refuse_known(file: &[u8]) -> Result<(), Error> {
    match KINDS.iter().find(|(starts, _)| starts.iter().any(|start| file.starts_with(start))) {
        Some((_, what)) => Err(Error::input(Diagnostic::new("binary_file", format!("the file is {what}")))),
        None => Ok(()),
    }
}

pub fn refuse_any(file: &[u8]) -> Result<(), Error> {
    let Some(at) = file.iter().position(|&byte| is_binary(byte)) else { return Ok(()) };
    let cause = format!(
        "the file holds binary data (the byte {:#04x}), so it is in no format that ktcover reads; \
         if it is text, such as UTF-16 with no byte-order mark, save it as UTF-8",
        file[at]
    );
    Err(Error::input(Diagnostic::new("binary_file", cause).at(Place::line(line_at(file, at)))))
}

#[inline]
pub fn is_binary(byte: u8) -> bool {
    byte < b'\t'
}

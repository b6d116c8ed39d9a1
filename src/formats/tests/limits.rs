//! What is past a limit is refused as too large, before it is built.

use std::io::{Cursor, Write};

use super::{gzip, read, sketch};
use crate::error::Error;
use crate::formats::graph6::decode_line;
use crate::instance::{Instance, Request};

#[track_caller]
fn assert_too_large(outcome: Result<Instance, Error>, words: &str) {
    match outcome {
        Err(Error::TooLarge(message)) => assert!(message.to_string().contains(words), "no {words:?} in {message:?}"),
        other => panic!("{:?}", other.err()),
    }
}

#[test]
fn a_claim_of_billions_of_vertices_is_refused() {
    for file in [
        "p edge 4000000000 1\ne 1 2\n",
        "p edge 99999999999999999999999 1\ne 1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 2\n",
        "%%MatrixMarket matrix array real general\n4000000000 4000000000\n1\n",
        "*Vertices 4000000000\n",
        "4000000000 1\n2\n1\n",
        "LEDA.GRAPH\nvoid\nvoid\n-2\n4000000000\n",
        ":~~B~~~~~",
    ] {
        assert_too_large(read(file, ""), "limit of 2000000");
    }
    assert!(matches!(decode_line(b":~~B~~~~~"), Err(Error::TooLarge(_))));
    assert_eq!(sketch("4000000000 1\n1 2\n", ""), "1-2 1-4000000000");
}

#[test]
fn deep_nesting_is_refused() {
    let deep =
        |start: &str, open: &str, close: &str| format!("{start}{}{}", open.repeat(100_000), close.repeat(100_000));
    for file in [
        deep("", "[", "]"),
        deep(r#"{"nodes": [], "links": [], "unused": "#, r#"{"a":"#, "}"),
        deep("graph [ ", "a [ ", "] "),
        deep("graph ", "{", "}"),
        deep("<graphml>", "<a>", "</a>"),
        deep("<gexf><graph>", "<nodes>", "</nodes>"),
    ] {
        assert_too_large(read(file, ""), "nested more than 100 deep");
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    assert_too_large(read(gzip(&[b'\n'; 1 << 20]).repeat(4000), ""), "gzip data expands more than 500-fold");
    let body = gzip("1 2\n".repeat(1000).as_bytes());
    let within =
        |limit| Instance::from_request(Request { body: &body, max_expanded_bytes: Some(limit), ..Request::default() });
    assert_too_large(within(3999), "limit of 3999 bytes");
    assert!(within(4000).is_ok());
}

#[test]
fn a_zip_bomb_is_refused() {
    for name in ["edges.txt", "xl/workbook.xml"] {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&[b' '; 1 << 20]).unwrap();
        let body = archive.finish().unwrap().into_inner();
        let request = Request { body: &body, max_expanded_bytes: Some(1_000_000), ..Request::default() };
        assert_too_large(Instance::from_request(request), "zip data expands past the limit of 1000000 bytes");
    }
}

#[test]
fn a_small_file_cannot_spell_out_a_huge_graph() {
    let side = |letter: char| (0..5000).map(|number| format!("{letter}{number} ")).collect::<String>();
    assert_too_large(
        read(format!("graph {{ {{{}}} -- {{{}}} }}", side('a'), side('b')), ""),
        "more than 20000000 edges",
    );
    assert_too_large(read("p edge 10000 0\n", "complement=true"), "complement: it would have 49995000 edges");
    assert_too_large(read(",".repeat(2 << 20), ""), "columns");
}

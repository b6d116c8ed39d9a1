//! Compressed files and archives. Those in tests/formats/packed were written by other programs, and hold one graph.

use std::io::{Cursor, Read, Write};

use super::{assert_refused, gzip, read, sketch};
use crate::error::Error;
use crate::formats::{Limits, unpacked};

const FILE: &str = "a b\na c\nb c\nc d\n";
const PAW: &str = "a-b a-c b-c c-d";

pub fn packed() -> Vec<(&'static str, Vec<u8>)> {
    let names = ["streams.bz2", "streams.xz", "frames.zst", "pax.tar.xz", "gnu.tar.zst", "deflate.zip", "bzip2.zip"];
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/packed");
    names.map(|name| (name, std::fs::read(format!("{folder}/{name}")).unwrap())).into()
}

pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_old();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, *content).unwrap();
    }
    archive.into_inner().unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in members {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[track_caller]
fn assert_too_large(file: &[u8], limit: Option<u64>, words: &str) {
    match unpacked(file, Limits::new(file.len(), limit)) {
        Err(Error::TooLarge(message)) => assert!(message.to_string().contains(words), "no {words:?} in {message:?}"),
        other => panic!("{:?}", other.map(|bytes| bytes.len())),
    }
}

#[test]
fn every_packing_is_read_alone_and_within_others() {
    for (name, file) in packed() {
        assert_eq!(sketch(&file, ""), PAW, "{name}");
        assert_eq!(sketch(gzip(&tar(&[(name, &file)])), ""), PAW, "{name}");
        assert_eq!(sketch(zip(&[(name, &file)]), ""), PAW, "{name}");
    }
    assert_eq!(sketch("BZh91 b\n", ""), "BZh91-b");
}

#[test]
fn packing_that_is_damaged_never_gives_another_graph() {
    for (name, file) in packed() {
        assert_refused(&file[..file.len() - 5], "", "damaged or cut short");
        // A file with no mark is no longer known as packed.
        for at in 10..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 4;
            assert!(read(&damaged, "").is_err() || sketch(&damaged, "") == PAW, "{name} at {at}");
        }
    }
    assert_refused(&tar(&[("paw", FILE.as_bytes())])[..520], "", "tar archive is damaged or cut short");
}

#[test]
fn zeros_may_follow_the_packed_data() {
    let gzipped = [("tar.gz", gzip(&tar(&[("paw", FILE.as_bytes())]))), ("gz", gzip(FILE.as_bytes()))];
    for (name, mut file) in packed().into_iter().chain(gzipped) {
        file.resize(file.len().next_multiple_of(10_240), 0);
        assert_eq!(sketch(&file, ""), PAW, "{name}");
    }
    assert_refused([&gzip(FILE.as_bytes())[..], b"\0\0d e\n"].concat(), "", "gzip data is damaged");
}

#[test]
fn a_member_is_picked_by_its_name() {
    let (graph, table) = (FILE.as_bytes(), &b"1 2\n"[..]);
    for pack in [tar, zip] {
        for (name, others) in [
            ("authors.txt", &["README", "a/Read_Me.txt", "LICENSE.txt", "paper.pdf", "__MACOSX/._g"][..]),
            ("g.edges", &["about.txt", "nodes.csv", "g.node_labels", "g_coord.mtx"]),
            ("x/out.x", &["x/meta.x", "x/ent.x.name"]),
        ] {
            let members: Vec<_> = others.iter().map(|&other| (other, table)).chain([(name, graph)]).collect();
            assert_eq!(sketch(pack(&members), ""), PAW, "{name}");
            let instance = read(pack(&members), "").unwrap();
            assert_eq!((instance.input.unwrap().member.as_deref(), instance.warnings.len()), (Some(name), 0));
        }
        for [one, other] in [["a.txt", "nodes.csv"], ["a.gml", "b.edges"], ["out.csv", "in.csv"], ["g", "meta.json"]] {
            let archive = pack(&[(one, graph), ("README", table), (other, table)]);
            assert_refused(archive, "", &format!("could be the graph: {one:?}, {other:?};"));
        }
        assert_refused(pack(&[("README", graph)]), "", r#"no graph, only "README""#);
        assert_eq!(sketch(pack(&[("g.adjlist.gz", &gzip(b"a b c\nb c d\n"))]), ""), "a-b a-c b-c b-d");
    }
    assert_refused(zip(&[]), "", "the archive is empty");
    assert_refused(zip(&[("[Content_Types].xml", table), ("word/document.xml", table)]), "", "but no workbook");
}

#[test]
fn a_large_matrix_may_compress_four_hundredfold() {
    let row = |one: usize| ["0 ".repeat(one), "1".into(), " 0".repeat(6_999 - one), "\n".into()].concat();
    let rows: String = (0..100).map(row).collect();
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(rows.as_bytes(), flate2::Compression::best()).read_to_end(&mut packed).unwrap();
    // Empty streams bring it down to the ratio.
    while rows.len() > 450 * packed.len() {
        packed.extend(gzip(b""));
    }
    assert!(rows.len() > 400 * packed.len(), "{}", packed.len());
    let file = packed.repeat(100);
    assert_eq!(unpacked(&file, Limits::new(file.len(), None)).unwrap().len(), 140_000_000);
}

#[test]
fn all_layers_share_one_limit() {
    for (_, file) in packed() {
        assert_too_large(&file, Some(FILE.len() as u64 - 1), "limit");
    }
    let inner = gzip(FILE.as_bytes());
    assert_too_large(&gzip(&inner), Some((inner.len() + FILE.len() - 1) as u64), "limit");
    assert_too_large(&gzip(&gzip(&[b'\n'; 1 << 20]).repeat(4000)), None, "more than 500-fold");
    assert_too_large(&(0..6).fold(FILE.into(), |file: Vec<u8>, _| gzip(&file)), None, "more than 5 layers");
}

#[test]
fn a_decoder_takes_no_memory_on_a_header_s_word() {
    // A window of 128 MiB or 2 GiB, and blocks that each repeat one byte 131,072 times.
    let zstd = |window: u8| [&b"\x28\xb5\x2f\xfd\x00"[..], &[window], &b"\x02\x00\x10\n".repeat(10_000)].concat();
    assert_too_large(&zstd(0x88), None, "zstd data expands more than 500-fold");
    assert_refused(zstd(0xa8), "", "window of more than 128 MiB");
    // The first block's header asks for a window of 1 GiB.
    let mut xz = packed().swap_remove(1).1;
    xz[16] = 36;
    let mut checksum = flate2::Crc::new();
    checksum.update(&xz[12..20]);
    xz[20..24].copy_from_slice(&checksum.sum().to_le_bytes());
    assert_too_large(&xz, None, "window of more than 128 MiB");
}

#[test]
fn a_gzipped_stream_may_end_in_zeros() {
    use crate::formats::stream::{self, Hints};
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [super::gzip(b"Bw\nBW\n"), super::gzip(b"Bo\n"), vec![0; 10_000]].concat()).unwrap();
    let opened = stream::open(file.reopen().unwrap(), Hints { declared: false, patience: None }).unwrap();
    let stream::Source::Stream(lines) = opened else { panic!("it was taken for one graph") };
    assert_eq!(lines.map(|line| line.unwrap().text).collect::<Vec<_>>(), [b"Bw", b"BW", b"Bo"]);
}

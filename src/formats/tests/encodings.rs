//! A file as people really save it gives the same graph as a clean one.

use super::{assert_refused, gzip, read, samples, sketch};

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (name, text, graph) in samples::all() {
        let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
        let (start, rest) = text.as_bytes().split_at(text.len() / 2);
        let variants = [
            ("a byte-order mark", marked.clone().into_bytes()),
            ("UTF-16 LE", utf_16(&marked, u16::to_le_bytes)),
            ("UTF-16 BE", utf_16(&marked, u16::to_be_bytes)),
            ("CRLF", windows.clone().into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("CR CR LF", text.replace('\n', "\r\r\n").into_bytes()),
            ("mixed line ends", text.replacen('\n', "\r\n", 3).into_bytes()),
            ("no last line end", text.trim_end().into()),
            ("blank lines around", format!("\n\n{text}\n \n\n").into_bytes()),
            ("blanks at line ends", text.replace('\n', " \n").into_bytes()),
            ("an end-of-file mark", format!("{windows}\x1a").into_bytes()),
            ("gzip", gzip(marked.as_bytes())),
            ("gzip in two members", [gzip(start), gzip(rest)].concat()),
        ];
        for (variant, file) in variants {
            assert_eq!(sketch(file, "weight=weight"), graph, "{name} with {variant}");
        }
    }
}

#[test]
fn keywords_and_headers_may_be_in_any_case() {
    for (name, text, graph) in samples::all() {
        if [".csv", ".col", ".mtx", ".gml", ".net"].iter().any(|ending| name.ends_with(ending)) {
            assert_eq!(
                sketch(text.to_uppercase().replace("&#97;", "A"), "weight=weight"),
                graph.to_uppercase(),
                "{name}"
            );
        }
    }
}

#[test]
fn a_table_comes_back_from_the_encoding_that_excel_saved_it_in() {
    for (name, rows) in [
        ("windows-1250", "Łódź,Kraków\r\nGdańsk,Łódź"),
        ("windows-1251", "Москва,Казань\r\nОмск,Москва"),
        ("windows-1253", "Αθήνα,Πάτρα\r\nΒόλος,Αθήνα"),
        ("Shift_JIS", "東京,大阪\r\n大阪,さいたま"),
        ("Shift_JIS", "佐藤,鈴木\r\n高橋,田中"),
        ("GBK", "北京,上海\r\n广州,深圳"),
        ("windows-1252", "Köln,Bonn"),
        ("windows-1252", "José,Ana"),
        ("windows-1252", "São Paulo,Belém"),
        ("windows-1252", "Zürich,Genève\r\nMálaga,Besançon"),
        ("windows-1252", "Århus,Tromsø"),
        ("windows-1252", "O’Brien,Muñoz"),
    ] {
        let text = format!("source,target\r\n{rows}\r\n");
        let (file, ..) = encoding_rs::Encoding::for_label(name.as_bytes()).unwrap().encode(&text);
        assert_eq!(sketch(&file, ""), sketch(&text, ""), "{name}");
        let instance = read(&file, "").unwrap();
        assert!(instance.input.unwrap().encoding.is_some() && instance.warnings.is_empty(), "{name}");
    }
    let encoding = |file: &[u8]| read(file, "").unwrap().input.and_then(|input| input.encoding);
    assert_eq!(encoding(b"K\xf6ln Bonn\n").as_deref(), Some("windows-1252"));
    assert_eq!(encoding("Köln Bonn\n".as_bytes()), None);
}

#[test]
fn a_binary_file_is_named_for_what_it_is() {
    for (start, words) in [
        (&b"PAR1\x15\x04"[..], "Parquet table; save it as CSV"),
        (b"ARROW1\0\0", "Feather"),
        (b"\x89HDF\r\n", "HDF5"),
        (b"MATLAB 5.0 MAT-file", "MATLAB"),
        (&gzip(b"X\n\0\0\0\x03"), "RDS"),
        (b"SQLite format 3\0", "SQLite"),
        (b"<stata_dta><header>", "Stata"),
        (b"$FL2@(#) IBM", "SPSS"),
    ] {
        assert_refused(start, "", words);
    }
    assert_eq!(sketch("PAR1 F2\n", ""), "F2-PAR1");
}

#[test]
fn an_encoding_that_xml_declares_is_used() {
    let file = b"<?xml version='1.0' encoding='ISO-8859-7'?><graphml><graph><node id='\xe1'/></graph></graphml>";
    assert_eq!(sketch(file, ""), "α");
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    assert_refused(b"Z\xc3\xbcrich a\nK\xf6ln a\n", "", "line 2: the encoding");
    assert_refused(b"a b\nc\0 d\n", "", "line 2: the file holds binary data");
    assert_refused(b"\xff\xfea\0 \0b", "", "UTF-16");
    assert_refused(b"BZh91AY&SY", "", "bzip2");
    assert_refused(&gzip(b"a b\nb c\n")[..20], "", "gzip data is damaged");
    assert_refused(b"PK\x03\x04 and nothing more", "", "zip archive or workbook is damaged");
    assert_refused(utf_16("a b\n", u16::to_le_bytes), "", "UTF-16 with no byte-order mark");
    assert_refused(" \n\n", "", "empty");
    assert_refused("# nothing here\n", "", "empty");
}

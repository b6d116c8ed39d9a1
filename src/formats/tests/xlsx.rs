//! The cells of a workbook, in the spellings that its writers use.

use std::io::{Cursor, Write};

use super::{assert_refused, picture, read, sketch};
use crate::error::Error;

const STYLES: &str = r#"<styleSheet><numFmts>{formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in parts {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(part.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of one sheet. Style 1 is a built-in date, and style 2 has the format `code`.
#[derive(Default)]
struct Book<'a> {
    rows: &'a str,
    strings: &'a str,
    code: &'a str,
    properties: &'a str,
}

impl Book<'_> {
    fn bytes(&self) -> Vec<u8> {
        let Self { rows, strings, code, properties } = self;
        let sheets = r#"<sheets><sheet name="one" sheetId="1" r:id="a"/></sheets>"#;
        let links = r#"<Relationships><Relationship Id="a" Type="worksheet" Target="/xl/s.xml"/></Relationships>"#;
        zip(&[
            ("xl/workbook.xml", &format!("<workbook><workbookPr {properties}/>{sheets}</workbook>")),
            ("xl/_rels/workbook.xml.rels", links),
            ("xl/sharedStrings.xml", &format!("<sst>{strings}</sst>")),
            ("xl/styles.xml", &STYLES.replace("{formats}", &format!("<numFmt numFmtId='164' formatCode='{code}'/>"))),
            ("xl/s.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
        ])
    }

    /// The same, with one row of `cell` and the label `z`.
    fn with_cell(&self, cell: &str) -> Vec<u8> {
        Book { rows: &format!(r#"<row>{cell}<c t="str"><v>z</v></c></row>"#), ..*self }.bytes()
    }

    #[track_caller]
    fn label(&self, cell: &str) -> String {
        picture(&read(self.with_cell(cell), "header=false").unwrap()).vertices.swap_remove(0)
    }
}

#[test]
fn each_kind_of_cell_gives_its_label() {
    let strings = r#"<si/><si><t>a &amp; b</t></si><si><r><t xml:space="preserve">big </t></r><r><rPr><b/></rPr>
        <t> cat </t></r><rPh><t>neko</t></rPh></si><si><t>x_x0041__xD83D__xDE00__x005F_x0042__x12_</t></si>"#;
    for (cell, label) in [
        (r#"<c t="s"><v>1</v></c>"#, "a & b"),
        (r#"<c t="s"><v> 2 </v></c>"#, "big cat"),
        (r#"<c t="s"><v>3</v></c>"#, "xA😀_x0042__x12_"),
        (r#"<c t="inlineStr"><v>7</v><is><t><![CDATA[<"q">]]></t></is></c>"#, r#"<"q">"#),
        (r#"<x:c t="str"><x:f>A1&amp;"!"</x:f><x:v>a&#33;</x:v></x:c>"#, "a!"),
        ("<c><f>6*2</f><v>1.2E1</v></c>", "12"),
        (r#"<c t="n" s="0"><v>0.10000000000000001</v></c>"#, "0.1"),
        (r#"<c t="b"><v>1</v></c>"#, "TRUE"),
        (r#"<c t="d"><v>2024-03-01</v></c>"#, "2024-03-01"),
    ] {
        assert_eq!(Book { strings, ..Book::default() }.label(cell), label);
    }
}

#[test]
fn a_number_is_a_date_by_its_format_and_the_workbooks_epoch() {
    let date = |book: &Book<'_>, style: u8, days: &str| book.label(&format!(r#"<c s="{style}"><v>{days}</v></c>"#));
    for (days, label) in [
        ("1", "1900-01-01"),
        ("60", "1900-02-29"),
        ("61", "1900-03-01"),
        ("366", "1900-12-31"),
        ("36585", "2000-02-29"),
        ("45352.75", "2024-03-01 18:00:00"),
        ("45352.9999999999", "2024-03-02"),
        ("73110", "2100-03-01"),
        ("2958465", "9999-12-31"),
        ("2958466", "2958466"),
        ("-3", "-3"),
    ] {
        assert_eq!(date(&Book::default(), 1, days), label);
    }
    assert_eq!(date(&Book { properties: "date1904='1'", ..Book::default() }, 1, "59"), "1904-02-29");
    for code in ["d\\-mmm", "[$-409]YYYY", "[h]", "\"on \"aaa", "ge"] {
        assert_eq!(date(&Book { code, ..Book::default() }, 2, "61"), "1900-03-01", "{code}");
    }
    for code in ["General", "0.0 \"days\"", "0\\h", "[Red]0", "[Magenta]0", "0.00E+00", "0_m", "0;d"] {
        assert_eq!(date(&Book { code, ..Book::default() }, 2, "61"), "61", "{code}");
    }
}

#[test]
fn cells_stand_where_their_names_say_or_after_the_one_before() {
    let rows = r#"<row r="3"><c r="AA3"><v>1</v></c><c><v>2</v></c></row><row/>
        <row><c r="B5" s="1"/><c r="AA5"><v>2</v></c><c r="AB5"><v>7</v></c></row>"#;
    assert_eq!(sketch(Book { rows, ..Book::default() }.bytes(), "header=false&columns=27,28"), "1-2 2-7");
}

#[test]
fn a_wrong_cell_is_named() {
    for (cell, words) in [
        (r#"<c r="C4" t="e"><v>#N/A</v></c>"#, "row 4: column 3 holds the error \"#N/A\""),
        (r#"<c t="s"><v>0</v></c>"#, "row 1: column 1 holds \"0\", which is not the number of a shared string"),
        (r#"<c t="n"><v>1,5</v></c>"#, "which is not a number"),
        (r#"<c t="q"><v>1</v></c>"#, "the unknown type \"q\""),
        (r#"<c r="B1"><v>1</v></c><c r="A1"><v>1</v></c>"#, "out of order"),
        (r#"<c r="A0"><v>1</v></c>"#, "out of range"),
        (r#"<c r="ZZZZZZZZ1"><v>1</v></c>"#, "out of range"),
        (r#"<c r="A4294967295"><v>1</v></c>"#, "out of range"),
        ("<c><v>&bomb;</v></c>", "the entity \"bomb\" is unknown"),
        ("<c><v>1</c>", "xl/s.xml"),
    ] {
        assert_refused(Book::default().with_cell(cell), "", words);
    }
}

#[test]
fn a_changed_byte_or_a_missing_part_is_damage() {
    let mut file = Book::default().with_cell("<c><v>12345</v></c>");
    let number = file.windows(5).position(|bytes| bytes == b"12345").unwrap();
    file[number] = b'9';
    assert_refused(file, "", "the checksum of its part \"xl/s.xml\" is wrong");
    let workbook = r#"<workbook><sheets><sheet name="one" r:id="a"/></sheets></workbook>"#;
    assert_refused(zip(&[("xl/workbook.xml", workbook)]), "", "it lacks the sheet \"one\"");
}

/// Changing the file's bytes would only break its checksums.
#[test]
fn changed_xml_is_read_or_refused_as_bad_input() {
    const PIECES: [&str; 14] =
        ["<", ">", "\"", "-", "é", "_x", "_xD800_", "4294967295", "1e308", "NaN", "<c>", "</c>", "<row/>", "<is><t>"];
    let texts = [
        r#"<row r="1"><c r="A1" s="2"><v>61.5</v></c><c t="s"><v>0</v></c></row><row><c s="1"><v>3</v></c></row>"#,
        "<si><r><t>a_x0041_</t></r></si>",
        "[h]:mm",
    ];
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..3000 {
        let mut texts = texts.map(str::to_owned);
        let text = &mut texts[rng.usize(..5).saturating_sub(2)];
        let start = rng.usize(..text.len());
        text.replace_range(start..text.len().min(start + rng.usize(..3)), PIECES[rng.usize(..PIECES.len())]);
        let [rows, strings, code] = &texts;
        match read(Book { rows, strings, code, properties: "" }.bytes(), "header=false") {
            Ok(_) => accepted += 1,
            Err(error) => assert!(matches!(error, Error::Input(_)), "{error:?} for {texts:?}"),
        }
    }
    assert!((300..2700).contains(&accepted), "{accepted}");
}

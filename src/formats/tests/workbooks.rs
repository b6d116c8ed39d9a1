//! The cells of a workbook, in the spellings that its writers use.

use super::{assert_refused, picture, read, sketch, warnings};
use crate::error::Error;

const STYLES: &str = r#"<styleSheet><numFmts>{formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;

const PACKAGE: &str = r#"<Relationships><Relationship Id="a" Target="xl/workbook.xml"
    Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>"#;

fn zip(parts: &[(&str, &str)]) -> Vec<u8> {
    let parts: Vec<_> = parts.iter().map(|(name, part)| (*name, part.as_bytes())).collect();
    super::archives::zip(&parts)
}

/// A workbook of one sheet. Style 1 is a built-in date, and style 2 has the format `code`.
#[derive(Default)]
struct Book<'a> {
    rows: &'a str,
    strings: &'a str,
    code: &'a str,
    properties: &'a str,
    /// Ranges such as `A1:A2`, with blanks between.
    merges: &'a str,
}

impl Book<'_> {
    fn bytes(&self) -> Vec<u8> {
        let Self { rows, strings, code, properties, merges } = self;
        let merges: String = merges.split_whitespace().map(|range| format!("<mergeCell ref='{range}'/>")).collect();
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>");
        let sheets = r#"<sheets><sheet name="one" sheetId="1" r:id="a"/></sheets>"#;
        let links =
            r#"<Relationships><Relationship Id="a" Type="/worksheet" Target="worksheets/s.xml"/></Relationships>"#;
        zip(&[
            ("_rels/.rels", PACKAGE),
            ("xl/workbook.xml", &format!("<workbook><workbookPr {properties}/>{sheets}</workbook>")),
            ("xl/_rels/workbook.xml.rels", links),
            ("xl/sharedStrings.xml", &format!("<sst>{strings}</sst>")),
            ("xl/styles.xml", &STYLES.replace("{formats}", &format!("<numFmt numFmtId='164' formatCode='{code}'/>"))),
            ("xl/worksheets/s.xml", &sheet),
        ])
    }

    /// The same, with one row of `cell` and the label `z`.
    fn with_cell(&self, cell: &str) -> Vec<u8> {
        Book { rows: &format!(r#"<row>{cell}<c t="str"><v>z</v></c></row>"#), ..*self }.bytes()
    }

    #[track_caller]
    fn label(&self, cell: &str) -> String {
        picture(&read(self.with_cell(cell), "header=false&format=edgelist").unwrap()).vertices.swap_remove(0)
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
    for code in ["d\\-mmm", "[$-409]YYYY", "\"on \"aaa", "ge"] {
        assert_eq!(date(&Book { code, ..Book::default() }, 2, "61"), "1900-03-01", "{code}");
    }
    for code in ["General", "[h]", "0.0 \"days\"", "0\\h", "[Red]0", "[Magenta]0", "0.00E+00", "0_m", "0;d"] {
        assert_eq!(date(&Book { code, ..Book::default() }, 2, "61"), "61", "{code}");
    }
}

#[test]
fn cells_stand_where_their_names_say_or_after_the_one_before() {
    let rows = r#"<row r="3"><c r="AA3"><v>1</v></c><c><v>2</v></c></row><row/>
        <row><c r="B5" s="1"/><c r="AA5"><v>2</v></c><c r="AB5"><v>7</v></c></row>"#;
    assert_eq!(sketch(Book { rows, ..Book::default() }.bytes(), "header=false&columns=27,28"), "1-2 2-7");
}

/// Rows of cells, with `|` between the rows and commas between the cells. A cell that starts with `<` is XML.
fn rows(table: &str) -> String {
    let cell = |text: &str| match text.chars().next() {
        None => "<c/>".to_owned(),
        Some('<') => text.to_owned(),
        Some(_) => format!(r#"<c t="str"><v>{text}</v></c>"#),
    };
    table.split('|').map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>())).collect()
}

#[test]
fn a_merged_cell_counts_in_each_of_its_rows_and_a_title_stays_one_cell() {
    for (table, merges, graph) in [
        ("from,to|a,b|,c|b,c", "A2:A3", "a-b a-c b-c"),
        ("from,to|a,b|,c", "A2:A1048576", "a-b a-c"),
        ("from,to|a,b|hidden,c", "A2:A3", "a-b a-c"),
        ("Friends,|,|from,to|a,b", "A1:B2", "a-b"),
        ("from,to|,|a,b", "A1:A2 B1:B2", "a-b"),
        ("from,,to,|a,,b,|b,,c,", "A1:B1 C1:D1 A2:B2 C2:D2 A3:B3 C3:D3", "a-b b-c"),
        (",a,b,c|a,0,1,|b,1,0,0|c,1,0,0", "C2:D2", "a-b a-c"),
    ] {
        let file = Book { rows: &rows(table), merges, ..Book::default() }.bytes();
        assert_eq!(sketch(&file, ""), graph, "{table}");
        assert_eq!(warnings(&file, "").len(), 0, "{table}");
    }
}

#[test]
fn the_second_row_of_a_header_is_no_edge() {
    let rows = rows("from,to,score,|,,min,max|a,b,1,2|b,c,1,3");
    let file = Book { rows: &rows, merges: "A1:A2 B1:B2 C1:D1", ..Book::default() }.bytes();
    for query in ["", "header=true"] {
        match read(&file, query) {
            Ok(_) => assert_eq!(sketch(&file, query), "a-b b-c"),
            Err(error) => assert_eq!(error.diagnostic().place.row, Some(2), "{error}"),
        }
    }
}

#[test]
fn a_cell_with_no_value_is_refused_only_in_a_column_that_is_used() {
    for (cell, words) in [
        (r#"<c t="e"><v>#N/A</v></c>"#, "the error #N/A"),
        ("<c><f>A1</f><v/></c>", "a formula with no stored value"),
        ("<c><f>A1</f><v>0</v></c>", "a formula with no stored value"),
    ] {
        let book = |table: String| Book { rows: &rows(&table), ..Book::default() }.bytes();
        assert_refused(book(format!("from,to|a,b|b,{cell}")), "", words);
        assert_refused(book(format!("from,to|a,b|b,{cell}")), "", "row 3");
        assert_eq!(sketch(book(format!("from,to,ratio|a,b,1|b,c,{cell}")), ""), "a-b b-c");
    }
    let computed = rows("from,to|<c><f>1-1</f><v>0</v></c>,<c><f>1+1</f><v>2</v></c>");
    assert_eq!(sketch(Book { rows: &computed, ..Book::default() }.bytes(), ""), "0-2");
}

#[test]
fn an_error_is_no_vertex_in_any_layout() {
    for (table, query) in [
        (",a,!|a,0,1|!,1,0", ""),
        ("a,pp,b|b,pp,!", "format=sif"),
        ("group1,group2,p.adj|a,b,0.5|a,!,0.01|b,!,0.2", "alpha=0.05"),
    ] {
        let rows = rows(&table.replace('!', r#"<c t="e"><v>#REF!</v></c>"#));
        assert_refused(Book { rows: &rows, ..Book::default() }.bytes(), query, "holds the error #REF!");
    }
}

#[test]
fn damage_is_refused() {
    for cell in [r#"<c t="s"><v>0</v></c>"#, r#"<c t="n"><v>1,5</v></c>"#, r#"<c r="A0"/>"#, "<c><v>&bomb;</v></c>"] {
        assert_refused(Book::default().with_cell(cell), "", "is damaged");
    }
    let mut file = Book::default().with_cell("<c><v>12345</v></c>");
    let number = file.windows(5).position(|bytes| bytes == b"12345").unwrap();
    file[number] = b'9';
    assert_refused(file, "", "the checksum of \"xl/worksheets/s.xml\" is wrong");
}

fn ods(rows: &str) -> Vec<u8> {
    zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!("<table:table table:name='one'>{rows}</table:table>")),
    ])
}

#[test]
fn a_small_workbook_cannot_spell_out_a_huge_sheet() {
    let row = |repeats: u32, cells: &str| {
        format!("<table:table-row table:number-rows-repeated='{repeats}'>{cells}</table:table-row>")
    };
    let cell = |repeats: u32, text: &str| {
        let kind = if text.is_empty() { "" } else { "office:value-type='string'" };
        format!("<table:table-cell table:number-columns-repeated='{repeats}' {kind}>{text}</table:table-cell>")
    };
    let long = "a".repeat(30_000);
    let shared = format!("<si><t>{long}</t></si>");
    for file in [
        ods(&row(9_000, &cell(9_000, "1"))),
        ods(&row(100_000, &cell(2, &long))),
        ods(&row(100_000, &cell(2, "a<text:s text:c='30000'/>b"))),
        ods(&(row(1, &cell(1, "a")) + &row(9_000, &cell(1, "")) + &row(1, &(cell(9_000, "") + &cell(1, "b"))))),
        ods(&row(1, &(cell(16_000, "") + &cell(1, ""))).repeat(1_000)),
        Book { rows: &r#"<row><c t="s"><v>0</v></c></row>"#.repeat(3_000), strings: &shared, ..Book::default() }
            .bytes(),
    ] {
        let error = read(file, "").err().unwrap();
        assert!(matches!(error, Error::TooLarge(_)) && error.to_string().contains("2000000 cells"), "{error}");
    }
    let far = rows(r#"from,to|a,b|<c r="XFD1048576" s="1"/>"#);
    assert_eq!(sketch(Book { rows: &far, ..Book::default() }.bytes(), ""), "a-b");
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
    for _ in 0..600 {
        let mut texts = texts.map(str::to_owned);
        let text = &mut texts[rng.usize(..5).saturating_sub(2)];
        let start = rng.usize(..text.len());
        text.replace_range(start..text.len().min(start + rng.usize(..3)), PIECES[rng.usize(..PIECES.len())]);
        let [rows, strings, code] = &texts;
        match read(Book { rows, strings, code, ..Book::default() }.bytes(), "header=false&format=edgelist") {
            Ok(_) => accepted += 1,
            Err(error) => assert!(matches!(error, Error::Input(_) | Error::TooLarge(_)), "{error:?} for {texts:?}"),
        }
    }
    assert!((60..540).contains(&accepted), "{accepted}");
}

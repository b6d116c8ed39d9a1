//! Which sheet is read. The files in tests/formats/workbooks were written by XlsxWriter, xlwt and odfpy.

use super::render::workbook;
use super::{assert_refused, gzip, read, sketch};
use crate::error::Error;
use crate::formats::Source;

const ENDINGS: [&str; 3] = ["xlsx", "xls", "ods"];

fn written(stem: &str, ending: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/formats/workbooks/{stem}.{ending}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[track_caller]
fn sheet(file: &[u8], query: &str) -> String {
    read(file, query).unwrap().input.unwrap().sheet.unwrap()
}

/// Each has a hidden table, a page of notes, and a table with a merged title, a merged source, numbers and dates.
#[test]
fn every_kind_of_workbook_gives_the_same_graph() {
    for ending in ENDINGS {
        let file = written("merged", ending);
        for file in [gzip(&file), file] {
            assert_eq!(sketch(&file, "weight=Weight"), "2024-03-01-7 2024-03-01-Łódź:3 7-Łódź:2", "{ending}");
            assert_eq!(sheet(&file, ""), "links");
            assert_eq!(read(&file, "").unwrap().input.unwrap().format.as_deref(), Some(ending));
            assert_eq!(sketch(&file, "sheet=old"), "x-y");
            assert_eq!(Source::open(&file, None, None).unwrap().sheet_names(), ["old", "notes", "links"]);
        }
        assert_refused(written("uncomputed", ending), "", "a formula with no stored value");
    }
}

#[test]
fn a_sheet_is_named_or_numbered() {
    let file = written("merged", "xlsx");
    for (query, name) in [("sheet=1", "old"), ("sheet=3", "links"), ("sheet=LINKS", "links")] {
        assert_eq!(sheet(&file, query), name);
    }
    for query in ["sheet=0", "sheet=4", "sheet=edges"] {
        assert_refused(&file, query, r#"only "old", "notes", "links""#);
    }
    // These sheets are called 0 and 1, and a name comes before a number.
    assert_eq!(sketch(workbook(&[vec![["a", "b"]], vec![["c", "d"]]]), "sheet=1"), "c-d");
    for file in ["a b\n", r#"[["a", "b"]]"#] {
        assert_refused(file, "sheet=1", "sheet: the file is no workbook");
    }
    assert_refused(r#"{"graph": "a b", "sheet": "1"}"#, "", "the file is no workbook");
}

#[test]
fn of_several_tables_the_one_that_fits_the_question_is_read() {
    let people = vec![["name", "age", "town"], ["a", "31", "x"], ["b", "45", "y"]];
    let edges = vec![["from", "to", ""], ["a", "b", ""]];
    let matrix = vec![["", "a", "b"], ["a", "0", "1"], ["b", "1", "0"]];
    let p_values = vec![["group1", "group2", "p.adj"], ["a", "b", "0.5"], ["a", "c", "0.01"], ["b", "c", "0.01"]];
    assert_eq!(sheet(&workbook(&[people.clone(), edges.clone()]), ""), "1");
    assert_eq!(sheet(&workbook(&[people.clone(), matrix.clone()]), ""), "1");
    assert_eq!(sheet(&workbook(&[edges.clone(), p_values]), "alpha=0.05"), "1");
    for sheets in [[edges.clone(), edges.clone()], [edges, matrix], [people.clone(), people]] {
        let error = read(workbook(&sheets), "").err().unwrap();
        assert_eq!(error.diagnostic().code, "ambiguous_sheet");
        assert_eq!(error.to_string(), r#"several sheets hold a table: "0", "1"; to pick one, give `sheet`"#);
    }
    assert_refused(workbook::<1>(&[vec![], vec![]]), "", "the workbook is empty");
}

/// An xls file has no checksum, so every change reaches calamine.
#[test]
fn a_changed_xls_file_is_read_or_refused() {
    let (file, mut rng, mut refused) = (written("merged", "xls"), fastrand::Rng::with_seed(3), 0);
    for _ in 0..1000 {
        let mut changed = file.clone();
        for _ in 0..4 {
            changed[rng.usize(8..file.len())] = [0, 0xff, rng.u8(..)][rng.usize(..3)];
        }
        if let Err(error) = read(changed, "") {
            assert!(matches!(error, Error::Input(_) | Error::TooLarge(_)), "{error:?}");
            refused += 1;
        }
    }
    assert!((50..950).contains(&refused), "{refused}");
}

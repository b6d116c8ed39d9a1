//! The library's writers take a report from their caller, who may have changed it.

use ktcover::{Error, Goal, Instance, Options, Output};

#[test]
fn a_report_that_does_not_hold_is_not_written() {
    let [path, triangle] =
        ["a b\nb c\n", "a b\nb c\nc a\n"].map(|edges| Instance::read(edges.as_bytes(), &Options::default()).unwrap());
    let (own, foreign) = (path.solve(Goal::Cover).unwrap(), triangle.solve(Goal::Cover).unwrap());
    let mut changed = own.clone();
    changed.value = 1;
    for output in [Output::Summary, Output::Json, Output::Csv, Output::Letters, Output::Dot] {
        let mut text = Vec::new();
        for report in [&foreign, &changed] {
            assert!(matches!(path.write(report, output, &mut text), Err(Error::FalseClaim(_))), "{output:?}");
        }
        assert_eq!(text, b"");
        path.write(&own, output, &mut text).unwrap();
        assert!(text.ends_with(b"\n"));
    }
    assert!(matches!(path.write(&own, Output::Groups, Vec::new()), Err(Error::Input(_))));
}

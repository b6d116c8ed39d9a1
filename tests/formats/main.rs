//! Files as people save them, through the `ktcover` command.

use std::process::{Command, Output};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn ktcover<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Output {
    Command::new(env!("CARGO_BIN_EXE_ktcover")).current_dir(ROOT).args(arguments).output().unwrap()
}

/// Solves each file that a folder's `expected.tsv` lists. Its sixth column has a word for the error, if one is right.
fn check_folder(folder: &str) {
    let table = std::fs::read_to_string(format!("{ROOT}/tests/formats/{folder}/expected.tsv")).unwrap();
    for line in table.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let [file, flags, vertices, edges, cover, fault, _] = cells[..] else { panic!("{line}") };
        let path = format!("tests/formats/{folder}/{file}");
        let run = ktcover(["solve", &path, "--output", "json"].into_iter().chain(flags.split_whitespace()));
        let errors = String::from_utf8(run.stderr).unwrap();
        if run.status.success() {
            let result: serde_json::Value = serde_json::from_slice(&run.stdout).expect(&errors);
            let found =
                [&result["graph"]["vertices"], &result["graph"]["edges"], &result["value"]].map(ToString::to_string);
            assert_eq!(found, [vertices, edges, cover], "{file}");
        } else {
            let names_fault = errors.replace(file, "").to_lowercase().contains(&fault.to_lowercase());
            assert!(!fault.is_empty() && names_fault, "{file}: {errors}");
        }
    }
}

#[test]
fn each_form_gives_its_answer_or_names_its_fault() {
    check_folder("forms");
}

#[test]
fn each_export_gives_its_answer_or_names_its_doubt() {
    check_folder("exports");
}

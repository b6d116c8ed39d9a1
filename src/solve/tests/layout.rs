//! The solver's folders use only those before them, and know nothing of the interfaces.

use std::fs;
use std::path::{Path, PathBuf};

/// In the order of the table in `solve/mod.rs`, and then the loose files.
const ORDER: [&str; 14] = [
    "model",
    "run",
    "backend",
    "reduce",
    "greedy",
    "kernel",
    "bound",
    "search",
    "exact",
    "prove",
    "answer",
    "strategy",
    "pipeline",
    "supervise",
];
const MAX_LOOSE_FILES: usize = 8;

fn solver() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src/solve")
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// What a file's code names directly inside `solve`. The file's module is `depth` levels below it.
fn used(text: &str, depth: usize) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.replace(&"super::".repeat(depth), "crate::solve::");
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(|item| first_word(item.trim_start())).collect(),
        None => vec![first_word(rest)],
    };
    code.split("crate::solve::").skip(1).flat_map(names).collect()
}

fn first_word(text: &str) -> String {
    text.chars().take_while(|&letter| letter.is_alphanumeric() || letter == '_' || letter == '*').collect()
}

#[test]
fn imports_are_found_however_they_are_spelled() {
    let text =
        "use crate::solve::{search::Swap, Answer};\n// crate::solve::prove\nuse super::super::exact;\nuse super::own;";
    assert_eq!(used(text, 2), ["search", "Answer", "exact"]);
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let mut seen = Vec::new();
    for file in files_under(&solver()) {
        let module = file.strip_prefix(solver()).unwrap().with_extension("");
        let folder = module.iter().next().unwrap().to_str().unwrap();
        if folder == "mod" || folder == "tests" {
            continue;
        }
        let place = ORDER.iter().position(|&name| name == folder).unwrap_or_else(|| panic!("{folder} has no place"));
        let depth = module.iter().filter(|&part| part != "mod").count();
        for name in used(&fs::read_to_string(&file).unwrap(), depth) {
            assert!(ORDER[..=place].contains(&&*name), "{module:?} uses {name}, which is not before {folder}");
        }
        seen.push(place);
    }
    assert!((0..ORDER.len()).all(|place| seen.contains(&place)));
}

#[test]
fn few_files_are_loose() {
    let loose = files_under(&solver()).into_iter().filter(|file| file.parent() == Some(&solver())).count();
    assert!((1..=MAX_LOOSE_FILES).contains(&loose), "{loose}");
}

#[test]
fn no_interface_reaches_into_the_solver() {
    for file in files_under(&solver()).into_iter().filter(|file| !file.ends_with("tests/layout.rs")) {
        let text = fs::read_to_string(&file).unwrap();
        for word in ["clap", "utoipa", "axum", "sqlx", "serde", "println!"] {
            assert!(!text.contains(word), "{file:?} names {word}");
        }
    }
}

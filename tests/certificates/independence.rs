//! The checker shares no code with the solver.

use std::fs;
use std::path::Path;

/// The modules that the checker may use.
const TRUSTED: [&str; 3] = ["certificate", "graph", "problem"];

fn check_folder(folder: &Path, depth: usize, files: &mut usize) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            check_folder(&path, depth + 1, files);
            continue;
        }
        *files += 1;
        let text = fs::read_to_string(&path).unwrap();
        let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        for used in code.split("crate::").skip(1) {
            assert!(TRUSTED.iter().any(|module| used.starts_with(module)), "{path:?} uses crate::{used:.20}");
        }
        let to_the_root = "super::".repeat(depth + usize::from(!path.ends_with("mod.rs")));
        for outsider in ["highs", "good_lp", "varisat", "solve::", &to_the_root] {
            assert!(!code.contains(outsider), "{path:?} uses {outsider}");
        }
    }
}

#[test]
fn the_checker_imports_nothing_from_the_solver() {
    let mut files = 0;
    check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/certificate"), 1, &mut files);
    assert!(files > 10);
}

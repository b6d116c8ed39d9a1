//! Which module of `src/` may use which. Tests within `src/` may use any.

mod imports;

use std::collections::{BTreeMap, BTreeSet};

use imports::{Import, imports};

/// The top-level modules. Each uses only those before it.
const ORDER: [&str; 21] = [
    "diagnostic",
    "error",
    "parallel",
    "solver_log",
    "method",
    "progress",
    "graph",
    "problem",
    "certificate",
    "solve",
    "formats",
    "question",
    "analysis",
    "model",
    "options",
    "report",
    "instance",
    "output",
    "jobs",
    "http",
    "cli",
];

/// The imports that run against [`ORDER`], or that it does not place.
fn backward(imports: &[Import]) -> Vec<String> {
    let rank = |path: &[String]| ORDER.iter().position(|module| Some(*module) == path.first().map(String::as_str));
    let is_allowed = |import: &&Import| rank(&import.user).zip(rank(&import.used)).is_some_and(|(a, b)| a >= b);
    imports.iter().filter(|import| !is_allowed(import)).map(ToString::to_string).collect()
}

/// The imports by which modules of one folder use each other in a circle, of any length.
fn circular(imports: &[Import]) -> Vec<String> {
    let mut uses: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (user, used) in imports.iter().filter_map(Import::between_siblings) {
        uses.entry(user).or_default().insert(used);
    }
    let leads_back = |(user, used)| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![used]);
        while let Some(module) = next.pop() {
            next.extend(uses.get(module).into_iter().flatten().filter(|&&module| seen.insert(module)));
        }
        seen.contains(user)
    };
    let circular = imports.iter().filter(|import| import.between_siblings().is_some_and(leads_back));
    circular.map(ToString::to_string).collect()
}

#[test]
fn no_top_level_module_uses_a_later_one() {
    let imports = imports();
    assert_eq!(backward(&imports), [""; 0]);
    for module in ORDER {
        let is_named = imports.iter().any(|import| import.user[0] == module || import.used[0] == module);
        assert!(is_named, "nothing uses {module}");
    }
}

/// The solver has a test of its own for the order of its folders.
#[test]
fn no_modules_of_one_folder_use_each_other_in_a_circle() {
    let mut imports = imports();
    imports.retain(|import| import.user[0] != "solve");
    assert_eq!(circular(&imports), [""; 0]);
}

#[test]
fn a_backward_import_is_found_however_it_is_spelled() {
    for (code, used) in [
        ("use crate::instance::Instance;", "instance::Instance"),
        ("use crate::{error::Error, http::{self}};", "http"),
        ("use super::super::{\n    graph,\n    cli::run as start,\n};", "cli::run"),
        ("fn f() { crate::jobs::cores(); }", "jobs::cores"),
        ("use crate::Instance;", "Instance"),
    ] {
        assert_eq!(backward(&Import::all_in("formats/stream", code)), [format!("formats::stream uses {used}")]);
    }
    let allowed = "use crate::graph::Graph;\n// crate::cli\n#[cfg(test)]\nmod tests {\nuse crate::cli;\n}";
    assert_eq!(backward(&Import::all_in("formats/stream", allowed)), [""; 0]);
}

#[test]
fn a_circle_is_found_through_folders_and_third_modules() {
    let files =
        [("jobs/a", "use super::b::B;"), ("jobs/b/inner", "use crate::jobs::c;"), ("jobs/c", "use super::{a, d};")];
    let found =
        |files: &[_]| circular(&Vec::from_iter(files.iter().flat_map(|&(file, code)| Import::all_in(file, code))));
    assert_eq!(found(&files), ["jobs::a uses jobs::b::B", "jobs::b::inner uses jobs::c", "jobs::c uses jobs::a"]);
    assert_eq!(found(&files[1..]), [""; 0]);
}

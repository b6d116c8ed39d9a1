//! Finds the paths in `src/` that begin with `crate::` or `super::`.

use std::fmt::{self, Display, Formatter};
use std::fs;
use std::path::Path;

/// A module, and a path that it names. Both start at the crate's root.
pub struct Import {
    pub user: Vec<String>,
    pub used: Vec<String>,
}

impl Import {
    /// The imports in the code of a module, whose path is written as in `jobs/child`.
    pub fn all_in(module: &str, code: &str) -> Vec<Self> {
        let user: Vec<_> = module.split('/').map(str::to_owned).collect();
        let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        let (mut rest, mut paths) = (code.as_str(), Vec::new());
        while let Some(start) = ["crate::", "super::"].iter().filter_map(|word| rest.find(word)).min() {
            rest = read_tree(&rest[start..], user.clone(), &mut paths);
        }
        paths.into_iter().map(|used| Self { user: user.clone(), used }).collect()
    }

    /// The two members of one folder within which it starts and ends, unless one end holds the other.
    pub fn between_siblings(&self) -> Option<(&[String], &[String])> {
        let fork = self.user.iter().zip(&self.used).position(|(a, b)| a != b)?;
        Some((&self.user[..=fork], &self.used[..=fork]))
    }
}

impl Display for Import {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{} uses {}", self.user.join("::"), self.used.join("::"))
    }
}

/// Adds the paths of the tree that `code` begins with, such as `a::{b, c::d}`, and gives the code after it.
fn read_tree<'a>(code: &'a str, mut path: Vec<String>, paths: &mut Vec<Vec<String>>) -> &'a str {
    if let Some(mut rest) = code.strip_prefix('{') {
        loop {
            rest = rest.trim_start_matches([',', ' ', '\n']);
            if let Some(rest) = rest.strip_prefix('}') {
                return rest;
            }
            rest = read_tree(rest, path.clone(), paths).trim_start_matches(|c| !matches!(c, ',' | '}'));
        }
    }
    let (name, rest) = code.split_at(code.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(code.len()));
    match name {
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" | "" => {}
        _ => path.push(name.to_owned()),
    }
    if let Some(rest) = rest.strip_prefix("::") {
        return read_tree(rest, path, paths);
    }
    paths.push(path);
    rest
}

/// The imports of every module but the crate's roots and the tests.
pub fn imports() -> Vec<Import> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut folders, mut imports) = (vec![root.clone()], Vec::new());
    while let Some(folder) = folders.pop() {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.file_stem().is_some_and(|stem| stem != "tests")) {
            let module = path.strip_prefix(&root).unwrap().to_str().unwrap().strip_suffix(".rs");
            match module.map(|module| module.trim_end_matches("/mod")) {
                None if path.is_dir() => folders.push(path),
                None | Some("lib" | "main") => {}
                Some(module) => imports.extend(Import::all_in(module, &fs::read_to_string(&path).unwrap())),
            }
        }
    }
    imports
}

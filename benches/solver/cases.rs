//! What to run: files, folders and the rows of tables.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::relabelled::Relabelled;
use crate::{Result, product, synthetic};

/// Columns that only a table about colouring has.
const COLOURING_COLUMNS: [&str; 3] = ["chromatic_number", "head", "released_colours"];

/// One graph with its options.
pub struct Case {
    pub name: String,
    source: Source,
    t: Option<String>,
    /// `cover` or `packing`, if its table says which.
    problem: Option<String>,
    complement: bool,
    /// The edge between the integers u and v has the weight 1 + (uv + u + v) mod 5.
    weighted: bool,
    /// The other columns of its row in a table, by name.
    pub references: Vec<(String, String)>,
}

enum Source {
    File(PathBuf),
    Synthetic(synthetic::Kind),
    /// A file's text.
    Text(String),
    /// The complete multipartite graph whose parts are given as `4^15 3^17`: 15 parts of 4 vertices and 17 of 3.
    Multipartite(String),
}

impl Case {
    fn new(name: String, source: Source) -> Self {
        Self { name, source, t: None, problem: None, complement: false, weighted: false, references: Vec::new() }
    }

    /// A generated graph.
    pub fn synthetic(kind: synthetic::Kind) -> Self {
        Self { t: kind.t().map(|t| t.to_string()), ..Self::new(kind.name(), Source::Synthetic(kind)) }
    }

    /// The small problem that a seed gives.
    pub fn relabelled(seed: u64) -> Self {
        let Relabelled { name, t, complement, is_packing, text } = Relabelled::new(seed);
        let problem = is_packing.then(|| "packing".to_owned());
        Self { t: Some(t.to_string()), problem, complement, ..Self::new(name, Source::Text(text)) }
    }

    /// Writes the graph if it is not yet a file, and returns the file and all options. A typed `-t` wins.
    pub fn prepare(&self, typed: &[String], scratch: &Path) -> Result<(PathBuf, Vec<String>)> {
        let mut options = typed.to_vec();
        if product::value_of(typed, &["-t", "--t"]).is_none() {
            options.extend(self.t.iter().map(|t| format!("-t={t}")));
        }
        if product::value_of(typed, &["--problem"]).is_none() {
            options.extend(self.problem.iter().map(|problem| format!("--problem={problem}")));
        }
        if self.complement && !typed.iter().any(|option| option == "--complement") {
            options.push("--complement".to_owned());
        }
        let made = scratch.join(self.name.replace(['/', '.', ' '], "-") + ".txt");
        match &self.source {
            Source::File(file) if !self.weighted => return Ok((file.clone(), options)),
            Source::File(file) => {
                let mut text = String::new();
                for (u, v) in product::edges(file, &[], scratch)? {
                    let (a, b): (i128, i128) = (u.to_string().parse()?, v.to_string().parse()?);
                    writeln!(text, "{u} {v} {}", 1 + (a * b + a + b).rem_euclid(5))?;
                }
                std::fs::write(&made, text)?;
                options.push("--weight=3".to_owned());
            }
            Source::Synthetic(kind) => kind.write(&made)?,
            Source::Text(text) => std::fs::write(&made, text)?,
            Source::Multipartite(levels) => std::fs::write(&made, multipartite(levels)?)?,
        }
        Ok((made, options))
    }
}

/// The edge list of a complete multipartite graph.
fn multipartite(levels: &str) -> Result<String> {
    let mut sizes = Vec::new();
    for term in levels.split_whitespace() {
        let (size, count) = term.split_once('^').ok_or_else(|| format!("expected SIZE^COUNT, found {term:?}"))?;
        sizes.extend(std::iter::repeat_n(size.parse::<usize>()?, count.parse()?));
    }
    let parts: Vec<usize> =
        sizes.iter().enumerate().flat_map(|(part, &size)| std::iter::repeat_n(part, size)).collect();
    let pairs = (0..parts.len()).flat_map(|u| (u + 1..parts.len()).map(move |v| (u, v)));
    Ok(pairs.filter(|&(u, v)| parts[u] != parts[v]).map(|(u, v)| format!("{u} {v}\n")).collect())
}

/// The cases of a table, a graph file, or a folder and its subfolders. In a folder, tables and Markdown are skipped.
pub fn under(path: &Path) -> Result<Vec<Case>> {
    if !path.metadata()?.is_dir() {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        return if is_table(path) { rows(path) } else { Ok(vec![Case::new(name, Source::File(path.to_owned()))]) };
    }
    let mut entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
    entries.retain(|entry| !is_table(entry) && entry.extension().is_none_or(|extension| extension != "md"));
    entries.sort();
    Ok(entries.iter().map(|entry| under(entry)).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn is_table(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "tsv")
        && std::fs::read(path)
            .is_ok_and(|text| ["file\t", "file\n", "levels\t"].iter().any(|start| text.starts_with(start.as_bytes())))
}

/// A table's files are relative to it. One that starts with a `levels` column is about multipartite graphs, and one with a
/// column of `COLOURING_COLUMNS` about colouring: t = 1 on the complement.
fn rows(table: &Path) -> Result<Vec<Case>> {
    let text = std::fs::read_to_string(table)?;
    let mut lines = text.lines().filter(|line| !line.is_empty());
    let columns: Vec<&str> = lines.next().unwrap_or_default().split('\t').collect();
    let row = |line: &str| {
        let file = line.split('\t').next().unwrap_or_default();
        let source = match columns[0] {
            "levels" => Source::Multipartite(file.to_owned()),
            _ => Source::File(table.parent().unwrap_or(table).join(file)),
        };
        let mut case = Case::new(file.to_owned(), source);
        if COLOURING_COLUMNS.iter().any(|column| columns.contains(column)) {
            (case.t, case.complement) = (Some("1".to_owned()), true);
        }
        for (&column, cell) in columns.iter().zip(line.split('\t')).skip(1) {
            match (column, cell) {
                (_, "") => {}
                ("t", _) => case.t = Some(cell.to_owned()),
                ("problem", _) => {
                    case.problem = Some(cell.to_owned());
                    case.name += &format!(" {cell}");
                }
                ("options", "complement" | "weighted") => {
                    (case.complement, case.weighted) = (cell == "complement", cell == "weighted");
                    case.name += &format!(" {cell}");
                }
                ("options", _) => return Err(format!("{file} has the unknown option {cell:?}").into()),
                _ => case.references.push((column.to_owned(), cell.to_owned())),
            }
        }
        Ok(case)
    };
    lines.map(row).collect()
}

//! Finds the one member of an archive that could be a graph.
//!
//! A member is ruled out only by signs that it is something else. That it fails to parse is no such sign: a damaged
//! graph would then lose to the table beside it.

use std::io::Read;

use super::archive::Member;
use crate::error::Error;
use crate::formats::words::{counted, listed};

/// The endings of documents, pictures, programs and checksums, and of what collections ship beside a graph.
const OTHER_ENDINGS: &[&str] = &[
    ".md",
    ".markdown",
    ".rst",
    ".html",
    ".htm",
    ".pdf",
    ".doc",
    ".docx",
    ".rtf",
    ".tex",
    ".bib",
    ".cff",
    ".png",
    ".jpg",
    ".jpeg",
    ".gif",
    ".svg",
    ".eps",
    ".py",
    ".r",
    ".sh",
    ".ipynb",
    ".yml",
    ".yaml",
    ".toml",
    ".md5",
    ".sha1",
    ".sha256",
    ".node_labels",
    ".node_attrs",
    ".link_labels",
    ".link_attrs",
    ".xyz",
    "_coord.mtx",
    "_nodename.txt",
];

/// What notes are called, with no ending or with `.txt`. Words such as `authors` are not here, as graphs have them too.
const NOTES: &[&str] = &[
    "license",
    "licence",
    "copying",
    "copyright",
    "notice",
    "changelog",
    "manifest",
    "checksums",
    "md5sums",
    "sha256sums",
];

/// What notes are called in capitals and with no ending.
const CAPITAL_NOTES: &[&str] = &["AUTHORS", "CITATION", "CHANGES", "INSTALL", "VERSION"];

/// Words that sentences have, and lists of labels seldom.
const SMALL_WORDS: &[&str] = &["the", "of", "and", "is", "are", "was", "this", "by", "for", "from", "with"];

/// How much of a member is looked at, and of how many members.
const START_BYTES: u64 = 4 << 10;
const MAX_LOOKS: usize = 16;

/// How much of a member's name a message shows.
const NAME_BYTES: usize = 100;

/// The member to read, and a warning if there are others.
pub fn choose(archive: &[u8], mut members: Vec<Member>) -> Result<(Member, Option<String>), Error> {
    members.retain(|member| !is_litter(&member.name));
    let is_konect = members.iter().any(|member| base_name(&member.name).starts_with("out."));
    let (mut graphs, mut others): (Vec<Member>, Vec<Member>) =
        members.into_iter().partition(|member| !is_named_otherwise(base_name(&member.name), is_konect));
    if (2..=MAX_LOOKS).contains(&graphs.len()) {
        others.extend(graphs.extract_if(.., |member| holds_prose(archive, member)));
    }
    let names = |members: &[Member]| listed(members.iter().map(Member::shown));
    if graphs.len() > 1 {
        return Err(Error::input(format!(
            "{} of the archive could be the graph: {}; unpack it, and give one of them",
            counted(graphs.len(), "member"),
            names(&graphs)
        )));
    }
    let graph = graphs.pop().ok_or_else(|| match others.is_empty() {
        true => Error::input("the archive is empty"),
        false => Error::input(format!("the archive holds no graph, only {}", names(&others))),
    })?;
    let warning = (!others.is_empty()).then(|| {
        format!(
            "read {} from the archive, and left out {} ({})",
            graph.shown(),
            counted(others.len(), "other member"),
            names(&others)
        )
    });
    Ok((graph, warning))
}

impl Member {
    /// Its name for a message. The end of a long path says most.
    pub fn shown(&self) -> String {
        let start = self.name.ceil_char_boundary(self.name.len().saturating_sub(NAME_BYTES));
        format!("{}{:?}", if start > 0 { "…" } else { "" }, &self.name[start..])
    }
}

fn base_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Whether an operating system or a tool left it there unasked.
fn is_litter(path: &str) -> bool {
    let is_hidden = |part: &str| part == "__MACOSX" || part == ".git" || part == ".ipynb_checkpoints";
    let name = base_name(path);
    path.split('/').any(is_hidden) || name.starts_with('.') || name == "Thumbs.db" || name == "desktop.ini"
}

/// KONECT's graph is `out.NAME`, beside files of facts about it, its vertices and its edges.
fn is_named_otherwise(name: &str, is_konect: bool) -> bool {
    let lower = name.to_ascii_lowercase();
    if lower.starts_with("out.") && !lower.contains("readme") {
        return false;
    }
    lower.replace(['_', '-', ' '], "").contains("readme")
        || CAPITAL_NOTES.contains(&name)
        || NOTES.contains(&lower.trim_end_matches(".txt"))
        || OTHER_ENDINGS.iter().any(|ending| lower.ends_with(ending))
        || (is_konect && ["meta.", "ent.", "rel."].iter().any(|start| lower.starts_with(start)))
}

/// Whether a member whose name tells nothing starts mostly with sentences.
fn holds_prose(archive: &[u8], member: &Member) -> bool {
    let name = base_name(&member.name).to_ascii_lowercase();
    let (data, mut start) = (&archive[member.range.clone()], Vec::new());
    let read = match member.codec {
        _ if name.contains('.') && !name.ends_with(".txt") => return false,
        Ok(Some(codec)) => codec.decoder(data, START_BYTES).take(START_BYTES).read_to_end(&mut start),
        Ok(None) => data.take(START_BYTES).read_to_end(&mut start),
        Err(_) => return false,
    };
    let text = String::from_utf8_lossy(&start);
    let lines = text.lines().map(str::trim).filter(|line| line.contains(char::is_alphanumeric));
    read.is_ok() && 2 * lines.clone().filter(|line| is_sentence(line)).count() > lines.count()
}

fn is_sentence(line: &str) -> bool {
    let words: Vec<&str> = line.split(' ').collect();
    let has_cells = line.contains(['\t', '|', '"'])
        || words.iter().any(|word| word.trim_end_matches([',', ';']).contains([',', ';']));
    // DIMACS starts its comments with `c`.
    let may_start = line.starts_with(char::is_alphabetic) && words[0] != "c";
    let has_grammar = line.ends_with('.') || words.iter().any(|word| SMALL_WORDS.contains(word));
    words.len() > 2 && may_start && has_grammar && !has_cells
}

//! Picks an archive's member by its name. What a member holds is never looked at: a damaged graph would then lose to
//! the table beside it.

use super::archive::Member;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::Format;
use crate::formats::words::{counted, listed};

/// The endings of documents, pictures, programs and checksums.
const OTHER_ENDINGS: &str = "md markdown rst html htm pdf doc docx rtf tex bib cff png jpg jpeg gif svg eps \
                             py r sh ipynb yml yaml toml md5 sha1 sha256";

/// What notes are called, with no ending or with `.txt`. Words such as `authors` are not here, as graphs have them too.
const NOTES: &str = "license licence copying copyright notice citation changelog manifest checksums md5sums sha256sums";

/// Documents aside, the only member, or else the only one that is named as nothing but a graph is.
pub fn choose(mut members: Vec<Member>) -> Result<Member, Error> {
    members.retain(|member| member.is_file && !is_litter(&member.name));
    let is_konect = members.iter().any(|member| base_name(&member.name).starts_with("meta."));
    let (documents, data): (Vec<Member>, Vec<Member>) = members.into_iter().partition(is_document);
    let (graphs, others): (Vec<Member>, Vec<Member>) =
        data.into_iter().partition(|member| is_graph(&base_name(&member.name), is_konect));
    let mut candidates = if graphs.is_empty() { others } else { graphs };
    let names = |members: &[Member]| listed(members.iter().map(Member::shown));
    match candidates.len() {
        1 => Ok(candidates.remove(0)),
        0 if documents.is_empty() => Err(Error::input("the archive is empty")),
        0 => Err(Error::input(format!("the archive holds no graph, only {}", names(&documents)))),
        count => {
            let (count, names) = (counted(count, "member"), names(&candidates));
            let cause = format!("{count} of the archive could be the graph: {names}; unpack it, and give one of them");
            Err(Error::input(Diagnostic::new("ambiguous_member", cause)))
        }
    }
}

/// The last part of a path, in small letters.
fn base_name(path: &str) -> String {
    path.rsplit('/').next().unwrap_or(path).to_ascii_lowercase()
}

/// Whether an operating system or a tool left it there unasked.
fn is_litter(path: &str) -> bool {
    let is_hidden = |part: &str| part == "__MACOSX" || part == ".git" || part == ".ipynb_checkpoints";
    let name = base_name(path);
    path.split('/').any(is_hidden) || name.starts_with('.') || name == "thumbs.db" || name == "desktop.ini"
}

fn is_document(member: &Member) -> bool {
    let name = base_name(&member.name);
    let is_among = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    name.replace(['_', '-', ' '], "").contains("readme")
        || is_among(NOTES, name.trim_end_matches(".txt"))
        || name.rsplit_once('.').is_some_and(|(_, ending)| is_among(OTHER_ENDINGS, ending))
}

/// A table, a JSON file or a text may hold anything, so their endings do not count.
fn is_graph(name: &str, is_konect: bool) -> bool {
    match Format::of_file_name(name) {
        // KONECT ships `out.NAME` beside `meta.NAME`, and SuiteSparse a matrix beside its coordinates.
        _ if is_konect && name.starts_with("out.") => true,
        _ if name.ends_with("_coord.mtx") => false,
        None | Some(Format::Table | Format::Csv | Format::Tsv | Format::Json) => false,
        Some(_) => true,
    }
}

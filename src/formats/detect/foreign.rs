//! Files that are not read, and that are recognised only to say what they are and how to convert them.

use crate::diagnostic::Diagnostic;
use crate::formats::number::natural;
use crate::formats::syntax::xml;
use crate::formats::words::{content_lines, prefix};

/// What a file is and what to do about it, and the ways in which it may begin, with ` | ` between them.
///
/// Each is matched against the first lines, in small letters and without comments. `N` stands for digits, `W` for a word,
/// `T` for anything but blanks, `…` for any part of a line, a blank for one or more, and `~` for any number of blanks.
/// `D` is a direction, such as `lr`. An empty line stands for the file's end.
type Kind = (&'static str, &'static str);

#[rustfmt::skip]
const LANGUAGES: &[Kind] = &[
    ("wrapped in a code fence; remove its first and last line", "```…"),
    ("a Git LFS pointer, not the graph itself", "version https://git-lfs…"),
    ("an error message, not a graph; a download may have failed", "404: not found… | 404 not found…"),
    ("in the VNA format, which is not read; export it as GEXF, GraphML or CSV", "*node data… | *tie data…"),
    ("in Tulip's TLP format, which is not read; export it as GML", "(tlp …"),
    ("a graph as igraph prints it, a format that is not read; save it with write_graph as GraphML", "igraph … --… | + N/N edges…"),
    ("a Python session or program, a format that is not read; keep only the printed list of edges",
        ">>> … | in [N]:… | import networkx… | import T as W | from T import … | W~=~nx.… | W.add_edge…(…"),
    ("only networkx's summary of a graph; save the graph with write_graphml", "W…with N nodes and N edges\n"),
    ("an R program, a format that is not read; save the edges with write.csv", "library(W)… | W~<-~T(…"),
    ("a logic program, a format that is not read; write each fact such as edge(1,2). as a line `1 2`",
        "W(…). | W(…).~%… | :-…. | W(…)~:-…"),
    ("a tree in the Newick or Nexus format, which is not read; write each branch as a line `PARENT CHILD`",
        "((…)…; | (…,~(…)…)…; | (…:~N…)…; | begin W;"),
    ("RDF in the Turtle format, which is not read; select the pairs with SPARQL, and save them as CSV",
        "@prefix …<… | @base <… | prefix T <…"),
    ("Cypher, a format that is not read; return the two ends of each relationship, and export them as CSV",
        "(…)-[…]-…(… | (…)<-[…]-(… | W~(…)-[…]-…(… | create~(W:… | create~(:… | create~(W~{… | create~(W)-… | merge~(W:… | match~(W:… | create\n(…"),
    ("SQL, a format that is not read; export the table of edges as CSV",
        "create table …(… | insert into …(… | insert into … values… | insert into T\n…(… | drop table …; | begin transaction; | pragma W=… | set W~=…; | /*!N…"),
    ("a Mermaid diagram, a format that is not read; write each link as a line `A B`",
        "graph D | graph D;… | flowchart D | flowchart D;… | statediagram | statediagram-W"),
    ("a PlantUML diagram, a format that is not read; write each link as a line `A B`", "@startuml…"),
    ("LaTeX or RTF, a format that is not read; save the edges as plain text or CSV",
        "\\begin{… | \\documentclass… | \\draw… | \\node… | \\graph… | {\\rtf…"),
    ("in the YAML format, which is not read; convert it to JSON, as `yq -o json` does",
        "---\nW:… | T:\n- … | T:\nT:\n- … | T: …\nT:\n- … | - W: … | - [… | - {… | - - … | W: [[…"),
    ("in the JSON Lines format, which is not read; make one list of its objects, as `jq -s` does", "{\"…}\n{\"…"),
    ("in the TSPLIB format, which is not read; write each edge as a line `U V`",
        "name~:…\ntype~:… | name~:…\ncomment~:…"),
    ("data for MiniZinc or AMPL, a format that is not read; write each edge as a line `U V`",
        "W~=~N~;… | W~=~[~|… | W~=~arrayNd(… | int:~W~=… | int:~W; | param…:=… | set W…:=… | data; | include \"…;"),
    ("input for nauty's dreadnaut, a format that is not read; convert it to graph6 with dretog", "n~=~N… g | n~=~N… g …"),
    ("in SteinLib's STP format, which is not read; keep the two numbers of each `E` line", "33d32945 … | section graph\nnodes N"),
    ("in LEMON's LGF format, which is not read; keep only the rows below @edges or @arcs", "@nodes"),
    ("in Weka's ARFF format, which is not read; save it as CSV", "@relation …\n@attribute…"),
    ("in Ligra's format, which is not read; write each edge as a line `U V`", "adjacencygraph | weightedadjacencygraph"),
];

const GAL: &str =
    "spatial weights in the GAL format, which is not read; in libpysal, save `w.to_networkx()` as GraphML";

/// These have rows and columns, of a kind.
#[rustfmt::skip]
const TABLES: &[Kind] = &[
    ("spatial weights in the GWT format, which is not read; without its first line, it is a list of edges",
        "0 N T T\nT T T"),
    (GAL, "0 N T T\nT N"),
    ("in the format of Graphs.jl, which is not read; without its first line, it is a list of edges",
        "N,N,W,…,simplegraph | N,N,W,…,simpleweightedgraph | N,N,u,…\nN,N | N,N,d,…\nN,N"),
    ("what nauty's showg or listg prints, in a format that is not read; give the graph6 file itself",
        "graph N, order N."),
    ("RDF in the N-Triples format, which is not read; keep the subject and the object of each line that is an edge",
        "<T> <T> …. | _:T <T> …."),
    ("in the format of gSpan, which is not read; keep the two numbers after the `e` of each edge",
        "t # N… | t N N\nv N… | v 0 T…\nv 1 T…\nT N T…"),
];

/// The most lines that a beginning has.
const FIRST_LINES: usize = 3;

/// How many lines must be alike in a table, which is more than a program's preamble has.
const TABLE_LINES: usize = 50;

/// How much of each end of a long line is matched.
const END_BYTES: usize = 100;

pub fn language(start: &str) -> Option<Diagnostic> {
    find(LANGUAGES, start).filter(|_| !is_delimited(start)).map(refusal_unless_edges)
}

/// Whether the first lines are plainly a table, whatever its labels say: a tab, comma or semicolon with no blank after it
/// parts each into equally many cells, and each cell closes its own brackets.
fn is_delimited(start: &str) -> bool {
    let is_label = |cell: &str| {
        let is_balanced = cell.matches(['(', '[', '{']).count() == cell.matches([')', ']', '}']).count();
        is_balanced && !cell.is_empty() && !cell.starts_with(' ')
    };
    let lines: Vec<&str> = content_lines(start, &['#', '%']).take(TABLE_LINES).collect();
    let is_separator = |mark: char| {
        let count = lines[0].matches(mark).count();
        count > 0 && lines.iter().all(|line| line.matches(mark).count() == count && line.split(mark).all(is_label))
    };
    lines.len() > 1 && ['\t', ',', ';'].into_iter().any(is_separator)
}

pub fn table(start: &str) -> Option<Diagnostic> {
    const HMETIS: &str = "a hypergraph in the hMETIS format, which is not read; write each pair to be joined on a line";
    let what = find(TABLES, start).or_else(|| is_bare_gal(start).then_some(GAL));
    what.or_else(|| is_hmetis(start).then_some(HMETIS)).map(refusal_unless_edges)
}

/// XML that is neither GraphML nor GEXF. A table's first label may look like a tag too.
pub fn markup(start: &str) -> Option<Diagnostic> {
    let first_line = start.lines().next().unwrap_or_default().trim_end();
    let is_markup = start.starts_with("<?")
        || start.starts_with("<!")
        || (start.starts_with('<')
            && start.contains("</")
            && first_line.ends_with('>')
            && !first_line.contains([',', ';', '\t']));
    match xml::root(start).as_deref() {
        Some("html" | "head" | "body") => Some(refusal("an HTML page, not a graph; a download may have failed")),
        _ if !is_markup => None,
        Some(root) => {
            let root = prefix(root, 40).escape_debug();
            Some(refusal(&format!("XML or HTML that starts with <{root}>, and neither GraphML nor GEXF")))
        }
        None => Some(refusal("XML that is broken or cut short before its first element")),
    }
}

fn refusal(what: &str) -> Diagnostic {
    Diagnostic::new("foreign_format", format!("the file is {what}"))
}

/// A beginning is no proof, as labels may be anything.
fn refusal_unless_edges(what: &str) -> Diagnostic {
    refusal(what).give("if each row is an edge after all", "format", "edgelist")
}

fn find(kinds: &[Kind], start: &str) -> Option<&'static str> {
    let is_comment = |line: &&str| ["//", "-- ", "> "].iter().any(|mark| line.starts_with(mark)) || *line == "--";
    let lines = content_lines(start, &['#', '%']).filter(|line| !is_comment(line));
    let lines: Vec<String> = lines.take(FIRST_LINES).map(abridged).collect();
    let begins_so = |beginning: &str| {
        beginning.split('\n').enumerate().all(|(at, pattern)| fits(lines.get(at).map_or("", String::as_str), pattern))
    };
    kinds.iter().find(|(_, beginnings)| beginnings.split(" | ").any(begins_so)).map(|&(what, _)| what)
}

/// A line in small letters, and without its middle if it is long.
fn abridged(line: &str) -> String {
    let (head, rest) = line.split_at(line.floor_char_boundary(END_BYTES));
    let tail = &rest[rest.ceil_char_boundary(rest.len().saturating_sub(END_BYTES))..];
    [head, tail].concat().to_ascii_lowercase()
}

fn fits(line: &str, pattern: &str) -> bool {
    let mut signs = pattern.chars();
    let Some(sign) = signs.next() else { return line.is_empty() };
    let rest = signs.as_str();
    let (least, belongs): (usize, fn(char) -> bool) = match sign {
        'N' => (1, |letter| letter.is_ascii_digit()),
        'W' => (1, |letter| letter.is_alphanumeric() || letter == '_'),
        'T' => (1, |letter| !letter.is_whitespace()),
        ' ' => (1, char::is_whitespace),
        '~' => (0, char::is_whitespace),
        '…' => (0, |_| true),
        'D' => return ["td", "tb", "bt", "lr", "rl"].iter().any(|it| line.starts_with(it) && fits(&line[2..], rest)),
        _ => return line.strip_prefix(sign).is_some_and(|line| fits(line, rest)),
    };
    // A word or a run of blanks is taken whole, which spares trying each of its parts.
    let most = line.find(|letter| !belongs(letter)).unwrap_or(line.len());
    let first = if matches!(sign, 'T' | '…') { least } else { most.max(least) };
    (first..=most).any(|length| line.get(length..).is_some_and(|line| fits(line, rest)))
}

/// GAL with only a count above it: for each of so many vertices, its id and degree, and then a line of its neighbours.
fn is_bare_gal(start: &str) -> bool {
    const ENOUGH_VERTICES: u64 = 50;
    let mut lines = content_lines(start, &[]);
    let Some(count @ 2..) = lines.next().and_then(natural) else { return false };
    let width = |line: &str| line.split_ascii_whitespace().count() as u64;
    for _ in 0..count.min(ENOUGH_VERTICES) {
        let head = lines.next().filter(|line| width(line) == 2);
        let Some(degree) = head.and_then(|line| natural(line.split_ascii_whitespace().last()?)) else { return false };
        if degree > 0 && lines.next().map(width) != Some(degree) {
            return false;
        }
    }
    count > ENOUGH_VERTICES || lines.next().is_none()
}

/// A line `m n`, and then m sets of three or more numbers up to n. If m is n, the file may be METIS or a list of edges.
fn is_hmetis(start: &str) -> bool {
    let numbers = |line: &str| line.split_ascii_whitespace().map(natural).collect::<Option<Vec<u64>>>();
    let mut lines = content_lines(start, &['%']).map(numbers);
    let Some(&[sets, vertices]) = lines.next().flatten().as_deref().filter(|counts| counts.first() != counts.last())
    else {
        return false;
    };
    let Some(lines) = lines.take(start.len().min(sets as usize) + 1).collect::<Option<Vec<_>>>() else { return false };
    let largest = lines.iter().flatten().max();
    lines.len() as u64 == sets && largest == Some(&vertices) && lines.iter().any(|set| set.len() > 2)
}

//! What the words of a header say about its columns.

use super::cells::plain;

/// Names of the two end columns, which may go on with one of [`SUFFIXES`].
const ENDS: &str = "source/target src/dst src/dest src/tgt source/destination origin/destination origin/dest \
    sender/receiver sender/recipient ego/alter parent/child subject/object subj/obj head/tail startid/endid \
    startnode/endnode startvertex/endvertex caller/callee follower/followee citing/cited bait/prey regulator/target \
    tf/target ligand/receptor predator/prey outv/inv node/neighbour node/neighbor vertex/neighbour vertex/neighbor";
const SUFFIXES: [&str; 8] = ["", "id", "node", "nodeid", "vertex", "name", "label", "nodename"];

/// Words that tell the two ends apart, unless they tell when an edge began and ended.
const END_SIDES: &str = "from/to u/v i/j home/away winner/loser";

/// Words that tell two columns of one kind apart, be they ends, times or measurements.
const SIDES: &str = "1/2 a/b x/y start/end left/right first/second";

/// What vertices are called. Not any word will do: BRCA1 is a gene.
const NOUNS: &str = "v var id node vertex name item group level treatment variety sample gene protein species person \
                     user actor author character word team interactor participant entity";

/// Whole names of columns that number the edges.
const IDS: &str = "id no nr index idx row key unnamed0 edge edgeid edgeno edgekey eid linkid rowid rowno relid suid uuid \
                   interactionid relationid relationshipid";

/// Last words of the names of columns that sort edges into kinds, and that measure something.
const KINDS: &str =
    "type kind rel reltype relation relationship interaction predicate metaedge effect sign layer status";
const VALUES: &str = "weight w value count score rating ratings stars rank t time timestamp date datetime at year month day \
    hour hours since until length distance cost price amount quantity qty capacity duration frequency freq strength size \
    age degree mean lat latitude lon lng long longitude port pos position";

/// Names of a column that says whether its row is an edge at all.
const VERDICTS: &str = "edge link linked tie adjacent connected exists present label isedge hasedge interacts conflict";

/// Names of a column that counts what two vertices have in common, so that 0 is no edge.
const COUNTS: &str = "count n freq frequency shared common overlap";

/// What one vertex is to another of its kind.
const PEERS: &str = "friend manager boss supervisor mentor advisor partner spouse parent child neighbour neighbor follower \
    contact peer other opponent rival colleague coauthor reportsto predecessor successor next prerequisite depends";

/// Those who take part, and what they take part in. Tables number each of the two from 1.
const ACTORS: &str = "user person people actor author customer student member patient reviewer woman director employee";
const OCCASIONS: &str =
    "item event movie film paper product course book song track article meeting club board business exam project";

/// The kinds of edge that SIF's manual suggests, and common ones of other networks.
const RELATIONS: &str = "pp pd pr rc cr gl pm mp ppi interacts interactswith interaction binds activates inhibits regulates \
                         incomplexwith controlsstatechangeof controlsexpressionof catalysisprecedes";

/// Headings after so many are not looked at.
pub const MAX_HEADINGS: usize = 64;

fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}

fn pairs(list: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    list.split_ascii_whitespace().filter_map(|pair| pair.split_once('/'))
}

/// A name's words in lower case: `startNode_ID2` has start, node, id and 2.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous): (Vec<String>, _) = (Vec::new(), ' ');
    for letter in name.chars().take(100) {
        let goes_on = previous.is_alphanumeric()
            && previous.is_numeric() == letter.is_numeric()
            && !(previous.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        previous = letter;
    }
    words
}

/// What a column holds, if not vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Id,
    Kind,
    Value,
}

pub fn role(name: &str) -> Option<Role> {
    let (whole, words) = (plain(name), words(name));
    if whole.is_empty() || is_among(&whole, IDS) {
        return Some(Role::Id);
    }
    let is_telling = |word: &&String| word.len() > 1 && !word.starts_with(char::is_numeric);
    let last = words.iter().rfind(is_telling).unwrap_or(&whole);
    [(KINDS, Role::Kind), (VALUES, Role::Value)]
        .into_iter()
        .find(|(list, _)| is_among(last, list))
        .map(|(_, role)| role)
}

/// Whether a cell is a word that heads columns, and hardly names a vertex.
pub fn is_heading(cell: &str) -> bool {
    let word = plain(cell);
    let lists = [NOUNS, IDS, KINDS, VALUES, VERDICTS, ACTORS, OCCASIONS];
    word.len() > 1
        && (lists.iter().any(|list| is_among(&word, list)) || pairs(ENDS).any(|(a, b)| word == a || word == b))
}

pub fn is_verdict(name: &str) -> bool {
    is_among(&plain(name), VERDICTS)
}

pub fn is_count(name: &str) -> bool {
    is_among(&plain(name), COUNTS)
}

/// Whether two headings name things of one kind, as `source` and `target` do, or `author` and `coauthor`.
pub fn name_one_kind(names: [&str; 2]) -> bool {
    let [first, second] = names.map(side_name);
    let is_peer =
        |name: &str| is_among(&side_name(name), PEERS) || words(name).iter().any(|word| is_among(word, PEERS));
    let are_unnamed = names.iter().all(|name| !name.contains(char::is_alphabetic));
    known_ends(&names).is_some()
        || !twins(&names).is_empty()
        || are_unnamed
        || first.contains(&second)
        || second.contains(&first)
        || names.into_iter().any(is_peer)
}

/// Whether two headings are those of a list of vertices, as `id` and `label` are.
pub fn describe_vertices([first, second]: [&str; 2]) -> bool {
    is_among(&plain(first), "id node nodeid vertex") && is_among(&plain(second), "label name")
}

/// Whether a cell is a well-known kind of edge.
pub fn is_relation(cell: &str) -> bool {
    // In capitals, the short ones are the names of genes and places.
    (cell.len() > 3 || !cell.contains(char::is_uppercase)) && is_among(&plain(cell), RELATIONS)
}

/// The columns with well-known names for ends, such as `source` and `target`, or Neo4j's `:START_ID(Person)`.
pub fn known_ends(names: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let bare = |name: &str| plain(neo4j_end(name).map_or(name, |(end, _)| end));
    let names: Vec<String> = names.iter().take(MAX_HEADINGS).map(|name| bare(name.as_ref())).collect();
    if names.iter().filter(|name| name.starts_with(char::is_alphabetic)).count() < 2 {
        return None;
    }
    let begun: Vec<_> = pairs(ENDS).filter(|(from, _)| names.iter().any(|name| name.starts_with(from))).collect();
    let find = |start: &str, suffix: &str| names.iter().position(|name| name.strip_prefix(start) == Some(suffix));
    SUFFIXES
        .iter()
        .find_map(|suffix| begun.iter().find_map(|(from, to)| Some([find(from, suffix)?, find(to, suffix)?])))
}

/// The end that a column of Neo4j's import files holds, and the set of vertices within which its ids count.
fn neo4j_end(name: &str) -> Option<(&'static str, &str)> {
    let ends = if name.contains(':') { &[":START_ID", ":END_ID"][..] } else { &[] };
    ends.iter().copied().find_map(|end| Some((end, name.split_once(end)?.1.trim_matches(['(', ')']))))
}

/// Two columns whose names make a pair, as `Symbol A` and `Symbol B` do, or `user` and `item`.
#[derive(Clone, Copy, Debug)]
pub struct Twins {
    pub columns: [usize; 2],
    /// The names speak of vertices or of ends, where `x` and `y`, or `q1` and `q2`, could be anything.
    pub are_telling: bool,
}

pub fn twins(names: &[impl AsRef<str>]) -> Vec<Twins> {
    let names: Vec<&str> = names.iter().take(MAX_HEADINGS).map(AsRef::as_ref).collect();
    let split: Vec<Vec<String>> = names.iter().map(|name| words(name)).collect();
    let mut twins = Vec::new();
    for (first, one) in split.iter().enumerate() {
        for (second, other) in split.iter().enumerate().filter(|&(second, _)| second != first) {
            let has_noun = one.iter().any(|word| word.len() > 1 && is_among(word, NOUNS))
                || one.first().is_some_and(|word| word == "v");
            let differing: Vec<(&str, &str)> =
                one.iter().zip(other).filter(|(a, b)| a != b).map(|(a, b)| (a.as_str(), b.as_str())).collect();
            let are_telling = match differing[..] {
                _ if first < second && take_part([names[first], names[second]]) => true,
                _ if one.len() != other.len() || !names[first].contains(char::is_alphabetic) => continue,
                [] if first < second && has_noun => true,
                [sides] if pairs(ENDS).chain(pairs(END_SIDES)).any(|pair| pair == sides) => true,
                [sides] if pairs(SIDES).any(|pair| pair == sides) => has_noun || *one == ["a"],
                _ => continue,
            };
            twins.push(Twins { columns: [first, second], are_telling });
        }
    }
    twins
}

/// A heading as the name of a side: `userId` gives `user`.
pub fn side_name(name: &str) -> String {
    let name = plain(name);
    name.strip_suffix("id").filter(|stem| !stem.is_empty()).unwrap_or(&name).to_owned()
}

/// Whether one heading names those who take part in what the other names.
pub fn take_part(names: [&str; 2]) -> bool {
    let [first, second] = names.map(side_name);
    let take_part = |actor: &str, occasion: &str| is_among(actor, ACTORS) && is_among(occasion, OCCASIONS);
    take_part(&first, &second) || take_part(&second, &first)
}

/// The two sets of ids that Neo4j's headings name, if they differ.
pub fn neo4j_sides(names: [&str; 2]) -> Option<[String; 2]> {
    let [(_, first), (_, second)] = [neo4j_end(names[0])?, neo4j_end(names[1])?];
    (first != second && !first.is_empty() && !second.is_empty()).then(|| [first.into(), second.into()])
}

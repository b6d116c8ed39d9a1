//! What the words of a header say about its columns.

use super::sample::plain;

/// Names of the two end columns, which may go on with one of [`NOUNS`].
const ENDS: [(&str, &str); 10] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("ego", "alter"),
    ("parent", "child"),
];
const NOUNS: [&str; 8] = ["", "id", "node", "nodeid", "vertex", "name", "label", "nodename"];

/// As [`ENDS`], for the names of one field. They count only where a header has no general ones.
const FIELD_ENDS: [(&str, &str); 17] = [
    ("subject", "object"),
    ("subj", "obj"),
    ("head", "tail"),
    ("startid", "endid"),
    ("startnode", "endnode"),
    ("startvertex", "endvertex"),
    ("origin", "dest"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("follower", "followee"),
    ("citing", "cited"),
    ("bait", "prey"),
    ("regulator", "target"),
    ("tf", "target"),
    ("ligand", "receptor"),
    ("predator", "prey"),
    ("outv", "inv"),
];

/// Words that tell two columns of one kind apart, but may as well mark two times or two measurements.
const SIDES: [(&str, &str); 9] = [
    ("1", "2"),
    ("a", "b"),
    ("x", "y"),
    ("u", "v"),
    ("i", "j"),
    ("start", "end"),
    ("left", "right"),
    ("first", "second"),
    ("home", "away"),
];

/// Words that name both end columns, once with 1 or A and once with 2 or B. Not any word will do: BRCA1 is a gene.
const STEMS: &str = "v var id node vertex name item group level treatment variety sample gene protein species person \
                     user actor author character word team interactor participant entity";

/// Whole names of columns that are not ends.
const NEVER_ENDS: &str = "id index unnamed0 weight value count type interaction";

/// Whole names of columns that are not ends, if the table has two others.
const HARDLY_ENDS: &str = "edge edgeid edgeno edgekey edgelabel edgetype linkid linktype rowid rowno relid reltype suid uuid \
                           interactionid interactiontype predicate rel relation relationid relationtype relationship \
                           relationshipid relationshiptype metaedge timestamp";

/// Last words of the names of columns that number the rows, that sort them into kinds, and that measure something.
const ID_WORDS: &str = "id eid no nr num number key index idx row";
const KIND_WORDS: &str =
    "type kind category class label relation interaction predicate effect sign layer mode role status";
const VALUE_WORDS: &str = "weight value count score rating ratings stars rank time timestamp date datetime at year month day \
                           hour hours since until length distance cost price amount quantity qty capacity duration \
                           frequency freq strength size age degree mean lat latitude lon lng long longitude port pos position";

/// Those who take part, and what they take part in. Tables number each of the two from 1.
const ACTORS: &str = "user person people actor author customer student member patient reviewer woman director";
const OCCASIONS: &str =
    "item event movie film paper product course book song track article meeting club board business";

/// The kinds of edge that SIF's manual suggests, and common ones of other networks.
const RELATIONS: &str = "pp pd pr rc cr gl pm mp ppi interacts interactswith interaction binds activates inhibits regulates \
                         incomplexwith controlsstatechangeof controlsexpressionof catalysisprecedes";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// What a column holds, if not vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Id,
    Kind,
    Value,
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

/// The role that a name suggests. `user_id` may still name an end.
pub fn role(name: &str) -> Option<Role> {
    let last = words(name).into_iter().rfind(|word| word.len() > 1 && !word.starts_with(char::is_numeric))?;
    let roles = [(ID_WORDS, Role::Id), (KIND_WORDS, Role::Kind), (VALUE_WORDS, Role::Value)];
    roles.into_iter().find(|(list, _)| is_among(&last, list)).map(|(_, role)| role)
}

pub fn is_never_an_end(name: &str) -> bool {
    let name = plain(name);
    name.is_empty() || is_among(&name, NEVER_ENDS)
}

pub fn is_hardly_an_end(name: &str) -> bool {
    is_never_an_end(name) || is_among(&plain(name), HARDLY_ENDS)
}

pub fn is_stem(word: &str) -> bool {
    is_among(word, STEMS)
}

/// Whether a cell is a well-known kind of edge.
pub fn is_relation(cell: &str) -> bool {
    // In capitals, the short ones are the names of genes and places.
    (cell.len() > 3 || !cell.contains(char::is_uppercase)) && is_among(&plain(cell), RELATIONS)
}

/// The columns with general names for ends, such as `source` and `target`. The names are [`plain`].
pub fn general_ends(names: &[String]) -> Option<[usize; 2]> {
    find_ends(names, &ENDS)
}

/// The columns with a field's names for ends, such as `subject` and `object`, or Neo4j's `:START_ID(Person)`.
pub fn field_ends(cells: &[&str]) -> Option<[usize; 2]> {
    let name = |cell: &&str| plain(neo4j_end(cell).map_or(cell, |(end, _)| end));
    find_ends(&cells.iter().map(name).collect::<Vec<_>>(), &FIELD_ENDS)
}

fn find_ends(names: &[String], pairs: &[(&str, &str)]) -> Option<[usize; 2]> {
    let find = |start: &str, noun: &str| names.iter().position(|name| name.strip_prefix(start) == Some(noun));
    NOUNS.iter().find_map(|noun| pairs.iter().find_map(|(from, to)| Some([find(from, noun)?, find(to, noun)?])))
}

/// The end that a column of Neo4j's import files holds, and the set of vertices within which its ids count.
fn neo4j_end(name: &str) -> Option<(&'static str, &str)> {
    [":START_ID", ":END_ID"].into_iter().find_map(|end| Some((end, name.split_once(end)?.1.trim_matches(['(', ')']))))
}

/// Two columns whose names differ in one word that tells sides apart, as `Symbol A` and `Symbol B` do.
#[derive(Clone, Copy, Debug)]
pub struct Twins {
    pub columns: [usize; 2],
    /// The words are such as `from` and `to`, or the names end in a stem, so they can hardly be labels.
    pub are_telling: bool,
}

pub fn twins(names: &[impl AsRef<str>]) -> Vec<Twins> {
    let names: Vec<Vec<String>> = names.iter().take(64).map(|name| words(name.as_ref())).collect();
    let pair = |first: usize, second: usize| {
        let (one, other) = (&names[first], &names[second]);
        let mut differing = one.iter().zip(other).filter(|(a, b)| a != b).map(|(a, b)| (a.as_str(), b.as_str()));
        let sides = differing.next().filter(|_| one.len() == other.len() && differing.next().is_none())?;
        let are_ends = ENDS.contains(&sides) || FIELD_ENDS.contains(&sides);
        let has_stem = one.len() > 2 && is_stem(&one[one.len() - 2]);
        let are_ends = are_ends || (one.len() == 1 && sides == ("u", "v"));
        (are_ends || SIDES.contains(&sides))
            .then_some(Twins { columns: [first, second], are_telling: are_ends || has_stem })
    };
    (0..names.len()).flat_map(|first| (0..names.len()).filter_map(move |second| pair(first, second))).collect()
}

/// What to call the two sides, if the names say that each has its own set of ids. Only Neo4j says so of words.
pub fn two_modes(names: [&str; 2], are_numbers: bool) -> Option<[String; 2]> {
    if let [Some((_, first)), Some((_, second))] = names.map(neo4j_end) {
        return (first != second && !first.is_empty() && !second.is_empty()).then(|| [first.into(), second.into()]);
    }
    let [first, second] = names.map(plain).map(|name| name.strip_suffix("id").unwrap_or(&name).to_owned());
    let take_part = |actor: &str, occasion: &str| is_among(actor, ACTORS) && is_among(occasion, OCCASIONS);
    (are_numbers && (take_part(&first, &second) || take_part(&second, &first))).then_some([first, second])
}

//! What can be wrong with a certificate.

use crate::graph::{Labels, Vertex};

/// The certificate that a fault is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Cover,
    Packing,
    FractionalPacking,
    Proof,
    Pinned,
    Ordering,
}

impl std::fmt::Display for Evidence {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Cover => "the cover",
            Self::Packing => "the packing",
            Self::FractionalPacking => "the fractional packing",
            Self::Proof => "the proof",
            Self::Pinned => "the pinned rows of the proof",
            Self::Ordering => "the ordering",
        })
    }
}

/// Why a certificate does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The check was interrupted, so nothing is known.
    Stopped,
    /// A number past the graph's last vertex.
    NoSuchVertex { within: Evidence, vertex: Vertex },
    /// A list names a vertex twice.
    RepeatedVertex { within: Evidence, set: Vec<Vertex>, vertex: Vertex },
    /// No edge joins a pair of the set.
    NotAClique { within: Evidence, set: Vec<Vertex>, pair: [Vertex; 2] },
    /// A set that should have t vertices does not.
    WrongSize { within: Evidence, set: Vec<Vertex>, t: usize },
    /// A t-clique is listed twice.
    RepeatedClique { within: Evidence, clique: Vec<Vertex> },
    /// A multiplicity or numerator is 0.
    NotPositive { within: Evidence, clique: Vec<Vertex> },
    /// The parts of a certificate do not fit together.
    Malformed { within: Evidence, reason: &'static str },
    /// A sum is past the checker's integers.
    Overflow { within: Evidence },
    /// A t-clique is held less often than its weight.
    Uncovered { within: Evidence, clique: Vec<Vertex>, held: u64, weight: u64 },
    /// Two t-cliques that must be independent lie in one clique.
    SharedClique { within: Evidence, first: Vec<Vertex>, second: Vec<Vertex> },
    /// A clique carries more than the denominator.
    Overloaded { within: Evidence, clique: Vec<Vertex>, load: u128, denominator: u64 },
    /// No column of a part of the proof holds all of that part's rows in this clique.
    MissingColumn { clique: Vec<Vertex> },
    /// A step in the tree of a part of the proof is wrong. Both count from 0.
    BadStep { part: usize, step: usize, flaw: Flaw },
    /// The formula of a refutation is past the limit on its size.
    FormulaTooLarge { limit: usize },
    /// The rows of a refutation's block, which starts with this one, do not lie in one clique.
    LooseBlock { first: Vec<Vertex> },
    /// A lemma in the refutation of a part of the proof is wrong. Both count from 0.
    BadLemma { part: usize, lemma: usize, flaw: LemmaFlaw },
    /// The ordering leaves a vertex out.
    NotOrdered { vertex: Vertex },
    /// When its turn comes, a vertex's neighbourhood is no disjoint union of cliques, or at t = 1 no clique.
    NotEliminable { vertex: Vertex, t: usize },
}

/// What is wrong with a step of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("the tree is cut short, with a case still open")]
    CutShort,
    #[error("it comes after the last leaf")]
    AfterTheEnd,
    #[error("there is no constraint {0} at this point")]
    NoSuchConstraint(u32),
    #[error("there is no variable {0}")]
    NoSuchVariable(u32),
    #[error("its denominator is 0")]
    ZeroDenominator,
    #[error("the leaf's multipliers exceed the cost of variable {0}")]
    Overcharged(u32),
    #[error("its numbers, or the constraints in force, are past the checker's limits")]
    TooLarge,
}

/// What is wrong with a lemma. Variables and clauses count from 1, as they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LemmaFlaw {
    #[error("the lemmas end without the empty clause")]
    CutShort,
    #[error("it comes after the empty clause")]
    AfterTheEnd,
    #[error("the formula has no variable {0}")]
    NoSuchVariable(usize),
    #[error("it names variable {0} twice")]
    RepeatedVariable(usize),
    #[error("it has no hints")]
    NoHints,
    #[error("there is no clause {0} at this point")]
    NoSuchClause(usize),
    #[error("its hint {0} does not force a new literal")]
    NotUnit(usize),
    #[error("its last hint, {0}, is no false clause")]
    NoConflict(usize),
}

/// The most vertices of one set that a message names.
const NAMED_VERTICES: usize = 24;

impl Fault {
    /// The fault in words, with the vertices' labels.
    pub fn describe(&self, labels: &Labels) -> String {
        let name = |vertex: &Vertex| labels.get(*vertex).to_string();
        let names = |set: &[Vertex]| {
            let mut words: Vec<String> = set.iter().take(NAMED_VERTICES).map(name).collect();
            words.extend((set.len() > NAMED_VERTICES).then(|| format!("and {} more", set.len() - NAMED_VERTICES)));
            format!("{{{}}}", words.join(", "))
        };
        match self {
            Self::Stopped => "the check was stopped before it ended".to_owned(),
            Self::NoSuchVertex { within, vertex } => format!("{within} names vertex number {vertex}, past the last"),
            Self::RepeatedVertex { within, set, vertex } => {
                format!("{within} repeats vertex {} in {}", name(vertex), names(set))
            }
            Self::NotAClique { within, set, pair: [u, v] } => {
                format!("{} in {within} is not a clique: {} and {} are not adjacent", names(set), name(u), name(v))
            }
            Self::WrongSize { within, set, t } => {
                format!("{} in {within} has {} vertices, but t is {t}", names(set), set.len())
            }
            Self::RepeatedClique { within, clique } => format!("{within} lists {} twice", names(clique)),
            Self::NotPositive { within, clique } => {
                format!("{within} takes {} 0 times; multiplicities and numerators are at least 1", names(clique))
            }
            Self::Malformed { within, reason } => format!("{within} is malformed: {reason}"),
            Self::Overflow { within } => format!("the numbers of {within} are too large to add up"),
            Self::Uncovered { within, clique, held: 0, weight: 1 } => {
                format!("{within} leaves the {}-clique {} uncovered", clique.len(), names(clique))
            }
            Self::Uncovered { within, clique, held, weight } => format!(
                "{within} leaves the {}-clique {} uncovered: its weight is {weight}, but the cliques that hold it count {held}",
                clique.len(),
                names(clique)
            ),
            Self::SharedClique { within, first, second } => {
                format!("{} and {} in {within} lie in one clique", names(first), names(second))
            }
            Self::Overloaded { within, clique, load, denominator } => {
                format!("{within} overloads the clique {}, which carries {load}/{denominator}", names(clique))
            }
            Self::MissingColumn { clique } => {
                format!("the proof overlooks the clique {}: no column holds all of its rows", names(clique))
            }
            Self::BadStep { part, step, flaw } => format!("the proof fails at parts[{part}].tree[{step}]: {flaw}"),
            Self::FormulaTooLarge { limit } => {
                format!("a formula of the proof is past the limit of {limit} on its size")
            }
            Self::LooseBlock { first } => {
                format!("the block of the proof that starts with {} does not lie in one column or clique", names(first))
            }
            Self::BadLemma { part, lemma, flaw } => {
                format!("the proof fails at parts[{part}].refutation.lemmas[{lemma}]: {flaw}")
            }
            Self::NotOrdered { vertex } => format!("the ordering leaves out vertex {}", name(vertex)),
            Self::NotEliminable { vertex, t } => format!(
                "the ordering is no elimination ordering: the neighbours of {} that come after it are not {}",
                name(vertex),
                if *t == 1 { "a clique" } else { "a disjoint union of cliques" }
            ),
        }
    }
}

//! The result document.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

use crate::certificate::{Argument, Proof, ProofPart, Refutation};
use crate::diagnostic::Diagnostic;
use crate::formats::InputReport;
use crate::graph::{Label, Labels};
use crate::problem::Goal;
use crate::progress::StoppedBy;

/// A checked answer, with the certificates that prove how good it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Report {
    /// Which problem was optimised.
    pub problem: Goal,
    /// The size of the covered cliques.
    pub t: usize,
    /// Whether `value` equals `bound`.
    pub status: Status,
    /// Why the solve ended short of optimal.
    pub stopped_by: Option<StoppedBy>,
    /// The cover's cost, or for a packing problem the packing's value.
    pub value: u64,
    /// The best bound on the other side from any source, a solver's word included.
    pub bound: u64,
    /// The bound that this document itself proves.
    pub certified_bound: u64,
    /// Whether `certified_bound` equals `value`.
    pub certified: bool,
    /// The cover.
    pub cover: CoverReport,
    /// The packing.
    pub packing: PackingReport,
    /// A fractional packing, when it proves more than `packing`.
    pub fractional_packing: Option<FractionalReport>,
    /// A proof of a bound beyond the packings.
    pub proof: Option<ProofReport>,
    /// The techniques that ran.
    pub methods: Vec<String>,
    /// The elimination ordering, when optpair solved the whole graph.
    pub ordering: Option<Vec<Label>>,
    /// With `alpha`: how the table of p-values was read, and its letter display.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "service", schema(nullable = false))]
    pub comparisons: Option<ComparisonsReport>,
    /// The size of the graph that was covered.
    pub graph: GraphSize,
    /// How the file was read. It is no claim, and is not checked.
    #[serde(default, deserialize_with = "if_readable", skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "service", schema(nullable = false))]
    pub input: Option<InputReport>,
    /// What was odd about the input or the solve.
    pub warnings: Vec<String>,
    /// The same warnings, as data. It is absent if there are none.
    #[serde(default, deserialize_with = "if_readable", skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
    /// The time spent solving and checking.
    pub seconds: f64,
}

impl Report {
    /// The letters of a table of p-values, if it has them.
    pub(crate) fn letter_display(&self) -> Option<&[GroupLetters]> {
        self.comparisons.as_ref()?.letters.as_deref()
    }
}

/// Reads a field that makes no claim, and so must not keep a result from being checked. In the answer to a stream of
/// graphs, for one, `input` is the graph's line.
fn if_readable<'de, D: Deserializer<'de>, T: DeserializeOwned + Default>(field: D) -> Result<T, D::Error> {
    Ok(serde_json::from_value(Deserialize::deserialize(field)?).unwrap_or_default())
}

/// Whether the value is known to be the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The value equals the bound.
    Optimal,
    /// The answer is valid, and a better one may exist.
    Feasible,
}

/// A multiset of cliques that holds each t-clique at least as often as its weight.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct CoverReport {
    /// The sum of the multiplicities.
    pub cost: u64,
    /// The cliques.
    pub cliques: Vec<CoverClique>,
}

/// One clique of a cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct CoverClique {
    /// Its vertices.
    pub vertices: Vec<Label>,
    /// How often it is taken.
    pub multiplicity: u64,
}

/// A set of t-cliques of which no two lie in one clique. No cover costs less than its value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct PackingReport {
    /// The sum of their weights.
    pub value: u64,
    /// The t-cliques.
    pub cliques: Vec<Vec<Label>>,
}

/// Shares of t-cliques such that no clique of the graph carries more than the denominator. They fall into groups that
/// share no clique. No cover costs less than the sum of the groups' weighted shares, with each group's rounded up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct FractionalReport {
    /// The share that stands for 1.
    pub denominator: u64,
    /// The t-cliques that have a share.
    pub cliques: Vec<Share>,
}

/// One t-clique of a fractional packing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Share {
    /// Its vertices.
    pub vertices: Vec<Label>,
    /// Its share.
    pub numerator: u64,
}

/// A proof that no smaller cover, or no heavier packing, exists. The manual's rules of the certificates define it, and
/// a server has them at `/docs/certificates`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
pub struct ProofReport {
    /// The version of the format.
    pub(crate) version: u32,
    /// For a cover: the t-cliques whose remaining weight is counted, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) peeled: Vec<Vec<Label>>,
    /// For a packing: the cliques whose multiplicities are counted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) taken: Vec<CoverClique>,
    /// For a packing, from version 2: the multiplicities of `taken` are over this, and make a fractional cover.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "service", schema(nullable = false))]
    pub(crate) denominator: Option<u64>,
    /// The independent parts that remain.
    pub(crate) parts: Vec<ProofPartReport>,
}

/// One part of a proof, with the tree or the refutation that bounds it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
pub(crate) struct ProofPartReport {
    /// Its t-cliques.
    pub rows: Vec<Vec<Label>>,
    /// Its cliques.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<Vec<Label>>,
    /// Its cuts, branches and leaves, in preorder. It is empty if there is a refutation.
    #[serde(default)]
    #[cfg_attr(feature = "service", schema(required = true))]
    pub tree: Vec<String>,
    /// From version 3: the refutation of a formula, in place of a tree.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "service", schema(nullable = false))]
    pub refutation: Option<RefutationReport>,
}

/// Shows that a part has no cover that costs at most `theta`, or no packing that is worth at least that.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
pub(crate) struct RefutationReport {
    /// The size of the cover or packing that is ruled out.
    pub theta: u64,
    /// For a cover: this many rows, from the first, are a packing.
    #[serde(default)]
    pub pinned: usize,
    /// For a packing: the sizes of runs of rows, each of which lies in one clique.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub blocks: Vec<usize>,
    /// The clauses that follow from the formula, each as its literals, 0 and its hints. The last is empty.
    pub lemmas: Vec<String>,
}

impl ProofPartReport {
    fn new(part: &ProofPart, labels: &Labels) -> Self {
        let (tree, refutation) = match &part.argument {
            Argument::Tree(tree) => (tree.steps.iter().map(ToString::to_string).collect(), None),
            Argument::Refutation(refutation) => (Vec::new(), Some(RefutationReport::new(refutation))),
        };
        let rows = labels.of_each(&part.rows).collect();
        Self { rows, columns: labels.of_each(&part.columns).collect(), tree, refutation }
    }
}

impl RefutationReport {
    fn new(Refutation { theta, symmetry, lemmas }: &Refutation) -> Self {
        let lemmas = (0..lemmas.clauses.len()).map(|lemma| lemmas.line(lemma)).collect();
        Self { theta: *theta, pinned: symmetry.pinned, blocks: symmetry.blocks.clone(), lemmas }
    }
}

impl ProofReport {
    /// The latest version. Every earlier one must stay readable, and a proof has the earliest that can express it.
    pub(crate) const VERSION: u32 = 3;

    pub(crate) fn new(proof: &Proof, labels: &Labels) -> Self {
        let taken =
            proof.taken.iter().map(|(set, multiplicity)| CoverClique { vertices: labels.of(set), multiplicity });
        let mut report = Self {
            version: 1,
            peeled: labels.of_each(&proof.peeled).collect(),
            taken: taken.collect(),
            denominator: proof.denominator,
            parts: proof.parts.iter().map(|part| ProofPartReport::new(part, labels)).collect(),
        };
        (report.version, _) = report.earliest_version();
        report
    }

    pub(crate) fn has_refutation(&self) -> bool {
        self.parts.iter().any(|part| part.refutation.is_some())
    }

    /// The earliest version that can express it, and the field that needs that version.
    pub(crate) fn earliest_version(&self) -> (u32, &'static str) {
        if self.has_refutation() {
            (3, "parts[].refutation")
        } else if self.denominator.is_some() {
            (2, "denominator")
        } else {
            (1, "parts")
        }
    }
}

/// What was made of a table of p-values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct ComparisonsReport {
    /// Pairs with a smaller p-value differ.
    pub alpha: f64,
    /// The heading of the p-values that were used. A matrix has none.
    pub column: Option<String>,
    /// The heading of the means or their differences, if the groups are in order from the highest mean down.
    pub ordered_by: Option<String>,
    /// Every group, in that order or else in the file's. Null unless this is a cover of the edges, each of weight 1.
    pub letters: Option<Vec<GroupLetters>>,
}

/// One row of a letter display, in which two groups share a letter exactly if they do not differ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GroupLetters {
    /// The group.
    pub group: Label,
    /// Its letters: `a` to `z`, `A` to `Z`, then `aa`, `ab` and so on.
    pub letters: Vec<String>,
}

/// The size of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct GraphSize {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges.
    pub edges: u64,
}

impl GraphSize {
    /// The size of the graph's complement.
    pub(crate) fn complement(self) -> Self {
        let pairs = self.vertices as u64 * (self.vertices as u64).saturating_sub(1) / 2;
        Self { edges: pairs.saturating_sub(self.edges), ..self }
    }
}

//! Reads the `proof` of a result. Nothing here checks it.

use std::sync::Arc;

use crate::certificate::{Argument, Lemmas, Proof, ProofPart, Refutation, Symmetry, Tree};
use crate::error::Error;
use crate::instance::Instance;
use crate::report::{ProofPartReport, ProofReport, RefutationReport};

impl Instance {
    pub(crate) fn proof_named(&self, proof: &ProofReport) -> Result<Proof, Error> {
        let (found, known) = (proof.version, ProofReport::VERSION);
        let (needed, field) = proof.earliest_version();
        if !(1..=known).contains(&found) {
            let why = format!("proof.version is {found}, but this release reads only versions 1 to {known}");
            return Err(Error::input(why));
        } else if found < needed {
            return Err(Error::input(format!("proof.{field} needs proof.version {needed}")));
        }
        let mut parts = Vec::new();
        for (index, part) in proof.parts.iter().enumerate() {
            let field = format!("proof.parts[{index}]");
            parts.push(ProofPart {
                rows: self.sets_named(&part.rows, &format!("{field}.rows"))?,
                columns: self.sets_named(&part.columns, &format!("{field}.columns"))?,
                argument: argument_of(part, &field)?,
            });
        }
        let peeled = self.sets_named(&proof.peeled, "proof.peeled")?;
        let taken = self.cover_named(&proof.taken, "proof.taken")?;
        Ok(Proof { peeled, taken, denominator: proof.denominator, parts })
    }
}

fn argument_of(part: &ProofPartReport, field: &str) -> Result<Argument, Error> {
    match &part.refutation {
        Some(_) if !part.tree.is_empty() => Err(Error::input(format!("{field} has both a tree and a refutation"))),
        Some(refutation) => Ok(Argument::Refutation(refutation_of(refutation, field)?)),
        None => {
            let mut steps = Vec::new();
            for (step, line) in part.tree.iter().enumerate() {
                steps.push(line.parse().map_err(|reason| Error::input(format!("{field}.tree[{step}]: {reason}")))?);
            }
            Ok(Argument::Tree(Tree { steps }))
        }
    }
}

fn refutation_of(refutation: &RefutationReport, field: &str) -> Result<Refutation, Error> {
    let mut lemmas = Lemmas::default();
    for (lemma, line) in refutation.lemmas.iter().enumerate() {
        let unreadable = |reason| Error::input(format!("{field}.refutation.lemmas[{lemma}]: {reason}"));
        lemmas.push_line(line).map_err(unreadable)?;
    }
    let symmetry = Symmetry { pinned: refutation.pinned, blocks: refutation.blocks.clone() };
    Ok(Refutation { theta: refutation.theta, symmetry, lemmas: Arc::new(lemmas) })
}

//! The one encoding of a sum: that the true literals among some terms weigh at least a number.
//!
//! The helper for a *state* (j, k) says that the terms from the j-th on weigh at least k. Only states that can be
//! reached are written. Where the terms come in blocks whose weight is known to have a cap, few can be: no more for
//! each j than the caps' sum exceeds what is needed.

use std::collections::BTreeMap;

use super::clauses::{Builder, Literal};
use crate::certificate::Fault;

/// A literal and its weight.
pub(super) type Term = (Literal, u64);

/// Terms whose true literals are known to weigh at most `cap`.
pub(super) struct Block {
    pub terms: Vec<Term>,
    pub cap: u128,
}

impl Block {
    /// Terms of which nothing is known.
    pub fn free(terms: Vec<Term>) -> Self {
        Self { cap: weight_of(&terms), terms }
    }

    fn most(&self) -> u128 {
        self.cap.min(weight_of(&self.terms))
    }
}

/// Fewer than 2⁶⁴ numbers of 64 bits cannot overflow 128.
pub(super) fn weight_of(terms: &[Term]) -> u128 {
    terms.iter().map(|&(_, weight)| u128::from(weight)).sum()
}

enum State {
    True,
    False,
    Open(Literal),
}

/// The states of one j.
struct Layer {
    /// The terms from the j-th on must weigh the first of these in any case, and cannot weigh more than the second.
    least: u128,
    most: u128,
    helpers: BTreeMap<u128, Literal>,
}

impl Layer {
    fn new(least: u128, most: u128) -> Self {
        Self { least, most, helpers: BTreeMap::new() }
    }

    fn state(&mut self, builder: &mut Builder<'_>, need: u128) -> Result<State, Fault> {
        let need = need.max(self.least);
        if need == 0 {
            return Ok(State::True);
        } else if need > self.most {
            return Ok(State::False);
        } else if let Some(&helper) = self.helpers.get(&need) {
            return Ok(State::Open(helper));
        }
        let helper = builder.helper()?;
        self.helpers.insert(need, helper);
        Ok(State::Open(helper))
    }
}

impl Builder<'_> {
    /// Demands that the true literals of the blocks weigh at least `need`.
    pub fn at_least(&mut self, blocks: &[Block], need: u128) -> Result<(), Fault> {
        let terms = || blocks.iter().flat_map(|block| &block.terms);
        if need == 0 {
            return Ok(());
        } else if terms().all(|&(_, weight)| u128::from(weight) >= need) {
            return self.clause(terms().map(|&(literal, _)| literal));
        }
        let mut earlier_blocks = 0;
        let mut later_blocks: u128 = blocks.iter().map(Block::most).sum();
        let mut layer = Layer::new(need, later_blocks);
        let first = layer.state(self, need)?;
        self.clause_with(&[], first)?;
        for block in blocks {
            later_blocks -= block.most();
            let whole = weight_of(&block.terms);
            let mut passed = 0;
            for &term in &block.terms {
                passed += u128::from(term.1);
                let before = earlier_blocks + block.cap.min(passed);
                let mut next = Layer::new(need.saturating_sub(before), block.cap.min(whole - passed) + later_blocks);
                self.link(&layer, term, &mut next)?;
                layer = next;
            }
            earlier_blocks += block.most();
        }
        Ok(())
    }

    /// Writes what each state before a term demands of the states after it.
    fn link(&mut self, layer: &Layer, (literal, weight): Term, next: &mut Layer) -> Result<(), Fault> {
        for (&need, &helper) in &layer.helpers {
            let if_true = next.state(self, need.saturating_sub(weight.into()))?;
            self.clause_with(&[!helper], if_true)?;
            let if_false = next.state(self, need)?;
            self.clause_with(&[!helper, literal], if_false)?;
        }
        Ok(())
    }

    /// Writes the clause of some literals and a state.
    fn clause_with(&mut self, literals: &[Literal], state: State) -> Result<(), Fault> {
        match state {
            State::True => Ok(()),
            State::False => self.clause(literals.iter().copied()),
            State::Open(helper) => self.clause(literals.iter().copied().chain([helper])),
        }
    }
}

//! Clauses, and the encodings of sums into them.

use varisat::{CnfFormula, ExtendFormula, Lit};

/// A formula is given up past this many literals, at which varisat needs about a gigabyte.
pub const MAX_LITERALS: usize = 25_000_000;

/// Weights up to this are counted in unary, which propagates well; larger ones in binary, which stays small.
pub const MAX_UNARY: u64 = 12;

/// A sum of at most this is counted in unary whatever its weights, since none counts for more than the sum.
const MAX_UNARY_SUM: u64 = 64;

/// A number in unary: literal i says that it exceeds i.
pub type Unary = Vec<Lit>;

/// A number as the sum of the weights of the true literals.
pub type Terms = Vec<(Lit, u64)>;

/// A formula, and how to read a solution from its model.
pub struct Formula {
    pub cnf: CnfFormula,
    /// Each unknown, such as a column's multiplicity, is the sum of the weights of its true literals.
    pub unknowns: Vec<Terms>,
}

/// What the literals of a unary sum are good for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// They are forced true by a large sum, so that denying one limits it.
    Limit,
    /// They force a large sum, so that asserting one demands it.
    Demand,
}

/// A formula that is being built. Each method gives `None` once it has grown too large.
#[derive(Default)]
pub struct CnfBuilder {
    pub cnf: CnfFormula,
    literals: usize,
}

impl CnfBuilder {
    pub fn literal(&mut self) -> Lit {
        self.cnf.new_lit()
    }

    pub fn literals(&mut self, count: usize) -> Option<Vec<Lit>> {
        self.spend(count)?;
        Some((0..count).map(|_| self.literal()).collect())
    }

    fn spend(&mut self, literals: usize) -> Option<()> {
        self.literals = self.literals.checked_add(literals).filter(|&all| all <= MAX_LITERALS)?;
        Some(())
    }

    pub fn clause(&mut self, literals: &[Lit]) -> Option<()> {
        self.spend(literals.len())?;
        self.cnf.add_clause(literals);
        Some(())
    }

    /// The sum of unary numbers, counted as far as `cap`: a totalizer (Bailleux and Boufkhad).
    pub fn sum(&mut self, numbers: &[&[Lit]], cap: usize, purpose: Use) -> Option<Unary> {
        let (left, right) = match numbers {
            [] => return Some(Vec::new()),
            [one] => return Some(one[..one.len().min(cap)].to_vec()),
            _ => numbers.split_at(numbers.len() / 2),
        };
        let (left, right) = (self.sum(left, cap, purpose)?, self.sum(right, cap, purpose)?);
        let sum = self.literals((left.len() + right.len()).min(cap))?;
        let mut clause = Vec::new();
        for (i, j) in (0..=left.len()).flat_map(|i| (0..=right.len().min(sum.len() - i)).map(move |j| (i, j))) {
            clause.clear();
            if purpose == Use::Limit && i + j > 0 {
                clause.extend(
                    left[..i]
                        .last()
                        .into_iter()
                        .chain(right[..j].last())
                        .map(|&literal| !literal)
                        .chain([sum[i + j - 1]]),
                );
            } else if purpose == Use::Demand && i + j < sum.len() {
                clause.extend(left.get(i).into_iter().chain(right.get(j)).copied().chain([!sum[i + j]]));
            } else {
                continue;
            }
            self.clause(&clause)?;
        }
        Some(sum)
    }

    /// Demands that unary numbers add up to at most `most`.
    pub fn sum_at_most(&mut self, numbers: &[&[Lit]], most: u64) -> Option<()> {
        let most = usize::try_from(most).ok()?;
        if numbers.iter().map(|number| number.len()).sum::<usize>() <= most {
            return Some(());
        }
        let sum = self.sum(numbers, most + 1, Use::Limit)?;
        self.clause(&[!sum[most]])
    }

    /// Demands that unary numbers add up to at least `least`, which is positive.
    pub fn sum_at_least(&mut self, numbers: &[&[Lit]], least: u64) -> Option<()> {
        if least == 1 {
            return self.clause(&numbers.iter().filter_map(|number| number.first().copied()).collect::<Vec<_>>());
        }
        let sum = self.sum(numbers, usize::try_from(least).ok()?, Use::Demand)?;
        self.clause(sum.get(least as usize - 1).map_or(&[], std::slice::from_ref))
    }

    /// Demands that the true literals weigh at most `most`.
    pub fn weigh_at_most(&mut self, terms: &[(Lit, u64)], most: u128) -> Option<()> {
        if most > MAX_UNARY_SUM.into() && terms.iter().any(|&(_, weight)| weight > MAX_UNARY) {
            return self.binary_at_most(terms, most);
        }
        let numbers: Vec<Unary> =
            terms.iter().map(|&(literal, weight)| vec![literal; weight.min(MAX_UNARY_SUM + 1) as usize]).collect();
        self.sum_at_most(&numbers.iter().map(Vec::as_slice).collect::<Vec<_>>(), u64::try_from(most).ok()?)
    }

    /// Demands that the true literals weigh at least `least`.
    pub fn weigh_at_least(&mut self, terms: &[(Lit, u64)], least: u64) -> Option<()> {
        let total: u128 = terms.iter().map(|&(_, weight)| u128::from(weight)).sum();
        let Some(spare) = total.checked_sub(least.into()) else { return self.clause(&[]) };
        self.weigh_at_most(&terms.iter().map(|&(literal, weight)| (!literal, weight)).collect::<Vec<_>>(), spare)
    }

    /// Adds up the terms one binary place at a time (Warners), and compares the sum with `most`.
    fn binary_at_most(&mut self, terms: &[(Lit, u64)], most: u128) -> Option<()> {
        let (mut digits, mut carries) = (Vec::new(), Vec::new());
        for place in 0..u128::BITS {
            let own =
                terms.iter().filter(|&&(_, weight)| u128::from(weight) >> place & 1 == 1).map(|&(literal, _)| literal);
            let mut pile: std::collections::VecDeque<Lit> = own.chain(carries.drain(..)).collect();
            while pile.len() > 1 {
                let inputs: Vec<Lit> = pile.drain(..pile.len().min(3)).collect();
                let (digit, carry) = self.adder(&inputs)?;
                pile.push_back(digit);
                carries.push(carry);
            }
            digits.push(pile.pop_front());
        }
        // The sum is too large if it has a 1 where `most` has a 0, and all of `most`'s higher 1s.
        let mut higher = Vec::new();
        for (place, digit) in digits.into_iter().enumerate().rev() {
            match (most >> place & 1, digit) {
                (1, None) => break,
                (1, Some(digit)) => higher.push(!digit),
                (_, Some(digit)) => self.clause(&[higher.as_slice(), &[!digit]].concat())?,
                (_, None) => {}
            }
        }
        Some(())
    }

    /// The low and the high digit of the sum of two or three literals.
    fn adder(&mut self, inputs: &[Lit]) -> Option<(Lit, Lit)> {
        let (digit, carry) = (self.literal(), self.literal());
        for case in 0u32..1 << inputs.len() {
            let otherwise: Vec<Lit> =
                inputs.iter().enumerate().map(|(index, &input)| input ^ (case >> index & 1 == 1)).collect();
            self.clause(&[otherwise.as_slice(), &[digit ^ (case.count_ones() & 1 == 0)]].concat())?;
            self.clause(&[otherwise.as_slice(), &[carry ^ (case.count_ones() < 2)]].concat())?;
        }
        Some((digit, carry))
    }
}

//! The clauses that the SAT solver learns, and the refutation that is left when the needless ones are trimmed away.

use crate::certificate::Lemmas;

/// The most numbers in one refutation. Each takes about 6 bytes of JSON.
pub const MAX_REFUTATION_NUMBERS: usize = 10_000_000;
/// Trimming seldom leaves less than a third, so a longer record is dropped. It takes 4 bytes for each number.
const MAX_RECORDED_NUMBERS: usize = 3 * MAX_REFUTATION_NUMBERS;

/// What has been learnt from a formula.
pub struct Derivation {
    /// The number of the formula's clauses, and of those that have been loaded.
    formula: usize,
    loaded: usize,
    /// For each of the solver's own ids, the number of its clause.
    numbers: Vec<u32>,
    /// `None` once they are too many.
    lemmas: Option<Lemmas>,
}

impl Derivation {
    /// For a formula of so many clauses.
    pub fn new(formula: usize) -> Self {
        Self { formula, loaded: 0, numbers: Vec::new(), lemmas: Some(Lemmas::default()) }
    }

    /// The refutation of a formula whose clause of this number is empty.
    pub fn from_empty_clause(number: usize) -> Lemmas {
        let mut lemmas = Lemmas::default();
        lemmas.clauses.push(&[]);
        lemmas.hints.push(&[number as u32]);
        lemmas
    }

    /// Notes the id of the formula's next clause.
    pub fn load(&mut self, id: u64) {
        self.name(id, self.loaded);
        self.loaded += 1;
    }

    /// Notes a clause that follows from the clauses with the ids `hints`.
    pub fn learn(&mut self, id: u64, clause: impl Iterator<Item = u32>, hints: &[u64]) {
        self.lemmas.take_if(|lemmas| lemmas.size() > MAX_RECORDED_NUMBERS);
        let Some(lemmas) = &mut self.lemmas else { return };
        let number = self.formula + lemmas.clauses.len();
        lemmas.clauses.push_iter(clause);
        lemmas.hints.push_iter(hints.iter().map(|&hint| self.numbers[hint as usize]));
        self.name(id, number);
    }

    fn name(&mut self, id: u64, number: usize) {
        self.numbers.resize(self.numbers.len().max(id as usize + 1), u32::MAX);
        self.numbers[id as usize] = number as u32;
    }

    /// The lemmas that the empty clause rests on, unless they are too many.
    pub fn trimmed(&self) -> Option<Lemmas> {
        let Lemmas { clauses, hints } = self.lemmas.as_ref()?;
        let last = clauses.iter().position(<[u32]>::is_empty)?;
        let mut is_used = vec![false; self.formula + last + 1];
        is_used[self.formula + last] = true;
        for lemma in (0..=last).rev() {
            if is_used[self.formula + lemma] {
                hints[lemma].iter().for_each(|&hint| is_used[hint as usize] = true);
            }
        }
        let mut numbers: Vec<u32> = (0..is_used.len() as u32).collect();
        let mut kept = Lemmas::default();
        for lemma in (0..=last).filter(|lemma| is_used[self.formula + lemma]) {
            numbers[self.formula + lemma] = (self.formula + kept.clauses.len()) as u32;
            kept.clauses.push(&clauses[lemma]);
            kept.hints.push_iter(hints[lemma].iter().map(|&hint| numbers[hint as usize]));
        }
        (kept.size() <= MAX_REFUTATION_NUMBERS).then_some(kept)
    }
}

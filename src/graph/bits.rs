//! Sets of small numbers, as slices of words.
//!
//! The loops that count bits are compiled once for each level of processor, and chosen at run time.

use multiversion::multiversion;

/// Adds `bit` to `set`.
#[inline(always)]
pub fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

/// Takes `bit` out of `set`.
#[inline(always)]
pub fn remove(set: &mut [u64], bit: usize) {
    set[bit / 64] &= !(1 << (bit % 64));
}

/// Whether `set` holds `bit`.
#[inline(always)]
pub fn contains(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 == 1
}

/// The size of `set`.
#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Keeps in `set` only what `other` holds too.
#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

/// Adds to `set` what `other` holds.
#[inline(always)]
pub fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// Takes out of `set` what `other` holds.
#[inline(always)]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= !other);
}

/// Makes `set` hold exactly `0..size`.
pub fn fill(set: &mut Vec<u64>, size: usize) {
    set.clear();
    set.resize(size / 64, u64::MAX);
    if !size.is_multiple_of(64) {
        set.push((1 << (size % 64)) - 1);
    }
}

/// The members of one word of a set, whose first bit stands for `base`.
#[inline(always)]
pub fn word_members(mut word: u64, base: usize) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| base + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The members of `set`, in increasing order.
#[inline(always)]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> + Clone {
    set.iter().enumerate().flat_map(|(index, &word)| word_members(word, index * 64))
}

/// Sets of one size, stored end to end.
#[derive(Clone, Debug, Default)]
pub struct Sets {
    words: usize,
    count: usize,
    bits: Vec<u64>,
}

impl Sets {
    /// Starts again with `count` empty sets of numbers below `universe`.
    pub fn reset(&mut self, count: usize, universe: usize) {
        self.words = universe.div_ceil(64);
        self.count = count;
        self.bits.clear();
        self.bits.resize(count * self.words, 0);
    }

    /// The number of sets.
    pub fn len(&self) -> usize {
        self.count
    }

    /// One set.
    #[inline(always)]
    pub fn get(&self, set: usize) -> &[u64] {
        &self.bits[set * self.words..][..self.words]
    }

    /// One set, to change in place.
    #[inline(always)]
    pub fn get_mut(&mut self, set: usize) -> &mut [u64] {
        &mut self.bits[set * self.words..][..self.words]
    }

    /// Adds `bit` to a set.
    #[inline(always)]
    pub fn insert(&mut self, set: usize, bit: usize) {
        self.bits[set * self.words + bit / 64] |= 1 << (bit % 64);
    }

    /// Makes a set hold the numbers from 0 on for which `members` gives true.
    #[inline(always)]
    pub fn assign(&mut self, set: usize, mut members: impl Iterator<Item = bool>) {
        for word in &mut self.bits[set * self.words..][..self.words] {
            *word = (0..64).zip(&mut members).fold(0, |word, (bit, is_member)| word | u64::from(is_member) << bit);
        }
    }

    /// Adds a set with these members, unless they are fewer than `least`. Says whether it did.
    #[inline]
    pub fn push(&mut self, members: impl IntoIterator<Item = usize>, least: usize) -> bool {
        self.bits.resize((self.count + 1) * self.words, 0);
        let set = &mut self.bits[self.count * self.words..];
        let kept = members.into_iter().map(|bit| insert(set, bit)).count() >= least;
        self.count += usize::from(kept);
        self.bits.truncate(self.count * self.words);
        kept
    }

    /// Fills `sizes` with how much of `with` each of the `chosen` sets holds.
    #[inline]
    pub fn overlaps(&self, chosen: &[u32], with: &[u64], sizes: &mut Vec<u32>) {
        sizes.clear();
        overlaps(&self.bits, chosen, with, sizes);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+popcnt", "x86_64+popcnt"))]
fn overlaps(bits: &[u64], chosen: &[u32], with: &[u64], sizes: &mut Vec<u32>) {
    if let [with] = with {
        sizes.extend(chosen.iter().map(|&set| (bits[set as usize] & with).count_ones()));
        return;
    }
    for &set in chosen {
        let set = &bits[set as usize * with.len()..][..with.len()];
        sizes.push(set.iter().zip(with).map(|(a, b)| (a & b).count_ones()).sum());
    }
}

//! Sets of small numbers, 64 to a word. Sets that are combined have the same number of words.

pub type Bits = Vec<u64>;

#[inline]
pub fn has(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline]
pub fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

#[inline]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[inline]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= !other);
}

#[inline]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub fn count_common(set: &[u64], other: &[u64]) -> usize {
    set.iter().zip(other).map(|(word, other)| (word & other).count_ones() as usize).sum()
}

#[inline]
pub fn first(set: &[u64]) -> Option<usize> {
    set.iter().position(|&word| word != 0).map(|index| index * 64 + set[index].trailing_zeros() as usize)
}

/// Removes and returns the least member.
#[inline]
pub fn pop(set: &mut [u64]) -> Option<usize> {
    first(set).inspect(|&member| remove(set, member))
}

/// The members, in increasing order.
#[inline]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let (mut next, mut word) = (0, 0u64);
    std::iter::from_fn(move || {
        while word == 0 {
            word = *set.get(next)?;
            next += 1;
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some((next - 1) * 64 + bit)
    })
}

/// The members of both sets, in increasing order.
#[inline]
pub fn common(set: &[u64], other: &[u64]) -> impl Iterator<Item = usize> {
    let words = set.iter().zip(other).map(|(word, other)| word & other).enumerate().filter(|&(_, word)| word != 0);
    words.flat_map(|(index, word)| (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| index * 64 + bit))
}

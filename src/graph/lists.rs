//! Many short lists of numbers in one allocation.

use std::ops::{Index, Range};

use super::Places;
use super::cache::{CACHED_EDGES, fetch};

/// A sequence of lists of `u32`, stored end to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

/// Items that are dealt to this many lists or more land outside the cache, so they are placed in batches.
const SCATTERED: usize = CACHED_EDGES / 6;
const BATCH: usize = 64;

/// Takes the items of lists that are being built. It first only counts them.
pub struct Dealer {
    /// Shifted by one, so that dealing leaves each entry at the start of the next list.
    starts: Vec<usize>,
    items: Vec<u32>,
    stage: Stage,
    batch: Vec<(u32, u32)>,
}

enum Stage {
    Counting,
    Placing,
    Batching,
}

impl Dealer {
    /// Adds `item` to a list.
    #[inline(always)]
    pub fn deal(&mut self, list: u32, item: u32) {
        match self.stage {
            Stage::Counting => self.starts[list as usize + 2] += 1,
            Stage::Placing => self.place(list, item),
            Stage::Batching => {
                fetch(&self.starts, list as usize + 1);
                self.batch.push((list, item));
                if self.batch.len() == BATCH {
                    self.place_batch();
                }
            }
        }
    }

    #[inline(always)]
    fn place(&mut self, list: u32, item: u32) {
        let next = &mut self.starts[list as usize + 1];
        self.items[*next] = item;
        *next += 1;
    }

    fn place_batch(&mut self) {
        let mut batch = std::mem::take(&mut self.batch);
        batch.iter().for_each(|&(list, _)| fetch(&self.items, self.starts[list as usize + 1]));
        batch.drain(..).for_each(|(list, item)| self.place(list, item));
        self.batch = batch;
    }
}

impl Lists {
    /// No lists yet, with room for so many items.
    pub fn with_capacity(items: usize) -> Self {
        Self { starts: vec![0], items: Vec::with_capacity(items) }
    }

    /// `count` lists of the items that `deal` gives them. It is called twice, and must do the same both times.
    pub fn dealt(count: usize, deal: impl Fn(&mut Dealer)) -> Self {
        let (items, batch) = Default::default();
        let mut dealer = Dealer { starts: vec![0; count + 2], items, stage: Stage::Counting, batch };
        deal(&mut dealer);
        for list in 2..count + 2 {
            dealer.starts[list] += dealer.starts[list - 1];
        }
        dealer.items = vec![0; dealer.starts[count + 1]];
        dealer.stage = if count < SCATTERED { Stage::Placing } else { Stage::Batching };
        deal(&mut dealer);
        dealer.place_batch();
        dealer.starts.pop();
        Self { starts: dealer.starts, items: dealer.items }
    }

    /// `count` lists, where each `(list, item)` of `pairs` adds an item to a list. Items keep their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        Self::dealt(count, |dealer| pairs.clone().for_each(|(list, item)| dealer.deal(list, item)))
    }

    /// For each item below `count`, the lists that hold it, in increasing order.
    pub fn transposed(&self, count: usize) -> Self {
        Self::dealt(count, |dealer| {
            for (list, index) in self.iter().zip(0..) {
                list.iter().for_each(|&item| dealer.deal(item, index));
            }
        })
    }

    /// Takes lists whose items are less than their own numbers, and gives sorted lists without repeats, in which `u` holds
    /// `v` and `v` holds `u` if either did. Dealing sorts them, which is the fastest way while they fit in the cache.
    pub fn mirrored(mut self) -> Self {
        let count = self.len();
        // For each item, the last list that held it, and how many did.
        let (mut seen, mut from, mut kept) = (vec![(0u32, 0u32); count], 0, 0);
        for list in 0..count {
            for index in from..self.starts[list + 1] {
                let item = self.items[index];
                let (last, holders) = &mut seen[item as usize];
                let is_new = std::mem::replace(last, list as u32) != list as u32;
                self.items[kept] = item;
                *holders += u32::from(is_new);
                kept += usize::from(is_new);
            }
            from = std::mem::replace(&mut self.starts[list + 1], kept);
        }
        let (mut starts, mut next) = (Vec::with_capacity(count + 1), Vec::with_capacity(count));
        starts.push(0);
        for (list, &(_, holders)) in seen.iter().enumerate() {
            next.push(starts[list] + self.range(list).len());
            starts.push(next[list] + holders as usize);
        }
        let mut items = vec![0; 2 * kept];
        let place = |items: &mut [u32], next: &mut [usize], list: u32, item: u32| {
            items[next[list as usize]] = item;
            next[list as usize] += 1;
        };
        // First the greater items of each list, in order, and from those the lesser ones.
        for (lesser, list) in self.iter().zip(0..) {
            lesser.iter().for_each(|&item| place(&mut items, &mut next, item, list));
        }
        next.copy_from_slice(&starts[..count]);
        for list in 0..count {
            for index in next[list]..starts[list + 1] {
                let item = items[index];
                place(&mut items, &mut next, item, list as u32);
            }
        }
        Self { starts, items }
    }

    /// The `chosen` lists, with only those items that have `places`, which stand for them.
    pub fn renumbered(&self, chosen: &[u32], places: &Places) -> Self {
        let mut items = vec![0; chosen.iter().map(|&list| self.range(list as usize).len()).sum()];
        let (mut starts, mut kept) = (Vec::with_capacity(chosen.len() + 1), 0);
        starts.push(0);
        for &list in chosen {
            kept += places.write_among(&self[list as usize], &mut items[kept..]);
            starts.push(kept);
        }
        items.truncate(kept);
        Self { starts, items }
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every item of every list, in order.
    pub fn items(&self) -> &[u32] {
        &self.items
    }

    /// Asks the cache for where a list lies.
    #[inline(always)]
    pub fn fetch_range(&self, list: u32) {
        fetch(&self.starts, list as usize);
    }

    /// Asks the cache for both ends of a list. It waits for the list's range, which is best fetched earlier.
    #[inline(always)]
    pub fn fetch(&self, list: u32) {
        let range = self.range(list as usize);
        fetch(&self.items, range.start);
        fetch(&self.items, range.end.saturating_sub(1));
    }

    /// One list, to change in place.
    #[inline]
    pub fn get_mut(&mut self, list: usize) -> &mut [u32] {
        let range = self.range(list);
        &mut self.items[range]
    }

    /// Where a list lies in [`Self::items`].
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    /// Removes every list.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Removes all but the first `count` lists.
    pub fn truncate(&mut self, count: usize) {
        self.starts.truncate(count + 1);
        self.items.truncate(self.starts[self.len()]);
    }

    /// Adds a list at the end.
    #[inline]
    pub fn push(&mut self, list: &[u32]) {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len());
    }

    /// Adds a list at the end, from an iterator.
    #[inline]
    pub fn push_iter(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    /// Adds all of `other`'s lists at the end.
    pub fn append(&mut self, other: &Self) {
        let offset = self.items.len();
        self.items.extend_from_slice(&other.items);
        self.starts.extend(other.starts[1..].iter().map(|start| start + offset));
    }

    /// The lists, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + DoubleEndedIterator + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }

    /// Sorts each list and removes its repeats.
    pub fn sort_and_dedup(&mut self) {
        let mut repeats = false;
        for ends in self.starts.windows(2) {
            match &mut self.items[ends[0]..ends[1]] {
                [a, b] => {
                    (*a, *b) = ((*a).min(*b), (*a).max(*b));
                    repeats |= a == b;
                }
                list => {
                    list.sort_unstable();
                    repeats |= !list.is_sorted_by(|a, b| a < b);
                }
            }
        }
        if repeats {
            self.dedup();
        }
    }

    fn dedup(&mut self) {
        let (mut from, mut kept) = (0, 0);
        for list in 0..self.len() {
            let (first, to) = (kept, self.starts[list + 1]);
            for index in from..to {
                if kept == first || self.items[kept - 1] != self.items[index] {
                    self.items[kept] = self.items[index];
                    kept += 1;
                }
            }
            self.starts[list + 1] = kept;
            from = to;
        }
        self.items.truncate(kept);
    }
}

/// Makes `kept` those of `items` that `keep` accepts, with no branch for the processor to guess.
#[inline(always)]
pub fn select(items: &[u32], kept: &mut Vec<u32>, keep: impl Fn(u32) -> bool) {
    kept.resize(items.len(), 0);
    let mut count = 0;
    for &item in items {
        kept[count] = item;
        count += usize::from(keep(item));
    }
    kept.truncate(count);
}

/// As [`Vec::retain`], with no branch for the processor to guess.
#[inline]
pub fn retain(items: &mut Vec<u32>, keep: impl Fn(u32) -> bool) {
    let mut kept = 0;
    for index in 0..items.len() {
        items[kept] = items[index];
        kept += usize::from(keep(items[kept]));
    }
    items.truncate(kept);
}

/// Drops from the front of a sorted list all that is below `item`, and says whether `item` comes next.
#[inline]
pub fn skip_to(sorted: &mut &[u32], item: u32) -> bool {
    let mut stride = 4;
    while sorted.get(stride - 1).is_some_and(|&last| last < item) {
        *sorted = &sorted[stride..];
        stride *= 2;
    }
    *sorted = &sorted[sorted[..stride.min(sorted.len())].partition_point(|&other| other < item)..];
    sorted.first() == Some(&item)
}

impl Index<usize> for Lists {
    type Output = [u32];

    #[inline]
    fn index(&self, list: usize) -> &[u32] {
        &self.items[self.range(list)]
    }
}

impl<L: AsRef<[u32]>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push(list.as_ref()));
        all
    }
}

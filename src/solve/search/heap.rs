//! A heap of columns whose keys change.

const ABSENT: u32 = u32::MAX;

/// The cheapest column first, and among equals the one that has waited longest.
pub type HeapKey = (i64, u64);

/// A four-way heap that knows where each column is.
pub struct Heap {
    entries: Vec<(HeapKey, u32)>,
    places: Vec<u32>,
}

impl Heap {
    pub fn new(columns: usize) -> Self {
        Self { entries: Vec::new(), places: vec![ABSENT; columns] }
    }

    /// The column with the least key, `except` aside unless it is the only one.
    pub fn least(&self, except: Option<u32>) -> Option<u32> {
        let &(_, top) = self.entries.first()?;
        let second = || self.entries.iter().skip(1).take(4).min().map_or(top, |&(_, column)| column);
        Some(if Some(top) == except { second() } else { top })
    }

    /// Adds a column, or changes its key.
    #[inline]
    pub fn set(&mut self, column: u32, key: HeapKey) {
        if self.places[column as usize] == ABSENT {
            self.places[column as usize] = self.entries.len() as u32;
            self.entries.push((key, column));
        }
        self.settle(self.places[column as usize] as usize, (key, column));
    }

    pub fn remove(&mut self, column: u32) {
        let place = std::mem::replace(&mut self.places[column as usize], ABSENT) as usize;
        if let Some(last) = self.entries.pop().filter(|&(_, last)| last != column) {
            self.settle(place, last);
        }
    }

    /// Puts `entry` where it belongs, starting from the hole at `place`.
    #[inline]
    fn settle(&mut self, mut place: usize, entry: (HeapKey, u32)) {
        while place > 0 && entry.0 < self.entries[(place - 1) / 4].0 {
            self.put(place, self.entries[(place - 1) / 4]);
            place = (place - 1) / 4;
        }
        loop {
            let children = 4 * place + 1..self.entries.len().min(4 * place + 5);
            let Some(child) =
                children.min_by_key(|&child| self.entries[child].0).filter(|&child| self.entries[child].0 < entry.0)
            else {
                return self.put(place, entry);
            };
            self.put(place, self.entries[child]);
            place = child;
        }
    }

    #[inline]
    fn put(&mut self, place: usize, entry: (HeapKey, u32)) {
        self.entries[place] = entry;
        self.places[entry.1 as usize] = place as u32;
    }
}

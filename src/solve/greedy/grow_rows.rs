//! The grower for any t. It surveys the open rows that the clique could come to hold, and lets them vote.

use fastrand::Rng;

use super::grow::Grower;
use crate::graph::{Places, Vertex, bits};
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::scan::{RowSet, Word};
use crate::solve::model::rows::window::Window;

/// What a row's vote is worth when it lacks one vertex, two, or more. Those that lack more than one draw the clique
/// towards where the open rows are.
const VOTES: [u32; 3] = [64, 8, 1];
/// A survey keeps this many rows that lack several vertices. It starts at the first roots, whose rows are the hardest to
/// cover, and ends with the root that reaches this. Longer surveys were measured to cost more than they gain.
const SURVEYED_ROWS: usize = 32;
/// With more rows than this and equal demands, a count for each row costs more than taking cliques in part could gain.
const MAX_COUNTED_ROWS: usize = 10_000_000;
/// In `lacks`, a vertex that can no longer join. It is more than any row's number of candidates.
const OUT: u32 = 1 << 16;

/// Keeps which rows are open.
pub struct RowGrower<'a> {
    remainder: &'a Remainder,
    open: RowSet,
    /// What each row still needs. It may be empty if all demands are equal: then each clique is taken that often.
    left: Vec<u64>,
    scale: u64,
    /// No word of the rows' bits before this one has an open row.
    next_word: usize,
    /// The clique, and the clique with its candidates.
    clique: Window,
    reach: Window,
    candidates: Vec<Vertex>,
    /// The candidates at the last survey. Each is known by its place here plus 1, and all the clique's members by 0.
    surveyed: Places,
    /// By that number: 0 in the clique, 1 for a candidate, or [`OUT`].
    lacks: Vec<u32>,
    /// By that number: the votes of the rows that lack only it, and of all rows.
    sure_votes: Vec<u32>,
    votes: Vec<u32>,
    /// The numbers of the vertices of the surveyed rows that lack several, t for each row.
    voters: Vec<u32>,
    work: u64,
}

impl<'a> RowGrower<'a> {
    pub fn new(remainder: &'a Remainder, scale: u64) -> Self {
        let (rows, (candidates, lacks, sure_votes, votes, voters)) = (&remainder.rows, Default::default());
        let is_uncounted =
            scale == 1 && rows.equal_demand().is_some_and(|demand| demand == 1 || rows.len() > MAX_COUNTED_ROWS);
        Self {
            remainder,
            open: RowSet::all(rows),
            left: if is_uncounted { Vec::new() } else { rows.demands().iter().map(|demand| scale * demand).collect() },
            scale,
            next_word: 0,
            clique: Window::new(rows),
            reach: Window::new(rows),
            candidates,
            surveyed: Places::new(remainder.ordered.original.len()),
            lacks,
            sure_votes,
            votes,
            voters,
            work: 0,
        }
    }

    /// Collects the votes of open rows within the clique's reach, and says whether it has seen them all.
    fn survey(&mut self, clique: &mut [Vertex]) -> bool {
        let Self { remainder: Remainder { rows, .. }, open, surveyed, sure_votes, voters, .. } = self;
        let (closes, most, mut roots) = (self.left.is_empty(), SURVEYED_ROWS * rows.t(), self.candidates.clone());
        self.clique.set(clique);
        self.reach.set(clique);
        self.reach.add(&self.candidates);
        surveyed.set(&self.candidates);
        sure_votes.clear();
        sure_votes.resize(self.candidates.len() + 1, 0);
        voters.clear();
        roots.extend_from_slice(clique);
        roots.retain(|&root| open.may_have(rows, root));
        roots.sort_unstable();
        let number = |v: Vertex| surveyed.get(v).map_or(0, |place| place + 1);
        for root in roots {
            if voters.len() >= most {
                return false;
            }
            self.clique.aim(rows, root);
            let members = &self.clique.places;
            open.scan_root(
                rows,
                &mut self.reach,
                root,
                #[inline(always)]
                |word| {
                    let (lacking, sum) = word
                        .prefix
                        .iter()
                        .map(|&v| number(v))
                        .fold((0, 0), |(count, sum), own| (count + u32::from(own > 0), sum + own));
                    let ends_inside = word.bits & members[word.number];

                    let mut vote = |own: u32, rows: u32| {
                        sure_votes[own as usize] = sure_votes[own as usize].saturating_add(rows * VOTES[0])
                    };
                    let several = match lacking {
                        0 => {
                            Word { bits: word.bits ^ ends_inside, ..word }.each_row(|_, last| vote(number(last), 1));
                            return if closes { ends_inside } else { 0 };
                        }
                        1 => {
                            vote(sum, ends_inside.count_ones());
                            word.bits ^ ends_inside
                        }
                        _ => word.bits,
                    };
                    if voters.len() < most {
                        Word { bits: several, ..word }
                            .each_row(|_, last| voters.extend(word.vertices(last).map(number)));
                    }
                    0
                },
            );
        }
        voters.len() < most
    }

    /// Counts the votes, and drops the voters that lack only one vertex or are out of reach.
    fn count_votes(&mut self) {
        let (t, mut kept) = (self.remainder.rows.t(), 0);
        self.votes.clear();
        self.votes.resize(self.lacks.len(), 0);
        self.work += (3 * self.voters.len() + 4 * self.candidates.len()) as u64;
        let (voters, lacks, votes) = (&mut self.voters[..], &self.lacks[..], &mut self.votes[..]);
        for start in (0..voters.len()).step_by(t) {
            let lacking =
                voters[start..start + t].iter().fold(0u32, |sum, &own| sum.saturating_add(lacks[own as usize]));
            if lacking == 1 {
                let only: u32 = voters[start..start + t].iter().map(|&own| own * lacks[own as usize]).sum();
                self.sure_votes[only as usize] = self.sure_votes[only as usize].saturating_add(VOTES[0]);
            } else if lacking < OUT {
                let worth = VOTES[(lacking as usize).clamp(1, VOTES.len()) - 1];
                for index in 0..t {
                    let own = voters[start + index];
                    votes[own as usize] = votes[own as usize].wrapping_add(worth);
                    voters[kept + index] = own;
                }
                kept += t;
            }
        }
        self.voters.truncate(kept);
    }

    /// Adds to `clique` the candidate with the most votes, until none has any.
    fn elect(&mut self, clique: &mut Vec<Vertex>, rng: &mut Rng) {
        self.lacks.clear();
        self.lacks.resize(self.candidates.len() + 1, 1);
        self.lacks[0] = 0;
        loop {
            self.count_votes();
            let salt = rng.u32(..) | 1;
            let ballot = |own: u32| {
                let votes = self.sure_votes[own as usize].saturating_add(self.votes[own as usize]);
                (u64::from(votes) << 32 | u64::from(own.wrapping_mul(salt)), own)
            };
            let best = self.surveyed.among(&self.candidates).map(|place| ballot(place + 1)).max();
            let Some((_, own)) = best.filter(|&(key, _)| key >> 32 > 0) else { return };
            let v = self.surveyed.members()[own as usize - 1];
            clique.push(v);
            self.surveyed.among(&self.candidates).for_each(|place| self.lacks[place as usize + 1] = OUT);
            self.remainder.keep_neighbours(v, &mut self.candidates);
            self.surveyed.among(&self.candidates).for_each(|place| self.lacks[place as usize + 1] = 1);
            self.lacks[own as usize] = 0;
        }
    }

    fn take(&mut self, clique: &[Vertex], times: u64) {
        let (rows, left) = (&self.remainder.rows, &mut self.left);
        self.clique.set(clique);
        if left.is_empty() {
            return self.open.scan(rows, &mut self.clique, |word| word.bits);
        }
        self.open.scan(
            rows,
            &mut self.clique,
            #[inline(always)]
            |word| {
                let mut closed = 0;
                word.each_row(|bit, _| {
                    let left = &mut left[rows.row_at(word.index, bit) as usize];
                    *left = left.saturating_sub(times);
                    closed |= u64::from(*left == 0) << bit;
                });
                closed
            },
        );
    }

    fn need(&self, row: u32) -> u64 {
        self.left.get(row as usize).copied().unwrap_or_else(|| self.remainder.rows.demand(row))
    }
}

impl Grower for RowGrower<'_> {
    fn reset(&mut self) {
        let rows = &self.remainder.rows;
        self.open.refill(rows);
        self.next_word = 0;
        self.left.iter_mut().zip(0..).for_each(|(left, row)| *left = self.scale * rows.demand(row));
        self.work += (rows.word_count() + self.left.len()) as u64;
    }

    fn next_open(&mut self, clique: &mut Vec<Vertex>) -> Option<u64> {
        let rows = &self.remainder.rows;
        self.next_word = (self.next_word..rows.word_count()).find(|&word| self.open.word(word) != 0)?;
        let bit = self.open.word(self.next_word).trailing_zeros() as usize;
        rows.clique_at((self.next_word, bit), clique);
        Some(self.need(rows.row_at(self.next_word, bit)))
    }

    fn keep(&mut self, clique: &mut Vec<Vertex>, offered: u64) -> u64 {
        let (rows, left, mut most) = (&self.remainder.rows, &self.left, 0);
        self.clique.set(clique);
        self.surveyed.set(&[]);
        let mut lasts = Vec::new();
        for &root in clique.iter() {
            if !self.open.may_have(rows, root) {
                continue;
            }
            lasts.clear();
            lasts.resize(rows.later(root).len().div_ceil(64), 0);
            self.open.scan_root(
                rows,
                &mut self.clique,
                root,
                #[inline(always)]
                |word| {
                    word.prefix.iter().for_each(|&v| _ = self.surveyed.insert(v));
                    lasts[word.number] |= word.bits;
                    if left.is_empty() {
                        return word.bits;
                    }
                    word.each_row(|bit, _| most = most.max(left[rows.row_at(word.index, bit) as usize]));
                    0
                },
            );
            bits::members(&lasts).for_each(|place| _ = self.surveyed.insert(rows.later(root)[place]));
        }
        clique.retain(|&v| self.surveyed.contains(v));
        if clique.is_empty() || !left.is_empty() { most.min(offered) } else { rows.demand(0) }
    }

    fn grow(&mut self, clique: &mut Vec<Vertex>, times: u64, rng: &mut Rng) -> u64 {
        self.remainder.common_neighbours(clique, &mut self.candidates);
        // Where rows are not counted, `keep` and each survey close the rows that they find inside the clique.
        let mut is_taken = false;
        while !self.candidates.is_empty() {
            let (size, is_complete) = (clique.len(), self.survey(clique));
            self.elect(clique, rng);
            is_taken = is_complete && clique.len() == size && self.left.is_empty();
            if is_complete {
                break;
            }
        }
        clique.sort_unstable();
        if !is_taken {
            self.take(clique, times);
        }
        let works = [&mut self.work, &mut self.clique.work, &mut self.reach.work].map(std::mem::take);
        300 + 50 * clique.len() as u64 + works.iter().sum::<u64>()
    }
}

//! Greedy partition crossover, GPX (Galinier and Hao), and how alike two colourings are.
//!
//! Both see a colouring as its classes, the sets of vertices of one colour, since the colours' names mean nothing.

use fastrand::Rng;

use crate::graph::Lists;
use crate::solve::model::conflicts::UNCOLOURED;

fn classes(colours: &[u32], palette: usize) -> Lists {
    Lists::grouped(palette, colours.iter().copied().zip(0..))
}

/// The parents take turns to give the child the class with the most vertices that it lacks. Some stay uncoloured.
pub fn greedy_partition(parents: [&[u32]; 2], palette: usize, rng: &mut Rng) -> Vec<u32> {
    let classes = parents.map(|parent| classes(parent, palette));
    let mut sizes = classes.each_ref().map(|classes| classes.iter().map(<[_]>::len).collect::<Vec<_>>());
    let mut child = vec![UNCOLOURED; parents[0].len()];
    for colour in 0..palette {
        let (giver, first) = (colour % 2, rng.usize(..palette));
        let largest = (first..palette).chain(0..first).max_by_key(|&class| sizes[giver][class]).unwrap_or(first);
        for &v in &classes[giver][largest] {
            if child[v as usize] == UNCOLOURED {
                child[v as usize] = colour as u32;
                sizes.iter_mut().zip(parents).for_each(|(sizes, parent)| sizes[parent[v as usize] as usize] -= 1);
            }
        }
    }
    child
}

/// How many vertices lie outside the class of `other` that holds the most of their class in `one`.
pub fn distance(one: &[u32], other: &[u32], palette: usize) -> usize {
    let mut shared = vec![0; palette];
    let outside = |class: &[u32]| {
        shared.fill(0);
        class.iter().for_each(|&v| shared[other[v as usize] as usize] += 1);
        class.len() - shared.iter().max().unwrap_or(&0)
    };
    classes(one, palette).iter().map(outside).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parents_take_turns_to_give_their_largest_class() {
        let (one, other) = ([0, 0, 1, 1, 1, 0, 1], [0, 0, 0, 0, 0, 1, 1]);
        assert_eq!(greedy_partition([&one, &other], 2, &mut Rng::with_seed(1)), [1, 1, 0, 0, 0, UNCOLOURED, 0]);
    }

    #[test]
    fn distance_ignores_the_names_of_colours() {
        assert_eq!(distance(&[0, 0, 1, 1, 2], &[2, 2, 0, 0, 1], 3), 0);
        assert_eq!(distance(&[0, 0, 1, 1, 2], &[2, 0, 0, 0, 1], 3), 1);
    }
}

//! The trie against plain lists of t-cliques, with enough places to fill several words.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::scan::RowSet;
use super::window::{Window, extract_bits};
use super::*;

const VERTICES: u32 = 220;

/// Random rows that crowd on a few roots, and miss every seventh vertex.
fn random_rows(rng: &mut Rng, t: usize) -> (Vec<Vec<Vertex>>, Rows) {
    let row = |_| (0..t as u32).map(|index| rng.u32(..(3 + 200 * index).min(VERTICES))).collect::<BTreeSet<_>>();
    let fits = |row: &BTreeSet<u32>| row.len() == t && row.iter().all(|v| v % 7 != 1);
    let rows: BTreeSet<Vec<Vertex>> = (0..3000).map(row).filter(fits).map(Vec::from_iter).collect();
    let listed = Vec::from_iter(rows);
    let rows = Rows::new(VERTICES as usize, t, listed.iter().collect(), (1..=listed.len() as u64).collect());
    (listed, rows)
}

fn assert_same(rng: &mut Rng, rows: &Rows, listed: &[Vec<Vertex>]) {
    let (mut window, mut found) = (Window::new(rows), Vec::new());
    assert_eq!(rows.cliques(), &listed.iter().collect::<Lists>());
    for (clique, row) in listed.iter().zip(0..) {
        rows.clique_at(rows.position(row), &mut found);
        assert_eq!((&found, rows.find(clique)), (clique, Some(row)));
    }
    let (mut set, mut left) = (RowSet::all(rows), BTreeSet::from_iter(0..listed.len() as u32));
    for _ in 0..8 {
        let vertices: Vec<Vertex> = (0..rows.later.len() as u32).filter(|&v| v == 0 || rng.u8(..4) > 0).collect();
        let is_inside = |&row: &u32| listed[row as usize].iter().all(|v| vertices.binary_search(v).is_ok());
        let inside: Vec<u32> = (0..listed.len() as u32).filter(is_inside).collect();
        rows.inside(&vertices, &mut window, &mut found);
        assert_eq!(found, inside);
        for v in [0, vertices[vertices.len() / 2], vertices[vertices.len() - 1]] {
            let mut through = BTreeSet::new();
            rows.each_word_through(&mut window, v, |word| {
                word.each_row(|bit, _| assert!(through.insert(rows.row_at(word.index, bit))))
            });
            assert!(through.iter().eq(inside.iter().filter(|&&row| listed[row as usize].contains(&v))));
        }
        set.scan(rows, &mut window, |word| {
            word.each_row(|bit, _| assert!(left.remove(&rows.row_at(word.index, bit))));
            word.bits
        });
        assert!(inside.iter().all(|row| !left.contains(row)));
    }
}

#[test]
fn the_trie_agrees_with_its_list_when_built_thinned_and_renumbered() {
    let mut rng = Rng::with_seed(1);
    for t in 1..=5 {
        let (mut listed, rows) = random_rows(&mut rng, t);
        assert_same(&mut rng, &rows, &listed);
        let left: Vec<u64> = (0..listed.len() as u64).map(|row| (row + 1) % 3).collect();
        let mut demands = left.iter();
        listed.retain(|_| demands.next() != Some(&0));
        let mut rows = rows.with_left(left.clone());
        assert!(rows.demands().iter().eq(left.iter().filter(|&&demand| demand > 0)));
        assert_same(&mut rng, &rows, &listed);
        let kept = rows.renumber();
        assert!(kept.iter().eq(listed.iter().flatten().collect::<BTreeSet<_>>()));
        listed.iter_mut().flatten().for_each(|v| *v = kept.binary_search(v).unwrap() as u32);
        assert_same(&mut rng, &rows, &listed);
    }
}

#[test]
fn bits_are_extracted_without_the_instruction_too() {
    assert_eq!(extract_bits(0b1011_0110 | 1 << 63, 0b1100_0111 | 1 << 63, false), 0b11_0110);
}

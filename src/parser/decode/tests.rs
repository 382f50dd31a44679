//! Every decoder against the enumeration of all trees.

use proptest::prelude::*;

use super::*;
use crate::treebank::Tree;
use crate::treebank::testing::{random_heads, seeded};

fn all_trees(size: usize, single_root: bool) -> Vec<Vec<usize>> {
    let heads = |code: usize| {
        (0..size as u32)
            .map(|word| {
                if word == 0 {
                    0
                } else {
                    code / size.pow(word - 1) % size
                }
            })
            .collect()
    };
    let is_tree = |heads: &Vec<usize>| {
        Tree::of_nodes(heads).is_rooted()
            && (!single_root || heads[1..].iter().filter(|&&head| head == 0).count() == 1)
    };
    (0..size.pow(size as u32 - 1))
        .map(heads)
        .filter(is_tree)
        .collect()
}

fn is_projective(heads: &[usize]) -> bool {
    let tree = Tree::of_nodes(heads);
    !tree.words().any(|word| tree.is_nonprojective(word))
}

/// Random scores. With pins, some words may only take the head that they have in one projective tree.
fn arc_scores(size: usize, pins: bool, random: &mut fastrand::Rng) -> Square {
    let pinned = std::iter::repeat_with(|| random_heads(size - 1, random))
        .find(|heads| is_projective(heads))
        .unwrap();
    let is_pinned: Vec<bool> = (0..size).map(|_| pins && random.bool()).collect();
    let mut scores = Square::filled(size, 0.0);
    for (dependent, head) in arcs(size) {
        scores[dependent][head] = if is_pinned[dependent] && head != pinned[dependent] {
            FORBIDDEN
        } else {
            4.0 * random.f32()
        };
    }
    scores
}

fn expected_share(
    trees: &[Vec<usize>],
    score: impl Fn(&[usize]) -> f64,
    has: impl Fn(&[usize]) -> bool,
) -> f64 {
    let total = |all: bool| {
        trees
            .iter()
            .filter(|tree| all || has(tree))
            .map(|tree| score(tree).exp())
            .sum::<f64>()
    };
    total(false) / total(true)
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn first_order_decoders_match_brute_force(size in 2..7usize, single_root: bool, pins: bool, seed: u64) {
        let scores = arc_scores(size, pins, &mut fastrand::Rng::with_seed(seed));
        let score = |heads: &[usize]| (1..size).map(|word| f64::from(scores[word][heads[word]])).sum::<f64>();
        let trees = all_trees(size, single_root);
        prop_assert_eq!(Some(&best_tree(&scores, single_root)), trees.iter().max_by(|a, b| score(a).total_cmp(&score(b))));
        let found = marginals(&scores, single_root);
        for (dependent, head) in arcs(size) {
            let expected = expected_share(&trees, score, |tree| tree[dependent] == head);
            prop_assert!((f64::from(found[dependent][head]) - expected).abs() < 1e-4);
        }
    }

    #[test]
    fn second_order_decoders_match_brute_force(size in 2..6usize, single_root: bool, pins: bool, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let arcs = arc_scores(size, pins, &mut random);
        let forest = Forest::new(size, |dependent, head| pins || arcs[dependent][head] > 1.0);
        let own = |(dependent, head, part): (usize, usize, Part)| if part == Part::Last { 0.0 } else { arcs[dependent][head] };
        let scores: Vec<f32> = forest.map_parts(|_, part| own(part) + random.f32());
        let score = |heads: &[usize]| Part::of_tree(heads).into_iter().map(|part| f64::from(scores[forest.index(part).unwrap()])).sum::<f64>();
        let mut trees = all_trees(size, single_root);
        trees.retain(|heads| (1..size).all(|word| forest.arc(heads[word], word).is_some()));
        let projective: Vec<_> = trees.iter().filter(|heads| is_projective(heads)).cloned().collect();

        let mut best = best_projective_tree(&forest, &scores, single_root);
        prop_assert_eq!(Some(&best), projective.iter().max_by(|a, b| score(a).total_cmp(&score(b))));
        let found = projective_marginals(&forest, &scores, single_root).unwrap();
        for (part, found) in forest.map_parts(|_, part| part).into_iter().zip(found) {
            let expected = expected_share(&projective, score, |tree| Part::of_tree(tree).contains(&part));
            prop_assert!((f64::from(found) - expected).abs() < 1e-4);
        }
        climb(&forest, &scores, single_root, &mut best);
        prop_assert!(trees.contains(&best));
        for neighbour in trees.iter().filter(|tree| tree.iter().zip(&best).filter(|pair| pair.0 != pair.1).count() == 1) {
            prop_assert!(score(neighbour) <= score(&best) + 1e-3);
        }
    }
}

//! Approximate non-projective decoding at second order, where the exact problem is NP-hard (McDonald and Pereira
//! 2006). Starting from the best projective tree, make the change of one head that gains most, until none gains.

use super::forest::{Forest, Part};
use crate::treebank::Tree;

pub fn climb(forest: &Forest, scores: &[f32], single_root: bool, heads: &mut [usize]) {
    for _ in 0..heads.len() {
        let tree = Tree::of_nodes(heads);
        // What `word` adds to the score by being among the dependents of `head`.
        let worth = |word: usize, head: usize| {
            let score = |dependent, part| {
                forest
                    .index((dependent, head, part))
                    .map_or(0.0, |index| f64::from(scores[index]))
            };
            let side = forest.arcs
                [forest.reaching(head, if word < head { 0 } else { heads.len() - 1 })]
            .iter();
            let others = side
                .map(|arc| arc.dependent)
                .filter(|&other| other != word && heads[other] == head);
            let is_inner = |other: &usize| other.abs_diff(head) < word.abs_diff(head);
            let inner = others
                .clone()
                .filter(is_inner)
                .max_by_key(|other| other.abs_diff(head));
            let outer = others
                .filter(|other| !is_inner(other))
                .min_by_key(|other| other.abs_diff(head));
            let follows = inner.map_or(Part::First, Part::Sibling);
            score(word, follows)
                + match outer {
                    Some(outer) => score(outer, Part::Sibling(word)) - score(outer, follows),
                    None => {
                        score(word, Part::Last)
                            - inner.map_or(0.0, |inner| score(inner, Part::Last))
                    }
                }
        };
        let present: Vec<f64> = (0..heads.len())
            .map(|word| {
                if word == 0 {
                    0.0
                } else {
                    worth(word, heads[word])
                }
            })
            .collect();
        let changes = forest.arcs.iter().filter(|arc| {
            arc.head != heads[arc.dependent]
                && !tree.dominates(arc.dependent, arc.head)
                && !(single_root && arc.head == 0)
        });
        let gains =
            changes.map(|arc| (worth(arc.dependent, arc.head) - present[arc.dependent], arc));
        match gains.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((gain, arc)) if gain > 1e-4 => heads[arc.dependent] = arc.head,
            _ => return,
        }
    }
}

//! Makes a tree projective, for the methods that can build no other (Nivre and Nilsson 2005).

use crate::treebank::Tree;

/// The nearest projective tree: the shortest crossing arc moves up one step, until none crosses.
pub fn lift_heads(heads: &[usize]) -> Vec<usize> {
    let mut heads = heads.to_vec();
    loop {
        let tree = Tree::of_nodes(&heads);
        let crossing = tree.words().filter(|&word| tree.is_nonprojective(word));
        match crossing.min_by_key(|&word| heads[word].abs_diff(word)) {
            Some(word) => heads[word] = heads[heads[word]],
            None => return heads,
        }
    }
}

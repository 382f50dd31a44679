//! Pseudo-projective parsing (Nivre and Nilsson 2005). Crossing arcs are lifted towards the root until none is left,
//! their labels record where they came from, and after parsing they are lowered again by a breadth-first search.

use std::collections::VecDeque;

use crate::parser::decode::lift_heads;

use crate::treebank::Tree;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lifting {
    /// Lift, and record nothing
    None,
    /// A lifted arc records the label of its true head
    Head,
    /// The arcs that it was lifted over are marked
    Path,
    /// Both
    HeadPath,
}

/// A label with the marks of lifting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Encoded {
    pub own: usize,
    pub is_lifted: bool,
    pub true_head_label: Option<usize>,
    pub is_on_path: bool,
}

impl Encoded {
    pub fn plain(own: usize) -> Self {
        Self {
            own,
            is_lifted: false,
            true_head_label: None,
            is_on_path: false,
        }
    }
}

impl Lifting {
    fn has_path(self) -> bool {
        matches!(self, Self::Path | Self::HeadPath)
    }

    pub fn encode(self, heads: &[usize], labels: &[usize]) -> (Vec<usize>, Vec<Encoded>) {
        let lifted = lift_heads(heads);
        let mut encoded: Vec<_> = labels.iter().map(|&label| Encoded::plain(label)).collect();
        for word in
            (1..heads.len()).filter(|&word| lifted[word] != heads[word] && self != Self::None)
        {
            encoded[word].is_lifted = true;
            encoded[word].true_head_label =
                Some(labels[heads[word]]).filter(|_| self != Self::Path);
            let path = std::iter::successors(Some(heads[word]), |&node| Some(heads[node]));
            path.take_while(|&node| node != lifted[word] && node != 0)
                .for_each(|node| encoded[node].is_on_path |= self.has_path());
        }
        (lifted, encoded)
    }

    pub fn restore(self, heads: &mut [usize], labels: &[Option<Encoded>]) {
        let is_on_path = |node: usize| labels[node].is_some_and(|label| label.is_on_path);
        let mut pending: Vec<usize> = (1..heads.len())
            .filter(|&word| labels[word].is_some_and(|label| label.is_lifted))
            .collect();
        // Lowering one arc can open the path of another, so strict searches repeat before the lenient one.
        for follows_path in [true, true, true, false].map(|strict| strict && self.has_path()) {
            pending.retain(|&word| {
                let wanted = labels[word].and_then(|label| label.true_head_label);
                let below = |node: usize| {
                    let mut children: Vec<usize> = (1..heads.len())
                        .filter(|&child| heads[child] == node && child != word)
                        .collect();
                    children.retain(|&child| !follows_path || is_on_path(child));
                    children.sort_by_key(|child| child.abs_diff(word));
                    children
                };
                let (mut queue, mut matches) = (VecDeque::from(below(heads[word])), Vec::new());
                while let Some(node) = queue.pop_front() {
                    let children = below(node);
                    if wanted.map_or(follows_path, |wanted| {
                        labels[node].is_some_and(|label| label.own == wanted)
                    }) {
                        matches.push((node, children.is_empty() || !follows_path));
                    }
                    queue.extend(children);
                }
                // The true arc crosses something, or it would not have been lifted. A path ends at the true head.
                let crosses = |head: usize| {
                    let mut lowered = heads.to_vec();
                    lowered[word] = head;
                    Tree::of_nodes(&lowered).is_nonprojective(word)
                };
                let found = matches
                    .into_iter()
                    .min_by_key(|&(node, ends_path)| (!crosses(node), !ends_path));
                found.map(|found| heads[word] = found.0).is_none()
            });
        }
    }
}

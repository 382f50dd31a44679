//! Dominance and projectivity, for trees that may be partial, cyclic or point outside the sentence.

use std::ops::Range;

/// Node 0 is the root. A head outside the sentence counts as missing.
pub struct Tree {
    heads: Vec<Option<usize>>,
    /// A node dominates those whose depth-first rank lies in its span.
    spans: Vec<Range<usize>>,
    /// The highest ancestor: 0 unless the node hangs from a headless word or a cycle.
    tops: Vec<usize>,
    depths: Vec<usize>,
}

impl Tree {
    /// Takes the heads of words 1, 2 and so on.
    pub fn new(heads: impl IntoIterator<Item = Option<usize>>) -> Self {
        let mut heads: Vec<_> = std::iter::once(None).chain(heads).collect();
        let size = heads.len();
        heads
            .iter_mut()
            .for_each(|head| *head = head.filter(|&head| head < size));
        let (mut first_child, mut next_sibling) = (vec![None; size], vec![None; size]);
        for (node, head) in heads.iter().enumerate().rev() {
            if let Some(head) = *head {
                next_sibling[node] = first_child[head].replace(node);
            }
        }
        let (mut spans, mut tops, mut depths) = (vec![0..0; size], vec![0; size], vec![0; size]);
        let (mut rank, mut stack) = (1, Vec::new());
        for start in 0..size {
            if spans[start].start > 0 {
                continue;
            }
            // Climbing as many steps as there are nodes ends at a headless node or inside a cycle.
            let top = std::iter::successors(Some(start), |&node| heads[node])
                .take(size + 1)
                .last()
                .unwrap_or(start);
            (spans[top].start, tops[top]) = (rank, top);
            rank += 1;
            stack.push(top);
            while let Some(&node) = stack.last() {
                let Some(child) = first_child[node] else {
                    spans[node].end = rank;
                    stack.pop();
                    continue;
                };
                first_child[node] = next_sibling[child];
                if child != top {
                    (spans[child].start, tops[child], depths[child]) = (rank, top, stack.len());
                    rank += 1;
                    stack.push(child);
                }
            }
        }
        Self {
            heads,
            spans,
            tops,
            depths,
        }
    }

    /// Takes heads indexed by node, so that the entry of the root is ignored.
    pub fn of_nodes(heads: &[usize]) -> Self {
        Self::new(heads.iter().skip(1).copied().map(Some))
    }

    pub fn words(&self) -> Range<usize> {
        1..self.heads.len()
    }

    pub fn head(&self, node: usize) -> Option<usize> {
        self.heads[node]
    }

    /// Every node dominates itself.
    pub fn dominates(&self, ancestor: usize, node: usize) -> bool {
        self.spans[ancestor].contains(&self.spans[node].start)
    }

    pub fn subtree_size(&self, node: usize) -> usize {
        self.spans[node].len()
    }

    pub fn depth(&self, node: usize) -> usize {
        self.depths[node]
    }

    pub fn is_rooted(&self) -> bool {
        self.tops.iter().all(|&top| top == 0)
    }

    pub fn is_on_cycle(&self, node: usize) -> bool {
        self.heads[self.tops[node]].is_some_and(|closing| self.dominates(node, closing))
    }

    pub fn has_cycle(&self) -> bool {
        self.words().any(|word| self.is_on_cycle(word))
    }

    /// The words under the arc of `word` that its head does not dominate. A word that is not yet connected to
    /// the arc is given the benefit of the doubt.
    pub fn passed_over(&self, word: usize) -> impl Iterator<Item = usize> {
        let head = self.heads[word].filter(|&head| head != 0).unwrap_or(word);
        (head.min(word) + 1..head.max(word)).filter(move |&between| {
            !self.dominates(head, between) && self.tops[between] == self.tops[head]
        })
    }

    pub fn is_nonprojective(&self, word: usize) -> bool {
        self.passed_over(word).next().is_some()
    }

    /// The number of separate subtrees that the arc passes over (Nivre 2006).
    pub fn nonprojective_degree(&self, word: usize) -> usize {
        let head = self.heads[word].unwrap_or(word);
        let under = head.min(word) + 1..head.max(word);
        self.passed_over(word)
            .filter(|&between| !self.heads[between].is_some_and(|h| under.contains(&h)))
            .count()
    }
}

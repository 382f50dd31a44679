//! One word a line, with the arcs in a gutter on the left. The dependents of a head share one trunk, which stands
//! to the left of the trunks inside it. A non-projective arc has a double trunk of its own.

use std::ops::Range;

use super::canvas::{Canvas, Ink, Piece};
use crate::treebank::Sentence;

struct Trunk {
    head: usize,
    dependents: Vec<usize>,
    is_nonprojective: bool,
    level: usize,
}

impl Trunk {
    fn span(&self) -> Range<usize> {
        let ends = || self.dependents.iter().copied().chain([self.head]);
        ends().min().unwrap_or(0)..ends().max().unwrap_or(0) + 1
    }
}

pub struct Gutter {
    trunks: Vec<Trunk>,
    roots: Vec<usize>,
    levels: usize,
}

impl Gutter {
    /// In a tree too deep for `most_columns`, the outer trunks share a column.
    pub fn new(sentence: &Sentence, most_columns: usize) -> Self {
        let tree = sentence.tree();
        let trunk = |head, dependents, is_nonprojective| Trunk {
            head,
            dependents,
            is_nonprojective,
            level: 0,
        };
        let mut trunks: Vec<Trunk> = (0..=sentence.len())
            .map(|head| trunk(head, Vec::new(), false))
            .collect();
        for (word, head) in tree
            .words()
            .filter_map(|word| Some((word, tree.head(word)?)))
        {
            match tree.is_nonprojective(word) {
                true => trunks.push(trunk(head, vec![word], true)),
                false => trunks[head].dependents.push(word),
            }
        }
        let roots = std::mem::take(&mut trunks[0].dependents);
        trunks.retain(|trunk| !trunk.dependents.is_empty());
        trunks.sort_by_key(|trunk| {
            (
                tree.subtree_size(trunk.head),
                trunk.is_nonprojective,
                trunk.span().len(),
            )
        });
        let mut highest = vec![0; sentence.len() + 1];
        for trunk in &mut trunks {
            let under = &mut highest[trunk.span()];
            trunk.level =
                (1 + under.iter().max().unwrap_or(&0)).min(most_columns.saturating_sub(2).max(1));
            under.fill(trunk.level);
        }
        Self {
            levels: highest.into_iter().max().unwrap_or(0),
            trunks,
            roots,
        }
    }

    pub fn width(&self) -> usize {
        self.levels + 2
    }

    /// The pieces in some lines of the screen. `line_of` places each word, and the arc of `focus` lies on top.
    pub fn pieces(
        &self,
        lines: Range<usize>,
        line_of: impl Fn(usize) -> usize,
        focus: usize,
        is_related: impl Fn(usize) -> bool,
    ) -> Vec<Piece> {
        let tip = self.levels + 1;
        let mut canvas = Canvas::new(0..tip + 1, lines.clone());
        let mut arcs: Vec<_> = self
            .trunks
            .iter()
            .flat_map(|trunk| trunk.dependents.iter().map(move |&word| (word, trunk)))
            .collect();
        arcs.sort_by_key(|&(word, trunk)| {
            (word == focus, trunk.is_nonprojective, is_related(word))
        });
        let mut tips = Vec::new();
        for &root in &self.roots {
            canvas.line((0, line_of(root)), (tip, line_of(root)), root, false);
            tips.push(root);
        }
        for (word, trunk) in arcs {
            let (x, from, to) = (tip - trunk.level, line_of(trunk.head), line_of(word));
            for (start, end) in [
                ((tip, from), (x, from)),
                ((x, from), (x, to)),
                ((x, to), (tip, to)),
            ] {
                canvas.line(start, end, word, trunk.is_nonprojective);
            }
            tips.push(word);
        }
        let tips = tips
            .into_iter()
            .filter(|&word| lines.contains(&line_of(word)));
        canvas
            .into_pieces()
            .into_iter()
            .chain(tips.map(|word| Piece {
                x: tip,
                y: line_of(word),
                text: "▸".into(),
                ink: Ink::Arc(word),
            }))
            .collect()
    }
}

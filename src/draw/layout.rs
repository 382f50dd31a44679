//! Places words and arcs along a line, in any unit. Terminal cells and SVG share it.
//!
//! Each end of an arc has its own foot on its word, ordered so that only non-projective arcs cross. Gaps widen until
//! every label fits between its feet, and each arc rises just above those inside it.

use crate::treebank::Sentence;

pub struct Arc {
    pub word: usize,
    /// The foot on the head. A root has none.
    pub from: Option<usize>,
    pub to: usize,
    /// 1 for the lowest.
    pub level: usize,
    pub is_nonprojective: bool,
}

pub struct Layout {
    /// The left edge and the width of each word.
    pub words: Vec<(usize, usize)>,
    pub arcs: Vec<Arc>,
    pub width: usize,
    pub levels: usize,
}

pub struct Metrics<'a> {
    pub word_width: &'a dyn Fn(usize) -> usize,
    /// The room that the label of a word needs between the feet of its arc.
    pub label_width: &'a dyn Fn(usize) -> usize,
    pub foot: usize,
    pub gap: usize,
}

impl Layout {
    pub fn new(sentence: &Sentence, metrics: &Metrics, right_to_left: bool) -> Self {
        let tree = sentence.tree();
        let mut links: Vec<(usize, usize)> = tree
            .words()
            .filter_map(|word| Some((word, tree.head(word).filter(|&head| head != word)?)))
            .collect();
        links.sort_by_key(|&(word, head)| (head == 0, word.abs_diff(head)));
        // For each word, the far end and the owner of every arc that touches it, in the order of their feet.
        let mut feet = vec![Vec::new(); sentence.len() + 1];
        for &(word, head) in &links {
            feet[word].push((head, word));
            feet[head].push((word, word));
        }
        for (word, feet) in feet.iter_mut().enumerate() {
            feet.sort_by_key(|&(far, _)| (far > word, std::cmp::Reverse(far)));
        }
        let widths: Vec<usize> = tree
            .words()
            .map(|word| (metrics.word_width)(word).max(feet[word].len() * metrics.foot))
            .collect();
        let mut starts: Vec<usize> = widths
            .iter()
            .scan(0, |next, width| {
                Some(std::mem::replace(next, *next + width + metrics.gap))
            })
            .collect();
        let foot = |starts: &[usize], on: usize, owner: usize| {
            let place = feet[on]
                .iter()
                .position(|foot| foot.1 == owner)
                .unwrap_or(0);
            starts[on - 1]
                + (widths[on - 1] - feet[on].len() * metrics.foot) / 2
                + place * metrics.foot
                + metrics.foot / 2
        };
        for &(word, head) in &links {
            let needed = (metrics.label_width)(word);
            let (lacking, from) = match head {
                0 => ((needed / 2).saturating_sub(foot(&starts, word, word)), 0),
                _ => (
                    needed.saturating_sub(
                        foot(&starts, word, word).abs_diff(foot(&starts, head, word)),
                    ),
                    word.max(head) - 1,
                ),
            };
            starts[from..]
                .iter_mut()
                .for_each(|start| *start += lacking);
        }
        let mut width = starts
            .last()
            .zip(widths.last())
            .map_or(0, |(start, width)| start + width);
        let (mut arcs, mut taken): (Vec<Arc>, Vec<(usize, usize)>) = Default::default();
        for &(word, head) in &links {
            let (from, to) = (
                (head > 0).then(|| foot(&starts, head, word)),
                foot(&starts, word, word),
            );
            let half = (metrics.label_width)(word) / 2;
            let (left, right) = from.map_or((to.saturating_sub(half), to + half), |from| {
                (from.min(to), from.max(to))
            });
            let below = arcs
                .iter()
                .zip(&taken)
                .filter(|(_, other)| other.0 <= right && left <= other.1);
            let level = 1 + below.map(|(arc, _)| arc.level).max().unwrap_or(0);
            arcs.push(Arc {
                word,
                from,
                to,
                level,
                is_nonprojective: tree.is_nonprojective(word),
            });
            taken.push((left, right));
            width = width.max(right + 1);
        }
        let mut words: Vec<_> = starts.into_iter().zip(widths).collect();
        if right_to_left {
            words
                .iter_mut()
                .for_each(|word| word.0 = width - word.0 - word.1);
            arcs.iter_mut().for_each(|arc| {
                (arc.from, arc.to) = (arc.from.map(|from| width - 1 - from), width - 1 - arc.to)
            });
        }
        Self {
            words,
            levels: arcs.iter().map(|arc| arc.level).max().unwrap_or(0),
            arcs,
            width,
        }
    }
}

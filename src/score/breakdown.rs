//! Where a parser errs: the breakdowns of McDonald and Nivre (2007). Recall sorts words by their place in the gold
//! tree, and precision by their place in the system's.

use super::alignment::Placed;
use super::evaluation::{Evaluation, Score};
use crate::treebank::{Sentence, Tree};

pub type Breakdown = Vec<(String, Score)>;

impl Evaluation<'_> {
    fn placed(&self, side: usize, place: usize) -> &Placed<'_> {
        &[&self.gold, &self.system][side].words[place]
    }

    /// The commonest first.
    fn by_name(&self, name: impl Fn(&Placed) -> String) -> Breakdown {
        let mut scores = self.by(|side, place| name(self.placed(side, place)));
        scores.sort_by_key(|entry| std::cmp::Reverse(entry.1.gold));
        scores
    }

    pub fn by_label(&self) -> Breakdown {
        self.by_name(|placed| self.label(placed.word).to_owned())
    }

    pub fn breakdowns(&self) -> Vec<(&'static str, Breakdown)> {
        let trees = [&self.gold, &self.system].map(|flat| {
            flat.sentences
                .iter()
                .map(Sentence::tree)
                .collect::<Vec<_>>()
        });
        // `starts` are the lower ends of the bins.
        let binned = |starts: &[usize], measure: fn(&Tree, usize) -> usize| {
            let bin = |side: usize, place: usize| {
                let placed = self.placed(side, place);
                starts
                    .partition_point(|&start| {
                        start <= measure(&trees[side][placed.sentence], placed.number)
                    })
                    .max(1)
                    - 1
            };
            let name = |bin: usize| match starts.get(bin + 1) {
                Some(next) if next - 1 == starts[bin] => starts[bin].to_string(),
                Some(next) => format!("{}-{}", starts[bin], next - 1),
                None => format!("{}+", starts[bin]),
            };
            self.by(bin)
                .into_iter()
                .map(|(bin, score)| (name(bin), score))
                .collect()
        };
        vec![
            (
                "sentence_length",
                binned(&[1, 11, 21, 31, 41, 51], |tree, _| tree.words().len()),
            ),
            (
                "arc_length",
                binned(&[0, 1, 2, 3, 4, 5, 7, 10, 15], |tree, word| {
                    tree.head(word)
                        .filter(|&h| h > 0)
                        .map_or(0, |h| h.abs_diff(word))
                }),
            ),
            (
                "distance_to_root",
                binned(&[1, 2, 3, 4, 5, 6, 7], Tree::depth),
            ),
            (
                "siblings",
                binned(&[0, 1, 2, 3, 4, 5, 6, 7], |tree, word| {
                    tree.words()
                        .filter(|&other| tree.head(other) == tree.head(word))
                        .count()
                        - 1
                }),
            ),
            (
                "nonprojective_degree",
                binned(&[0, 1, 2], Tree::nonprojective_degree),
            ),
            ("tag", self.by_name(|placed| placed.word.upos.to_string())),
        ]
    }
}

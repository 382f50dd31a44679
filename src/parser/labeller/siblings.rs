//! MSTParser's way of labelling: the dependents of a head form a sequence, and each label sees the one before.

use super::Labeller;
use crate::parser::engine::{Example, Task};
use crate::parser::features::{Atom, Tokens, conjoin};
use crate::parser::learn::{argmax, log_of, softmax};

impl Labeller {
    fn sequence_scores(
        &self,
        tokens: &Tokens,
        (word, head): (usize, usize),
        previous: Option<usize>,
        own: &[f32],
    ) -> (Vec<u32>, Vec<f32>) {
        let previous = previous.map_or(0, |label| label as u32 + 1);
        let class = |node: usize| tokens.near(node, 0, Atom::Class);
        let features = vec![
            conjoin(1, &[previous]),
            conjoin(
                2,
                &[previous, class(word), class(head), u32::from(word < head)],
            ),
        ];
        let mut scores = self.sequence.scores(&features, 0..own.len());
        scores
            .iter_mut()
            .zip(own)
            .for_each(|(score, &probability)| *score += log_of(probability));
        softmax(&mut scores);
        (features, scores)
    }

    /// Learns which label follows which among the dependents of one head.
    pub fn learn_sequences(&mut self, example: &Example) {
        let task = Task {
            tokens: &example.tokens,
            pins: &[],
            single_root: true,
            thorough: false,
            voice: None,
        };
        let arcs = || example.heads.iter().copied().enumerate().skip(1);
        let mut previous = vec![None; example.heads.len()];
        for ((word, head), own) in arcs().zip(self.probabilities(&task, &example.heads, arcs())) {
            let right = example.labels[word];
            let (features, scores) = self.sequence_scores(
                &example.tokens,
                (word, head),
                previous[head].replace(right),
                &own,
            );
            self.sequence.descend(
                &features,
                scores
                    .iter()
                    .enumerate()
                    .map(|(label, p)| (label, p - f32::from(label == right))),
                0.1,
            );
        }
    }

    /// Labels the dependents of each head as a sequence, with the Viterbi algorithm (McDonald et al. 2006).
    pub fn label_siblings(&self, task: &Task, heads: &[usize]) -> Vec<usize> {
        let own = self.probabilities(task, heads, heads.iter().copied().enumerate().skip(1));
        // For each head, the best path that ends in each label, with its log probability.
        let mut paths: Vec<Vec<(f32, Vec<usize>)>> = vec![vec![(0.0, Vec::new())]; heads.len()];
        for ((word, &head), own) in heads.iter().enumerate().skip(1).zip(&own) {
            let best = argmax(own);
            let is_open = |&label: &usize| {
                task.pins[word]
                    .label
                    .map_or(own[label] > 0.01 || label == best, |pinned| pinned == label)
            };
            let steps: Vec<_> = paths[head]
                .iter()
                .map(|path| {
                    self.sequence_scores(task.tokens, (word, head), path.1.last().copied(), own)
                        .1
                })
                .collect();
            let extend = |label: usize| {
                let ways = paths[head]
                    .iter()
                    .zip(&steps)
                    .map(|(path, step)| (path.0 + log_of(step[label]), &path.1));
                ways.max_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|(score, path)| (score, [&path[..], &[label]].concat()))
            };
            paths[head] = (0..own.len()).filter(is_open).filter_map(extend).collect();
        }
        let best = |paths: Vec<(f32, Vec<usize>)>| {
            paths
                .into_iter()
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default()
                .1
                .into_iter()
        };
        let mut sequences: Vec<_> = paths.into_iter().map(best).collect();
        (0..heads.len())
            .map(|word| {
                if word == 0 {
                    0
                } else {
                    sequences[heads[word]].next().unwrap_or(0)
                }
            })
            .collect()
    }
}

//! MSTParser's way of labelling: the dependents of a head form a sequence, and each label sees the one before.

use super::scoring::{Labeller, Scored, errors};
use crate::learn::{argmax, log_of, softmax};
use crate::parser::features::Tokens;
use crate::parser::features::labels::sequence_features;
use crate::parser::task::{Example, Task};

/// As for the labeller's full features.
const RATE: f32 = 0.1;
/// A less likely label gets no path, which keeps the search small.
const LEAST_PROBABILITY: f32 = 0.01;

/// Labels for the first few dependents of a head.
#[derive(Clone, Default)]
struct Path {
    labels: Vec<usize>,
    log_probability: f32,
}

fn arcs_of(heads: &[usize]) -> Vec<(usize, usize)> {
    heads.iter().copied().enumerate().skip(1).collect()
}

/// The best of the paths with one more label. `steps` has each path's probabilities of the next label.
fn best_extension(paths: &[Path], steps: &[Vec<f32>], label: usize) -> Option<Path> {
    let total = |index: usize| paths[index].log_probability + log_of(steps[index][label]);
    let best = (0..paths.len()).max_by(|&first, &second| total(first).total_cmp(&total(second)))?;
    Some(Path {
        labels: [&paths[best].labels[..], &[label]].concat(),
        log_probability: total(best),
    })
}

impl Labeller {
    /// Its scores are probabilities. `own` are those that the labels have whatever comes before.
    fn after_sibling(
        &self,
        tokens: &Tokens,
        arc: (usize, usize),
        previous: Option<usize>,
        own: &[f32],
    ) -> Scored {
        let features = sequence_features(tokens, &self.templates, arc, previous);
        let mut scores = self.sequence.scores(&features, 0..own.len());
        for (score, &probability) in scores.iter_mut().zip(own) {
            *score += log_of(probability);
        }
        softmax(&mut scores);
        Scored { features, scores }
    }

    /// Learns which label follows which among the dependents of one head.
    pub fn learn_sequences(&mut self, example: &Example) {
        let task = Task::quick(&example.tokens, &[], true);
        let arcs = arcs_of(&example.heads);
        let mut latest_under = vec![None; example.heads.len()];
        for (&(word, head), own) in
            arcs.iter()
                .zip(self.probabilities(&task, &example.heads, &arcs))
        {
            let right = example.labels[word];
            let previous = latest_under[head].replace(right);
            let Scored { features, scores } =
                self.after_sibling(&example.tokens, (word, head), previous, &own);
            self.sequence
                .descend(&features, errors(&scores, Some(right)), RATE);
        }
    }

    /// Labels the dependents of each head as a sequence, with the Viterbi algorithm (McDonald et al. 2006).
    pub fn label_siblings(&self, task: &Task, heads: &[usize]) -> Vec<usize> {
        let arcs = arcs_of(heads);
        // For each head, the best path that ends in each label.
        let mut paths = vec![vec![Path::default()]; heads.len()];
        for (&(word, head), own) in arcs.iter().zip(self.probabilities(task, heads, &arcs)) {
            let mut steps = Vec::new();
            for path in &paths[head] {
                let previous = path.labels.last().copied();
                steps.push(
                    self.after_sibling(task.tokens, (word, head), previous, &own)
                        .scores,
                );
            }
            let best = argmax(&own);
            let is_open = |&label: &usize| match task.pins[word].label {
                Some(pinned) => label == pinned,
                None => label == best || own[label] > LEAST_PROBABILITY,
            };
            let open = (0..own.len()).filter(is_open);
            paths[head] = open
                .filter_map(|label| best_extension(&paths[head], &steps, label))
                .collect();
        }

        let mut sequences = Vec::new();
        for paths in paths {
            let best = paths
                .into_iter()
                .max_by(|first, second| first.log_probability.total_cmp(&second.log_probability));
            sequences.push(best.unwrap_or_default().labels.into_iter());
        }
        let mut labels = vec![0; heads.len()];
        for (word, head) in arcs {
            labels[word] = sequences[head].next().unwrap_or(0);
        }
        labels
    }
}

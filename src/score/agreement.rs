//! How far two annotators agree, on the sentences that both cut into the same words.

use serde::Serialize;

use super::counting::{percent, tally};
use super::pairing::Pairing;
use crate::treebank::{Sentence, Text};

#[derive(Debug, Serialize)]
pub struct Disagreement {
    pub first: Text,
    pub second: Text,
    pub same_head: bool,
    pub count: usize,
}

/// Agreement is in percent of all words, with whole labels.
#[derive(Debug, Serialize)]
pub struct Agreement {
    pub sentences: usize,
    pub words: usize,
    pub head_agreement: f64,
    pub label_agreement: f64,
    pub labelled_agreement: f64,
    /// Cohen's kappa. It is undefined if chance alone would give full agreement.
    pub label_kappa: Option<f64>,
    pub disagreements: Vec<Disagreement>,
    /// Sentences of the first file, from 1, that one side has not finished.
    pub unfinished: Vec<usize>,
}

impl Agreement {
    pub fn new(first: &[Sentence], second: &[Sentence], pairing: &Pairing) -> Self {
        let twins = pairing
            .twins
            .iter()
            .enumerate()
            .filter_map(|(a, b)| Some((a, (*b)?)));
        let (finished, unfinished): (Vec<_>, Vec<_>) =
            twins.partition(|&(a, b)| first[a].is_annotated() && second[b].is_annotated());
        let pairs: Vec<_> = finished
            .iter()
            .flat_map(|&(a, b)| first[a].words.iter().zip(&second[b].words))
            .collect();
        let share = |agrees: &dyn Fn(usize) -> bool| {
            percent(
                (0..pairs.len()).filter(|&at| agrees(at)).count(),
                pairs.len(),
            )
        };
        let label_agreement = share(&|at| pairs[at].0.deprel == pairs[at].1.deprel);
        let seconds = tally(pairs.iter().map(|pair| &pair.1.deprel));
        let by_chance = |(label, count): (&Text, usize)| {
            seconds
                .iter()
                .find(|other| other.0 == label)
                .map_or(0.0, |other| count as f64 * other.1 as f64)
        };
        let chance = tally(pairs.iter().map(|pair| &pair.0.deprel))
            .into_iter()
            .map(by_chance)
            .sum::<f64>()
            / (pairs.len() as f64).powi(2);
        let differing = pairs
            .iter()
            .filter(|pair| !pair.0.same_arc(pair.1))
            .map(|(a, b)| (a.deprel.clone(), b.deprel.clone(), a.head == b.head));
        Self {
            sentences: finished.len(),
            words: pairs.len(),
            head_agreement: share(&|at| pairs[at].0.head == pairs[at].1.head),
            label_agreement,
            labelled_agreement: share(&|at| pairs[at].0.same_arc(pairs[at].1)),
            label_kappa: Some((label_agreement / 100.0 - chance) / (1.0 - chance))
                .filter(|kappa| kappa.is_finite()),
            disagreements: tally(differing)
                .into_iter()
                .map(|((first, second, same_head), count)| Disagreement {
                    first,
                    second,
                    same_head,
                    count,
                })
                .collect(),
            unfinished: unfinished.into_iter().map(|pair| pair.0 + 1).collect(),
        }
    }
}

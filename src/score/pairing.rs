//! Pairs the sentences of two annotators, whose files may differ in order, content and segmentation.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::treebank::Sentence;

/// The most sentences on one side of a stretch that is segmented differently.
const LONGEST_STRETCH: usize = 40;

#[derive(Debug, Default)]
pub struct Pairing {
    /// For each sentence of the first file, the one of the second with the same words.
    pub twins: Vec<Option<usize>>,
    /// Runs of sentences with the same text, cut into words or sentences differently.
    pub recut: Vec<[Range<usize>; 2]>,
    /// The sentences of each file that the other lacks.
    pub alone: [Vec<usize>; 2],
}

fn letters(sentence: &Sentence) -> String {
    sentence
        .tokens()
        .flat_map(|token| token.1.form.chars())
        .filter(|&c| !c.is_whitespace() && c != '_')
        .collect()
}

impl Pairing {
    pub fn new(first: &[Sentence], second: &[Sentence]) -> Self {
        let mut twins = vec![None; first.len()];
        let mut is_free = [first, second].map(|sentences| vec![true; sentences.len()]);
        for by_id in [true, false] {
            let key = |sentence: &Sentence| {
                (
                    sentence.forms_hash(),
                    sentence.id().filter(|_| by_id).map(str::to_owned),
                )
            };
            let mut waiting: FxHashMap<_, VecDeque<usize>> = FxHashMap::default();
            (0..second.len())
                .filter(|&b| is_free[1][b])
                .for_each(|b| waiting.entry(key(&second[b])).or_default().push_back(b));
            for (a, twin) in twins.iter_mut().enumerate().filter(|twin| twin.1.is_none()) {
                *twin = waiting
                    .get_mut(&key(&first[a]))
                    .and_then(VecDeque::pop_front)
                    .inspect(|&b| (is_free[0][a], is_free[1][b]) = (false, false));
            }
        }
        let texts =
            [first, second].map(|sentences| sentences.iter().map(letters).collect::<Vec<_>>());
        let mut by_initial: FxHashMap<Option<char>, Vec<usize>> = FxHashMap::default();
        (0..second.len()).filter(|&b| is_free[1][b]).for_each(|b| {
            by_initial
                .entry(texts[1][b].chars().next())
                .or_default()
                .push(b)
        });
        let mut recut = Vec::new();
        for a in 0..first.len() {
            let mut starts = by_initial
                .get(&texts[0][a].chars().next())
                .into_iter()
                .flatten()
                .take_while(|_| is_free[0][a]);
            if let Some(runs) = starts.find_map(|&b| same_text(&texts, &is_free, [a, b])) {
                (0..2).for_each(|side| is_free[side][runs[side].clone()].fill(false));
                recut.push(runs);
            }
        }
        Self {
            twins,
            recut,
            alone: is_free
                .map(|is_free| (0..is_free.len()).filter(|&index| is_free[index]).collect()),
        }
    }
}

/// Extends the shorter side, sentence by sentence, until both end at the same letter.
fn same_text(
    texts: &[Vec<String>; 2],
    is_free: &[Vec<bool>; 2],
    starts: [usize; 2],
) -> Option<[Range<usize>; 2]> {
    let (mut runs, mut side, mut excess) = (starts.map(|start| start..start), 0, "");
    loop {
        let next = runs[side].end;
        let text = texts[side]
            .get(next)
            .filter(|_| is_free[side][next] && runs[side].len() < LONGEST_STRETCH)?;
        runs[side].end += 1;
        match text.strip_prefix(excess) {
            Some("") if !runs[1].is_empty() => return Some(runs),
            Some(rest) => (excess, side) = (rest, 1 - side),
            None => excess = excess.strip_prefix(text.as_str())?,
        }
    }
}

//! The other ways to cut a sentence, word by word, for the annotator to choose from.

use std::ops::Range;

use super::endings;
use super::expansions::Place;
use super::gaps::Gaps;
use super::learner::Segmenter;
use super::passage::starts_of;
use crate::import::rules;
use crate::treebank::{Recut, Sentence, Token};

/// So many of the next sentence's tokens bear on where this one ends.
const FOLLOWING: usize = 3;
/// A boundary may move by up to this many letters.
const FURTHEST_MOVE: usize = 3;
/// A cut inside so many of a token's likeliest places can be combined with another.
const COMBINED_PLACES: usize = 3;
/// Up to this many tokens can become one.
const LONGEST_JOIN: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Cut {
    Tokens(Recut),
    /// A sentence starts at this word.
    StartAt(usize),
    /// The next sentence is a part of this one.
    GoOn,
}

impl Cut {
    /// The numbers of the words that it is about, in a sentence of so many.
    pub fn words(&self, count: usize) -> Range<usize> {
        match self {
            Self::Tokens(recut) => recut.words.clone(),
            Self::StartAt(word) => *word..word + 1,
            Self::GoOn => count..count + 1,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub cut: Cut,
    pub probability: f32,
}

struct Weighed<'a> {
    segmenter: &'a Segmenter,
    text: String,
    tokens: Vec<Token>,
    words: Vec<Range<usize>>,
    /// Where each token starts, and where the last ends.
    starts: Vec<usize>,
    /// Where each letter starts, and the probability that a token does there.
    gaps: Vec<(usize, f32)>,
}

impl Weighed<'_> {
    fn gaps_inside(&self, tokens: &Range<usize>) -> &[(usize, f32)] {
        let from = self
            .gaps
            .partition_point(|&(place, _)| place <= self.starts[tokens.start]);
        let to = self
            .gaps
            .partition_point(|&(place, _)| place < self.starts[tokens.end]);
        &self.gaps[from..to.max(from)]
    }

    /// Some tokens, cut at these places and no others.
    fn recut(&self, tokens: Range<usize>, places: &[usize]) -> Alternative {
        let start = self.starts[tokens.start];
        let mut probability = 1.0;
        for &(place, of_boundary) in self.gaps_inside(&tokens) {
            let is_cut = places.contains(&place);
            // What stays as it is counts too, but must not bury every choice in a word that is all doubts.
            probability *= match (is_cut, self.starts.contains(&place)) {
                (true, false) => of_boundary,
                (false, true) => 1.0 - of_boundary,
                (true, true) => of_boundary.sqrt(),
                (false, false) => (1.0 - of_boundary).sqrt(),
            };
        }
        let starts: Vec<usize> = std::iter::once(0)
            .chain(places.iter().map(|place| place - start))
            .collect();
        let mut new = rules::tokens_at(&self.text[start..self.starts[tokens.end]], &starts);
        self.segmenter.expand(&mut new);
        let words = self.words[tokens.start].start..self.words[tokens.end - 1].end;
        Alternative {
            cut: Cut::Tokens(Recut { words, tokens: new }),
            probability,
        }
    }

    fn splits(&self, index: usize) -> Vec<Alternative> {
        let mut places = self.gaps_inside(&(index..index + 1)).to_vec();
        places.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        let mut splits: Vec<Alternative> = places
            .iter()
            .take(9)
            .map(|&(place, _)| self.recut(index..index + 1, &[place]))
            .collect();
        for (rank, &(first, _)) in places.iter().enumerate().take(COMBINED_PLACES) {
            for &(second, _) in &places[..rank] {
                splits.push(self.recut(index..index + 1, &[first.min(second), first.max(second)]));
            }
        }
        splits
    }

    fn joins_and_moves(&self, index: usize) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for end in (index + 2..=index + LONGEST_JOIN).filter(|&end| end <= self.words.len()) {
            if end > index + 2 && self.tokens[end - 2].space_after {
                break;
            }
            alternatives.push(self.recut(index..end, &[]));
        }
        if index + 1 < self.words.len() && !self.tokens[index].space_after {
            let inside = self.gaps_inside(&(index..index + 2));
            let old = inside.partition_point(|&(place, _)| place < self.starts[index + 1]);
            let near = inside
                .iter()
                .enumerate()
                .filter(|(at, _)| (1..=FURTHEST_MOVE).contains(&at.abs_diff(old)));
            alternatives
                .extend(near.map(|(_, &(place, _))| self.recut(index..index + 2, &[place])));
        }
        alternatives
    }

    fn expansions(&self, index: usize) -> impl Iterator<Item = Alternative> {
        let Segmenter { rules, memory, .. } = self.segmenter;
        let mut expansions = rules.expansions(
            memory,
            Place {
                tokens: &self.tokens,
                index,
            },
        );
        if expansions.iter().all(|(words, _)| !words.is_empty()) {
            expansions.push((Vec::new(), 0.0));
        }
        let token = &self.tokens[index];
        expansions
            .into_iter()
            .filter(move |(words, _)| *words != token.words)
            .map(move |(words, probability)| {
                let recut = Recut {
                    words: self.words[index].clone(),
                    tokens: vec![Token {
                        words,
                        ..token.clone()
                    }],
                };
                Alternative {
                    cut: Cut::Tokens(recut),
                    probability,
                }
            })
    }
}

impl Segmenter {
    /// For each word, the other cuts that start with its token, likeliest first. `next` is the sentence that
    /// follows, if the two may be one.
    pub fn alternatives(
        &self,
        sentence: &Sentence,
        next: Option<&Sentence>,
    ) -> Vec<Vec<Alternative>> {
        let (words, mut tokens): (Vec<_>, Vec<_>) = sentence.cut().into_iter().unzip();
        tokens.extend(
            next.into_iter()
                .flat_map(Sentence::cut)
                .take(FOLLOWING)
                .map(|(_, token)| token),
        );
        let text = Token::spell(&tokens);
        let gaps = Gaps::of_text(&self.memory, &self.pairs, &text);
        let weighed = Weighed {
            segmenter: self,
            starts: starts_of(&tokens).into_iter().chain([text.len()]).collect(),
            gaps: gaps
                .letters
                .iter()
                .map(|letter| letter.start)
                .zip(gaps.probabilities(&self.memory))
                .collect(),
            text,
            tokens,
            words,
        };
        let mut reader = endings::Reader::new(&weighed.tokens);
        let mut all = Vec::with_capacity(sentence.len());
        let mut ends_before = None;
        for (index, words) in weighed.words.iter().enumerate() {
            let mut own = weighed.splits(index);
            own.extend(weighed.joins_and_moves(index));
            own.extend(weighed.expansions(index));
            own.extend(ends_before.map(|probability| Alternative {
                cut: Cut::StartAt(words.start),
                probability,
            }));
            ends_before =
                (index + 1 < weighed.tokens.len()).then(|| reader.probability(&self.memory, index));
            if index + 1 == weighed.words.len() {
                own.extend(ends_before.map(|ends| Alternative {
                    cut: Cut::GoOn,
                    probability: 1.0 - ends,
                }));
            }
            own.sort_by(|first, second| second.probability.total_cmp(&first.probability));
            all.extend(std::iter::repeat_n(own, words.len()));
        }
        all
    }
}

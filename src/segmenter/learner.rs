//! The segmenter as one thing to teach and to ask.

use super::endings::{self, Lesson};
use super::expansions::{Place, Rules};
use super::gaps::{self, Gaps};
use super::letters::{Letter, Pairs, letters};
use super::memory::Memory;
use super::passage::Passage;
use crate::import::rules::{self, MOST_TOKENS};
use crate::learn::{Schedule, Stopped};
use crate::treebank::{Sentence, Token};

const PASSES: usize = 3;

/// A new sentence is gone over until its own tokens come out right, but no more often than this.
const MOST_STEPS_ON_NEW: usize = 8;
/// More sentences add little, and each gap between their letters costs time.
const MOST_SENTENCES: usize = 4000;

#[derive(Clone, Default)]
pub struct Segmenter {
    pub(super) memory: Memory,
    pub(super) rules: Rules,
    /// Of the text at hand. It is no part of a stored model.
    pub(super) pairs: Pairs,
}

/// What there is to learn from one sentence.
struct Study<'a> {
    passage: &'a Passage,
    gaps: Gaps,
    endings: Lesson,
}

impl Segmenter {
    pub fn remembering(memory: Memory) -> Self {
        Self {
            rules: Rules::of(&memory),
            memory,
            pairs: Pairs::default(),
        }
    }

    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// Takes note of text that has not been cut yet.
    pub fn observe(&mut self, text: &str) {
        self.pairs.observe(text);
    }

    /// A stored segmenter knows nothing of the text at hand.
    pub fn observe_as(&mut self, other: &Self) {
        self.pairs = other.pairs.clone();
    }

    fn count(&mut self, passage: &Passage, letters: &[Letter]) {
        gaps::count(&mut self.memory, passage, letters);
        endings::count(&mut self.memory, passage);
        passage
            .own_tokens()
            .iter()
            .for_each(|token| self.rules.count(&mut self.memory, token));
    }

    /// Counts the first `new` passages, and prepares all.
    fn study<'a>(&mut self, passages: &'a [Passage], new: usize) -> Vec<Study<'a>> {
        let all_letters: Vec<Vec<Letter>> = passages
            .iter()
            .map(|passage| letters(&passage.text))
            .collect();
        passages
            .iter()
            .zip(&all_letters)
            .take(new)
            .for_each(|(passage, letters)| self.count(passage, letters));
        let study = |(passage, letters)| Study {
            passage,
            gaps: Gaps::of_passage(&self.memory, passage, letters),
            endings: Lesson::new(&self.memory, passage),
        };
        passages.iter().zip(all_letters).map(study).collect()
    }

    fn step(
        &mut self,
        Study {
            passage,
            gaps,
            endings,
        }: &Study,
    ) {
        gaps.learn(&mut self.memory, passage);
        endings.learn(&mut self.memory);
        for index in passage.own.clone() {
            self.rules.learn(
                &mut self.memory,
                Place {
                    tokens: &passage.tokens,
                    index,
                },
            );
        }
    }

    pub fn train(&mut self, sentences: &[&Sentence], schedule: Schedule) -> Result<(), Stopped> {
        let sample: Vec<&Sentence> = sentences
            .iter()
            .copied()
            .step_by(sentences.len().div_ceil(MOST_SENTENCES).max(1))
            .collect();
        let passages = Passage::all(&sample);
        let studies = self.study(&passages, passages.len());
        Schedule {
            examples: studies.len(),
            ..schedule
        }
        .run(0..PASSES, |index, _| self.step(&studies[index]))
    }

    /// Learns the first of these sentences at once, and goes over the others again.
    pub fn learn(&mut self, sentences: &[&Sentence]) {
        let passages = Passage::all(sentences);
        let studies = self.study(&passages, 1);
        studies.iter().rev().for_each(|study| self.step(study));
        if let Some(new) = studies.first() {
            _ = (1..MOST_STEPS_ON_NEW).any(|_| new.gaps.learn(&mut self.memory, new.passage));
        }
    }

    /// Gives each token the words that it most likely stands for.
    pub fn expand(&self, tokens: &mut [Token]) {
        for index in 0..tokens.len() {
            tokens[index].words = self
                .rules
                .expansions(&self.memory, Place { tokens, index })
                .swap_remove(0)
                .0;
        }
    }

    /// The sentences of a text with single spaces and no line breaks.
    pub fn cut(&self, text: &str, is_one_sentence: bool) -> Vec<Vec<Token>> {
        let gaps = Gaps::of_text(&self.memory, &self.pairs, text);
        let boundaries = gaps
            .letters
            .iter()
            .zip(gaps.probabilities(&self.memory))
            .filter(|&(_, probability)| probability > 0.5);
        let starts: Vec<usize> = boundaries.map(|(letter, _)| letter.start).collect();
        let mut tokens = rules::tokens_at(text, &starts);
        self.expand(&mut tokens);

        let mut sentences = Vec::new();
        let mut reader = endings::Reader::new(&tokens);
        let mut start = 0;
        for next in (1..tokens.len()).filter(|_| !is_one_sentence) {
            if reader.probability(&self.memory, next - 1) > 0.5 || next - start >= MOST_TOKENS {
                sentences.push(tokens[start..next].to_vec());
                reader.start_sentence(next);
                start = next;
            }
        }
        sentences.extend((start < tokens.len()).then(|| tokens[start..].to_vec()));
        sentences
    }
}

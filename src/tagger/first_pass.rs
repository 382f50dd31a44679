//! Classifiers that go from left to right: first over the tags, and then over the features.

use super::features::{Purpose, Spellings, View, all_templates, reads_glosses};
use super::gloss_hints::hinted_tag;
use super::layer::{ANY_TAG, Layer, ValueScores};
use super::lexicon::{Lexicon, first_guess};
use super::old_lemmas::Lemmatiser;
use super::opinion::TagOpinion;
use super::vocabulary::Vocabulary;
use crate::learn::{Schedule, Stopped, TemplateSet, argmax, hash, softmax};
use crate::treebank::{Column, ColumnSet, Sentence, Text, Word, feats, ud};

const PASSES: usize = 3;
/// A first guess this sure, as for punctuation and numbers, stands until the treebank has used its tag.
const SURE_FIRST_GUESS: f32 = 0.8;
/// The classifier learns what a gloss's hint is worth, so the hint's own weight falls.
const WORDS_THAT_HALVE_A_HINT: f32 = 700.0;
/// What it costs a new word with letters to be punctuation, which the first few sentences may be full of.
const LETTERS_AS_PUNCTUATION: f32 = 6.0;
/// A treebank in which fewer words have a lemma is taken to do without them.
const LEMMAS_AT_LEAST_ONE_IN: u64 = 4;

#[derive(Clone)]
pub struct FirstPass {
    pub templates: TemplateSet,
    pub tags: Layer,
    pub fine_tags: Layer,
    pub feats: Layer,
    /// Empty but in a model of format 1.
    pub old_lemmas: Lemmatiser,
    pub lexicon: Lexicon,
    pub words: u64,
    pub words_with_lemma: u64,
}

impl Default for FirstPass {
    fn default() -> Self {
        Self {
            templates: all_templates(),
            tags: Layer::default(),
            fine_tags: Layer::default(),
            feats: Layer::default(),
            old_lemmas: Lemmatiser::default(),
            lexicon: Lexicon::default(),
            words: 0,
            words_with_lemma: 0,
        }
    }
}

/// A sentence with the first pass's tags and features in its gaps.
pub struct Draft {
    pub sentence: Sentence,
    spellings: Spellings,
    tags: Vec<u32>,
    /// Of what was filled in for each word.
    probabilities: Vec<f32>,
}

impl Draft {
    /// Of what was filled in for a word.
    pub fn probability(&self, index: usize) -> f32 {
        self.probabilities[index]
    }

    /// Whether only punctuation comes before a word.
    pub fn is_initial(&self, index: usize) -> bool {
        self.sentence.words[..index]
            .iter()
            .rev()
            .all(|word| !word.form.contains(char::is_alphanumeric))
    }

    fn detail_features(&self, index: usize, tag: &str) -> Vec<u32> {
        self.spellings
            .detail_features(&self.sentence.words, &self.tags, index, hash(tag))
    }
}

/// Unicode counts these as punctuation, and treebanks often don't.
const SIGNS: [char; 7] = ['%', '&', '@', '#', '§', '*', '/'];

fn descriptive_feats(word: &Word) -> Text {
    feats::join(feats::descriptive(&word.feats))
}

fn tag_hashes(sentence: &Sentence) -> Vec<u32> {
    sentence.words.iter().map(|word| hash(&word.upos)).collect()
}

impl FirstPass {
    pub(super) fn count(&mut self, sentence: &Sentence, has_old_lemmas: bool) {
        // Tools give punctuation its lemma even where nobody lemmatises.
        let is_telling =
            |word: &Word| !word.lemma.is_empty() && word.form.contains(char::is_alphanumeric);
        let is_lemmatised = sentence.words.iter().any(is_telling);
        for word in &sentence.words {
            self.words = self.words.saturating_add(1);
            if !word.lemma.is_empty() {
                self.words_with_lemma = self.words_with_lemma.saturating_add(is_lemmatised.into());
                if has_old_lemmas {
                    self.old_lemmas.count(word);
                }
            }
            if !word.upos.is_empty() {
                self.tags.admit(ANY_TAG, &word.upos);
                self.fine_tags.admit(&word.upos, &word.xpos);
                self.feats.admit(&word.upos, &descriptive_feats(word));
                self.lexicon.count(word);
            }
        }
    }

    pub(super) fn has_lemmas(&self) -> bool {
        self.words_with_lemma > self.words / LEMMAS_AT_LEAST_ONE_IN
    }

    /// Learns counted sentences. Returns the tags that it guessed for each on first sight.
    pub fn train(
        &mut self,
        sentences: &[&Sentence],
        vocabulary: &Vocabulary,
        schedule: Schedule,
    ) -> Result<Vec<Vec<Text>>, Stopped> {
        let mut spellings: Vec<Spellings> = sentences
            .iter()
            .map(|sentence| self.spellings(sentence, vocabulary, Purpose::Learning))
            .collect();
        let mut first_guesses = vec![Vec::new(); sentences.len()];
        schedule.run(0..PASSES, |index, pass| {
            let guesses = self.step_in_each_view(sentences[index], &mut spellings[index]);
            if pass == 0 {
                first_guesses[index] = guesses;
            }
        })?;
        Ok(first_guesses)
    }

    /// One step on a counted sentence.
    pub fn learn(&mut self, sentence: &Sentence, vocabulary: &Vocabulary) {
        let mut spellings = self.spellings(sentence, vocabulary, Purpose::Learning);
        self.step_in_each_view(sentence, &mut spellings);
    }

    /// The fullest view comes first, while there is most to learn.
    fn step_in_each_view(&mut self, sentence: &Sentence, spellings: &mut Spellings) -> Vec<Text> {
        let (fullest, guesses) = (spellings.view, self.step(sentence, spellings));
        for view in [View::Glosses, View::Forms]
            .into_iter()
            .filter(|&view| view < fullest)
        {
            spellings.view = view;
            self.step(sentence, spellings);
        }
        spellings.view = fullest;
        guesses
    }

    fn spellings(
        &self,
        sentence: &Sentence,
        vocabulary: &Vocabulary,
        purpose: Purpose,
    ) -> Spellings {
        Spellings::new(sentence, &self.lexicon, vocabulary, self.templates, purpose)
    }

    /// Returns the tags that it would have guessed.
    fn step(&mut self, sentence: &Sentence, spellings: &Spellings) -> Vec<Text> {
        let true_tags = tag_hashes(sentence);
        // A tag is learned after the tagger's own guesses, since that is what it will see in use.
        let mut guessed_tags = Vec::new();
        let mut guesses = Vec::new();
        for (index, word) in sentence.words.iter().enumerate() {
            let mut guess = Text::default();
            if !word.upos.is_empty() {
                let features = spellings.tag_features(&guessed_tags, index);
                guess = self.tags.learn(ANY_TAG, &features, &word.upos);
                let features =
                    spellings.detail_features(&sentence.words, &true_tags, index, true_tags[index]);
                self.fine_tags.learn(&word.upos, &features, &word.xpos);
                self.feats
                    .learn(&word.upos, &features, &descriptive_feats(word));
            }
            guessed_tags.push(hash(&guess));
            guesses.push(guess);
        }
        guesses
    }

    /// The sentence as the parser would get it from bare words, if the tagger gave it these tags.
    pub fn with_mistakes(
        &self,
        sentence: &Sentence,
        tags: &[Text],
        vocabulary: &Vocabulary,
    ) -> Sentence {
        let mut mistaken = sentence.clone();
        let mut wanted = vec![ColumnSet::NONE; sentence.len()];
        for (index, (word, tag)) in mistaken.words.iter_mut().zip(tags).enumerate() {
            if word.upos != *tag {
                let lemma = word.form.to_lowercase();
                *word = Word {
                    upos: tag.clone(),
                    head: word.head,
                    deprel: word.deprel.clone(),
                    ..Word::new(&word.form)
                };
                word.lemma = if self.has_lemmas() {
                    lemma
                } else {
                    Text::default()
                };
                wanted[index] = ColumnSet::TAGGING;
            }
        }
        let mut draft = self.filled(
            mistaken,
            &wanted,
            self.spellings(sentence, vocabulary, Purpose::Learning),
            None,
        );
        for index in (0..sentence.len()).filter(|&index| wanted[index] != ColumnSet::NONE) {
            draft.sentence.words[index].xpos = self.fine_tag(&draft, index, &tags[index], |_| 0.0);
        }
        draft.sentence
    }

    /// Log probabilities, but for a constant. `with_unused` adds the rest of UD's tags, if the treebank has UD's.
    pub(super) fn tag_scores(
        &self,
        draft: &Draft,
        index: usize,
        with_unused: bool,
    ) -> Vec<(&str, f32)> {
        let scores = self
            .tags
            .scores(ANY_TAG, &draft.spellings.tag_features(&draft.tags, index));
        let mut scored: Vec<(&str, f32)> = self
            .tags
            .options(ANY_TAG)
            .zip(scores.iter().copied())
            .collect();
        if with_unused && self.tags.values.iter().all(|tag| ud::is_tag(tag)) {
            let total = if scores.is_empty() {
                0.0
            } else {
                softmax(&mut scores.clone())
            };
            let unused = ud::TAGS
                .iter()
                .filter(|(tag, _)| !self.tags.knows(ANY_TAG, tag));
            scored.extend(unused.map(|&(tag, _)| (tag, total - (1.0 + self.words as f32).ln())));
        }
        scored
    }

    /// Likeliest first.
    pub(super) fn ranked_tags(
        &self,
        draft: &Draft,
        index: usize,
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<(Text, f32)> {
        let guess = first_guess(&draft.sentence.words[index].form, index == 0);
        let has_all_tags = opinion.is_some_and(TagOpinion::knows_all_tags);
        let hint =
            hinted_tag(&draft.sentence.words[index]).filter(|_| reads_glosses(&self.templates));
        let has_all_tags = has_all_tags || hint.is_some();
        let is_trusted = guess.probability > SURE_FIRST_GUESS || (self.words == 0 && !has_all_tags);
        if self.words > 0 && self.tags.values.is_empty() {
            // A treebank whose trees have no tags gets none.
            return vec![(Text::default(), 1.0)];
        }
        let form = &draft.sentence.words[index].form;
        let is_new_mark = guess.tag == "PUNCT"
            && !self.lexicon.forms.contains_key(&hash(form))
            && !form.contains(SIGNS);
        if is_trusted
            && (is_new_mark || !self.tags.knows(ANY_TAG, guess.tag))
            && self.tags.values.iter().all(|tag| ud::is_tag(tag))
        {
            return vec![(guess.tag.into(), guess.probability)];
        }
        let (tags, mut scores): (Vec<&str>, Vec<f32>) = self
            .tag_scores(draft, index, has_all_tags)
            .into_iter()
            .unzip();
        if let Some((hint, at)) = hint.and_then(|hint| {
            Some((
                hint.probability,
                tags.iter().position(|&tag| tag == hint.tag)?,
            ))
        }) {
            let odds = hint / (1.0 - hint) * (ud::TAGS.len() - 1) as f32;
            scores[at] += odds.ln() / (1.0 + self.words as f32 / WORDS_THAT_HALVE_A_HINT);
        }
        if let Some(at) = tags.iter().position(|&tag| tag == "PUNCT")
            && form.contains(char::is_alphabetic)
            && !self.lexicon.forms.contains_key(&hash(&form.to_lowercase()))
        {
            scores[at] -= LETTERS_AS_PUNCTUATION;
        }
        if let Some(opinion) = opinion {
            for (score, tag) in scores.iter_mut().zip(&tags) {
                *score = opinion.mix_tag(index + 1, tag, *score);
            }
        }
        softmax(&mut scores);
        let mut ranked: Vec<(Text, f32)> = tags.into_iter().map(Text::from).zip(scores).collect();
        ranked.sort_by(|(_, first), (_, second)| first.total_cmp(second));
        ranked.reverse();
        ranked
    }

    pub(super) fn feats_scores(
        &self,
        draft: &Draft,
        index: usize,
        tag: &str,
        opinion: Option<&dyn TagOpinion>,
    ) -> ValueScores<'_> {
        let mix = |list: &str, own: f32| {
            opinion.map_or(own, |opinion| opinion.mix_feats(index + 1, list, own))
        };
        self.feats
            .value_scores(tag, &draft.detail_features(index, tag), mix)
    }

    /// `bonus` is added to the score of each value.
    pub(super) fn fine_tag(
        &self,
        draft: &Draft,
        index: usize,
        tag: &str,
        bonus: impl Fn(&str) -> f32,
    ) -> Text {
        let mut scores = self
            .fine_tags
            .scores(tag, &draft.detail_features(index, tag));
        scores
            .iter_mut()
            .zip(self.fine_tags.options(tag))
            .for_each(|(score, value)| *score += bonus(value));
        self.fine_tags
            .options(tag)
            .nth(argmax(&scores))
            .unwrap_or_default()
            .into()
    }

    pub(super) fn draft(
        &self,
        given: &Sentence,
        wanted: &[ColumnSet],
        vocabulary: &Vocabulary,
        opinion: Option<&dyn TagOpinion>,
    ) -> Draft {
        let words = Sentence {
            words: given.words.clone(),
            ..Sentence::default()
        };
        self.filled(
            words,
            wanted,
            self.spellings(given, vocabulary, Purpose::Tagging),
            opinion,
        )
    }

    fn filled(
        &self,
        sentence: Sentence,
        wanted: &[ColumnSet],
        spellings: Spellings,
        opinion: Option<&dyn TagOpinion>,
    ) -> Draft {
        let mut draft = Draft {
            probabilities: vec![1.0; sentence.len()],
            sentence,
            spellings,
            tags: Vec::new(),
        };
        let is_wanted = |draft: &Draft, index: usize, column| {
            wanted[index].has(column) && draft.sentence.words[index].get(column).is_empty()
        };
        for index in 0..wanted.len() {
            if is_wanted(&draft, index, Column::Upos) {
                let best = self.ranked_tags(&draft, index, opinion).into_iter().next();
                (draft.sentence.words[index].upos, draft.probabilities[index]) =
                    best.unwrap_or_default();
            }
            draft.tags.push(hash(&draft.sentence.words[index].upos));
        }
        for index in 0..wanted.len() {
            if is_wanted(&draft, index, Column::Feats) {
                let scores =
                    self.feats_scores(&draft, index, &draft.sentence.words[index].upos, opinion);
                if let Some(&best) = scores.ranked().first() {
                    draft.probabilities[index] *= scores.log_probability(best).exp();
                    draft.sentence.words[index].feats = best.into();
                }
            }
        }
        draft
    }

    /// A word as a model of format 1 has it, and the probability of that.
    pub(super) fn with_old_lemma(
        &self,
        draft: &Draft,
        index: usize,
        wanted: ColumnSet,
    ) -> (Word, f32) {
        let mut word = draft.sentence.words[index].clone();
        let mut probability = draft.probabilities[index];
        if self.has_lemmas() && wanted.has(Column::Lemma) && word.lemma.is_empty() {
            let (lemma, of_lemma) = self.old_lemmas.guess(&word);
            word.lemma = lemma;
            probability *= of_lemma;
        }
        (word, probability)
    }
}

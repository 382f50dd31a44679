//! Words to tags, features and lemmas: first the tags from left to right, and then the rest.

mod features;
mod layer;
pub mod lemmas;
pub mod lexicon;
mod opinion;

pub use features::all_templates;
pub use layer::Layer;
pub use opinion::TagOpinion;

use self::features::{Purpose, Spellings};
use self::layer::ANY_TAG;
use self::lemmas::Lemmatiser;
use self::lexicon::{Lexicon, first_guess};
use crate::learn::{Schedule, Stopped, TemplateSet, argmax, hash, softmax};
use crate::treebank::{Column, ColumnSet, Sentence, Text, Word, feats, ud};

const PASSES: usize = 3;
/// A first guess this sure, as for punctuation and numbers, stands until the treebank has used its tag.
const SURE_FIRST_GUESS: f32 = 0.8;
/// A treebank in which fewer words have a lemma is taken to do without them.
const LEMMAS_AT_LEAST_ONE_IN: u64 = 4;

#[derive(Clone)]
pub struct Tagger {
    pub templates: TemplateSet,
    pub tags: Layer,
    pub fine_tags: Layer,
    pub feats: Layer,
    pub lemmas: Lemmatiser,
    pub lexicon: Lexicon,
    pub words: u64,
    pub words_with_lemma: u64,
}

impl Default for Tagger {
    fn default() -> Self {
        Self {
            templates: all_templates(),
            tags: Layer::default(),
            fine_tags: Layer::default(),
            feats: Layer::default(),
            lemmas: Lemmatiser::default(),
            lexicon: Lexicon::default(),
            words: 0,
            words_with_lemma: 0,
        }
    }
}

fn descriptive_feats(word: &Word) -> Text {
    feats::join(feats::descriptive(&word.feats))
}

fn tag_hashes(sentence: &Sentence) -> Vec<u32> {
    sentence.words.iter().map(|word| hash(&word.upos)).collect()
}

impl Tagger {
    fn spellings(&self, sentence: &Sentence, purpose: Purpose) -> Spellings<'_> {
        Spellings::new(sentence, &self.lexicon, &self.templates, purpose)
    }

    /// Takes note of a sentence's values. Once for each sentence, before learning from it.
    pub fn count(&mut self, sentence: &Sentence) {
        for word in &sentence.words {
            self.words = self.words.saturating_add(1);
            if !word.lemma.is_empty() {
                self.words_with_lemma = self.words_with_lemma.saturating_add(1);
                self.lemmas.count(word);
            }
            if !word.upos.is_empty() {
                self.tags.admit(ANY_TAG, &word.upos);
                self.fine_tags.admit(&word.upos, &word.xpos);
                self.feats.admit(&word.upos, &descriptive_feats(word));
                self.lexicon.count(word);
            }
        }
    }

    /// Learns counted sentences. Returns the tags that it guessed for each on first sight.
    pub fn train(
        &mut self,
        sentences: &[&Sentence],
        schedule: Schedule,
    ) -> Result<Vec<Vec<Text>>, Stopped> {
        let mut first_guesses = vec![Vec::new(); sentences.len()];
        schedule.run(0..PASSES, |index, pass| {
            let guesses = self.learn(sentences[index]);
            if pass == 0 {
                first_guesses[index] = guesses;
            }
        })?;
        Ok(first_guesses)
    }

    /// One step on a counted sentence. Returns the tags that it would have guessed.
    pub fn learn(&mut self, sentence: &Sentence) -> Vec<Text> {
        let spellings = Spellings::new(sentence, &self.lexicon, &self.templates, Purpose::Learning);
        let true_tags = tag_hashes(sentence);
        // A tag is learned after the tagger's own guesses, since that is what it will see in use.
        let mut guessed_tags = Vec::new();
        let mut guesses = Vec::new();
        for (index, word) in sentence.words.iter().enumerate() {
            let mut guess = Text::default();
            if !word.upos.is_empty() {
                let features = spellings.tag_features(&guessed_tags, index);
                guess = self.tags.learn(ANY_TAG, &features, &word.upos);
                let features = spellings.detail_features(&sentence.words, &true_tags, index);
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
    pub fn with_mistakes(&self, sentence: &Sentence, tags: &[Text]) -> Sentence {
        let mut mistaken = sentence.clone();
        let mut wanted = vec![ColumnSet::NONE; sentence.len()];
        for (index, (word, tag)) in mistaken.words.iter_mut().zip(tags).enumerate() {
            if word.upos != *tag {
                *word = Word {
                    upos: tag.clone(),
                    head: word.head,
                    deprel: word.deprel.clone(),
                    ..Word::new(&word.form)
                };
                wanted[index] = ColumnSet::TAGGING;
            }
        }
        let spellings = self.spellings(sentence, Purpose::Learning);
        self.fill_details(&mut mistaken, &spellings, &wanted, None);
        mistaken
    }

    /// The tags for one word, likeliest first.
    pub fn ranked_tags(
        &self,
        sentence: &Sentence,
        number: usize,
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<(Text, f32)> {
        let spellings = self.spellings(sentence, Purpose::Tagging);
        let features = spellings.tag_features(&tag_hashes(sentence), number - 1);
        let mut ranked = self.tag_options(sentence, number, &features, opinion);
        ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        ranked
    }

    /// How likely it finds the tag that each word has.
    pub fn probabilities_of_own_tags(
        &self,
        sentence: &Sentence,
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<f32> {
        let spellings = self.spellings(sentence, Purpose::Tagging);
        let tags = tag_hashes(sentence);
        let mut probabilities = Vec::new();
        for (number, word) in sentence.numbered() {
            let features = spellings.tag_features(&tags, number - 1);
            let options = self.tag_options(sentence, number, &features, opinion);
            let own = options.into_iter().find(|(tag, _)| *tag == word.upos);
            probabilities.push(own.map_or(0.0, |(_, probability)| probability));
        }
        probabilities
    }

    fn tag_options(
        &self,
        sentence: &Sentence,
        number: usize,
        features: &[u32],
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<(Text, f32)> {
        let guess = first_guess(&sentence.word(number).form, number == 1);
        let is_trusted = guess.probability > SURE_FIRST_GUESS || self.words == 0;
        if is_trusted
            && !self.tags.knows(ANY_TAG, guess.tag)
            && self.tags.values.iter().all(|tag| ud::is_tag(tag))
        {
            return vec![(guess.tag.into(), guess.probability)];
        }
        let mut scores = self.tags.scores(ANY_TAG, features);
        if let Some(opinion) = opinion {
            for (score, tag) in scores.iter_mut().zip(self.tags.options(ANY_TAG)) {
                *score = opinion.mix_tag(number, tag, *score);
            }
        }
        softmax(&mut scores);
        self.tags
            .options(ANY_TAG)
            .map(Text::from)
            .zip(scores)
            .collect()
    }

    /// Fills the wanted columns where they are empty. Returns how sure it is of each word's least sure column.
    pub fn fill(
        &self,
        sentence: &mut Sentence,
        wanted: &[ColumnSet],
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<f32> {
        let spellings = self.spellings(sentence, Purpose::Tagging);
        let of_tags = self.fill_tags(sentence, &spellings, wanted, opinion);
        let of_details = self.fill_details(sentence, &spellings, wanted, opinion);
        of_tags
            .into_iter()
            .zip(of_details)
            .map(|(tag, details)| tag.min(details))
            .collect()
    }

    fn fill_tags(
        &self,
        sentence: &mut Sentence,
        spellings: &Spellings,
        wanted: &[ColumnSet],
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<f32> {
        // A treebank whose trees have no tags gets none.
        let proposes_tags = self.words == 0 || !self.tags.values.is_empty();
        let mut confidence = vec![1.0; sentence.len()];
        let mut tags = Vec::new();
        for index in 0..sentence.len() {
            if proposes_tags
                && wanted[index].has(Column::Upos)
                && sentence.words[index].upos.is_empty()
            {
                let features = spellings.tag_features(&tags, index);
                let options = self.tag_options(sentence, index + 1, &features, opinion);
                let best = options
                    .into_iter()
                    .max_by(|(_, first), (_, second)| first.total_cmp(second));
                (sentence.words[index].upos, confidence[index]) = best.unwrap_or_default();
            }
            tags.push(hash(&sentence.words[index].upos));
        }
        confidence
    }

    fn fill_details(
        &self,
        sentence: &mut Sentence,
        spellings: &Spellings,
        wanted: &[ColumnSet],
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<f32> {
        let proposes_lemmas = self.words_with_lemma > self.words / LEMMAS_AT_LEAST_ONE_IN;
        let mut confidence = vec![1.0_f32; sentence.len()];
        let tags = tag_hashes(sentence);
        for index in 0..sentence.len() {
            let is_wanted =
                |word: &Word, column| wanted[index].has(column) && word.get(column).is_empty();
            for (column, layer) in [
                (Column::Xpos, &self.fine_tags),
                (Column::Feats, &self.feats),
            ] {
                let word = &sentence.words[index];
                if !is_wanted(word, column) {
                    continue;
                }
                let features = spellings.detail_features(&sentence.words, &tags, index);
                let mut scores = layer.scores(&word.upos, &features);
                if let (Column::Feats, Some(opinion)) = (column, opinion) {
                    for (score, feats) in scores.iter_mut().zip(layer.options(&word.upos)) {
                        *score = opinion.mix_feats(index + 1, feats, *score);
                    }
                }
                softmax(&mut scores);
                let best = argmax(&scores);
                let value = layer.options(&word.upos).nth(best);
                if let Some(value) = value {
                    confidence[index] = confidence[index].min(scores[best]);
                    sentence.words[index].set(column, value);
                }
            }
            let word = &mut sentence.words[index];
            if proposes_lemmas && is_wanted(word, Column::Lemma) {
                let (lemma, probability) = self.lemmas.guess(word);
                word.lemma = lemma;
                confidence[index] = confidence[index].min(probability);
            }
        }
        confidence
    }
}

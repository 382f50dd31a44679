//! Proposes tags, features and lemmas, from left to right.
//!
//! With little data most words are new, so training must not lean on having seen them. The lexicon therefore leaves
//! the current occurrence out while learning, and a word seen once looks as unknown as it will in use.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unicode_general_category::get_general_category;

use super::encoder::TagVoice;
use super::features::{conjoin, extend, hash, mix, prefix, suffix};
use super::learn::{Classifier, argmax, softmax};
use super::lemmas::Lemmatiser;
use crate::treebank::ColumnSet;
use crate::treebank::{Column, Sentence, Text, Word, feats, ud};

const RATE: f32 = 0.2;

/// The values of one column, and the classifier that picks among them.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Layer {
    values: Vec<Text>,
    /// The values seen with each tag. The layer of the tags themselves keeps all under the empty tag.
    by_tag: BTreeMap<Text, Vec<usize>>,
    classifier: Classifier,
}

impl Layer {
    fn find(&self, tag: &str, value: &str) -> Option<usize> {
        self.options(tag)
            .iter()
            .position(|&class| self.name(class) == value)
    }

    fn name(&self, class: usize) -> &str {
        self.values.get(class).map_or("", |value| value)
    }

    fn options(&self, tag: &str) -> &[usize] {
        self.by_tag.get(tag).map_or(&[], |classes| classes)
    }

    fn admit(&mut self, tag: &str, value: &str) {
        if self.find(tag, value).is_none() {
            self.by_tag
                .entry(tag.into())
                .or_default()
                .push(self.values.len());
            self.values.push(value.into());
            self.classifier.add_class(
                [format!("{tag}\t{value}").as_str()]
                    .into_iter()
                    .chain(feats::items(value).filter(|_| !tag.is_empty())),
            );
        }
    }

    fn scores(&self, tag: &str, features: &[u32]) -> Vec<f32> {
        let options = self.options(tag);
        if options.len() < 2 {
            vec![0.0; options.len()]
        } else {
            self.classifier.scores(features, options.iter().copied())
        }
    }

    /// One step. Returns what it would have guessed.
    fn learn(&mut self, tag: &str, features: &[u32], value: &str) -> Text {
        let (right, mut scores) = (self.find(tag, value), self.scores(tag, features));
        softmax(&mut scores);
        let options = self.by_tag.get(tag).map_or(&[][..], |classes| classes);
        let errors = options
            .iter()
            .zip(&scores)
            .enumerate()
            .map(|(at, (&class, p))| (class, p - f32::from(Some(at) == right)));
        self.classifier.descend(features, errors, RATE);
        options
            .get(argmax(&scores))
            .map_or(value, |&class| self.name(class))
            .into()
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tagger {
    tags: Layer,
    fine_tags: Layer,
    feats: Layer,
    lemmas: Lemmatiser,
    /// For each form, how often it had each tag.
    lexicon: BTreeMap<u32, Vec<(u32, u32)>>,
    words: u64,
    words_with_lemma: u64,
}

/// What is known of a word before it is tagged.
struct Spelling {
    own: Vec<u32>,
    /// A constant for a word not seen before.
    form: u32,
    ending: u32,
    shape: u32,
    usual_tag: u32,
}

fn descriptive_feats(word: &Word) -> Text {
    feats::join(feats::descriptive(&word.feats))
}

/// Guesses for a model that has seen no tags at all.
fn first_guess(form: &str, is_initial: bool) -> (&'static str, f32) {
    match form.chars().next().unwrap_or(' ') {
        _ if form
            .chars()
            .all(|c| get_general_category(c).abbreviation().starts_with('P')) =>
        {
            ("PUNCT", 0.99)
        }
        first if first.is_numeric() => ("NUM", 0.9),
        first if !first.is_alphabetic() => ("SYM", 0.5),
        first if first.is_uppercase() && !is_initial => ("PROPN", 0.5),
        _ => ("NOUN", 0.2),
    }
}

impl Tagger {
    /// Takes note of a sentence's values. Once for each sentence, before learning from it.
    pub fn count(&mut self, sentence: &Sentence) {
        for word in &sentence.words {
            self.words = self.words.saturating_add(1);
            if !word.lemma.is_empty() {
                self.words_with_lemma = self.words_with_lemma.saturating_add(1);
                self.lemmas.count(word);
            }
            if word.upos.is_empty() {
                continue;
            }
            self.tags.admit("", &word.upos);
            self.fine_tags.admit(&word.upos, &word.xpos);
            self.feats.admit(&word.upos, &descriptive_feats(word));
            let (seen, tag) = (
                self.lexicon
                    .entry(hash(&word.form.to_lowercase()))
                    .or_default(),
                hash(&word.upos),
            );
            match seen.iter_mut().find(|known| known.0 == tag) {
                Some(known) => known.1 = known.1.saturating_add(1),
                None => seen.push((tag, 1)),
            }
        }
    }

    fn spelling(&self, word: &Word, is_initial: bool, leave_out: bool) -> Spelling {
        let lower = word.form.to_lowercase();
        let own_tag = Some(hash(&word.upos)).filter(|_| leave_out);
        let seen = self.lexicon.get(&hash(&lower)).into_iter().flatten();
        let seen = seen
            .map(|&(tag, count)| (count.saturating_sub(u32::from(Some(tag) == own_tag)), tag))
            .filter(|known| known.0 > 0);
        let usual = seen.clone().max();
        let form = usual.map_or(0, |_| hash(&lower));
        let mut classes: Vec<u32> = word
            .form
            .chars()
            .map(|c| hash(get_general_category(c).abbreviation()))
            .collect();
        classes.dedup();
        let shape = conjoin(
            u32::from(is_initial && word.form != lower),
            &classes[..classes.len().min(4)],
        );
        let length = lower.chars().count();
        let mut own = vec![
            1,
            mix(2, form),
            mix(3, shape),
            mix(4, length.min(8) as u32),
            mix(5, hash(first_guess(&word.form, is_initial).0)),
        ];
        own.extend((1..=length.min(5)).map(|count| mix(6, hash(suffix(&lower, count)))));
        own.extend((1..=length.min(4)).map(|count| mix(7, hash(prefix(&lower, count)))));
        own.push(conjoin(8, &[shape, hash(suffix(&lower, 2))]));
        // Letters just before the ending carry the inflection when a clitic or a further suffix follows.
        own.extend(
            (1..length.min(4)).map(|skip| mix(9, hash(prefix(suffix(&lower, skip + 2), 2)))),
        );
        own.extend(seen.map(|known| conjoin(10, &[known.1, u32::from(known.0 > 2)])));
        let usual_tag = usual.map_or(0, |usual| usual.1);
        own.push(mix(11, usual_tag));
        Spelling {
            own,
            form,
            ending: hash(suffix(&lower, 2)),
            shape,
            usual_tag,
        }
    }

    fn spellings(&self, sentence: &Sentence, leave_out: bool) -> Vec<Spelling> {
        sentence
            .numbered()
            .map(|(number, word)| self.spelling(word, number == 1, leave_out))
            .collect()
    }

    /// `tags` holds the hashes of the tags before the word.
    fn tag_features(spellings: &[Spelling], tags: &[u32], index: usize) -> Vec<u32> {
        let near = |offset: isize, part: fn(&Spelling) -> u32| {
            spellings
                .get(index.wrapping_add_signed(offset))
                .map_or(1, part)
        };
        let tag = |back: usize| tags.get(index.wrapping_sub(back)).copied().unwrap_or(1);
        let likely: fn(&Spelling) -> u32 = |word| {
            if word.form == 0 {
                word.ending
            } else {
                word.usual_tag
            }
        };
        let mut features = spellings[index].own.clone();
        #[rustfmt::skip]
        extend(&mut features, 20, &[
            &[tag(1)], &[tag(1), tag(2)], &[tag(1), near(0, likely)], &[tag(1), near(1, |word| word.usual_tag)],
            &[near(-1, |word| word.form)], &[near(1, |word| word.form)], &[near(-1, |word| word.ending)],
            &[near(1, |word| word.ending)], &[near(1, likely)], &[near(1, |word| word.usual_tag), near(2, |word| word.usual_tag)],
            &[near(0, likely), near(1, |word| word.usual_tag)], &[near(0, |word| word.shape), near(1, |word| word.shape)],
            &[near(0, |word| word.shape), near(-1, |word| word.shape)],
        ]);
        features
    }

    /// For the columns that are chosen once the tags are known.
    fn detail_features(spellings: &[Spelling], words: &[Word], index: usize) -> Vec<u32> {
        let near = |offset: isize, part: fn(&Spelling) -> u32| {
            spellings
                .get(index.wrapping_add_signed(offset))
                .map_or(1, part)
        };
        let tag = |offset: isize| {
            words
                .get(index.wrapping_add_signed(offset))
                .map_or(1, |word| hash(&word.upos))
        };
        let adposition = (index.saturating_sub(3)..index)
            .rfind(|&before| words[before].upos == "ADP")
            .map_or(1, |at| spellings[at].form);
        let mut features = spellings[index].own.clone();
        #[rustfmt::skip]
        extend(&mut features, 40, &[
            &[tag(0), near(0, |word| word.ending)], &[tag(0), tag(-1)], &[tag(0), tag(1)], &[adposition],
            &[near(-1, |word| word.form)], &[tag(1), near(1, |word| word.ending)],
        ]);
        if let Some(before) = index.checked_sub(1) {
            features.extend(
                feats::descriptive(&words[before].feats)
                    .map(|item| conjoin(50, &[tag(-1), hash(item)])),
            );
        }
        features
    }

    /// One step on a counted sentence. Returns the tags that it would have guessed.
    pub fn learn(&mut self, sentence: &Sentence) -> Vec<Text> {
        let spellings = self.spellings(sentence, true);
        let (mut guesses, mut hashes) = (Vec::new(), Vec::new());
        for (index, word) in sentence.words.iter().enumerate() {
            let mut guess = Text::default();
            if !word.upos.is_empty() {
                guess = self.tags.learn(
                    "",
                    &Self::tag_features(&spellings, &hashes, index),
                    &word.upos,
                );
                let features = Self::detail_features(&spellings, &sentence.words, index);
                self.fine_tags.learn(&word.upos, &features, &word.xpos);
                self.feats
                    .learn(&word.upos, &features, &descriptive_feats(word));
            }
            hashes.push(hash(&guess));
            guesses.push(guess);
        }
        guesses
    }

    /// The sentence as the parser would get it from bare words, if the tagger gave it these tags.
    pub fn with_mistakes(&self, sentence: &Sentence, tags: &[Text]) -> Sentence {
        let mut guessed = sentence.clone();
        let spellings = self.spellings(sentence, true);
        let mut wanted = vec![ColumnSet::NONE; sentence.len()];
        for ((word, tag), wanted) in guessed
            .words
            .iter_mut()
            .zip(tags)
            .zip(&mut wanted)
            .filter(|word| word.0.0.upos != *word.0.1)
        {
            *word = Word {
                upos: tag.clone(),
                head: word.head,
                deprel: word.deprel.clone(),
                ..Word::new(&word.form)
            };
            *wanted = ColumnSet::TAGGING;
        }
        self.fill_details(
            &mut guessed,
            &spellings,
            &wanted,
            &mut vec![1.0; sentence.len()],
            None,
        );
        guessed
    }

    /// The tags for one word, likeliest first.
    pub fn ranked_tags(
        &self,
        sentence: &Sentence,
        number: usize,
        voice: Option<&TagVoice>,
    ) -> Vec<(Text, f32)> {
        let hashes: Vec<u32> = sentence.words.iter().map(|word| hash(&word.upos)).collect();
        let mut ranked = self.tag_options(
            sentence,
            &self.spellings(sentence, false),
            &hashes,
            number - 1,
            voice,
        );
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
    }

    /// How likely it finds the tag that each word has.
    pub fn probabilities_of_own_tags(
        &self,
        sentence: &Sentence,
        voice: Option<&TagVoice>,
    ) -> Vec<f32> {
        let (spellings, hashes): (_, Vec<u32>) = (
            self.spellings(sentence, false),
            sentence.words.iter().map(|word| hash(&word.upos)).collect(),
        );
        let own = |(index, word): (usize, &Word)| {
            self.tag_options(sentence, &spellings, &hashes, index, voice)
                .iter()
                .find(|option| option.0 == word.upos)
                .map_or(0.0, |option| option.1)
        };
        sentence.words.iter().enumerate().map(own).collect()
    }

    fn tag_options(
        &self,
        sentence: &Sentence,
        spellings: &[Spelling],
        before: &[u32],
        index: usize,
        voice: Option<&TagVoice>,
    ) -> Vec<(Text, f32)> {
        let mut scores = self
            .tags
            .scores("", &Self::tag_features(spellings, before, index));
        let (usual, sureness) = first_guess(&sentence.words[index].form, index == 0);
        let is_unseen = self.tags.find("", usual).is_none()
            && self.tags.values.iter().all(|tag| ud::is_tag(tag));
        if is_unseen && (sureness > 0.8 || self.words == 0) {
            return vec![(usual.into(), sureness)];
        }
        for (score, &class) in scores.iter_mut().zip(self.tags.options("")) {
            *score = voice.map_or(*score, |voice| {
                voice.mix_tag(index + 1, self.tags.name(class), *score)
            });
        }
        softmax(&mut scores);
        self.tags
            .options("")
            .iter()
            .map(|&class| self.tags.name(class).into())
            .zip(scores)
            .collect()
    }

    /// Fills the wanted columns where they are empty, and returns how sure it is of each word's tag and features.
    pub fn fill(
        &self,
        sentence: &mut Sentence,
        wanted: &[ColumnSet],
        voice: Option<&TagVoice>,
    ) -> Vec<f32> {
        let mut confidence = vec![1.0; sentence.len()];
        let spellings = self.spellings(sentence, false);
        let mut hashes = Vec::new();
        for index in 0..sentence.len() {
            if wanted[index].has(Column::Upos)
                && sentence.words[index].upos.is_empty()
                && (self.words == 0 || !self.tags.values.is_empty())
            {
                let best = self
                    .tag_options(sentence, &spellings, &hashes, index, voice)
                    .into_iter()
                    .max_by(|a, b| a.1.total_cmp(&b.1));
                (sentence.words[index].upos, confidence[index]) = best.unwrap_or_default();
            }
            hashes.push(hash(&sentence.words[index].upos));
        }
        self.fill_details(sentence, &spellings, wanted, &mut confidence, voice);
        confidence
    }

    fn fill_details(
        &self,
        sentence: &mut Sentence,
        spellings: &[Spelling],
        wanted: &[ColumnSet],
        confidence: &mut [f32],
        voice: Option<&TagVoice>,
    ) {
        for index in 0..sentence.len() {
            let is_wanted =
                |word: &Word, column| wanted[index].has(column) && word.get(column).is_empty();
            for (column, layer) in [
                (Column::Xpos, &self.fine_tags),
                (Column::Feats, &self.feats),
            ] {
                let word = &sentence.words[index];
                if is_wanted(word, column) {
                    let mut scores = layer.scores(
                        &word.upos,
                        &Self::detail_features(spellings, &sentence.words, index),
                    );
                    for (score, &class) in scores
                        .iter_mut()
                        .zip(layer.options(&word.upos))
                        .filter(|_| column == Column::Feats)
                    {
                        *score = voice.map_or(*score, |voice| {
                            voice.mix_feats(index + 1, layer.name(class), *score)
                        });
                    }
                    softmax(&mut scores);
                    if let Some(&class) = layer.options(&word.upos).get(argmax(&scores)) {
                        confidence[index] = confidence[index].min(scores[argmax(&scores)]);
                        sentence.words[index].set(column, layer.name(class));
                    }
                }
            }
            if is_wanted(&sentence.words[index], Column::Lemma)
                && self.words_with_lemma > self.words / 4
            {
                let (lemma, sureness) = self.lemmas.guess(&sentence.words[index]);
                (sentence.words[index].lemma, confidence[index]) =
                    (lemma, confidence[index].min(sureness));
            }
        }
    }
}

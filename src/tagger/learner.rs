//! The tagger as one thing to teach and to ask.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::analysis::{Analysis, Bundle, Wish, WordRequest};
use super::candidates::Breadth;
use super::company::Company;
use super::first_pass::FirstPass;
use super::glossary::Glossary;
use super::lattice::{Lattice, Weigher};
use super::opinion::TagOpinion;
use super::precedents::Precedents;
use super::scoring::{Knowledge, Scorer};
use super::vocabulary::Vocabulary;
use crate::treebank::language::Languages;
use crate::treebank::{Column, ColumnSet, Sentence, Text, feats};

#[derive(Clone, Default)]
pub struct Tagger {
    pub first_pass: FirstPass,
    pub precedents: Precedents,
    pub company: Company,
    pub glossary: Glossary,
    /// Whose lists its proposals keep to. They are no part of a stored model.
    pub languages: Option<Arc<Languages>>,
    pub vocabulary: Vocabulary,
}

/// An opinion is sure of a tag long before its features are learned, and the tree depends on the tag.
fn put_likeliest_tag_first(ranked: &mut [Analysis]) {
    let of_tag = |tag: &str| {
        ranked
            .iter()
            .filter(|analysis| analysis.tag == tag)
            .map(|analysis| analysis.probability)
            .sum()
    };
    let totals: Vec<f32> = ranked
        .iter()
        .map(|analysis| of_tag(&analysis.tag))
        .collect();
    let largest = crate::learn::largest(&totals);
    let first = totals
        .iter()
        .position(|&total| total >= largest)
        .unwrap_or(0);
    ranked[..=first].rotate_right(1);
}

/// Those that nothing suggests go by their likeness to the form.
fn with_auxiliaries_first(
    ranked: Vec<(Text, f32)>,
    auxiliaries: &BTreeSet<Text>,
    form: &str,
) -> Vec<(Text, f32)> {
    let (mut listed, others): (Vec<_>, Vec<_>) = ranked
        .into_iter()
        .partition(|(lemma, _)| auxiliaries.contains(lemma));
    let is_new = |lemma: &&Text| listed.iter().all(|(known, _)| known != *lemma);
    let mut unsuggested: Vec<&Text> = auxiliaries.iter().filter(is_new).collect();
    unsuggested
        .sort_by(|first, second| strsim::jaro(second, form).total_cmp(&strsim::jaro(first, form)));
    listed.extend(unsuggested.into_iter().map(|lemma| (lemma.clone(), 0.0)));
    listed.extend(others);
    listed
}

/// The values that the first pass knows for a word, with their scores. The features are those of its own tag.
pub struct Options<'a> {
    pub tags: Vec<(&'a str, f32)>,
    pub feats: Vec<(&'a str, f32)>,
}

impl Tagger {
    /// For each word of a tagged sentence.
    pub fn own_options(&self, sentence: &Sentence) -> Vec<Options<'_>> {
        let given = vec![ColumnSet::NONE; sentence.len()];
        let draft = self
            .first_pass
            .draft(sentence, &given, &self.vocabulary, None);
        let of_word = |index: usize| Options {
            tags: self.first_pass.tag_scores(&draft, index, true),
            feats: self
                .first_pass
                .feats_scores(&draft, index, &sentence.words[index].upos, None)
                .seen,
        };
        (0..sentence.len()).map(of_word).collect()
    }

    /// The hash of each form that it has learned, but for punctuation and numbers, with its count.
    pub fn word_counts(&self) -> impl Iterator<Item = (u32, u32)> {
        let others = ["PUNCT", "NUM", "SYM"].map(crate::learn::hash);
        let forms = self.first_pass.lexicon.forms.iter();
        let words =
            forms.filter(move |(_, tags)| tags.iter().any(|known| !others.contains(&known.tag)));
        words.map(|(&form, tags)| {
            (
                form,
                tags.iter()
                    .fold(0, |sum: u32, known| sum.saturating_add(known.count)),
            )
        })
    }
    /// Takes note of a sentence's values. Once for each sentence, before the first pass learns from it.
    pub fn count(&mut self, sentence: &Sentence) {
        let has_precedents = self.has_precedents();
        self.first_pass.count(sentence, !has_precedents);
        self.company.count(sentence);
        self.vocabulary.observe(sentence);
        let initial = sentence
            .words
            .iter()
            .position(|word| word.form.contains(char::is_alphanumeric));
        for (index, word) in sentence.words.iter().enumerate() {
            self.precedents.count(word, Some(index) == initial);
            self.glossary.count(word);
        }
    }

    /// A model of format 1 has none. Until it has caught up, its first pass has the last word.
    fn has_precedents(&self) -> bool {
        2 * self.precedents.words >= self.first_pass.words
    }

    fn weigher<'a>(&'a self, opinion: Option<&'a dyn TagOpinion>) -> Weigher<'a> {
        let knowledge = Knowledge {
            first_pass: &self.first_pass,
            precedents: &self.precedents,
            glossary: &self.glossary,
            languages: self.languages.as_deref(),
            vocabulary: &self.vocabulary,
            opinion,
        };
        Weigher {
            knowledge,
            company: &self.company,
        }
    }

    /// Before any sentence is finished, a lemma or a typed analysis in this one shows that lemmas are wanted.
    fn has_lemmas(&self, given: &Sentence, wanted: &[ColumnSet]) -> bool {
        match self.first_pass.words {
            0 => {
                given.words.iter().any(|word| !word.lemma.is_empty())
                    || wanted.iter().any(|wanted| wanted.has_some_feats())
            }
            _ => self.first_pass.has_lemmas(),
        }
    }

    fn weigh(
        &self,
        given: &Sentence,
        requests: &[WordRequest],
        breadth: Breadth,
        opinion: Option<&dyn TagOpinion>,
    ) -> (Lattice, Vec<Vec<Analysis>>) {
        let wanted: Vec<ColumnSet> = requests.iter().map(|request| request.wanted).collect();
        let draft = self
            .first_pass
            .draft(given, &wanted, &self.vocabulary, opinion);
        Lattice::new(
            self.weigher(opinion),
            given,
            draft,
            requests,
            self.has_lemmas(given, &wanted),
            breadth,
        )
    }

    /// Fills the wanted columns where they are empty. Returns the analyses of each word, likeliest first, and more
    /// of them if `thorough`.
    pub fn fill(
        &self,
        sentence: &mut Sentence,
        requests: &[WordRequest],
        thorough: bool,
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<Vec<Analysis>> {
        let (lattice, mut analyses) = self.weigh(
            sentence,
            requests,
            if thorough {
                Breadth::WIDE
            } else {
                Breadth::NARROW
            },
            opinion,
        );
        let draft = lattice.draft();
        for (index, (word, ranked)) in sentence.words.iter_mut().zip(&mut analyses).enumerate() {
            let wanted = requests[index].wanted;
            if ranked.is_empty() || (!self.has_precedents() && !wanted.has_some_feats()) {
                let (first, probability) = self.first_pass.with_old_lemma(draft, index, wanted);
                ranked.retain(|other| !other.is_of(&first));
                ranked
                    .iter_mut()
                    .for_each(|other| other.probability *= 1.0 - probability);
                ranked.insert(
                    0,
                    Analysis {
                        probability,
                        ..Analysis::of(&first)
                    },
                );
            }
            if opinion.is_some() && self.has_precedents() {
                put_likeliest_tag_first(ranked);
            }
            let best = &ranked[0];
            (word.lemma, word.upos, word.feats) =
                (best.lemma.clone(), best.tag.clone(), best.feats.clone());
            if wanted.has(Column::Xpos) && word.xpos.is_empty() {
                let bundle = Bundle::of(word);
                word.xpos = self
                    .first_pass
                    .fine_tag(draft, index, &word.upos, |fine_tag| {
                        self.company.fine_tag(&bundle, fine_tag)
                    });
            }
        }
        analyses
    }

    /// For asking about one word under other wishes.
    pub fn lattice(
        &self,
        given: &Sentence,
        requests: &[WordRequest],
        opinion: Option<&dyn TagOpinion>,
    ) -> Lattice {
        let (lattice, _) = self.weigh(given, requests, Breadth::NARROW, opinion);
        let is_first_of_bare_words =
            self.first_pass.words == 0 && given.words.iter().any(|word| word.upos.is_empty());
        if is_first_of_bare_words {
            lattice.with_lemmas()
        } else {
            lattice
        }
    }

    /// The tags and the single features that it has learned.
    pub fn values(&self) -> (Vec<Text>, Vec<Text>) {
        let lists = self.first_pass.feats.values.iter();
        (
            self.first_pass.tags.values.clone(),
            lists
                .flat_map(|list| feats::items(list))
                .map(Text::from)
                .collect(),
        )
    }

    /// Likeliest first.
    pub fn analyses(
        &self,
        lattice: &Lattice,
        number: usize,
        wish: &Wish,
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<Analysis> {
        lattice.analyses(self.weigher(opinion), number, wish)
    }

    /// The lemmas of a word, given its tag and features. Likeliest first.
    pub fn lemmas(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        let draft = self.first_pass.draft(
            sentence,
            &vec![ColumnSet::NONE; sentence.len()],
            &self.vocabulary,
            None,
        );
        let word = sentence.word(number);
        let scorer = Scorer::new(self.weigher(None).knowledge, &draft, number - 1);
        let ranked = scorer.lemmas(&Bundle::of(word)).ranked;
        let listed = scorer
            .language()
            .and_then(|language| language.auxiliaries.as_ref());
        match listed.filter(|_| word.upos == "AUX") {
            Some(auxiliaries) => {
                with_auxiliaries_first(ranked, auxiliaries, &word.form.to_lowercase())
            }
            None => ranked,
        }
    }

    /// The tags of each word of a tagged sentence, as the first pass ranks them.
    pub fn ranked_tags(
        &self,
        sentence: &Sentence,
        opinion: Option<&dyn TagOpinion>,
    ) -> Vec<Vec<(Text, f32)>> {
        let draft = self.first_pass.draft(
            sentence,
            &vec![ColumnSet::NONE; sentence.len()],
            &self.vocabulary,
            opinion,
        );
        (0..sentence.len())
            .map(|index| self.first_pass.ranked_tags(&draft, index, opinion))
            .collect()
    }
}

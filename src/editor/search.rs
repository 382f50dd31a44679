//! How words like one were annotated elsewhere.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::place::Place;
use crate::query::Query;
use crate::store::Corpus;
use crate::treebank::Sentence;

#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    /// The same form.
    Word,
    /// The same tag under the same tag, on the same side, with the same function words.
    Construction,
}

impl Likeness {
    /// Words are alike if they have the same description.
    pub fn describe(self, sentence: &Sentence, number: usize) -> String {
        let word = sentence.word(number);
        if self == Self::Word {
            return word.form.to_lowercase().into();
        }
        let mut description = String::new();
        for (_, child) in sentence.dependents(number) {
            if ["case", "mark", "cop"].contains(&child.relation()) {
                description += &format!("{} ", child.form.to_lowercase());
            }
        }
        let place = match sentence.head_word(number) {
            Some(head) if word.head > Some(number) => format!("before {}", head.upos),
            Some(head) => format!("after {}", head.upos),
            None => "as root".into(),
        };
        format!("{description}{} {place}", word.upos)
    }
}

/// A way of annotating, and where it is used.
pub struct Precedent {
    pub analysis: String,
    pub places: Vec<Place>,
}

fn analysis(sentence: &Sentence, number: usize) -> String {
    let word = sentence.word(number);
    match sentence.head_word(number) {
        Some(head) => format!("{} {} of {}", word.upos, word.deprel, head.upos),
        None => format!("{} {}", word.upos, word.deprel),
    }
}

pub struct Searcher<'a> {
    pub corpus: &'a Corpus,
}

impl Searcher<'_> {
    /// Each way that words like one of `shown` are annotated in other sentences, commonest first.
    pub fn precedents(
        &self,
        likeness: Likeness,
        shown: &Sentence,
        at: Place,
    ) -> Result<Vec<Precedent>> {
        let wanted = likeness.describe(shown, at.word);
        let tag = &shown.word(at.word).upos;
        // Both of these only save time.
        let word_query = (likeness == Likeness::Word).then(|| Query::word(&wanted));
        let may_hold = |block: &str| {
            word_query
                .as_ref()
                .is_none_or(|query| query.may_match(block))
        };
        let in_sentence = |index: usize| {
            let mut uses = Vec::new();
            if index == at.sentence
                || !self
                    .corpus
                    .get(index)
                    .is_some_and(|entry| may_hold(&entry.block))
            {
                return uses;
            }
            let sentence = self.corpus.read(index).unwrap_or_default();
            for (number, word) in sentence.numbered() {
                let may_be_like =
                    word.has_arc() && (likeness == Likeness::Word || word.upos == *tag);
                if may_be_like && likeness.describe(&sentence, number) == wanted {
                    uses.push((
                        analysis(&sentence, number),
                        Place {
                            sentence: index,
                            word: number,
                        },
                    ));
                }
            }
            uses
        };
        let uses: Vec<_> = (0..self.corpus.len())
            .into_par_iter()
            .flat_map_iter(in_sentence)
            .collect();
        ensure!(
            !uses.is_empty(),
            "\"{wanted}\" is not annotated anywhere else"
        );
        let mut groups: BTreeMap<String, Vec<Place>> = BTreeMap::new();
        for (analysis, place) in uses {
            groups.entry(analysis).or_default().push(place);
        }
        let mut precedents: Vec<_> = groups
            .into_iter()
            .map(|(analysis, places)| Precedent { analysis, places })
            .collect();
        precedents.sort_by_key(|precedent| std::cmp::Reverse(precedent.places.len()));
        Ok(precedents)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::corpus;

    const SENTENCES: [&str; 4] = [
        "cats/NOUN/2/nsubj chase/VERB/0/root cats/NOUN/2/obj",
        "owls/NOUN/2/nsubj hoot/VERB/0/root",
        "Cats/NOUN/2/nsubj purr/VERB/0/root",
        "cats/NOUN sleep/VERB",
    ];

    fn at(sentence: usize, word: usize) -> Place {
        Place { sentence, word }
    }

    #[test]
    fn precedents_are_the_annotated_uses_elsewhere_commonest_first() {
        let corpus = corpus(&SENTENCES);
        let searcher = Searcher { corpus: &corpus };
        let found = |likeness, index| {
            let precedents = searcher
                .precedents(likeness, &corpus.read(index).unwrap(), at(index, 1))
                .unwrap();
            precedents
                .into_iter()
                .map(|one| format!("{} {}", one.places.len(), one.analysis))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            found(Likeness::Word, 3),
            ["2 NOUN nsubj of VERB", "1 NOUN obj of VERB"]
        );
        assert_eq!(found(Likeness::Construction, 1), ["2 NOUN nsubj of VERB"]);
    }
}

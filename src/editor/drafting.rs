//! Makes the draft of a sentence: asks the parser to fill its gaps, and checks the result.

use std::sync::Arc;

use super::continuation::Continuation;
use super::draft::{Draft, Origin, Pass, WordView};
use super::learner::Learner;
use super::place::State;
use super::{pins, word_views};
use crate::conll::Dialect;
use crate::parser::{Proposal, Request};
use crate::query::{Prohibition, breaches};
use crate::segmenter::runs_on_into;
use crate::store::Entry;
use crate::treebank::validate::rules::Shape;
use crate::treebank::{
    Column, ColumnSet, Inventory, MAX_LEARNED_WORDS, Scheme, Sentence, validate,
};

pub struct Drafter<'a> {
    pub dialect: &'a Dialect,
    pub inventory: &'a Inventory,
    pub scheme: &'a Scheme,
    pub prohibitions: &'a [Prohibition],
    pub learner: Option<&'a Learner>,
    /// The draft that is on screen now.
    pub previous: &'a Draft,
    /// The sentence that follows in the file.
    pub next: Option<&'a Entry>,
}

/// A cycle or a stray head is for the annotator to see and mend, and a proposal would hide it.
fn has_sound_heads(sentence: &Sentence) -> bool {
    let tree = sentence.tree();
    !tree.has_cycle()
        && sentence
            .numbered()
            .all(|(number, word)| word.head == tree.head(number))
}

impl Drafter<'_> {
    pub fn draft(&self, entry: &Entry, continuation: Option<Continuation>) -> Draft {
        let mut draft = Draft {
            block: entry.block.clone(),
            pass: self.previous.pass,
            ..Draft::default()
        };
        match self.dialect.read_verbatim(&entry.block) {
            Ok(stored) => draft.stored = stored,
            Err(broken) => {
                return Draft {
                    broken: Some(broken),
                    ..draft
                };
            }
        }
        let continuation = continuation.filter(|_| self.previous.shown.len() == draft.stored.len());
        let state = State::of(entry);
        draft.is_reparsed = continuation
            .as_ref()
            .is_some_and(|continuation| continuation.is_reparsed);

        let mut proposal = None;
        if draft.is_reparsed || self.has_gaps(&draft.stored, state, continuation.is_some()) {
            proposal = self.proposal(&draft.stored, entry, continuation.as_ref());
        }
        draft.shown = proposal
            .as_ref()
            .map_or(&draft.stored, |proposal| &proposal.sentence)
            .clone();
        draft.words = (1..=draft.stored.len())
            .map(|word| view(&draft, word, entry, proposal.as_ref()))
            .collect();
        match &proposal {
            Some(proposal) if state == State::Todo || draft.is_reparsed => {
                draft.adopt_opinion(proposal)
            }
            _ if state == State::Broken => {}
            _ => self.add_second_opinion(&mut draft),
        }

        self.add_word_views(&mut draft, entry, proposal.as_ref());
        if let Some(continuation) = &continuation {
            continuation.carry_over(self.previous, &mut draft);
        }
        // The running score is about the tree, so it starts from the words as they were mended.
        let is_about_tree = continuation.is_some_and(|continuation| continuation.word.is_some());
        if state == State::Todo
            && !is_about_tree
            && !entry.pins.iter().any(|pins| pins.has(Column::Head))
        {
            draft.first_proposal = proposal.map(|proposal| Arc::new(proposal.sentence));
        }
        self.drop_invalid_readings(&mut draft);
        draft.problems = validate::mistakes(&draft.shown, self.scheme);
        if draft.shown.is_annotated() {
            draft
                .problems
                .extend(breaches(self.prohibitions, &draft.shown, self.scheme));
        }
        draft
    }

    /// The parser sees to this for the words that it proposes. Around any other word, nothing makes way.
    fn drop_invalid_readings(&self, draft: &mut Draft) {
        let Some(learner) = self.learner.filter(|_| !draft.shown.tree().has_cycle()) else {
            return;
        };
        let rulebook = learner.model().rulebook(&draft.shown);
        let mut shape = Shape::of(&draft.shown, |label| rulebook.facts_of(label));
        let origins: Vec<Origin> = draft.words.iter().map(|view| view.origin).collect();
        let is_fixed = |word: usize| origins[word - 1] != Origin::Proposed;
        for (view, word) in draft
            .words
            .iter_mut()
            .zip(1..)
            .filter(|&(_, word)| is_fixed(word))
        {
            view.readings.retain(|reading| {
                let label = rulebook.facts_of(&reading.label);
                let displaced = rulebook.displaced_by(&mut shape, word, reading.head, label);
                displaced.is_none_or(|other| origins[other - 1] != Origin::Pinned)
                    && rulebook.allows(&mut shape, word, reading.head, label, is_fixed)
            });
        }
    }

    fn add_word_views(&self, draft: &mut Draft, entry: &Entry, proposal: Option<&Proposal>) {
        let pins = pins::of(entry, &draft.stored);
        word_views::add_proposed(
            draft,
            &pins,
            proposal.map_or(&[], |proposal| &proposal.analyses),
        );
        let Some(learner) = self
            .learner
            .filter(|_| draft.stored.len() <= MAX_LEARNED_WORDS)
        else {
            return;
        };
        if draft.pass == Pass::Words
            && draft
                .words
                .iter()
                .any(|view| view.tag_confidence.is_none() && !view.has_pinned_analysis)
        {
            let opinion = learner
                .model_for(&draft.stored, draft.stored.is_annotated())
                .opinion_of_words(&draft.stored);
            word_views::add_second_opinion(draft, &opinion);
        }
        if pins.iter().any(|pins| pins.has_all(ColumnSet::OPEN_CUT)) {
            let next = self
                .next
                .and_then(|next| self.dialect.read(&next.block).ok())
                .filter(runs_on_into);
            word_views::add_cuts(
                draft,
                &pins,
                learner
                    .model()
                    .segmenter
                    .alternatives(&draft.stored, next.as_ref()),
            );
        }
    }

    fn has_gaps(&self, stored: &Sentence, state: State, is_continued: bool) -> bool {
        let has_gaps = match state {
            State::Todo => true,
            // Once the last tag is set, the lemmas and features that were proposed with it still show.
            State::Unchecked => {
                stored.words.iter().any(|word| word.upos.is_empty())
                    || (is_continued && self.previous.is_proposal())
            }
            State::Checked | State::Broken | State::Conflict => false,
        };
        has_gaps && has_sound_heads(stored)
    }

    /// Adds what a parser that has not learned from this tree makes of it.
    pub fn add_second_opinion(&self, draft: &mut Draft) {
        if let Some(opinion) = self
            .learner
            .and_then(|learner| learner.second_opinion(&draft.stored))
        {
            draft.adopt_opinion(&opinion);
            self.drop_invalid_readings(draft);
        }
    }

    /// The columns that the tagger may fill for each word.
    fn wanted(&self, sentence: &Sentence, entry: &Entry) -> Vec<ColumnSet> {
        let has_tree = sentence.is_annotated();
        let mut all = Vec::new();
        for (number, word) in sentence.numbered() {
            let pins = entry.pins_of(number);
            let is_bare = (!has_tree && pins.has(Column::Upos)) || pins.has_some_feats();
            let mut wanted = self.inventory.missing_columns(word, is_bare, has_tree);
            for column in Column::ALL {
                if pins.has(column) || !self.dialect.holds(column) {
                    wanted = wanted.without(column);
                }
            }
            if pins.has_some_feats() && !pins.has(Column::Feats) {
                wanted = wanted.and(ColumnSet::SOME_FEATS);
            }
            all.push(wanted);
        }
        all
    }

    pub fn request(
        &self,
        stored: &Sentence,
        entry: &Entry,
        continuation: Option<&Continuation>,
    ) -> Request {
        Request {
            wanted: self.wanted(stored, entry),
            leaning_analyses: continuation.map_or(Vec::new(), |continuation| {
                continuation.leaning_analyses(self.previous)
            }),
            lists_analyses: self.previous.pass == Pass::Words,
            leanings: continuation.map_or(Vec::new(), |continuation| {
                continuation.leanings(self.previous)
            }),
            thorough: self.previous.pass == Pass::Tree,
        }
    }

    /// Asks the parser to complete a sentence. Where the file's tree is parsed anew, only the annotator's arcs stay.
    pub fn proposal(
        &self,
        stored: &Sentence,
        entry: &Entry,
        continuation: Option<&Continuation>,
    ) -> Option<Proposal> {
        let is_reparsed = continuation.is_some_and(|continuation| continuation.is_reparsed);
        let model = self.learner?.model_for(stored, is_reparsed);
        let request = self.request(stored, entry, continuation);
        if continuation.is_some_and(|continuation| continuation.keeps_analyses(self.previous)) {
            let mut analysed = stored.clone();
            for (word, seen) in analysed.words.iter_mut().zip(&self.previous.shown.words) {
                Column::ALL
                    .into_iter()
                    .filter(|&column| ColumnSet::TAGGING.has(column))
                    .for_each(|column| word.set(column, &seen.get(column)));
            }
            return model.propose(
                &analysed,
                &Request {
                    wanted: Vec::new(),
                    ..request
                },
            );
        }
        if !is_reparsed {
            return model.propose(stored, &request);
        }
        let mut pinned = stored.clone();
        for (index, word) in pinned.words.iter_mut().enumerate() {
            if !entry.pins_of(index + 1).has(Column::Head) {
                word.head = None;
                word.deprel.clear();
            }
        }
        let proposal = model.propose(&pinned, &request)?;
        Some(Proposal {
            sentence: stored.with_arcs_of(proposal.sentence),
            ..proposal
        })
    }
}

fn view(draft: &Draft, number: usize, entry: &Entry, proposal: Option<&Proposal>) -> WordView {
    let stored = draft.stored.word(number);
    let origin = match stored.head {
        Some(_) if entry.pins_of(number).has(Column::Head) => Origin::Pinned,
        _ if proposal.is_some() && (draft.is_reparsed || !stored.has_arc()) => Origin::Proposed,
        Some(_) if State::of(entry) == State::Todo => Origin::Pinned,
        Some(_) => Origin::File,
        None => Origin::Open,
    };
    WordView {
        origin,
        ..WordView::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::corpus;
    use crate::model::Model;
    use crate::treebank::testing::arcs;

    fn draft_after(previous: &Draft, words: &str, continuation: Option<Continuation>) -> Draft {
        let corpus = corpus(&[words]);
        let learner = Learner::new(Model::new(&Default::default()), Vec::new(), 0, None, None);
        let drafter = Drafter {
            dialect: &corpus.files[0].dialect,
            inventory: &Inventory::default(),
            prohibitions: &[],
            scheme: &Scheme::ud(),
            learner: Some(&learner),
            previous,
            next: None,
        };
        drafter.draft(corpus.get(0).unwrap(), continuation)
    }

    fn draft(words: &str) -> Draft {
        draft_after(&Draft::default(), words, None)
    }

    fn origins(draft: &Draft) -> Vec<Origin> {
        draft.words.iter().map(|word| word.origin).collect()
    }

    #[test]
    fn gaps_are_proposed_around_the_given_arcs_and_stay_out_of_what_is_stored() {
        let draft = draft("Dogs/NOUN chase/VERB cats/NOUN/2/iobj");
        assert_eq!(
            [arcs(&draft.shown), arcs(&draft.stored)],
            ["2:nsubj 0:root 2:iobj", ": : 2:iobj"]
        );
        assert_eq!(
            origins(&draft),
            [Origin::Proposed, Origin::Proposed, Origin::Pinned]
        );
    }

    #[test]
    fn a_whole_tree_is_judged_and_a_cycle_is_shown_as_it_is() {
        let odd = draft("Dogs/NOUN/2/det bark/VERB/0/root");
        assert!(
            !odd.is_proposal() && odd.is_doubted(1) && odd.word(1).readings[0].label == "nsubj"
        );
        assert_eq!(
            arcs(&draft("Dogs/NOUN/2/nsubj bark/VERB/1/acl on/ADP").shown),
            "2:nsubj 1:acl :"
        );
    }

    #[test]
    fn a_correction_marks_what_followed_and_offers_the_former_arc_first() {
        let first = draft("Dogs/NOUN bark/VERB");
        let continuation = Continuation {
            word: Some(1),
            ..Continuation::default()
        };
        let second = draft_after(&first, "Dogs/NOUN/0/root bark/VERB", Some(continuation));
        assert_eq!(
            [second.word(1).changed, second.word(2).changed],
            [false, true]
        );
        assert!(second.word(1).readings[0].is_of(first.shown.word(1)));
        assert_eq!(second.first_proposal.as_deref(), Some(&first.shown));
    }
}

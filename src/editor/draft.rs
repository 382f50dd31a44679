//! The current sentence as the annotator sees it: what the file has, with the parser's proposal laid over it.

use std::sync::Arc;

use super::{Editor, Order, State};
use crate::conll::Broken;
use crate::parser::{MAX_WORDS, Proposal, Reading, Request};
use crate::store::{Conflict, Entry};
use crate::treebank::validate::{self, Problem};
use crate::treebank::{Column, ColumnSet, Excerpt, Sentence, Text};

/// `Tab` stops at proposed words less sure than this.
const DOUBTFUL_PROPOSAL: f32 = 0.65;
/// A tree from a file is mostly right whatever the parser thinks, so its words must be less likely to count.
const DOUBTFUL_GIVEN: f32 = 0.3;
const DOUBTFUL_TAGS: f32 = 0.6;
const READINGS: usize = 9;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Origin {
    /// It has no head yet.
    #[default]
    Open,
    Proposed,
    /// Set or confirmed by the annotator.
    Pinned,
    File,
}

#[derive(Clone, Debug, Default)]
pub struct WordView {
    pub origin: Origin,
    /// The probability of the arc shown.
    pub confidence: Option<f32>,
    /// Present if the tag, features or lemma shown are proposed.
    pub tag_confidence: Option<f32>,
    /// The other readings, likeliest first.
    pub readings: Vec<Reading>,
    /// Whether the last action changed its arc as a side effect.
    pub changed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// The text that it was made from.
    pub block: Excerpt,
    /// If present, both sentences are empty.
    pub broken: Option<Broken>,
    pub stored: Sentence,
    pub shown: Sentence,
    pub words: Vec<WordView>,
    pub problems: Vec<Problem>,
    /// Whether a complete tree is being parsed anew around the annotator's pins.
    pub is_reparsed: bool,
    /// Another reading of the same words: a second annotator's, or that of a conflicting change.
    pub rival: Option<Sentence>,
    /// What the parser proposed before any correction.
    pub first_proposal: Option<Arc<Sentence>>,
}

/// What a new draft takes over from the one before.
#[derive(Default)]
pub(super) struct Continuation {
    /// The word that the annotator just set.
    pub word: Option<usize>,
    pub is_reparsed: bool,
    /// Arcs that are expected to follow from the correction.
    pub expected: Vec<(usize, usize, Text)>,
}

impl WordView {
    pub fn has_doubtful_tags(&self) -> bool {
        self.tag_confidence
            .is_some_and(|confidence| confidence < DOUBTFUL_TAGS)
    }
}

impl Draft {
    pub fn word(&self, number: usize) -> &WordView {
        &self.words[number - 1]
    }

    /// Whether what is shown differs from what would be saved.
    pub fn is_proposal(&self) -> bool {
        self.shown != self.stored
    }

    pub fn has_git_markers(&self) -> bool {
        self.broken
            .as_ref()
            .is_some_and(|broken| broken.code == "git-conflict")
    }

    pub fn problems_of(&self, number: usize) -> impl Iterator<Item = &Problem> {
        self.problems
            .iter()
            .filter(move |problem| problem.word() == number)
    }

    /// Whether the rival annotates a word differently.
    pub fn differs(&self, number: usize) -> bool {
        let (own, rival) = (
            self.shown.word(number),
            self.rival.as_ref().map(|rival| rival.word(number)),
        );
        rival.is_some_and(|rival| {
            !own.same_arc(rival)
                || (&own.upos, &own.xpos, &own.lemma) != (&rival.upos, &rival.xpos, &rival.lemma)
                || own.feats != rival.feats
        })
    }

    /// Whether the parser finds the arc shown unlikely.
    pub fn is_doubted(&self, number: usize) -> bool {
        let word = self.word(number);
        let limit = if word.origin == Origin::Proposed {
            DOUBTFUL_PROPOSAL
        } else {
            DOUBTFUL_GIVEN
        };
        word.confidence.is_some_and(|confidence| confidence < limit)
    }

    pub fn is_worth_a_look(&self, number: usize) -> bool {
        let word = self.word(number);
        let is_doubtful = match word.origin {
            Origin::Open => true,
            Origin::File if self.rival.is_some() => self.differs(number),
            Origin::Proposed | Origin::File => self.is_doubted(number),
            Origin::Pinned => self.shown.word(number).deprel.is_empty(),
        };
        is_doubtful
            || word.changed
            || word.has_doubtful_tags()
            || self.problems_of(number).next().is_some()
    }

    fn adopt_opinion(&mut self, opinion: &Proposal) {
        for (number, word) in self.shown.numbered() {
            let view = &mut self.words[number - 1];
            view.confidence = Some(opinion.probability(&self.shown, number));
            view.readings = opinion.readings[number - 1]
                .iter()
                .filter(|reading| !reading.is_of(word))
                .take(READINGS)
                .cloned()
                .collect();
        }
    }
}

impl Editor {
    /// The columns that the tagger may fill for each word.
    fn wanted(&self, sentence: &Sentence, entry: &Entry) -> Vec<ColumnSet> {
        let dialect = &self.shelf.file_of(self.cursor.sentence).dialect;
        let has_tree = sentence.is_annotated();
        let of_word = |number: usize| {
            let wanted = self.inventory.missing_columns(
                sentence.word(number),
                !has_tree && entry.pins_of(number).has(Column::Upos),
                has_tree,
            );
            let is_barred =
                |column: &Column| !dialect.holds(*column) || entry.pins_of(number).has(*column);
            Column::ALL
                .iter()
                .filter(|column| is_barred(column))
                .fold(wanted, |wanted, &column| wanted.without(column))
        };
        (1..=sentence.len()).map(of_word).collect()
    }

    /// Asks the parser to complete a sentence. Where the file's tree is parsed anew, only the annotator's arcs stay.
    pub(super) fn proposal(
        &self,
        stored: &Sentence,
        entry: &Entry,
        is_reparsed: bool,
        leanings: Vec<(usize, usize, Text)>,
    ) -> Option<Proposal> {
        let mut given = stored.clone();
        for number in (1..=given.len())
            .filter(|&number| is_reparsed && !entry.pins_of(number).has(Column::Head))
        {
            let word = given.word_mut(number);
            (word.head, word.deprel) = Default::default();
        }
        let request = Request {
            wanted: self.wanted(stored, entry),
            leanings,
            thorough: true,
        };
        let mut proposal = self
            .learner
            .as_ref()?
            .model_for(stored, is_reparsed)
            .propose(&given, &request)?;
        if is_reparsed {
            proposal.sentence = stored.with_arcs_of(proposal.sentence);
        }
        Some(proposal)
    }

    /// Annotators read forward, so the words before a correction have probably been seen and found right.
    pub(super) fn leanings(&self, continuation: &Continuation) -> Vec<(usize, usize, Text)> {
        let passed = self
            .draft
            .shown
            .numbered()
            .take(continuation.word.map_or(0, |word| word - 1));
        passed
            .filter_map(|(number, word)| Some((number, word.head?, word.deprel.clone())))
            .chain(continuation.expected.clone())
            .collect()
    }

    fn rival(&self, stored: &Sentence, entry: &Entry) -> Option<Sentence> {
        let rival = match &entry.conflict {
            Some(Conflict::Differs(block)) => self
                .shelf
                .file_of(self.cursor.sentence)
                .dialect
                .read(block)
                .ok(),
            Some(_) => None,
            None => self
                .comparison
                .as_ref()?
                .twin(self.cursor.sentence)
                .cloned(),
        };
        rival.filter(|rival| rival.len() == stored.len())
    }

    /// Makes the draft of the sentence under the cursor.
    pub(super) fn redraft(&mut self, continuation: Option<Continuation>) {
        let entry = self.entry().cloned().unwrap_or_default();
        let mut draft = Draft {
            block: entry.block.clone(),
            ..Draft::default()
        };
        match self.shelf.read_verbatim(self.cursor.sentence) {
            Ok(stored) => self.fill_draft(&mut draft, stored, &entry, continuation),
            Err(broken) => draft.broken = Some(broken),
        }
        self.draft = Arc::new(draft);
        if let Some(learner) = &self.learner {
            learner.look_ahead(
                (self.cursor.sentence..self.shelf.len())
                    .filter_map(|index| self.shelf.read(index).ok()),
            );
        }
        self.cursor.word = self.cursor.word.clamp(1, self.stops());
    }

    fn fill_draft(
        &mut self,
        draft: &mut Draft,
        stored: Sentence,
        entry: &Entry,
        continuation: Option<Continuation>,
    ) {
        let continuation = continuation.filter(|_| self.draft.shown.len() == stored.len());
        let state = State::of(entry);
        draft.is_reparsed = continuation
            .as_ref()
            .is_some_and(|continuation| continuation.is_reparsed);
        // A cycle or a stray head is for the annotator to see and mend, and a proposal would hide it.
        let tree = stored.tree();
        let is_sound = !tree.has_cycle()
            && stored
                .numbered()
                .all(|(number, word)| word.head == tree.head(number));
        let lacks_tags = state == State::Unchecked
            && (stored.words.iter().any(|word| word.upos.is_empty())
                || continuation.is_some() && self.draft.is_proposal());
        let wants_proposal = draft.is_reparsed || is_sound && (state == State::Todo || lacks_tags);
        let leanings = continuation
            .as_ref()
            .map(|continuation| self.leanings(continuation))
            .unwrap_or_default();
        let proposal = wants_proposal
            .then(|| self.proposal(&stored, entry, draft.is_reparsed, leanings.clone()))
            .flatten();
        if wants_proposal && self.has_parser() && stored.len() > MAX_WORDS && continuation.is_none()
        {
            self.notices.push(format!(
                "no proposal for more than {MAX_WORDS} words; you can still edit, and S splits the sentence"
            ));
        }
        draft.shown = proposal
            .as_ref()
            .map_or(&stored, |proposal| &proposal.sentence)
            .clone();
        for ((number, word), shown) in stored.numbered().zip(&draft.shown.words) {
            let origin = match word.head {
                Some(_) if entry.pins_of(number).has(Column::Head) => Origin::Pinned,
                _ if proposal.is_some() && (draft.is_reparsed || !word.has_arc()) => {
                    Origin::Proposed
                }
                Some(_) if state == State::Todo => Origin::Pinned,
                Some(_) => Origin::File,
                None => Origin::Open,
            };
            let has_proposed_tags =
                (&word.upos, &word.feats, &word.lemma) != (&shown.upos, &shown.feats, &shown.lemma);
            let tag_confidence = proposal
                .as_ref()
                .filter(|_| has_proposed_tags)
                .map(|proposal| proposal.tag_confidence[number - 1]);
            draft.words.push(WordView {
                origin,
                tag_confidence,
                ..WordView::default()
            });
        }
        let second_opinion = || {
            self.learner
                .as_ref()
                .filter(|_| state != State::Broken)?
                .second_opinion(&stored)
        };
        if let Some(opinion) = proposal
            .clone()
            .filter(|_| state == State::Todo || draft.is_reparsed)
            .or_else(second_opinion)
        {
            draft.adopt_opinion(&opinion);
        }
        if let Some(continuation) = &continuation {
            draft.first_proposal = self.draft.first_proposal.clone();
            self.carry_over(draft, continuation, &leanings);
        } else if state == State::Todo && entry.pins.is_empty() {
            draft.first_proposal = proposal.map(|proposal| Arc::new(proposal.sentence));
        }
        draft.rival = self.rival(&stored, entry);
        draft.problems = validate::mistakes(&draft.shown, &self.scheme);
        draft.stored = stored;
    }

    fn carry_over(
        &self,
        draft: &mut Draft,
        continuation: &Continuation,
        leanings: &[(usize, usize, Text)],
    ) {
        for ((number, word), view) in draft.shown.numbered().zip(&mut draft.words) {
            let (old, old_view) = (self.draft.shown.word(number), self.draft.word(number));
            view.changed = !word.same_arc(old) && continuation.word != Some(number);
            if word.same_arc(old) && leanings.iter().any(|leaning| leaning.0 == number) {
                // Leaning on an arc makes it look surer than the parser is.
                view.confidence = old_view.confidence;
            }
            // The parser offers nothing against a pin, so the word keeps the readings it had, and a slip is one key away.
            if view.origin == Origin::Pinned
                && view
                    .readings
                    .iter()
                    .all(|reading| Some(reading.head) == word.head)
            {
                let probability = old_view.confidence.unwrap_or(0.0);
                let former = old.head.map(|head| Reading {
                    head,
                    label: old.deprel.clone(),
                    probability,
                });
                let own = std::mem::take(&mut view.readings);
                let earlier = former
                    .into_iter()
                    .chain(old_view.readings.iter().cloned())
                    .take(READINGS - own.len().min(4));
                for reading in earlier.chain(own) {
                    let is_listed = view
                        .readings
                        .iter()
                        .any(|other| (other.head, &other.label) == (reading.head, &reading.label));
                    if !is_listed
                        && !reading.is_of(word)
                        && !reading.label.is_empty()
                        && view.readings.len() < READINGS
                    {
                        view.readings.push(reading);
                    }
                }
            }
        }
    }

    /// Adds what a finished training has to say about a tree from the file. The tree itself stays as it is.
    pub(super) fn add_second_opinion(&mut self) {
        let lacks_opinion = self
            .draft
            .words
            .iter()
            .all(|word| word.confidence.is_none())
            && self.draft.stored.is_complete_tree();
        let opinion = self
            .learner
            .as_ref()
            .filter(|_| lacks_opinion)
            .and_then(|learner| learner.second_opinion(&self.draft.stored));
        if let Some(opinion) = opinion {
            Arc::make_mut(&mut self.draft).adopt_opinion(&opinion);
        }
    }

    /// The word to start at: in a proposal or in review, the first one worth a look.
    pub(super) fn opening_word(&self) -> usize {
        let leads = self.draft.is_proposal() || self.order == Order::Review;
        let doubtful = (1..=self.draft.words.len())
            .find(|&number| leads && self.draft.is_worth_a_look(number));
        self.draft
            .broken
            .as_ref()
            .map(|broken| broken.line + 1)
            .or(doubtful)
            .unwrap_or(1)
    }
}

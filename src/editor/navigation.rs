//! Moving between words and sentences.

use anyhow::{Result, bail, ensure};

use super::{Editor, Order, Place, State};
use crate::conll::line_count;

/// How far a ranked sentence is looked for, since splits and joins shift those after them.
const DRIFT: usize = 8;

impl Editor {
    /// The number of places for the cursor in the current sentence.
    pub fn stops(&self) -> usize {
        if self.draft.broken.is_some() {
            line_count(self.draft.block.trim_end())
        } else {
            self.draft.shown.len()
        }
        .max(1)
    }

    pub fn go_to_word(&mut self, word: usize) {
        self.cursor.word = word.clamp(1, self.stops());
    }

    pub fn go_to_sentence(&mut self, sentence: usize) {
        self.cursor = Place {
            sentence: sentence.min(self.shelf.len().saturating_sub(1)),
            word: 1,
        };
        self.retrain_if_due();
        self.redraft(None);
        self.go_to_word(self.opening_word());
    }

    pub fn go_to(&mut self, place: Place) {
        if place.sentence != self.cursor.sentence {
            self.go_to_sentence(place.sentence);
        }
        self.go_to_word(place.word);
    }

    pub fn step_sentence(&mut self, step: isize) -> Result<()> {
        match self
            .cursor
            .sentence
            .checked_add_signed(step)
            .filter(|&next| next < self.shelf.len())
        {
            Some(next) => self.go_to_sentence(next),
            None => bail!(
                "this is the {} sentence",
                if step < 0 { "first" } else { "last" }
            ),
        }
        Ok(())
    }

    /// The next word worth a look after `from`, going round the sentence.
    pub fn next_look(&self, from: usize, forward: bool) -> Option<usize> {
        let count = self.draft.words.len();
        let round = (1..=count)
            .map(|step| (from - 1 + if forward { step } else { count - step }) % count + 1);
        round
            .into_iter()
            .find(|&word| self.draft.is_worth_a_look(word))
    }

    pub fn go_to_look(&mut self, forward: bool) -> Result<()> {
        let next = self.next_look(self.cursor.word, forward);
        ensure!(next.is_some(), "no word here is doubtful");
        self.go_to_word(next.unwrap_or(1));
        Ok(())
    }

    /// The other sentences, going round from the current one.
    pub(super) fn others(&self, forward: bool) -> impl Iterator<Item = usize> + use<> {
        let (count, from) = (self.shelf.len(), self.cursor.sentence);
        (1..count).map(move |step| (from + if forward { step } else { count - step }) % count)
    }

    fn needs_work(&self, index: usize) -> bool {
        self.shelf
            .get(index)
            .is_some_and(|entry| State::of(entry) != State::Checked)
    }

    /// Starts at the first sentence that is not checked.
    pub(super) fn resume(&mut self) {
        let first =
            (0..self.shelf.len()).find(|&index| !self.is_read_only() && self.needs_work(index));
        self.go_to_sentence(first.unwrap_or(0));
    }

    fn most_needed(&self) -> Option<Place> {
        self.learner
            .as_ref()?
            .ranking(self.order)
            .iter()
            .find_map(|ranked| {
                let near = (0..=DRIFT).flat_map(|drift| {
                    [
                        ranked.place.sentence + drift,
                        ranked.place.sentence.wrapping_sub(drift),
                    ]
                });
                let is_it = |&index: &usize| {
                    self.shelf
                        .read(index)
                        .is_ok_and(|sentence| sentence.forms_hash() == ranked.forms_hash)
                };
                let sentence = near
                    .filter(|_| self.needs_work(ranked.place.sentence))
                    .find(is_it)
                    .filter(|&index| self.needs_work(index))?;
                Some(Place {
                    sentence,
                    ..ranked.place
                })
            })
    }

    /// Goes to the sentence that comes next in the order of work, and says whether there is one.
    pub fn advance(&mut self) -> bool {
        match (
            self.most_needed(),
            self.others(true).find(|&index| self.needs_work(index)),
        ) {
            (Some(place), _) if self.order == Order::Review => self.go_to(place),
            (Some(Place { sentence, .. }), _) | (None, Some(sentence)) => {
                self.go_to_sentence(sentence)
            }
            (None, None) => {
                let whole = if self.needs_work(self.cursor.sentence) {
                    "every other"
                } else {
                    "every"
                };
                self.notices.push(format!("{whole} sentence is checked"));
                return false;
            }
        }
        true
    }
}

//! Moving between words and sentences.

use anyhow::{Context, Result, bail};

use rustc_hash::FxHashMap;

use crate::editor::place::{Place, State, round_from};
use crate::editor::state::Editor;
use crate::store::Order;

impl Editor {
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
            .filter(|&next| next < self.corpus.len())
        {
            Some(next) => self.go_to_sentence(next),
            None => bail!(
                "this is the {} sentence",
                if step < 0 { "first" } else { "last" }
            ),
        }
        Ok(())
    }

    pub fn go_to_look(&mut self, forward: bool) -> Result<()> {
        let next = self.draft().next_look(self.cursor.word, forward);
        self.go_to_word(next.context("no word here is doubtful")?);
        Ok(())
    }

    fn most_needed(&self) -> Option<Place> {
        let ranking = Some(self.learner.as_ref()?.ranking(self.order))
            .filter(|ranking| !ranking.is_empty())?;
        let open = self
            .corpus
            .entries()
            .enumerate()
            .filter(|(_, entry)| State::of(entry) != State::Checked);
        let places: FxHashMap<u64, usize> = open
            .map(|(index, entry)| (entry.identity.number, index))
            .collect();
        let open = ranking.iter().filter_map(|ranked| {
            Some((
                ranked.sentence.number,
                Place {
                    sentence: *places.get(&ranked.sentence.number)?,
                    word: ranked.word,
                },
            ))
        });
        // Those that were skipped come after all others, the earliest first.
        let turn = |number: u64| self.skipped.iter().position(|&skipped| skipped == number);
        let unskipped = open.clone().find(|&(number, _)| turn(number).is_none());
        unskipped
            .or_else(|| open.min_by_key(|&(number, _)| turn(number)))
            .map(|(_, place)| place)
    }

    /// Those that still need work, the earliest skipped first.
    pub fn skipped_sentences(&self) -> Vec<usize> {
        if self.skipped.is_empty() {
            return Vec::new();
        }
        let turns: FxHashMap<u64, usize> = self.skipped.iter().copied().zip(0..).collect();
        let open = self
            .corpus
            .entries()
            .enumerate()
            .filter(|(_, entry)| State::of(entry) != State::Checked);
        let mut sentences: Vec<_> = open
            .filter_map(|(index, entry)| Some((turns.get(&entry.identity.number)?, index)))
            .collect();
        sentences.sort_unstable();
        sentences.into_iter().map(|(_, index)| index).collect()
    }

    fn note_as_skipped(&mut self) {
        if let Some(number) = self.entry().map(|entry| entry.identity.number) {
            self.skipped.retain(|&skipped| skipped != number);
            self.skipped.push(number);
        }
    }

    /// Goes on without accepting.
    pub fn skip(&mut self) {
        self.note_as_skipped();
        self.advance();
    }

    pub fn go_to_skipped(&mut self) -> Result<()> {
        let earliest = self
            .skipped_sentences()
            .into_iter()
            .find(|&index| index != self.cursor.sentence);
        self.go_to_sentence(earliest.context("no other sentence has been skipped")?);
        self.note_as_skipped();
        Ok(())
    }

    /// Goes to the sentence that comes next in the order of work, and says whether there is one.
    pub fn advance(&mut self) -> bool {
        let mut others = round_from(self.cursor.sentence, self.corpus.len(), true);
        match (
            self.most_needed(),
            others.find(|&index| self.needs_work(index)),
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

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
        ranking.iter().find_map(|ranked| {
            Some(Place {
                sentence: *places.get(&ranked.sentence.number)?,
                word: ranked.word,
            })
        })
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
